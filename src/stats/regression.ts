import { addScaled, dot, evaluateSpline, project, splineBasis } from "./spline-basis";
import { mean } from "./summary";

/** Columns regressed together, of which only the differences matter. */
export interface Responses {
  /** Each less its mean. */
  readonly centred: readonly Float64Array[];
  readonly means: readonly number[];
  readonly contrasts: readonly Contrast[];
}

/** Two responses whose difference varies, with its sum of squares. */
export interface Contrast {
  readonly a: number;
  readonly b: number;
  readonly squares: number;
}

export function responsesOf(columns: readonly Float64Array[]): Responses {
  const means = columns.map((column) => mean(column));
  const centred = columns.map((column, s) => column.map((value) => value - means[s]));
  const own = centred.map((column) => dot(column, column));
  const contrasts: Contrast[] = [];
  for (let a = 0; a < columns.length; a++) {
    for (let b = 0; b < a; b++) {
      const squares = own[a] + own[b] - 2 * dot(centred[a], centred[b]);
      if (squares > 1e-10 * (own[a] + own[b])) contrasts.push({ a, b, squares });
    }
  }
  return { centred, means, contrasts };
}

/**
 * Each response's expected value given one input, at each draw, by a cubic regression spline.
 * Null if the input explains no more than chance would.
 */
export function regressOnOne(x: Float64Array, responses: Responses): Float64Array[] | null {
  const { centred, means, contrasts } = responses;
  const basis = contrasts.length > 0 ? splineBasis(x) : null;
  if (basis === null) return null;
  const scores = centred.map((y) => project(basis, y));
  // At 4 a term, chance alone passes about one time in twenty (Eubank and Hart, 1992).
  const penalty = 4 + Math.log(contrasts.length);
  const order = contrasts.reduce(
    (most, contrast) => Math.max(most, bestOrder(scores, contrast, x.length, penalty)),
    0,
  );
  if (order === 0) return null;
  return scores.map((score, s) => {
    const spline = basis.functions[0].map((_, at) => (at % 4 === 0 ? means[s] : 0));
    for (let j = 1; j <= order; j++) addScaled(spline, basis.functions[j], score[j]);
    return evaluateSpline(spline, basis);
  });
}

/** How many basis functions after the constant minimise n ln(RSS) + penalty × their number. */
function bestOrder(
  scores: readonly number[][],
  { a, b, squares }: Contrast,
  draws: number,
  penalty: number,
): number {
  let best = 0;
  let least = draws * Math.log(squares);
  let residual = squares;
  for (let order = 1; order < scores[a].length && order <= draws / 5; order++) {
    residual = Math.max(residual - (scores[a][order] - scores[b][order]) ** 2, 1e-10 * squares);
    const criterion = draws * Math.log(residual) + penalty * order;
    if (criterion < least) [best, least] = [order, criterion];
  }
  return best;
}
