// A loop that skips calls against the interpreter, which skips none: to the bit.
import { expect, test, vi } from "vitest";
import { cellNamed } from "../../src/engine/compiled-model";
import { Evaluation } from "../../src/engine/evaluation";
import { Interpreter } from "../support/interpreter";
import { compiled } from "../support/models";
import { randomStream } from "../support/random-models";

const TESTS = [
  "time < 3",
  "cycle > 9 * luck",
  "luck > 0.5",
  "LN(5 - time) > 1",
  "EXP(-time) < luck",
];
const CALLS = [
  "EXP(luck * time)",
  "LN(time + luck)",
  "SQRT(4 - time * luck)",
  "PREVIOUS(EXP(time), 0)",
];

function totalOf(formula: string) {
  const cells = { luck: "UNIFORM(min=0, max=1)", total: `TOTAL(${formula})` };
  return cellNamed(compiled({ timeline: { horizon: 8 }, cells }), "total").results[0].checks[0];
}

test("calls in nested branches, some of them shared, give what they would if all were made", () => {
  const tally = { sound: 0, errors: 0 };
  for (let seed = 1; seed <= 150; seed++) {
    const { pick, chance } = randomStream(seed);
    const formulaOf = (depth: number): string => {
      if (depth === 0) return pick(CALLS);
      const [a, b] = [formulaOf(depth - 1), formulaOf(chance(0.5) ? depth - 1 : 0)];
      return pick([`IF(${pick(TESTS)}, ${a}, ${b})`, `IFERROR(${a}, ${b})`, `MAX(${a}, ${b})`]);
    };
    const [total, sampling] = [totalOf(formulaOf(1 + (seed % 6))), { seed, draw: 1 }];
    const expected = new Interpreter({ sampling }).value(total);
    expect(new Evaluation({ sampling }).value(total), `seed ${seed}`).toBe(expected);
    tally[Number.isNaN(expected) ? "errors" : "sound"]++;
  }
  expect(Math.min(tally.sound, tally.errors)).toBeGreaterThan(10);
});

test("a call is made only in the cycles that take its branch", () => {
  const total = totalOf("MAX(0, IF(time < 3, EXP(luck * time), 1))");
  const exp = vi.spyOn(Math, "exp");
  new Evaluation().value(total);
  const calls = exp.mock.calls.length;
  exp.mockRestore();
  expect(calls).toBe(3);
});
