import gammainc from "@stdlib/math-base-special-gammainc";
import stdlibGammaQuantile from "@stdlib/stats-base-dists-gamma-quantile";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as s from "../../src/stats/special";
import { expectClose, integrate } from "./close";

const SHAPES = [0.001, 0.05, 0.5, 1, 2.5, 14.9, 15.1, 81, 300];
const PROBABILITIES = [1e-30, 1e-10, 0.001, 0.025, 0.3, 0.5, 0.7, 0.975, 1 - 1e-9];

test("logGamma matches factorials and Γ(1/2)", () => {
  expectClose(s.logGamma(11), Math.log(3628800), 1e-15);
  expectClose(s.logGamma(0.5), Math.log(Math.PI) / 2, 1e-15);
});

test("the normal quantile inverts stdlib's erfc from 1e-300 up", () => {
  expectClose(s.normalQuantile(0.975), 1.959963984540054, 1e-15);
  const tail = Array.from({ length: 600 }, (_, i) => 10 ** (-(i + 1) / 2));
  for (const p of [...tail, ...Array.from({ length: 99 }, (_, i) => (i + 1) / 100)]) {
    const z = s.normalQuantile(p);
    expectClose(s.normalCdf(z), p, 2e-15 * (1 + z * z));
  }
  expect([0, 1, -0.1, 1.1].map(s.normalQuantile)).toEqual([-Infinity, Infinity, NaN, NaN]);
});

test("the normal log survival matches erfc, then the asymptotic series", () => {
  for (const z of [0, 3, 8, 8.1, 30])
    expectClose(s.normalLogSurvival(z), Math.log(s.normalCdf(-z)), 1e-14);
  expectClose(s.normalLogSurvival(-10), -s.normalCdf(-10), 1e-14);
  for (const z of [100, 1e8]) {
    const series =
      -(z * z) / 2 - Math.log(z * Math.sqrt(2 * Math.PI)) + Math.log1p(-1 / z ** 2 + 3 / z ** 4);
    expectClose(s.normalLogSurvival(z), series, 1e-14);
  }
  expect(s.normalLogSurvival(Infinity)).toBe(-Infinity);
});

test.each(SHAPES)("gamma(%s) matches stdlib in both tails", (shape) => {
  for (const p of PROBABILITIES) {
    const x = stdlibGammaQuantile(p, shape, 1);
    if (x < 1e-300) continue;
    expectClose(s.gammaQuantile(p, shape), x, 1e-9);
    expectClose(s.gammaCdf(x, shape), gammainc(x, shape), 1e-9);
    expectClose(Math.exp(s.gammaLogSurvival(x, shape)), gammainc(x, shape, true, true), 1e-9);
  }
});

// stdlib is no reference here: it puts the median of gamma(1100) above the mean.
test.each([1100, 1120, 1e4, 1e6])("gamma(%s) matches the Poisson sum in both tails", (shape) => {
  for (const p of PROBABILITIES) {
    const x = s.gammaQuantile(p, shape);
    // Poisson weights relative to that of `shape` events.
    let [fewer, atLeast] = [0, 0];
    for (let n = shape, weight = 1; weight > 1e-40; weight *= x / ++n) atLeast += weight;
    for (let n = shape, weight = n / x; weight > 1e-40; weight *= --n / x) fewer += weight;
    expectClose(atLeast / (fewer + atLeast), p, 1e-10);
    expectClose(s.gammaCdf(x, shape), atLeast / (fewer + atLeast), 1e-10);
    expectClose(s.gammaLogSurvival(x, shape), -Math.log1p(atLeast / fewer), 1e-10);
  }
});

test("the gamma log survival matches Erlang's sum after survival underflows", () => {
  for (const x of [50, 1e3, 1e8])
    expectClose(s.gammaLogSurvival(x, 3), -x + Math.log(1 + x + (x * x) / 2), 1e-14);
});

test("densities match closed forms, at the ends too", () => {
  expectClose(s.gammaPdf(2, 3), 2 * Math.exp(-2), 1e-14);
  expectClose(s.betaPdf(0.25, 2, 3), 12 * 0.25 * 0.75 ** 2, 1e-14);
  expect([0.5, 1, 2].map((shape) => s.gammaPdf(0, shape))).toEqual([Infinity, 1, 0]);
  expect([s.betaPdf(0, 1, 3), s.betaPdf(1, 3, 1), s.betaPdf(1, 3, 0.5)]).toEqual([3, 3, Infinity]);
});

test.each([
  [2.9e6, 1e12],
  [3.1e6, 1e12],
  [9e7, 3e8],
  [2e8, 1e12],
  [1e12, 1e12],
  [4, 1e30],
])("beta(%s, %s) matches the integral of its density", (a, b) => {
  const [from, to] = [0.025, 0.5].map((p) => s.betaQuantile(p, a, b));
  expectClose(
    integrate((x) => s.betaPdf(x, a, b), from, to),
    0.475,
    1e-6,
  );
  expectClose(s.betaCdf(from, a, b), 0.025, 1e-6);
});

test("the gamma quantile inverts the CDF at any shape", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: -150, max: 1200 }),
      fc.integer({ min: 1, max: 9999 }),
      (power, rank) => {
        const [shape, p] = [10 ** (power / 100), rank / 1e4];
        expectClose(s.gammaCdf(s.gammaQuantile(p, shape), shape), p, 1e-8);
      },
    ),
    { seed: 1, numRuns: 1000 },
  );
});

test("extreme shapes give probabilities and quantiles in range", () => {
  const shapes = [1e-30, 1e-8, 0.001, 1, 30, 1e7, 1e9, 1e20, 1e30, 1e300];
  for (const a of shapes) {
    for (const p of [0, 1e-10, 0.025, 0.5, 0.999, 1]) {
      expect(s.gammaQuantile(p, a), `gamma ${p} ${a}`).toBeGreaterThanOrEqual(0);
      for (const b of shapes) {
        for (const value of [s.betaQuantile(p, a, b), s.betaCdf(p, a, b), s.gammaCdf(b, a)]) {
          expect(value >= 0 && value <= 1, `${p} ${a} ${b}: ${value}`).toBe(true);
        }
      }
    }
  }
});

test("impossible arguments give NaN", () => {
  const functions = [
    s.betaPdf,
    s.betaCdf,
    s.betaQuantile,
    s.gammaPdf,
    s.gammaCdf,
    s.gammaQuantile,
    s.gammaLogSurvival,
  ];
  for (const f of functions) {
    expect(f(NaN, 2, 2)).toBeNaN();
    for (const shape of [NaN, 0, -1, Infinity]) expect(f(0.5, shape, 2)).toBeNaN();
  }
  for (const p of [-0.1, 1.1])
    expect([s.betaQuantile(p, 2, 2), s.gammaQuantile(p, 2)]).toEqual([NaN, NaN]);
  for (const f of [s.logGamma, s.normalCdf, s.normalPdf, s.normalQuantile, s.normalLogSurvival])
    expect(f(NaN)).toBeNaN();
});
