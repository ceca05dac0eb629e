import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { qalyx, qalyxJson, scratchFile } from "./qalyx";

const SAMPLE = "tests/reference/decision/sample.csv";
const expected = JSON.parse(readFileSync("tests/reference/decision/expected.json", "utf8"));

test("the frontier, CEAC and EVPI are dampack's, to 1e-4", () => {
  const { wtp, ceac, evpi } = expected.by_wtp.find((row) => row.wtp === 30000);
  const { base, psa, evppi } = qalyxJson("analyze", SAMPLE, "--wtp", String(wtp));
  const statuses = { ND: "frontier", ED: "extendedly_dominated", D: "dominated" };
  for (const { Strategy, Cost, ICER, Status } of expected.icers) {
    expect(base.strategies.find(({ name }) => name === Strategy)).toMatchObject({
      cost: expect.closeTo(Cost, 4),
      icer: ICER && expect.closeTo(ICER, 4),
      status: statuses[Status],
    });
  }
  for (const { name, probability_best } of psa.strategies)
    expect(probability_best).toBeCloseTo(ceac[name], 4);
  expect(psa.evpi).toBeCloseTo(evpi, 4);
  expect(evppi.flatMap(({ cells }) => cells)).toEqual(expected.parameters);
});

test("a run's own draws give its PSA again, tracked cells included", () => {
  const file = scratchFile("draws.csv");
  const run = qalyxJson(
    "run",
    "models/trastuzumab.qalyx.yaml",
    "--draws",
    "50",
    "--wtp",
    "1e5",
    "--draws-out",
    file,
  );
  expect(qalyxJson("analyze", file, "--wtp", "1e5").psa).toEqual({ ...run.psa, seed: null });
});

test("it prints tables, and needs a threshold", () => {
  expect(qalyx("analyze", SAMPLE, "--wtp", "30000", "--group", "rr,p_event").stdout).toMatch(
    /EVPPI[^]*rr, p_event/,
  );
  expect(qalyx("analyze", SAMPLE).status).toBe(2);
});
