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
    /EVPPI[^]*rr \+ p_event/,
  );
  expect(qalyx("analyze", SAMPLE).status).toBe(2);
});

test("EVPI over thresholds is dampack's to 1e-4, and scales to a population summed by hand", () => {
  const population = ["--people", "4", "--per-year", "100", "--years", "3", "--discount", "0.25"];
  const result = qalyxJson("analyze", SAMPLE, "--wtp", "50000", ...population);
  const factor = (100 + 80 + 64) / 4;
  const shared = expected.by_wtp.filter(({ wtp }) =>
    result.thresholds.some((row) => row.wtp === wtp),
  );
  expect(shared.length).toBeGreaterThan(2);
  for (const { wtp, evpi } of shared) {
    const row = result.thresholds.find((one) => one.wtp === wtp);
    expect(row.per_person).toBeCloseTo(evpi / 4, 4);
    expect(row.population / factor).toBeCloseTo(evpi, 4);
  }
  expect(result.evppi[1].population / factor).toBeCloseTo(result.evppi[1].value, 6);
  expect(qalyx("analyze", SAMPLE, "--wtp", "30000", "--years", "3").status).toBe(2);
});
