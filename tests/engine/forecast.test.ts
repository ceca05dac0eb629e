// A model that is too large is refused before the work is done, and only if it is too large.
import { expect, test, vi } from "vitest";
import { cellsOf } from "../../src/engine/compiled-model";
import { forecastOverrun } from "../../src/engine/forecast";
import { Builder } from "../../src/ir/builder";
import { compiled, errorsOf, modelOf } from "../support/models";

const named = (count: number, prefix: string, value: (index: number) => unknown) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [prefix + at, value(at)]));
const risks = named(200, "arm_", (at) => `${at + 1} * u / 10000`);
const source = (cells: object, horizon = 10) => ({
  strategies: Object.keys(risks),
  timeline: { horizon },
  cells: { u: 0.5, risk: { by_strategy: risks }, ...cells },
});
const chain = (count: number, p: string) => ({
  markov: {
    start: { s_0: 1 },
    transitions: named(count, "s_", (at) => ({
      [`s_${at}`]: "rest",
      [`s_${(at + 1) % count}`]: p,
    })),
  },
});

test.each<[string, object, number]>([
  ["500 states × 200 strategies.", { chain: chain(500, "risk / state_cycle") }, 1000],
  ["100 states × 200 strategies × 20,000 cycles.", { chain: chain(100, "risk") }, 20_000],
  [
    "cells × 200 strategies × 30,000 cycles.",
    named(50, "c_", (at) => `risk * time + ${at}`),
    30_000,
  ],
  [
    "cells × 200 strategies.",
    named(600, "c_", (at) => `risk * ${at}${" + risk * 2".repeat(4)}`),
    10,
  ],
])("%s are refused after little work", (cause, cells, horizon) => {
  const model = compiled(source(cells, horizon));
  expect(errorsOf(model)).toMatchObject([
    { code: "limit", message: expect.stringContaining(cause) },
  ]);
  const spent = cellsOf(model).flatMap(({ cost }) => cost ?? []);
  expect(spent.reduce((sum, { terms }) => sum + terms, 0)).toBeLessThan(25_000);
  expect(spent.reduce((sum, { numbers }) => sum + numbers, 0)).toBeLessThan(6_000_000);
});

test("a dense matrix is refused within its first rows", () => {
  const row = (own: number) => named(100, "s_", (at) => (at === own ? "rest" : "risk / 100"));
  const dense = { markov: { start: { s_0: 1 }, transitions: named(100, "s_", row) } };
  let terms = 0;
  const make = Builder.prototype.make;
  const spy = vi.spyOn(Builder.prototype, "make").mockImplementation(function (...given) {
    terms++;
    return make.apply(this, given);
  });
  const errors = errorsOf(compiled(source({ dense })));
  spy.mockRestore();
  expect(errors).toMatchObject([
    { code: "limit", message: expect.stringContaining("100 states × 200 strategies.") },
  ]);
  expect(terms).toBeLessThan(5000);
});

test("strategies with formulas of their own, or that share their values, are not multiplied up", () => {
  const long = `u${" + u * 2".repeat(2000)}`;
  const uneven = { by_strategy: named(200, "arm_", (at) => (at < 3 ? long : 1)) };
  const cells = {
    ...named(4, "uneven_", () => uneven),
    same: { by_strategy: named(200, "arm_", () => "u") },
    ...named(50, "c_", (at) => `same * time + ${at}`),
  };
  for (const pressing of ["terms", "numbers"] as const)
    expect(forecastOverrun(modelOf(source(cells, 30_000)), pressing)).toBeUndefined();
});
