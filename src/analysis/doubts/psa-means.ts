// A base case that is far from the PSA's mean: one of the two misleads.
import { type Diagnostic, quoteNumber } from "../../diagnostics/diagnostic";
import type { CompiledCell } from "../../engine/compile-cell";
import { nodesOf } from "../../engine/compiled-model";
import { BASE_CASE } from "../../engine/evaluation";
import { simulates } from "../../ir/node";
import { covariance, mean } from "../../stats/summary";
import { Z_95 } from "../psa/convergence";

/** The first so many draws are enough, and under the fewest nothing can be said. */
export const MOST_COMPARED = 100_000;
export const FEWEST_COMPARED = 20;
/** In SDs of the draws. A log-normal's median is never more than 0.3 from its mean. */
const FAR = 0.75;
/** A simulated base case has noise of its own, which may be as wide as the draws. */
const FAR_IF_SIMULATED = 4;
/** Of the larger figure: a smaller gap changes nothing. */
const MATERIAL = 0.1;
/** A long tail widens the SD with the mean, so a total is also judged by this ratio. */
const MANY_TIMES = 3;
const FEWEST_FOR_RATIO = 100;
const ROUNDING = 1e-9;

interface Figure {
  readonly words: string;
  readonly base: number;
  readonly draws: Float64Array;
  /** For an increment, the size of the totals that it is the difference of. */
  readonly among?: number;
}

/** A typed array's `map` would put each number on the heap. */
function less(column: Float64Array, base: Float64Array): Float64Array {
  const gaps = new Float64Array(column.length);
  for (let row = 0; row < gaps.length; row++) gaps[row] = column[row] - base[row];
  return gaps;
}

function isFar({ base, draws, among }: Figure, limit: number): boolean {
  const average = mean(draws);
  const size = Math.max(Math.abs(base), Math.abs(average));
  const gap = Math.abs(average - base);
  if (!(gap > MATERIAL * size)) return false;
  const sd = Math.sqrt(covariance(draws, draws, average, average));
  const beyondChance = gap - (Z_95 * sd) / Math.sqrt(draws.length);
  if (!(beyondChance > ROUNDING * (among ?? size))) return false;
  const outweighed =
    among === undefined &&
    draws.length >= FEWEST_FOR_RATIO &&
    base !== 0 &&
    average / base > MANY_TIMES &&
    draws.every((value) => value * base > 0);
  return outweighed || beyondChance > limit * sd;
}

/** For the decision's cost or effect, given its valid draws under each strategy. */
export function farFromMean(
  strategies: readonly string[],
  result: CompiledCell | undefined,
  columns: readonly Float64Array[],
): Diagnostic[] {
  if (!result || !(columns[0]?.length >= FEWEST_COMPARED)) return [];
  const { path } = result.definition;
  const nodes = nodesOf(result, strategies.length);
  const totals = strategies.map((strategy, at) => ({
    words: `The ${path.at(-1)} of ${strategy}`,
    base: BASE_CASE.value(nodes[at]),
    draws: columns[at].subarray(0, MOST_COMPARED),
  }));
  const [first, ...others] = totals;
  const increments = others.map(({ base, draws }, at) => ({
    words: `The incremental ${path.at(-1)} of ${strategies[at + 1]} over ${strategies[0]}`,
    base: base - first.base,
    draws: less(draws, first.draws),
    among: Math.abs(base) + Math.abs(first.base),
  }));
  const far = [...totals, ...increments].filter((figure) => isFar(figure, FAR));
  const [worst] =
    far.length > 0 && simulates(nodes)
      ? far.filter((figure) => isFar(figure, FAR_IF_SIMULATED))
      : far;
  if (!worst) return [];
  const [base, average] = [worst.base, mean(worst.draws)].map((value) => quoteNumber(value, 4));
  return [
    {
      code: "base-far-from-mean",
      path,
      message: `${worst.words} is ${base} in the base case, far from its mean of ${average} in the PSA.`,
      remedy:
        "Look for an input whose base value is not typical of its draws, such as one row of a table of samples, or whose draws are wider than the evidence allows.",
    },
  ];
}
