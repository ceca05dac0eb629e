// A total with its prices taken outside, against the same summed cycle by cycle by the interpreter:
// to 1e-12, and an error in just the same draws.
import { expect, test } from "vitest";
import { cellNamed } from "../../src/engine/compiled-model";
import { Evaluation } from "../../src/engine/evaluation";
import { PLAIN_FORMS } from "../../src/ir/hints";
import { inOrder, isTransient } from "../../src/ir/node";
import { Interpreter } from "../support/interpreter";
import { compiled, valueOf } from "../support/models";
import { randomStream } from "../support/random-models";

const NUMBERS = ["price", "risky", "zero", "2", "0"];
const SERIES = [
  "time",
  "(time > 99)",
  "(time < 2)",
  "LN(3.5 - time * luck)",
  "1.1 ^ cycle",
  "(state_cycle > 2)",
  "SQRT(3 - state_time * luck)",
];

function formulaFrom(random, depth) {
  const { pick, chance } = random;
  if (depth === 0) return pick(chance(0.55) ? NUMBERS : SERIES);
  const [a, b] = [0, 1].map(() => formulaFrom(random, depth - 1));
  const test = pick(["time > 99", "time < 2", "luck > 0.5", "state_cycle = 1"]);
  return pick([
    `(${a} + ${b})`,
    `(${a} - ${b})`,
    `${a} * ${b}`,
    `${a} / (${b})`,
    `(-${a})`,
    `IF(${test}, ${a}, ${b})`,
  ]);
}

const CELLS = {
  luck: "UNIFORM(min=0, max=1)",
  price: "GAMMA(mean=10, se=2)",
  risky: "SQRT(0.7 - luck)",
  zero: 0,
  chain: {
    markov: {
      start: { well: 1 },
      transitions: {
        well: { well: "rest", ill: "luck / 2" },
        ill: { ill: 1 },
        empty: { empty: 1 },
      },
    },
  },
};

test.each(["half_cycle", "simpson"])(
  "regrouping changes a total by %s by rounding alone, and neither hides an error nor makes one",
  (counting) => {
    const counts = { errors: 0, numbers: 0 };
    for (let seed = 1; seed <= 120; seed++) {
      const random = randomStream(seed);
      const formula = formulaFrom(random, 1 + random.below(3));
      const key = random.pick(["per_year", "per_cycle", "on_entry"]);
      const values = { [random.pick(["ill", "ill", "empty"])]: formula };
      const cost = { outcome: { of: "chain", discount: "3%", counting, [key]: values } };
      const model = compiled({ timeline: { horizon: 5 }, cells: { ...CELLS, cost } });
      const [{ total }] = cellNamed(model, "cost").results;
      const parts = inOrder([total], ({ args }) => args).filter((node) => PLAIN_FORMS.has(node));
      for (const [regrouped, draw] of parts.flatMap((part) =>
        [1, 2, 3, 4, 5].map((at) => [part, at]),
      )) {
        const sampling = { seed, draw };
        const actual = new Evaluation({ sampling }).value(regrouped);
        const expected = new Interpreter({ sampling }).value(PLAIN_FORMS.get(regrouped));
        counts[Number.isFinite(expected) ? "numbers" : "errors"]++;
        if (!Number.isFinite(expected)) expect(Number.isFinite(actual), formula).toBe(false);
        else
          expect(Math.abs(actual - expected), formula).toBeLessThan(
            1e-12 * (100 + Math.abs(expected)),
          );
      }
    }
    expect(Math.min(counts.errors, counts.numbers)).toBeGreaterThan(50);
  },
);

test.each([
  "price - IF(state_time < 20, price, 0)",
  "price + IF(state_cycle < 300, -price, 0) * (1 + 0 * time)",
  "price - IF(time < 7, price, 0) - IF(time < 7, 0, price)",
])("%s is exactly 0 in all, as it is in each cycle", (formula) => {
  const ill = { ill: "rest", empty: "0.02 * (1 + state_time / 9)" };
  const chain = {
    markov: { ...CELLS.chain.markov, transitions: { ...CELLS.chain.markov.transitions, ill } },
  };
  const cost = { outcome: { of: "chain", discount: "3%", per_year: { ill: formula } } };
  const timeline = { horizon: 20, cycle_length: "1 / 12" };
  const [{ total }] = cellNamed(
    compiled({ timeline, cells: { ...CELLS, chain, cost } }),
    "cost",
  ).results;
  for (let draw = 1; draw <= 10; draw++)
    expect(new Evaluation({ sampling: { seed: 1, draw } }).value(total)).toBe(0);
});

test("a value by time in state that also inflates is not worked out for each step of each cycle", () => {
  const cost = {
    outcome: { of: "chain", per_year: { ill: "price * EXP(-state_time) * 1.02 ^ time" } },
  };
  const [{ total }] = cellNamed(
    compiled({ timeline: { horizon: 5 }, cells: { ...CELLS, cost } }),
    "cost",
  ).results;
  const nodes = inOrder(
    [total],
    ({ args }) => args,
    ({ next }) => next,
  );
  expect(nodes.filter((node) => node.op === "multiply" && isTransient(node))).toEqual([]);
});

test("a price that is an error counts although it is multiplied by 0, but not in a branch never taken", () => {
  const cells = {
    broken: "1 / 0",
    times: "IFERROR(TOTAL(broken * (time > 99)), -1)",
    branch: "IFERROR(TOTAL(IF(time > 99, broken, 2)), -1)",
  };
  const model = compiled({ timeline: { horizon: 5 }, cells });
  expect([valueOf(model, "times"), valueOf(model, "branch")]).toEqual([-1, 10]);
});
