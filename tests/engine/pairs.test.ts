// Two rows at once in WebAssembly against the same kernel in JavaScript: to the bit.
import { expect, test } from "vitest";
import { decisiveNodes } from "../../src/analysis/sensitivity/sweep";
import { cellsOf, compileModel } from "../../src/engine/compiled-model";
import { compileKernel } from "../../src/engine/kernel";
import { link } from "../../src/engine/link";
import { linkPair } from "../../src/engine/pairs/link-pair";
import { IN_LANES } from "../../src/engine/pairs/operations";
import { type Kernel, runKernel } from "../../src/engine/run-kernel";
import { assemble, INTEGER, LANES, memoryFor, routinesOf } from "../../src/engine/wasm/assembly";
import { codeOf, type Operation } from "../../src/ir/operations";
import { PROBABILITY_SLACK, RESIDUE } from "../../src/ir/rounding";
import { compiled, exampleModel } from "../support/models";
import { randomStream } from "../support/random-models";

const EDGES = [0, -0, 1, 0.3, -2, RESIDUE, 2 * RESIDUE, 1e-320, Infinity, -Infinity, NaN].concat(
  [0.5, 1, 2].flatMap((share) => [-share * PROBABILITY_SLACK, 1 + share * PROBABILITY_SLACK]),
);

test.each(Object.entries(IN_LANES))("%s is the same in a lane at every edge", (op, inLanes) => {
  const memory = memoryFor(8);
  const operands = [0, 1, 2].map((at) => LANES.loadOne(INTEGER.of(0), 8 * at));
  const body = LANES.store(INTEGER.of(0), 32, inLanes(LANES.of, ...operands));
  const module = new WebAssembly.Module(assemble([{ integers: 0, lanes: 0, body }]));
  const [[run], heap] = [routinesOf(module, memory), new Float64Array(memory.buffer)];
  const code = codeOf({ op: op as Operation }, ["a", "b", "c"]);
  const plain = new Function("a", "b", "c", `return ${code}`);
  const cases = EDGES.flatMap((a) => EDGES.flatMap((b) => [7, NaN].map((c) => [a, b, c])));
  const results = cases.map((values) => (heap.set(values), run(0, 0, 0), heap[5]));
  expect(results).toEqual(cases.map((values) => plain(...values)));
});

function expectSame(kernel: Kernel, rows: number) {
  expect(linkPair(kernel.paired!, kernel.sources.map(link), kernel.memory)).toBeDefined();
  const batch = { seed: 3, firstDraw: 1, rows };
  const results = runKernel({ ...kernel, paired: [...kernel.paired!] }, batch);
  expect(results).toEqual(
    runKernel({ ...kernel, paired: undefined, speculative: undefined }, batch),
  );
  return results;
}

test.each(["large", "trial-to-model"])("%s gives the same draws in pairs", (name) => {
  const outputs = decisiveNodes(compileModel(exampleModel(name)));
  expect(expectSame(compileKernel({ outputs, sampling: true }), 9).every(Number.isFinite)).toBe(
    true,
  );
});

const tally = { sound: 0, errors: 0 };

test.each([2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 70, 71, 90])(
  "a random chain of %i states is the same in pairs",
  (count) => {
    const { pick, chance } = randomStream(count);
    const states = Array.from({ length: count }, (_, state) => `s_${state}`);
    const risk = () =>
      pick([
        "p",
        "p * cycle / 200",
        "q",
        "(1 - q) * p",
        "IF(cycle < 300 * p, p, 0)",
        "RATE_TO_PROB(p * time / 100)",
        "MIN(p, q) / (1 + p)",
        "IFERROR(p / (cycle - 3) / 9 + 0.03, 0)",
      ]);
    const row = (from: number) => ({
      [states[from]]: "rest",
      [states[(from + 1) % count]]: from === 0 && count % 2 ? "MIN(1, wide * cycle / 100)" : risk(),
      ...(count > 2 && chance(0.5) && { [states[(from + 2) % count]]: risk() }),
    });
    const transitions = Object.fromEntries(states.map((state, at) => [state, row(at)]));
    const model = compiled({
      strategies: ["a"],
      timeline: { horizon: 100 },
      cells: {
        p: "BETA(mean=0.1, se=0.03)",
        wide: "NORMAL(mean=0.6, se=0.4)",
        q: "0.001 * EXP(time / 30)",
        chain: { markov: { start: { s_0: "1 + p" }, transitions } },
        cost: {
          outcome: { of: "chain", per_year: { s_0: "p", s_1: risk() }, on_entry: { s_1: 5 } },
        },
        middle: "AT(chain.s_1, 100 * p)",
      },
    });
    const outputs = cellsOf(model)
      .slice(-2)
      .map(({ results }) => results[0].checks[0]);
    for (const value of expectSame(compileKernel({ outputs, sampling: true }), 21))
      tally[Number.isNaN(value) ? "errors" : "sound"]++;
  },
);

/** People move only onwards, and the last state's deaths near 1 as `worst` does. */
function progressive(count: number, worst: string, risks: string[]) {
  const { pick } = randomStream(count);
  const states = Array.from({ length: count }, (_, state) => `s_${state}`);
  const row = (state: string, at: number) => [
    state,
    { [state]: "rest", ...(at + 1 < count && { [states[at + 1]]: pick(risks) }), dead: "q" },
  ];
  const last = { [states.at(-1)!]: { [states.at(-1)!]: "rest", dead: `q * ${worst} / 0.1` } };
  const model = compiled({
    strategies: ["a"],
    timeline: { horizon: 100 },
    cells: {
      p: "BETA(mean=0.5, se=0.05)",
      wide: "NORMAL(mean=0.8, se=0.3)",
      q: "cycle / 1010",
      chain: {
        markov: {
          start: { s_0: 1 },
          transitions: { ...Object.fromEntries(states.map(row)), ...last, dead: { dead: 1 } },
        },
      },
      cost: {
        outcome: {
          of: "chain",
          per_year: Object.fromEntries(states.map((state) => [state, "p"])),
          on_entry: { dead: "p", s_3: 2 },
        },
      },
      middle: "AT(chain.s_5, 100 * p) + AT(chain.dead, 50)",
    },
  });
  const outputs = cellsOf(model)
    .slice(-2)
    .map(({ results }) => results[0].checks[0]);
  return compileKernel({ outputs, sampling: true });
}

test.each([9, 21, 22, 37, 64])(
  "a chain of %i states that is run in passes is the same",
  (count) => {
    const risks = ["p", "(1 - q) * p", "p * cycle / 150", "IF(cycle < 300 * p, p, 0)", "0.7 - q"];
    const kernel = progressive(count, "p", risks);
    expect(expectSame(kernel, 7).every(Number.isFinite)).toBe(true);
    // Only the series that passes hand on take this much room.
    const slots = Math.max(...kernel.paired!.map((loop) => loop?.slots ?? 0));
    expect(slots > 400).toBe(count > 20);
  },
);

test.each(["wide", "(0 - (0 - wide))", "(wide - 0.7)"])(
  "a probability that follows a life table times %s is checked at the table's ends",
  (worst) => {
    const errors = expectSame(progressive(8, worst, ["p"]), 40).filter(Number.isNaN).length;
    expect(errors).toBeGreaterThan(4);
    expect(errors).toBeLessThan(60);
  },
);

test("the random chains hold both sound draws and errors", () => {
  expect(tally.errors).toBeGreaterThan(10);
  expect(tally.sound).toBeGreaterThan(tally.errors);
});
