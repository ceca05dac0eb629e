import fc from "fast-check";
import { expect, test } from "vitest";
import { quantilesInPlace, summarise } from "../../src/stats/summary";

test("1 to 10 gives R's mean, sd and type 7 quantiles", () => {
  const summary = summarise(Float64Array.of(7, 1, 10, 3, 5, 2, 9, 4, 8, 6));
  const wanted = { mean: 5.5, sd: 3.0276503541, median: 5.5, low: 1.225, high: 9.775 };
  for (const [key, value] of Object.entries(wanted)) expect(summary[key]).toBeCloseTo(value, 9);
});

test("a constant column is exact", () => {
  const summary = summarise(new Float64Array(1001).fill(0.1));
  expect(summary).toEqual({ mean: 0.1, sd: 0, median: 0.1, low: 0.1, high: 0.1 });
});

test("NaN is ignored, what is undefined is null, and the column is left alone", () => {
  const column = Float64Array.of(NaN, 3, Infinity);
  expect(summarise(column)).toEqual({ mean: 3, sd: null, median: 3, low: 3, high: 3 });
  expect([...column]).toEqual([NaN, 3, Infinity]);
  expect(Object.values(summarise(Float64Array.of(NaN)))).toEqual([null, null, null, null, null]);
});

test("selection gives the quantiles of a full sort", () => {
  const values = fc.array(fc.integer({ min: -40, max: 40 }), { minLength: 1, size: "large" });
  const probabilities = [0, 0.025, 0.5, 0.975, 1];
  fc.assert(
    fc.property(values, (list) => {
      const sorted = list.toSorted((a, b) => a - b);
      quantilesInPlace(Float64Array.from(list), probabilities).forEach((quantile, j) => {
        const at = probabilities[j] * (list.length - 1);
        const wanted = (1 - (at % 1)) * sorted[Math.floor(at)] + (at % 1) * sorted[Math.ceil(at)];
        expect(quantile).toBeCloseTo(wanted, 10);
      });
    }),
    { seed: 1 },
  );
});

test("a column that rises and falls, the worst order for selection, is still right", () => {
  const pipe = new Float64Array(200_001).map((_, i) => Math.min(i, 200_000 - i));
  expect(summarise(pipe)).toMatchObject({ low: 2500, median: 50_000, high: 97_500 });
});
