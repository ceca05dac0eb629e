// Runs the draws of a PSA, redoing only the part of each that no earlier run has left.
import { type Node, sizeOf } from "../../ir/node";
import { type Finished, inBatches, MOST_RESULTS } from "../batches";
import { compileKernel } from "../kernel";
import { type Pool, soon } from "../pool";
import { DRAWN } from "./identities";
import { extend } from "./kept";
import { type Draws, type Found, planReuse, type ReusePlan } from "./plan";

/** The additions that a first batch may take: a few milliseconds of code that is still cold. */
const FIRST_BATCH_WORK = 500_000;

/** As `runKernel` gives an output: an error is NaN, and no zero has a sign. */
function asOutput(numbers: Float64Array): Float64Array {
  for (let row = 0; row < numbers.length; row++) {
    const value = numbers[row];
    if (value - value !== 0 || (value === 0 && 1 / value < 0))
      return numbers.map((one) => (one - one === 0 ? one + 0 : NaN));
  }
  return numbers;
}

/** Keeps what a batch has computed, and gives the outputs, which are known by their keys. */
function finishedOf(
  keys: readonly string[],
  { found, computed }: ReusePlan,
  { offset, rows, columns }: Finished,
): Finished {
  const made = new Map<string, Float64Array>();
  [...computed].forEach(([key, { node, column }], index) => {
    if (column) extend(column, columns[index], offset * sizeOf(node));
    made.set(key, columns[index]);
  });
  const numbersOf = (key: string): Float64Array =>
    made.get(key) ?? (found.get(key) as Found).column.numbers.subarray(offset, offset + rows);
  return { offset, rows, columns: keys.map((key) => asOutput(numbersOf(key))) };
}

/** The values of the plan's computed nodes, in batches of at most `mostRows`. */
async function* runPlan(
  pool: Pool,
  { found, computed, to, work }: ReusePlan,
  { seed, from, mostRows }: { seed: number; from: number; mostRows: number },
  signal: AbortSignal,
): AsyncGenerator<Finished> {
  if (computed.size === 0) {
    for (let offset = from; offset < to; offset += mostRows) {
      await new Promise<void>(soon);
      signal.throwIfAborted();
      yield { offset, rows: Math.min(mostRows, to - offset), columns: [] };
    }
    return;
  }
  const offered = [...found.values()];
  const kernel = compileKernel({
    outputs: [],
    sampling: true,
    given: offered.map(({ nodes }) => nodes),
    kept: [...computed.values()].map(({ node }) => node),
  });
  const givenFor = (offset: number, rows: number): Float64Array[] =>
    kernel.given.map(({ group, width }) => {
      const first = (from + offset) * width;
      return offered[group].column.numbers.subarray(first, first + rows * width);
    });
  const [rows, firstRows] = [to - from, Math.ceil(FIRST_BATCH_WORK / (work + 1))];
  const whole = { seed, firstDraw: from + 1, rows, isLight: rows * work <= FIRST_BATCH_WORK };
  for await (const batch of inBatches(pool, kernel, whole, signal, {
    givenFor,
    firstRows,
    mostRows,
  }))
    yield { ...batch, offset: from + batch.offset };
}

/** Yields the outputs of each batch of draws, in order. No number depends on what was kept. */
export async function* inDraws(
  pool: Pool,
  outputs: readonly Node[],
  draws: Draws,
  signal: AbortSignal,
): AsyncGenerator<Finished> {
  const { seed, rows } = draws;
  if (!pool.kept) {
    const kernel = compileKernel({ outputs, sampling: true });
    return yield* inBatches(pool, kernel, { seed, firstDraw: 1, rows }, signal);
  }
  DRAWN.learn(outputs);
  const keys = outputs.map((node) => DRAWN.keyOf(node));
  const mostRows = Math.ceil(MOST_RESULTS / (outputs.length + 1));
  // A run that was cut short has left only its first draws, so the later ones need another plan.
  for (let from = 0; from < rows;) {
    const plan = planReuse(pool.kept, outputs, draws, from);
    for await (const batch of runPlan(pool, plan, { seed, from, mostRows }, signal))
      yield finishedOf(keys, plan, batch);
    from = plan.to;
  }
}
