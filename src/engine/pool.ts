import { type Diagnostic, QalyxError } from "../diagnostics/diagnostic";
import type { Kept } from "./reuse/kept";
import { type Batch, type Kernel, runKernel } from "./run-kernel";

export interface Pool {
  /** How many batches it can run at once. */
  readonly size: number;
  /** What earlier runs have left for later ones. Without it, nothing is kept. */
  readonly kept?: Kept;
  run(kernel: Kernel, batch: Batch): Promise<Float64Array>;
  dispose(): void;
}

export interface Job {
  /** Left out when the worker already holds it. */
  readonly kernel?: Kernel;
  readonly batch: Batch;
}

/** A Web Worker or a Node thread. */
export interface Thread {
  run(job: Job): Promise<Float64Array>;
  close(): void;
}

export const WORKER_CRASHED: Diagnostic = {
  code: "worker-crashed",
  message: "A background calculation stopped unexpectedly, perhaps for lack of memory.",
  remedy: "Try again; if it recurs, use fewer draws, cycles or threads.",
};

export const isCrash = ({ code }: Diagnostic): boolean => code === WORKER_CRASHED.code;

/** What a worker does with each job it is sent. */
export function jobRunner(): (job: Job) => Float64Array {
  let held: Kernel;
  return ({ kernel, batch }) => runKernel((held = kernel ?? held), batch);
}

/** Runs in this thread, letting other work in between batches. */
export function localPool(): Pool {
  return {
    size: 1,
    async run(kernel, batch) {
      await new Promise<void>(soon);
      return runKernel(kernel, batch);
    },
    dispose() {},
  };
}

const callbacks: (() => void)[] = [];
/** One for all calls, since to open one takes longer than most callbacks do. */
let channel: MessageChannel | undefined;

/** Calls back in a new task, without the delay that timers have, most of all in a hidden tab. */
export function soon(callback: () => void): void {
  if (typeof setImmediate === "function") return void setImmediate(callback);
  if (!channel) {
    channel = new MessageChannel();
    channel.port1.onmessage = (): void => callbacks.shift()?.();
  }
  callbacks.push(callback);
  channel.port2.postMessage(0);
}

interface Seat {
  thread?: Thread;
  kernelId?: number;
}

/** A batch gives the same numbers on any thread, so a crash is first met by running it again. */
const MOST_TRIES = 2;

/** Starts each thread when it is first needed, and again after a crash. */
export function threadPool(size: number, start: () => Thread): Pool {
  const seats: Seat[] = Array.from({ length: size }, () => ({}));
  const free = [...seats];
  const queue: ((seat: Seat) => void)[] = [];
  let disposed = false;
  return {
    size,
    async run(kernel, batch) {
      const seat = free.pop() ?? (await new Promise<Seat>((resolve) => queue.push(resolve)));
      try {
        for (let tries = 0; tries < MOST_TRIES && !disposed; tries++) {
          try {
            const job = {
              // To send a view would copy all that it is a view of.
              batch: { ...batch, given: batch.given?.map((column) => column.slice()) },
              kernel: seat.kernelId === kernel.id ? undefined : kernel,
            };
            seat.kernelId = kernel.id;
            return await (seat.thread ??= start()).run(job);
          } catch {
            seat.thread?.close();
            seat.thread = seat.kernelId = undefined;
          }
        }
        throw new QalyxError(WORKER_CRASHED);
      } finally {
        const waiting = queue.shift();
        if (waiting) waiting(seat);
        else free.push(seat);
      }
    },
    dispose() {
      disposed = true;
      for (const { thread } of seats) thread?.close();
    },
  };
}
