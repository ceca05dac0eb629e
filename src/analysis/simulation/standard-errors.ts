// The Monte Carlo error of anything computed from simulated means, by the delta method: a result
// is made linear in the means, whose covariances count the pairing of strategies in full.
import { BASE_CASE, type Circumstances, Evaluation } from "../../engine/evaluation";
import { compileKernel } from "../../engine/kernel";
import { runKernel } from "../../engine/run-kernel";
import type { Node } from "../../ir/node";
import { type Covariances, meanCovariances, slopeThrough, weightedSum } from "./mean-noise";
import { simulationsBehind, type Work } from "./simulations";

const RELATIVE_STEP = 1e-5;
/** Where terms cancel to less than this share of their size, what is left is rounding. */
const CANCELLED = 1e-12;

/** For each result, how much it moves with each mean, given those and the value of each input. */
export type Slopes = (centre: ArrayLike<number>, inputs?: readonly number[]) => number[][];

export function compileSlopes(
  results: readonly Node[],
  means: readonly Node[],
  inputs: readonly (readonly Node[])[],
  sampling?: Circumstances["sampling"],
): Slopes {
  const settings = [...means.map((node) => [node]), ...inputs];
  const kernel = compileKernel({ outputs: results, sampling: !!sampling, settings });
  const batch = { seed: sampling?.seed ?? 0, firstDraw: sampling?.draw ?? 1, rows: 1 };
  return (centre, values = []) => {
    const row = Float64Array.from([...Array.from(centre), ...values]);
    const middle = runKernel(kernel, { ...batch, settings: row });
    const byMean = means.map((_, index) => {
      const step = RELATIVE_STEP * (Math.abs(row[index]) || 1);
      const [below, above] = [-step, step].map((shift) =>
        runKernel(kernel, { ...batch, settings: row.with(index, row[index] + shift) }),
      );
      return middle.map((value, at) => slopeThrough(below[at], value, above[at], step));
    });
    return results.map((_, result) => byMean.map((slopes) => slopes[result]));
  };
}

export function varianceOf(slopes: readonly number[], covariances: Covariances): number {
  const variance = weightedSum(slopes, (a) => weightedSum(slopes, (b) => covariances[a][b]));
  const size = weightedSum(slopes, (a) => slopes[a] * covariances[a][a]);
  return variance <= CANCELLED * size ? 0 : variance;
}

/** Each result's variance from patient noise, estimated from at most so many patients. */
export async function noiseVariances(
  work: Work,
  results: readonly Node[],
  sampling?: Circumstances["sampling"],
  mostPatients = Infinity,
): Promise<number[]> {
  const evaluation = sampling ? new Evaluation({ sampling }) : BASE_CASE;
  const simulations = simulationsBehind(work, results);
  const means = simulations.flatMap((simulation) => simulation.means);
  evaluation.prepare(means);
  const centre = means.map((node) => evaluation.value(node));
  const slopes = compileSlopes(results, means, [], sampling)(centre);
  const covariances = await meanCovariances(work, simulations, centre, { sampling }, mostPatients);
  return slopes.map((own) => varianceOf(own, covariances));
}
