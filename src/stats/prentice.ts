// Prentice's (1974) log-gamma distribution: W = log(q² G) / q, where G is gamma with shape 1 / q².
// It is the standard normal at q = 0. The gamma and generalised gamma are both read from it, since
// it works in logs. stdlib's incomplete gamma underflows in the tail and is wrong at large shapes.
import gammaln from "@stdlib/math-base-special-gammaln";
import { LOG_ROOT_TWO_PI, millsRatio, normalQuantile } from "./normal";

const MAX_TERMS = 1000;

export function prenticeLogPdf(w: number, q: number): number {
  if (Math.abs(w) === Infinity) return -Infinity;
  return -halfDeviance(w, q) - LOG_ROOT_TWO_PI - stirlingError(q);
}

export function prenticeLogSurvival(w: number, q: number): number {
  if (Number.isNaN(w + q)) return NaN;
  // The lower tail is the upper tail of the mirror image.
  return inUpperTail(w, q) ? logTail(w, q) : Math.log1p(-Math.exp(logTail(-w, -q)));
}

export function prenticeHazard(w: number, q: number): number {
  if (inUpperTail(w, q)) return 1 / tailRatio(w, q);
  return Math.exp(prenticeLogPdf(w, q) - prenticeLogSurvival(w, q));
}

/** The w at which the cumulative hazard reaches `target`: Newton's method inside a bracket. */
export function prenticeInverse(target: number, q: number): number {
  if (!(target >= 0) || !Number.isFinite(q)) return NaN;
  if (target === 0) return -Infinity;
  if (target === Infinity) return Infinity;
  let low = -Infinity;
  let high = Infinity;
  let lastMove = Infinity;
  let w = normalGuess(target);
  for (let step = 0; step < MAX_TERMS; step++) {
    const reached = -prenticeLogSurvival(w, q);
    if (reached < target) low = w;
    else high = w;
    let move = Math.log(target / reached) * (reached / prenticeHazard(w, q));
    const tolerance = 1e-13 * (1 + Math.abs(w));
    if (Math.abs(move) <= tolerance && Math.abs(reached / target - 1) < 0.5) return w + move;
    if (high - low <= tolerance) return w;
    const inside = w + move > low && w + move < high;
    if (high - low === Infinity) {
      const stride = 1 + 4 * Math.abs(w);
      if (!inside || Math.abs(move) > stride) move = reached < target ? stride : -stride;
    } else if (!inside || Math.abs(move) > lastMove / 2) {
      move = (low + high) / 2 - w;
    }
    lastMove = Math.abs(move);
    w += move;
    if (!Number.isFinite(w)) return w;
  }
  return NaN;
}

function normalGuess(target: number): number {
  if (target < 1) return normalQuantile(-Math.expm1(-target));
  return target < 700 ? -normalQuantile(Math.exp(-target)) : Math.SQRT2 * Math.sqrt(target);
}

/** Splits the line where G = shape + 1: the series converges on one side, the fraction on the other. */
function inUpperTail(w: number, q: number): boolean {
  return w > (q === 0 ? 0 : Math.log1p(q * q) / q);
}

function logTail(w: number, q: number): number {
  const logPdf = prenticeLogPdf(w, q);
  return logPdf === -Infinity ? logPdf : Math.min(0, logPdf + Math.log(tailRatio(w, q)));
}

/** Survival over density, in the upper tail. */
function tailRatio(w: number, q: number): number {
  if (q === 0) return millsRatio(w);
  if (Math.abs(q) < 0.03 && Math.abs(q * w) < 0.1) return temmeRatio(w, q);
  const shape = 1 / (q * q);
  const x = shape * Math.exp(q * w);
  return q > 0 ? upperFraction(x, shape) / q : -q * lowerSeries(x, shape);
}

/** Temme's uniform expansion (DLMF 8.12), where a large shape makes the other two methods slow. */
function temmeRatio(w: number, q: number): number {
  const z = w * Math.sqrt(2 * expRemainder(q * w));
  const e = q * z;
  const high = 1 / 2835 + e * (-139 / 777600 + e * (1 / 25515 - (e * 571) / 261273600));
  const c0 = -1 / 3 + e * (1 / 12 + e * (-2 / 135 + e * (1 / 864 + e * high)));
  const c1 = -1 / 540 + e * (-1 / 288 + e * (1 / 378 + e * (-77 / 77760 + e / 4860)));
  const c2 = 25 / 6048 + e * (-139 / 51840 + e / 1296);
  return (millsRatio(z) + q * (c0 + q * q * (c1 + q * q * c2))) * Math.exp(stirlingError(q));
}

/** DLMF 8.7.1. */
function lowerSeries(x: number, shape: number): number {
  let term = 1;
  let sum = 1;
  for (let n = 1; n < MAX_TERMS && term > 1e-17 * sum; n++) {
    term *= x / (shape + n);
    sum += term;
  }
  return sum;
}

/** Legendre's continued fraction, by Lentz's method. */
function upperFraction(x: number, shape: number): number {
  if (x === Infinity) return 0;
  let b = x + 1 - shape;
  let c = Infinity;
  let d = 1 / b;
  let value = d;
  for (let n = 1; n < MAX_TERMS; n++) {
    const a = n * (shape - n);
    b += 2;
    d = 1 / (b + a * d);
    c = b + a / c;
    value *= c * d;
    if (!(Math.abs(c * d - 1) > 3e-16)) break;
  }
  return value;
}

/** (exp(qw) - 1 - qw) / q², which tends to w² / 2. */
function halfDeviance(w: number, q: number): number {
  const y = q * w;
  return Math.abs(y) < 0.25 ? w * w * expRemainder(y) : (Math.expm1(y) - y) / (q * q);
}

/** (exp(y) - 1 - y) / y², for small y. */
function expRemainder(y: number): number {
  let sum = 1;
  for (let n = 13; n > 2; n--) sum = 1 + (sum * y) / n;
  return sum / 2;
}

/** What Stirling's formula leaves out of log Γ(1 / q²). */
function stirlingError(q: number): number {
  const r = q * q;
  const shape = 1 / r;
  if (shape < 15) return gammaln(shape) - (shape - 0.5) * Math.log(shape) + shape - LOG_ROOT_TWO_PI;
  const s = r * r;
  return r * (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s * (1 / 1680 - s / 1188))));
}
