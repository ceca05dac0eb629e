// The Monte Carlo error of anything computed from simulated means, by the delta method: a result
// is made linear in the means, which gives each patient one contribution to it across all the
// strategies, so their pairing counts in full.
import type { LoweredSimulation } from "../../cells/simulation/kind";
import { BASE_CASE, type Circumstances, Evaluation } from "../../engine/evaluation";
import { compileKernel } from "../../engine/kernel";
import { runKernel } from "../../engine/run-kernel";
import { Patients } from "../../engine/simulation/patients";
import type { Node } from "../../ir/node";
import { inPatientPieces, simulationsBehind, type Work } from "./simulations";

const RELATIVE_STEP = 1e-5;

interface Term {
  readonly simulation: number;
  readonly outcome: number;
  /** How much the result moves with that outcome's mean. */
  readonly slope: number;
}

function termsOf(
  results: readonly Node[],
  simulations: readonly LoweredSimulation[],
  evaluation: Evaluation,
  sampling: Circumstances["sampling"],
): Term[][] {
  const means = simulations.flatMap(({ means: own }, simulation) =>
    own.map((node, outcome) => ({ node, simulation, outcome })),
  );
  evaluation.prepare(means.map(({ node }) => node));
  const centre = Float64Array.from(means, ({ node }) => evaluation.value(node));
  const settings = means.map(({ node }) => [node]);
  const kernel = compileKernel({ outputs: results, sampling: !!sampling, settings });
  const batch = { seed: sampling?.seed ?? 0, firstDraw: sampling?.draw ?? 1, rows: 1 };
  const middle = runKernel(kernel, { ...batch, settings: centre });
  const terms = results.map((): Term[] => []);
  means.forEach(({ simulation, outcome }, index) => {
    const step = RELATIVE_STEP * (Math.abs(centre[index]) || 1);
    const [below, above] = [-step, step].map((shift) =>
      runKernel(kernel, { ...batch, settings: centre.with(index, centre[index] + shift) }),
    );
    terms.forEach((own, result) => {
      // A mean at the edge of what its reader allows, such as a probability of 0, has one side.
      const rises = [above[result] - middle[result], middle[result] - below[result]];
      const sides = rises.filter(Number.isFinite);
      const slope = sides.reduce((sum, rise) => sum + rise, 0) / (sides.length * step);
      if (slope !== 0) own.push({ simulation, outcome, slope });
    });
  });
  return terms;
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
  const terms = termsOf(results, simulations, evaluation, sampling);
  const runs = simulations.map(({ run }) => new Patients(evaluation, run));
  const sizes = runs.map((run) => run.setting("patients"));
  const variances = results.map(() => 0);

  // Simulations of different sizes share their first patients, so each band of patients counts apart.
  let below = 0;
  for (const size of [...new Set(sizes)].sort((a, b) => a - b)) {
    const count = Math.min(size, mostPatients);
    const [means, squares] = [results.map(() => 0), results.map(() => 0)];
    await inPatientPieces(work, count, (first, last) => {
      const rows = runs.map((run, index) =>
        sizes[index] < size ? undefined : run.run(first, last),
      );
      terms.forEach((own, result) => {
        const parts = new Float64Array(last - first + 1);
        for (const { simulation, outcome, slope } of own) {
          const [piece, width] = [rows[simulation], simulations[simulation].means.length];
          const weight = piece?.failed ? NaN : slope / sizes[simulation];
          for (let row = 0; piece && row < parts.length; row++)
            parts[row] += weight * piece.rows[row * width + outcome];
        }
        parts.forEach((part, row) => {
          const gap = part - means[result];
          means[result] += gap / (first + row);
          squares[result] += gap * (part - means[result]);
        });
      });
    });
    squares.forEach((sum, result) => (variances[result] += ((size - below) * sum) / (count - 1)));
    below = size;
  }
  return variances;
}
