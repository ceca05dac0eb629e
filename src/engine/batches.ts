import { LIMITS } from "../diagnostics/limits";
import type { Pool } from "./pool";
import type { Batch, Kernel } from "./run-kernel";

export interface Finished {
  /** The first row's place in the whole, from 0. */
  readonly offset: number;
  readonly rows: number;
  /** As `runKernel` gives them. */
  readonly results: Float64Array;
}

/** Short enough that a superseded run lets go of its workers within about a frame. */
const BATCH_MILLISECONDS = 12;
const MOST_RESULTS = 1_000_000;

/** Runs a large batch as small ones across a pool, yielding them in order until `signal` aborts. */
export async function* inBatches(
  pool: Pool,
  kernel: Kernel,
  whole: Batch,
  signal: AbortSignal,
): AsyncGenerator<Finished> {
  const width = kernel.settings.length;
  // Each thread holds its own copy of the kernel's memory.
  const threads = Math.min(pool.size, Math.floor(LIMITS.storedNumbers / kernel.memory.length));
  const running: Promise<Finished>[] = [];
  let [started, active, size, closed] = [0, 0, 1, false];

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
      const began = performance.now();
      started += rows;
      active++;
      const batch = pool
        .run(kernel, { ...whole, firstDraw: whole.firstDraw + offset, rows, settings })
        .then((results) => {
          const fitting = (rows * BATCH_MILLISECONDS) / Math.max(performance.now() - began, 0.05);
          size = Math.ceil(Math.min(fitting, 32 * rows, MOST_RESULTS / kernel.outputs.length));
          active--;
          fill();
          return { offset, rows, results };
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

/** Every output's column, once the whole batch has run. */
export async function runColumns(
  pool: Pool,
  kernel: Kernel,
  whole: Batch,
  signal: AbortSignal,
  onProgress?: (rows: number) => void,
): Promise<Float64Array[]> {
  const columns = kernel.outputs.map(() => new Float64Array(whole.rows));
  for await (const { offset, rows, results } of inBatches(pool, kernel, whole, signal)) {
    columns.forEach((column, index) =>
      column.set(results.subarray(index * rows, (index + 1) * rows), offset),
    );
    onProgress?.(offset + rows);
  }
  return columns;
}
