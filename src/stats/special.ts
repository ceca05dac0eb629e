// Distribution functions of numbers. Each gives NaN for an impossible argument. Gammas have scale 1.
import betainc from "@stdlib/math-base-special-betainc";
import gammaln from "@stdlib/math-base-special-gammaln";
import betaInverse from "@stdlib/stats-base-dists-beta-quantile";
import { normalCdf, normalQuantile } from "./normal";
import { prenticeHazard, prenticeInverse, prenticeLogPdf, prenticeLogSurvival } from "./prentice";

export { normalCdf, normalLogSurvival, normalPdf, normalQuantile } from "./normal";

// Past these shapes the library's beta turns slow and inexact, and a limiting form does better.
const NEARLY_NORMAL = 3e6;
const NEARLY_GAMMA = 1e25;

/** Above 0 and finite, as a shape or a scale must be. */
export function isPositive(x: number): boolean {
  return x > 0 && x < Infinity;
}

export function logGamma(x: number): number {
  return x > 0 ? gammaln(x) : NaN;
}

export function gammaPdf(x: number, shape: number): number {
  if (!isPositive(shape)) return NaN;
  if (x < 0) return 0;
  return x === 0 ? densityAtZero(shape, 1) : Math.exp(gammaLogPdf(x, shape));
}

export function gammaCdf(x: number, shape: number): number {
  return 0 - Math.expm1(gammaLogSurvival(x, shape));
}

export function gammaLogSurvival(x: number, shape: number): number {
  if (!isPositive(shape)) return NaN;
  return x <= 0 ? 0 : prenticeLogSurvival(standardise(x, shape), 1 / Math.sqrt(shape));
}

export function gammaHazard(x: number, shape: number): number {
  if (!isPositive(shape) || x <= 0) return gammaPdf(x, shape);
  if (x === Infinity) return 1;
  const root = Math.sqrt(shape);
  return (prenticeHazard(standardise(x, shape), 1 / root) * root) / x;
}

export function gammaQuantile(p: number, shape: number): number {
  return gammaAtCumulativeHazard(-Math.log1p(-p), shape);
}

export function gammaAtCumulativeHazard(cumulativeHazard: number, shape: number): number {
  if (!isPositive(shape)) return NaN;
  const q = 1 / Math.sqrt(shape);
  return shape * Math.exp(q * prenticeInverse(cumulativeHazard, q));
}

export function betaPdf(x: number, a: number, b: number): number {
  if (!isPositive(a) || !isPositive(b)) return NaN;
  if (x < 0 || x > 1) return 0;
  if (x === 0) return densityAtZero(a, b);
  if (x === 1) return densityAtZero(b, a);
  // As a ratio of gamma densities, so that large shapes lose no digits.
  const n = a + b;
  return n * Math.exp(gammaLogPdf(n * x, a) + gammaLogPdf(n * (1 - x), b) - gammaLogPdf(n, n));
}

export function betaCdf(x: number, a: number, b: number): number {
  if (!isPositive(a) || !isPositive(b) || Number.isNaN(x)) return NaN;
  if (x <= 0 || x >= 1) return x <= 0 ? 0 : 1;
  if (Math.min(a, b) > NEARLY_NORMAL) {
    const z = (x - a / (a + b)) / betaSd(a, b);
    return normalCdf(Math.abs(z) < 50 ? z - skewShift(z, a, b) : z);
  }
  if (b > NEARLY_GAMMA) return gammaCdf(x * b, a);
  if (a > NEARLY_GAMMA) return 0;
  return betainc(x, a, b);
}

export function betaQuantile(p: number, a: number, b: number): number {
  if (!isPositive(a) || !isPositive(b) || !(p >= 0 && p <= 1)) return NaN;
  if (p === 0 || p === 1) return p;
  if (Math.min(a, b) > NEARLY_NORMAL) {
    const z = normalQuantile(p);
    return a / (a + b) + betaSd(a, b) * (z + skewShift(z, a, b));
  }
  if (b > NEARLY_GAMMA) return gammaQuantile(p, a) / b;
  if (a > NEARLY_GAMMA) return 1;
  return betaInverse(p, a, b);
}

export function betaSd(a: number, b: number): number {
  const n = a + b;
  return (Math.sqrt(a / n) * Math.sqrt(b / n)) / Math.sqrt(n + 1);
}

/** The Cornish-Fisher correction to a normal quantile, for a beta with large shapes. */
function skewShift(z: number, a: number, b: number): number {
  const skewness = ((2 * (b - a)) / (a + b)) * Math.sqrt(1 / a + 1 / b);
  return (skewness * (z * z - 1)) / 6;
}

function densityAtZero(shape: number, whenShapeIsOne: number): number {
  return shape < 1 ? Infinity : shape === 1 ? whenShapeIsOne : 0;
}

function gammaLogPdf(x: number, shape: number): number {
  const root = Math.sqrt(shape);
  return prenticeLogPdf(standardise(x, shape), 1 / root) + Math.log(root) - Math.log(x);
}

/** A gamma value on the scale of Prentice's W. */
function standardise(x: number, shape: number): number {
  const ratio = x / shape;
  const log = ratio > 1e-300 && ratio < Infinity ? Math.log(ratio) : Math.log(x) - Math.log(shape);
  return log * Math.sqrt(shape);
}
