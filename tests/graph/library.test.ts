import { readFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { openModel, QalyxError } from "../../src/index";
import { qalyxJson } from "../cli/qalyx";

const FILE = "models/trastuzumab.qalyx.yaml";
const source = readFileSync(FILE, "utf8");
const model = openModel(source, { draws: 200, threads: 1 });
afterAll(() => model.close());

test("an analysis gives the command's numbers", async () => {
  const command = (name) => qalyxJson(name, FILE, "--draws", "200");
  expect(await model.run()).toEqual(command("run"));
  const { bars } = await model.analyse("tornado");
  expect(bars.map(({ low }) => low.result.nmb)).toEqual(
    command("tornado").bars.map((bar) => bar.nmb_at_low),
  );
  expect((await model.analyse("evppi")).result.evpi).toBe(command("evppi").evpi);
});

test.each([
  ...[
    "base",
    "comparisons",
    "byState",
    "lifeYears",
    "psa",
    "draws",
    "plane",
    "acceptability",
    "histograms",
    "convergence",
    "evidence",
    "inputs",
    "evpi",
    "scenarios",
    "checks",
  ].map((name) => [name, {}]),
  ["cell", { cell: "patients" }],
  ["oneWay", { cell: "hr_os" }],
  ["twoWay", { x: { cell: "hr_os" }, y: { cell: "hr_pfs" } }],
  ["threshold", { cell: "c_trastuzumab_year" }],
  ["nestedEvppi", { cells: ["hr_os"], outer: 10, inner: 10 }],
])("%s gives data that can be cloned", async (name, options) => {
  const result = await model.analyse(name, options);
  expect(Object.keys(result).length).toBeGreaterThan(0);
  expect(structuredClone(result)).toEqual(result);
});

test("settings hold for the run, and are not saved; scenarios do not stack", async () => {
  const own = openModel(source, { draws: 0, threads: 1, scenario: "loglogistic_os" });
  expect((await own.run()).base.strategies[0].cost).toBeCloseTo(843111.9, 2);
  expect((await own.analyse("scenarios"))[0].base.strategies[0].cost).toBeCloseTo(729011.23, 2);
  expect(own.text()).toBe(source);
  expect(() => own.configure({ scenario: "nope" })).toThrow(QalyxError);
  expect(() => own.configure({ draws: -1 })).toThrow(QalyxError);
  own.close();
});

test("a simulation's run has the command's Monte Carlo errors", async () => {
  const file = "models/early-breast-cancer.qalyx.yaml";
  const { base, psa, patient_noise } = await openModel(readFileSync(file), {
    draws: 20,
    patients: 200,
    threads: 1,
  }).run();
  expect(patient_noise.psa).not.toBeNull();
  expect(qalyxJson("run", file, "--draws", "20", "--patients", "200")).toMatchObject({
    base,
    psa,
    patient_noise,
  });
});
