import { LIMITS } from "../diagnostics/limits";
import type { Pool } from "./pool";
import { Hasher, keyOf } from "./reuse/digest";
import { extend } from "./reuse/kept";
import { type Batch, type Kernel, widthOf } from "./run-kernel";

export interface Finished {
  /** The first row's place in the whole, from 0. */
  readonly offset: number;
  readonly rows: number;
  /** As `runKernel` gives them, one for each output or kept value. They are only to be read. */
  readonly columns: readonly Float64Array[];
}

/** Short enough that a superseded run lets go of its workers within about a frame. */
const BATCH_MILLISECONDS = 12;
/** Each column costs a batch a microsecond or two, which would swamp a wide model's short batches. */
const MILLISECONDS_A_COLUMN = 0.02;
/** A megabyte. Larger batches are no quicker, and linger as garbage. */
export const MOST_RESULTS = 125_000;

export interface Batching {
  /** A small batch's `given`. */
  givenFor?(offset: number, rows: number): Float64Array[];
  readonly firstRows?: number;
  readonly mostRows?: number;
}

function columnsOf({ outputs, kept }: Kernel, results: Float64Array, rows: number): Float64Array[] {
  let start = 0;
  return [...outputs.map(() => 1), ...kept.map(({ width }) => width)].map((width) =>
    results.subarray(start, (start += rows * width)),
  );
}

/** Runs a large batch as small ones across a pool, yielding them in order until `signal` aborts. */
export async function* inBatches(
  pool: Pool,
  kernel: Kernel,
  whole: Batch,
  signal: AbortSignal,
  { givenFor, firstRows = 1, mostRows = Infinity }: Batching = {},
): AsyncGenerator<Finished> {
  const numbers = kernel.outputs.length + widthOf(kernel.kept) + widthOf(kernel.given);
  const most = Math.min(mostRows, Math.ceil(MOST_RESULTS / numbers));
  const width = kernel.settings.length;
  const columns = kernel.outputs.length + kernel.kept.length + kernel.given.length;
  const milliseconds = Math.max(BATCH_MILLISECONDS, MILLISECONDS_A_COLUMN * columns);
  const together = kernel.paired ? 2 : 1;
  // Each thread holds its own copy of the kernel's memory.
  const threads = Math.min(pool.size, Math.floor(LIMITS.storedNumbers / kernel.memory.length));
  const running: Promise<Finished>[] = [];
  let [started, active, size, closed] = [0, 0, Math.min(firstRows, most), false];

  function fill(): void {
    while (
      !closed &&
      !signal.aborted &&
      started < whole.rows &&
      active < threads &&
      running.length < 16 * threads
    ) {
      const [offset, rows] = [started, Math.min(size, whole.rows - started)];
      const settings = whole.settings?.slice(offset * width, (offset + rows) * width);
      const given = givenFor?.(offset, rows);
      const began = performance.now();
      started += rows;
      active++;
      const batch = pool
        .run(kernel, { ...whole, firstDraw: whole.firstDraw + offset, rows, settings, given })
        .then((results) => {
          const fitting = (rows * milliseconds) / Math.max(performance.now() - began, 0.05);
          size = Math.min(together * Math.ceil(Math.min(fitting, 32 * rows) / together), most);
          active--;
          fill();
          return { offset, rows, columns: columnsOf(kernel, results, rows) };
        });
      // A failure is reported when its turn comes, unless the run has ended by then.
      batch.catch(() => undefined);
      running.push(batch);
    }
  }

  try {
    for (fill(); running.length > 0; fill()) {
      const finished = await running.shift();
      signal.throwIfAborted();
      yield finished as Finished;
    }
    signal.throwIfAborted();
  } finally {
    closed = true;
  }
}

/** Every output's column, once the last of the batches is in. */
export async function gathered(
  batches: AsyncIterable<Finished>,
  outputs: number,
  total: number,
  onProgress?: (rows: number) => void,
): Promise<Float64Array[]> {
  const columns = Array.from({ length: outputs }, () => new Float64Array(total));
  for await (const batch of batches) {
    columns.forEach((column, index) => column.set(batch.columns[index], batch.offset));
    onProgress?.(batch.offset + batch.rows);
  }
  return columns;
}

/** The additions in a millisecond, roughly. */
const WORK_IN_A_MILLISECOND = 1e6;

/** Every output's column. A batch that is asked for again, as after an edit to a label, is not run. */
export async function runColumns(
  pool: Pool,
  kernel: Kernel,
  whole: Batch,
  signal: AbortSignal,
  onProgress?: (rows: number) => void,
): Promise<Float64Array[]> {
  const { seed, firstDraw, rows, settings = [] } = whole;
  const [{ kept }, { outputs }] = [pool, kernel];
  const size = rows * outputs.length;
  const run = (): Promise<Float64Array[]> =>
    gathered(inBatches(pool, kernel, whole, signal), outputs.length, rows, onProgress);
  if (size === 0 || !kept?.allows(size, 1)) return run();

  const hasher = new Hasher().text(kernel.identity).numbers([seed, firstDraw, rows]);
  const key = keyOf(hasher.numbers(settings).finish());
  const found = kept.find(key);
  if (found) {
    signal.throwIfAborted();
    onProgress?.(rows);
    return outputs.map((_, index) => found.numbers.slice(index * rows, (index + 1) * rows));
  }
  const began = performance.now();
  const columns = await run();
  const worth = ((performance.now() - began) * WORK_IN_A_MILLISECOND) / size;
  const [all] = kept.reserve([{ key, size, worth }]);
  columns.forEach((column, index) => extend(all, column, index * rows));
  return columns;
}
