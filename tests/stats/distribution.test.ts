import { expect, test } from "vitest";
import {
  cdfOf,
  densityCurve,
  densityOf,
  intervalOf,
  meanOf,
  quantileOf,
  sdOf,
  triangularQuantile,
  type Distribution,
} from "../../src/stats/distribution";
import reference from "../reference/distributions.json";
import { expectClose, integrate } from "./close";

function fromR(name: string, p: Record<string, number>): Distribution {
  if (name === "beta") return { family: "beta", alpha: p.shape1, beta: p.shape2 };
  if (name === "gamma") return { family: "gamma", shape: p.shape, scale: 1 / p.rate };
  return { family: "lognormal", meanlog: p.meanlog, sdlog: p.sdlog };
}

const CASES = reference.quantiles
  .filter((c) => c.distribution !== "weibull")
  .map((c) => [fromR(c.distribution, c.parameters), c.points] as const);

const SMOOTH: Distribution[] = [
  { family: "beta", alpha: 3, beta: 7 },
  { family: "gamma", shape: 9, scale: 200 },
  { family: "normal", mean: -3, sd: 2 },
  { family: "lognormal", meanlog: -0.4, sdlog: 0.2 },
  { family: "uniform", min: 2, max: 6 },
  { family: "triangular", min: 1, mode: 2, max: 5 },
  { family: "triangular", min: 1, mode: 1, max: 5 },
  { family: "triangular", min: 1, mode: 5, max: 5 },
  { family: "pert", min: 10, mode: 20, max: 50 },
];

test.each(CASES)("%j matches R", (d, points) => {
  for (const { p, quantile, cdf_at_quantile, round_trips } of points) {
    expectClose(quantileOf(d, p), quantile, 1e-11, round_trips ? 0 : 1e-15);
    if (round_trips) expectClose(cdfOf(d, quantile), cdf_at_quantile, 1e-11);
  }
});

test.each(SMOOTH)("%j has the moments and interval that its density integrates to", (d) => {
  const [from, to] = [1e-13, 1 - 1e-13].map((p) => quantileOf(d, p));
  const mean = integrate((x) => x * densityOf(d, x), from, to);
  expectClose(meanOf(d), mean, 1e-6);
  expectClose(
    sdOf(d) ** 2,
    integrate((x) => (x - mean) ** 2 * densityOf(d, x), from, to),
    1e-6,
  );
  const [low, high] = intervalOf(d);
  expectClose(
    integrate((x) => densityOf(d, x), low, high),
    0.95,
    1e-6,
  );
  expectClose(cdfOf(d, low), 0.025, 1e-12);
  expectClose(cdfOf(d, high), 0.975, 1e-12);
});

test("PERT weighs the mode by 4", () => {
  expectClose(
    meanOf({ family: "pert", min: 10, mode: 20, max: 50 }),
    (10 + 4 * 20 + 50) / 6,
    1e-15,
  );
});

test("the triangular quantile matches the areas of its triangles", () => {
  expect([0, 1 / 16, 1 / 4, 13 / 16, 1].map((p) => triangularQuantile(p, 1, 2, 5))).toEqual([
    1, 1.5, 2, 3.5, 5,
  ]);
  expect(triangularQuantile(0.3, 2, 2, 2)).toBe(2);
  expect([triangularQuantile(0.5, 1, 6, 5), triangularQuantile(NaN, 1, 2, 5)]).toEqual([NaN, NaN]);
});

test.each<Distribution>([
  ...SMOOTH,
  ...CASES.map(([d]) => d),
  { family: "beta", alpha: 0.001, beta: 0.001 },
  { family: "beta", alpha: 0.001, beta: 100 },
  { family: "gamma", shape: 0.001, scale: 1 },
])("the curve of %j can be drawn, and spans the interval", (d) => {
  const curve = densityCurve(d);
  expect(curve).toHaveLength(64);
  expect(curve.every(({ x, density }) => Number.isFinite(x + density) && density >= 0)).toBe(true);
  expect(curve.every(({ x }, i) => i === 0 || x > curve[i - 1].x)).toBe(true);
  const heights = curve.map(({ density }) => density).sort((a, b) => b - a);
  expect(heights[3]).toBeGreaterThan(heights[0] / 20);
  expect(curve[0].x).toBeLessThanOrEqual(intervalOf(d)[0]);
  expect(curve[63].x).toBeGreaterThanOrEqual(intervalOf(d)[1]);
});

test.each<Distribution>([
  { family: "fixed", value: 3 },
  { family: "normal", mean: 3, sd: 0 },
  { family: "uniform", min: 3, max: 3 },
  { family: "pert", min: 3, mode: 3, max: 3 },
])("%j is a single value", (d) => {
  expect([meanOf(d), sdOf(d), ...intervalOf(d), cdfOf(d, 2), cdfOf(d, 3)]).toEqual([
    3, 0, 3, 3, 0, 1,
  ]);
  expect(densityCurve(d)).toEqual([{ x: 3, density: 1 }]);
});

test.each<Distribution>([
  { family: "beta", alpha: -1, beta: 2 },
  { family: "gamma", shape: 2, scale: NaN },
  { family: "lognormal", meanlog: 0, sdlog: -1 },
  { family: "uniform", min: 3, max: 1 },
  { family: "triangular", min: 1, mode: 9, max: 5 },
])("%j is impossible", (d) => {
  expect([meanOf(d), sdOf(d), quantileOf(d, 0.5), cdfOf(d, 1), densityOf(d, 1)]).toEqual(
    Array(5).fill(NaN),
  );
  expect(densityCurve(d)).toEqual([]);
});
