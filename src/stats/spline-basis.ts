import { extent } from "./summary";

/**
 * Cubic splines of one input, orthonormal over its draws and ordered from smooth to rough: a
 * constant, a line, a parabola, then waves of rising frequency in the input's rank.
 */
export interface SplineBasis {
  /** The least value, the inner knots and the greatest value. */
  readonly knots: Float64Array;
  readonly functions: readonly Spline[];
}

/** Four coefficients per interval: a cubic in the share of the way across that interval. */
export type Spline = Float64Array;

/** Where each draw falls among the knots. */
export interface Positions {
  readonly interval: Uint8Array;
  readonly share: Float64Array;
}

const KNOT_SAMPLE = 600;
const MOST_INTERVALS = 24;

/** Null for an input that is constant or not finite throughout, which can explain nothing. */
export function splineBasis(x: Float64Array): (SplineBasis & Positions) | null {
  const knots = knotsFor(x);
  if (knots === null) return null;
  const positions = locate(knots, x);
  const moments = powerSums(positions, knots.length - 1);
  const functions: Spline[] = [];
  const weighted: Float64Array[] = [];
  for (const candidate of candidates(knots)) {
    const before = dot(candidate, timesGram(moments, candidate));
    // One pass of Gram-Schmidt leaves too much behind when the candidates are nearly dependent.
    for (let pass = 0; pass < 2; pass++) {
      functions.forEach((earlier, j) =>
        addScaled(candidate, earlier, -dot(candidate, weighted[j])),
      );
    }
    const product = timesGram(moments, candidate);
    const after = dot(candidate, product);
    if (!(after > 1e-9 * before)) continue;
    functions.push(candidate.map((value) => value / Math.sqrt(after)));
    weighted.push(product.map((value) => value / Math.sqrt(after)));
  }
  return { knots, functions, ...positions };
}

/** Values beyond the outer knots count as on them. */
export function locate(knots: Float64Array, x: Float64Array): Positions {
  const interval = new Uint8Array(x.length);
  const share = new Float64Array(x.length);
  const last = knots.length - 2;
  const starts = new Float64Array(32).fill(Infinity);
  starts.set(knots.subarray(0, last + 1));
  for (let i = 0; i < x.length; i++) {
    const value = x[i];
    // Bisection without branches, which random draws would mispredict.
    let at = +(value >= starts[16]) << 4;
    at += +(value >= starts[at + 8]) << 3;
    at += +(value >= starts[at + 4]) << 2;
    at += +(value >= starts[at + 2]) << 1;
    at += +(value >= starts[at + 1]);
    interval[i] = at;
    const across = (value - knots[at]) / (knots[at + 1] - knots[at]);
    share[i] = across < 0 ? 0 : across > 1 ? 1 : across;
  }
  return { interval, share };
}

export function evaluateSpline(spline: Spline, { interval, share }: Positions): Float64Array {
  const values = new Float64Array(share.length);
  for (let i = 0; i < values.length; i++) {
    const at = 4 * interval[i];
    const t = share[i];
    values[i] = spline[at] + t * (spline[at + 1] + t * (spline[at + 2] + t * spline[at + 3]));
  }
  return values;
}

/** The least-squares coefficient of each basis function, from one pass over the draws. */
export function project(basis: SplineBasis & Positions, y: Float64Array): number[] {
  const { interval, share } = basis;
  const sums = new Float64Array(4 * (basis.knots.length - 1));
  for (let i = 0; i < y.length; i++) {
    const at = 4 * interval[i];
    const t = share[i];
    sums[at] += y[i];
    sums[at + 1] += y[i] * t;
    sums[at + 2] += y[i] * t * t;
    sums[at + 3] += y[i] * t * t * t;
  }
  return basis.functions.map((spline) => dot(spline, sums));
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function addScaled(target: Float64Array, source: Float64Array, scale: number): void {
  for (let i = 0; i < target.length; i++) target[i] += scale * source[i];
}

/** At quantiles, closer together in the tails, so that a skewed input is followed throughout. */
function knotsFor(x: Float64Array): Float64Array | null {
  const [least, greatest] = extent(x);
  if (!(greatest > least) || !Number.isFinite(greatest - least) || hasNaN(x)) return null;
  const size = Math.min(x.length, KNOT_SAMPLE);
  const sorted = new Float64Array(size).map((_, i) => x[Math.floor((i * x.length) / size)]).sort();
  const intervals = Math.min(Math.ceil(0.8 * Math.cbrt(x.length)), MOST_INTERVALS);
  const knots = [least];
  for (let j = 1; j < intervals; j++) {
    const knot = sorted[Math.floor((size * (1 - Math.cos((Math.PI * j) / intervals))) / 2)];
    if (knot > knots.at(-1)! && knot < greatest) knots.push(knot);
  }
  return Float64Array.from([...knots, greatest]);
}

function hasNaN(x: Float64Array): boolean {
  for (let i = 0; i < x.length; i++) if (Number.isNaN(x[i])) return true;
  return false;
}

/** Per interval, the sums of the share to the powers 0 to 6: all that inner products need. */
function powerSums({ interval, share }: Positions, intervals: number): Float64Array {
  const sums = new Float64Array(7 * intervals);
  for (let i = 0; i < share.length; i++) {
    const at = 7 * interval[i];
    const t = share[i];
    const cube = t * t * t;
    sums[at] += 1;
    sums[at + 1] += t;
    sums[at + 2] += t * t;
    sums[at + 3] += cube;
    sums[at + 4] += cube * t;
    sums[at + 5] += cube * t * t;
    sums[at + 6] += cube * cube;
  }
  return sums;
}

function timesGram(moments: Float64Array, spline: Spline): Float64Array {
  const product = new Float64Array(spline.length);
  for (let at = 0; at < spline.length / 4; at++) {
    for (let p = 0; p < 4; p++) {
      for (let q = 0; q < 4; q++)
        product[4 * at + p] += moments[7 * at + p + q] * spline[4 * at + q];
    }
  }
  return product;
}

function candidates(knots: Float64Array): Spline[] {
  const intervals = knots.length - 1;
  const centre = knots[intervals >> 1];
  const range = knots[intervals] - knots[0];
  const count = intervals + 3;
  const all = Array.from({ length: count + 2 }, () => new Float64Array(4 * intervals));
  const [constant, line, parabola, ...waves] = all;
  for (let at = 0; at < intervals; at++) {
    const start = (knots[at] - centre) / range;
    const width = (knots[at + 1] - knots[at]) / range;
    constant[4 * at] = 1;
    line.set([start, width], 4 * at);
    parabola.set([start * start, 2 * start * width, width * width], 4 * at);
    bSplinePieces(knots, at).forEach((piece, offset) => {
      waves.forEach((wave, j) => {
        const weight = Math.cos((Math.PI * (j + 1) * (at + offset + 0.5)) / count);
        for (let p = 0; p < 4; p++) wave[4 * at + p] += weight * piece[p];
      });
    });
  }
  return all;
}

/** The four cubic B-splines that reach an interval, by de Boor's recurrence on polynomials. */
function bSplinePieces(knots: Float64Array, at: number): number[][] {
  const knot = (j: number): number => knots[Math.max(0, Math.min(knots.length - 1, j))];
  const width = knots[at + 1] - knots[at];
  let pieces = [[1, 0, 0, 0]];
  for (let degree = 1; degree <= 3; degree++) {
    const next = Array.from({ length: degree + 1 }, () => [0, 0, 0, 0]);
    pieces.forEach((piece, r) => {
      const from = knot(at + r + 1 - degree);
      const span = knot(at + r + 1) - from;
      for (let p = 0; p < 4; p++) {
        const rising =
          ((knots[at] - from) / span) * piece[p] + (p > 0 ? (width / span) * piece[p - 1] : 0);
        next[r][p] += piece[p] - rising;
        next[r + 1][p] += rising;
      }
    });
    pieces = next;
  }
  return pieces;
}
