import { type Responses, responsesOf } from "./regression";
import {
  addScaled,
  dot,
  evaluateSpline,
  locate,
  type SplineBasis,
  splineBasis,
} from "./spline-basis";
import { StepwiseFit } from "./stepwise";

/** One basis function of one input. */
type Factor = readonly [input: number, order: number];
/** A product of factors of different inputs, in input order. */
type Term = readonly Factor[];
type Columns = (term: Term, into?: Float64Array) => Float64Array;

/** The regression is fitted to at most this many draws, evenly spread, and applied to all. */
const MOST_ROWS = 20_000;
const ROUNDS = 10;
/** Besides one for each input. */
const MOST_TERMS = 120;
const TRIES_PER_ROUND = 40;
/** Rows times candidates that a round may spend on products. */
const SEARCH_BUDGET = 3e7;

/**
 * Each response's expected value given several inputs, at each draw. Terms are splines of one
 * input and products of them, chosen by forward selection. Null if none beats chance.
 */
export function regressOnGroup(
  inputs: readonly Float64Array[],
  responses: Responses,
): Float64Array[] | null {
  const draws = responses.centred[0].length;
  const stride = Math.ceil(draws / MOST_ROWS);
  const rows = (column: Float64Array, first: number): Float64Array =>
    stride === 1
      ? column
      : new Float64Array(Math.ceil((draws - first) / stride)).map(
          (_, i) => column[first + i * stride],
        );

  const usable = inputs.flatMap((x) => {
    const basis = x.every(Number.isFinite) ? splineBasis(rows(x, 0)) : null;
    return basis !== null && basis.functions.length > 1 ? [{ x, basis }] : [];
  });
  const bases = usable.map(({ basis }) => basis);
  const columnsFrom = (first: number): Columns =>
    termColumns(bases, (input) => rows(usable[input].x, first));
  const training = responsesOf(responses.centred.map((y) => rows(y, 0)));
  if (bases.length === 0 || training.contrasts.length === 0) return null;
  const trainingColumns = columnsFrom(0);
  const { terms, coefficients } = selectTerms(bases, trainingColumns, training);
  if (terms.length === 0) return null;

  const fitted = responses.means.map(() => new Float64Array(draws));
  for (let first = 0; first < stride; first++) {
    const columnOf = first === 0 ? trainingColumns : columnsFrom(first);
    const scratch = new Float64Array(Math.ceil((draws - first) / stride));
    const parts = coefficients.map(([intercept], s) =>
      new Float64Array(scratch.length).fill(responses.means[s] + training.means[s] + intercept),
    );
    terms.forEach((term, j) => {
      const column = columnOf(term, scratch);
      parts.forEach((part, s) => addScaled(part, column, coefficients[s][j + 1]));
    });
    parts.forEach((part, s) => part.forEach((value, i) => (fitted[s][first + i * stride] = value)));
  }
  return fitted;
}

function selectTerms(
  bases: readonly SplineBasis[],
  columnOf: Columns,
  responses: Responses,
): { terms: Term[]; coefficients: number[][] } {
  const rows = responses.centred[0].length;
  const fit = new StepwiseFit(responses);
  const chosen = new Map<string, Term>();
  const limit = Math.min(bases.length + MOST_TERMS, rows / 5);
  // The best of m useless candidates has an F near 2 ln m (Foster and George, 1994).
  const thresholdFor = (count: number): number =>
    3 + 2 * Math.log(count * responses.contrasts.length);
  const offer = (term: Term, threshold: number): void => {
    if (chosen.size >= limit || chosen.has(String(term))) return;
    if (fit.offer(columnOf(term), threshold)) chosen.set(String(term), term);
  };
  const scratch = new Float64Array(rows);

  for (let round = 0; round < ROUNDS && chosen.size < limit; round++) {
    const before = chosen.size;
    // Screening by residuals would miss an input that is closely correlated with one already in.
    if (round < 3) bases.forEach((_, input) => offer([[input, 1]], thresholdFor(bases.length)));
    const residuals = fit.residuals();
    const candidates = candidateTerms(bases, chosen, SEARCH_BUDGET / rows);
    const threshold = thresholdFor(candidates.length + 1);
    candidates
      .map((term) => {
        const column = columnOf(term, scratch);
        const length = Math.sqrt(dot(column, column)) || 1;
        return { term, promise: fit.statistic(residuals.map((y) => dot(y, column) / length)) };
      })
      .filter(({ promise }) => promise > threshold / 4)
      .sort((a, b) => b.promise - a.promise || 0)
      .slice(0, TRIES_PER_ROUND + bases.length)
      .forEach(({ term }) => offer(term, threshold));
    if (chosen.size === before) break;
  }
  return { terms: [...chosen.values()], coefficients: fit.coefficients() };
}

/** The next splines of each input, then as many products as the budget allows, likeliest first. */
function candidateTerms(
  bases: readonly SplineBasis[],
  chosen: ReadonlyMap<string, Term>,
  budget: number,
): Term[] {
  const found = new Map<string, Term>();
  const add = (term: Term): void => {
    const sorted = term.toSorted((a, b) => a[0] - b[0]);
    const exists = sorted.every(([input, order]) => order < bases[input].functions.length);
    if (exists && !chosen.has(String(sorted))) found.set(String(sorted), sorted);
  };
  const small = bases.length <= 6;
  const extend = (term: Term, orders: number): void => {
    for (let input = 0; input < bases.length && found.size < budget; input++) {
      if (term.some(([used]) => used === input)) continue;
      for (let order = 1; order <= orders; order++) add([...term, [input, order]]);
    }
  };

  const highest = bases.map(() => 0);
  for (const [[input, order], ...others] of chosen.values()) {
    if (others.length === 0) highest[input] = Math.max(highest[input], order);
  }
  highest.forEach((reached, input) => {
    for (let order = 1; order <= reached + (small ? 8 : 4); order++) add([[input, order]]);
  });
  for (const term of chosen.values()) {
    extend(term, small ? 4 : 1);
    term.forEach(([input, order], j) => add(term.with(j, [input, order + 1])));
  }
  // Inputs can matter together and not at all apart.
  bases.forEach((_, first) => {
    for (let order = 1; order <= (small ? 4 : 1); order++) extend([[first, order]], small ? 4 : 1);
    for (let second = 0; small && second < first; second++) {
      extend(
        [
          [first, 1],
          [second, 1],
        ],
        1,
      );
    }
  });
  return [...found.values()];
}

/** Evaluates terms on a set of rows, keeping each factor's column for the next term. */
function termColumns(
  bases: readonly SplineBasis[],
  rowsOf: (input: number) => Float64Array,
): Columns {
  const positions = bases.map(({ knots }, input) => locate(knots, rowsOf(input)));
  const kept = bases.map((): Float64Array[] => []);
  const factorColumn = ([input, order]: Factor): Float64Array =>
    (kept[input][order] ??= evaluateSpline(bases[input].functions[order], positions[input]));
  return (term, into) => {
    let product = factorColumn(term[0]);
    for (const factor of term.slice(1)) {
      const other = factorColumn(factor);
      into ??= new Float64Array(other.length);
      for (let i = 0; i < other.length; i++) into[i] = product[i] * other[i];
      product = into;
    }
    return product;
  };
}
