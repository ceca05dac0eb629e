// Pooled and convolved tunnels against the interpreter with every step kept, to 1e-11 of each number.
import { expect, test } from "vitest";
import type { LoweredCohort } from "../../src/cells/cohort";
import { cellNamed } from "../../src/engine/compiled-model";
import { BASE_CASE, Evaluation } from "../../src/engine/evaluation";
import { compileKernel } from "../../src/engine/kernel";
import { runKernel } from "../../src/engine/run-kernel";
import { inOrder } from "../../src/ir/node";
import { Interpreter } from "../support/interpreter";
import { compiled, errorsOf } from "../support/models";
import { randomStream } from "../support/random-models";

const BY_STEP = [
  "IF(state_cycle <= 3, 0.2, 0.05)",
  "IF(state_cycle <= cut, 0.3, risk)",
  "IF(state_cycle < drawn_cut, risk, 0)",
  "0.3 / MIN(state_cycle, cut + 1)",
  "CYCLE_PROB(CURVE.WEIBULL(shape=1 + risk, median=9), state_time) / 3",
  "CYCLE_PROB(CURVE.LOGNORMAL(meanlog=2, sdlog=1 + risk), state_time)",
  "IF(state_cycle = 30, 0.3, 0)",
  "IF(state_cycle > 150 + 100 * drawn_cut, 2, risk)",
  "0.1",
];
const BY_BOTH = [
  "IF(state_cycle <= cut, 0.2 / state_cycle / SQRT(cycle), risk / cycle)",
  "IF(state_cycle <= MIN(cycle / 3, 5), 0.1, 0.2)",
  "shared",
  "IF(cycle < 7, 0, 0.1)",
];
const AGEING = ["0.001 * EXP(time / 50)", "(1 - cycle / 400) * risk / state_cycle", "shared"];

function chain(states: object, more = {}, cycles = 12) {
  return compiled({
    strategies: ["a"],
    timeline: { horizon: cycles },
    cells: {
      cut: 4,
      drawn_cut: "UNIFORM(min=0, max=9)",
      risk: "BETA(mean=0.1, se=0.03)",
      shared: "0.3 * EXP(-state_time / cycle)",
      chain: { markov: { start: { a: 0.7, b: 0.3 }, transitions: states } },
      ...more,
    },
  });
}

function randomChain(seed: number, cycles: number, formulas: string[]) {
  const { pick, chance } = randomStream(seed);
  const any = () => pick(formulas);
  const value = (counting: string) => ({
    outcome: {
      of: "chain",
      counting,
      per_cycle: { a: any(), [pick(["b", "c"])]: `${any()} - 0.01` },
      ...(chance(0.5) && { on_exit: { b: any() } }),
    },
  });
  const states = {
    a: { a: "rest", b: any(), c: chance(0.5) ? 0.01 : any() },
    b: { b: "rest", c: any(), ...(chance(0.5) && { a: any() }) },
    c: { c: 1 },
  };
  return chain(states, { total: value(pick(["start", "end", "half_cycle"])) }, cycles);
}

const nodeOf = (model, name: string) => cellNamed(model, name).results[0].checks[0];
const cohortOf = (model) => (cellNamed(model, "chain").results[0] as LoweredCohort).cohort;

function expectClose(actual: number, expected: number) {
  if (Number.isNaN(expected) || expected === 0) expect(actual + 0).toBe(expected + 0);
  else expect(Math.abs(actual / expected - 1)).toBeLessThan(1e-11);
}

test.each([
  ...Array.from({ length: 24 }, (_, seed) => [seed, 35, [...BY_STEP, ...BY_BOTH]] as const),
  ...Array.from({ length: 5 }, (_, seed) => [seed, 203, BY_STEP] as const),
  ...Array.from({ length: 3 }, (_, seed) => [seed, 200, [...AGEING, BY_STEP[4]]] as const),
])("random tunnels %i over %i cycles equal those with every step", (seed, cycles, formulas) => {
  const model = randomChain(seed + 1, cycles, [...formulas]);
  const [total, cut] = [nodeOf(model, "total"), nodeOf(model, "cut")];
  const sampling = { seed, draw: 1 };
  const held = new Map([[cut, [0, 1, 2.5, 20, 1000][seed % 5]]]);
  const plain = new Interpreter({ sampling, held, unpooled: true });
  const replay = new Evaluation({ sampling, held });
  for (let cycle = 0; cycle <= cycles; cycle++)
    for (const state of cohortOf(model).start)
      expectClose(replay.value(state, cycle), plain.value(state, cycle));
  expectClose(replay.value(total), plain.value(total));

  // A draw, a sweep and the base case agree to the bit, though each is another program.
  const run = (drawn: boolean, value: number) => {
    const kernel = compileKernel({ outputs: [total], sampling: drawn, settings: [[cut]] });
    return runKernel(kernel, { seed, firstDraw: 1, rows: 1, settings: Float64Array.of(value) })[0];
  };
  expect(run(true, held.get(cut)!)).toBe(replay.value(total));
  expect(run(false, 4)).toBe(BASE_CASE.value(total));
});

test("long tunnels that age give the same bits in WebAssembly as in JavaScript", () => {
  const tally = { inLanes: 0, sound: 0, errors: 0 };
  const late = "IF(state_cycle > 40 * drawn_cut, 3, 0.01) * (1 - cycle / 900)";
  const formulas = [...BY_STEP.slice(3), ...AGEING, ...BY_BOTH, late];
  for (let seed = 1; seed <= 40; seed++) {
    const model = randomChain(seed, 200 + seed, formulas);
    const kernel = compileKernel({ outputs: [nodeOf(model, "total")], sampling: true });
    const batch = { seed, firstDraw: 1, rows: 3 };
    const results = runKernel(kernel, batch);
    expect(results).toEqual(runKernel({ ...kernel, isShared: false, paired: undefined }, batch));
    tally.inLanes += Number(kernel.isShared);
    for (const total of results) tally[Number.isNaN(total) ? "errors" : "sound"]++;
  }
  expect(Math.min(...Object.values(tally))).toBeGreaterThan(5);
});

test.each([
  ["IF(state_cycle <= 4, 0.2, 0.1) / cycle", 4],
  ["IF(state_cycle <= cut, 0.2 / state_cycle / cycle, 0.1)", 4],
  ["0.2 / MIN(state_cycle, 7)", 6],
  ["0.2 / state_cycle", 50],
])("%s needs steps up to number %i", (p, steps) => {
  const model = chain({ a: { a: "rest", b: p }, b: { b: 1 } }, {}, 50);
  const sum = inOrder(cohortOf(model).end, ({ args }) => args).find(({ op }) => op === "stepSum")!;
  expect(BASE_CASE.value(sum.args[1])).toBe(steps);
});

test.each([
  ["IF(state_cycle <= 2, 0.01, 1.5 * (cycle > 40))", 41, 3],
  ["IF(state_cycle < 220, 0.1 / state_cycle, 1.5)", 220, 220],
])("a fault in %s is placed at its cycle and step", (p, cycle, step) => {
  const back = { b: "rest", a: 0.1 };
  const [error] = errorsOf(chain({ a: { a: "rest", b: p }, b: back }, {}, 300));
  expect(error).toMatchObject({ code: "probability-range", cycle });
  expect(error.message).toContain(`cycle ${step} of the stay`);
});

test("a fault at a step that nobody reaches raises no error in a long tunnel", () => {
  const p = "IF(state_cycle < 100, 0.1 / state_cycle, IF(state_cycle = 100, 1, 2))";
  expect(errorsOf(chain({ a: { a: "rest", b: p }, b: { b: "rest", a: 0.1 } }, {}, 300))).toEqual(
    [],
  );
});

test.each(["start", "end"])(
  "nor does one that all have underflowed before, counted at the %s",
  (counting) => {
    const total = { outcome: { of: "chain", counting, per_cycle: { b: "1 / state_cycle" } } };
    const errorsWith = (entering: number) => {
      const b = { b: "rest", c: "IF(state_cycle > 250, 2, 0.8 + 0.01 / state_cycle)" };
      const transitions = { a: { a: "rest", b: entering }, b, c: { c: 1 } };
      const cohort = { markov: { start: { a: 1, b: entering }, transitions } };
      return errorsOf(chain({}, { chain: cohort, total }, 300)).map(({ code }) => code);
    };
    // About 1e-175 of those who enter come to the step.
    expect([errorsWith(1e-200), errorsWith(1e-100)]).toEqual([[], ["probability-range"]]);
  },
);

test.each(["1", "1 + 1e-10", "-1e-10"])(
  "a long tunnel that ages, and has a probability of %s at one step, equals that with every step",
  (edge) => {
    const p = `IF(state_cycle = 60, ${edge}, (1 - cycle / 400) * risk / state_cycle)`;
    const total = { outcome: { of: "chain", counting: "end", per_cycle: { a: "state_time" } } };
    const model = chain({ a: { a: "rest", b: p }, b: { b: "rest", a: 0.1 } }, { total }, 201);
    const plain = new Interpreter({ unpooled: true });
    for (const node of [nodeOf(model, "total"), ...cohortOf(model).start])
      expectClose(BASE_CASE.value(node, 200), plain.value(node, node.varies ? 200 : 0));
  },
);
