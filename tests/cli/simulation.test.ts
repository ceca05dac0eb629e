import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { qalyx, qalyxJson, scratchFile } from "./qalyx";

const STARTER = "models/starters/simulation.qalyx.yaml";
const SMALL = ["--patients", "20", "--draws", "60", "--json"];

test("a run gives errors and warns of noise, the same for any threads or shards", () => {
  const { stdout, stderr } = qalyx("run", STARTER, ...SMALL, "--threads", "1");
  const { base, psa } = JSON.parse(stdout).patient_noise;
  expect([base.patients, psa.patients_per_draw]).toEqual([{ patients: 20 }, 20]);
  expect(base.incremental[0].nmb).toBeGreaterThan(0);
  expect(stderr).toMatch(
    /warning: .*yaml:\d+: cell patients.*Patient noise is \d+% of the PSA's variance/,
  );
  expect(qalyx("run", STARTER, ...SMALL, "--threads", "2").stdout).toBe(stdout);
  const parts = [1, 2].map((shard) => {
    const part = scratchFile("part");
    qalyx("run", STARTER, ...SMALL, "--shard", `${shard}/2`, "--out", part);
    return part;
  });
  expect(qalyx("merge", ...parts, "--json").stdout).toBe(stdout);
});

test("the sample-size study and the patients' rows have commands", () => {
  const study = qalyxJson(
    "sample-size",
    STARTER,
    "--sizes",
    "10,40",
    "--replicates",
    "5",
    "--precision",
    "500",
  );
  expect(study.noise_alone.map(({ patients }) => patients)).toEqual([10, 40]);
  expect(study.advice.text).toContain("within £500");
  const out = scratchFile("rows.csv");
  qalyx("patients", STARTER, "--patients", "5001", "--out", out);
  const lines = readFileSync(out, "utf8").trim().split("\n");
  expect([lines.length, lines[0].slice(0, 22)]).toEqual([10_003, "patient,strategy,frail"]);
});

test("too many patients is a wrong call, and a model without any is a fault", () => {
  expect(qalyx("run", STARTER, "--patients", "1e9").status).toBe(2);
  expect(qalyx("patients", "models/stents.qalyx.yaml")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("no simulation"),
  });
});

test("the sample-size study takes its sizes and precision from the model", () => {
  const saved =
    "analysis:\n  precision: 123\n  sample_size: { patients: [20, 40], replicates: 3 }\ncells:";
  const text = readFileSync("models/starters/simulation.qalyx.yaml", "utf8")
    .replace(/^(analysis:\n( .*\n)*)?/gm, "")
    .replace(/^cells:/m, saved);
  const file = scratchFile("model.qalyx.yaml", text);
  expect(qalyxJson("sample-size", file)).toEqual(
    qalyxJson("sample-size", file, "--sizes", "20,40", "--replicates", "3"),
  );
  expect(qalyxJson("sample-size", file).advice.precision).toBe(123);
});

test("scenarios follow --patients, and give their errors", () => {
  const flags = ["--patients", "50", "--draws", "0"];
  const { increment } = qalyxJson("scenarios", STARTER, ...flags).scenarios[0].base.strategies[1];
  const { incremental } = qalyxJson("run", STARTER, ...flags).patient_noise.base;
  expect(increment.se.nmb / incremental[0].nmb).toBeCloseTo(1, 8);
});
