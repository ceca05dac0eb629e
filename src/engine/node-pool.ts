import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { localPool, type Pool, type Thread, threadPool } from "./pool";

export function startThread(): Thread {
  // The caller's flags, such as --input-type, need not suit a worker.
  const worker = new Worker(createRequire(import.meta.url).resolve("#kernel-worker"), {
    execArgv: [],
  });
  let waiting: { resolve(results: Float64Array): void; reject(reason: unknown): void } | undefined;
  worker.on("message", (results: Float64Array) => {
    // An idle worker must not keep the process alive.
    worker.unref();
    waiting?.resolve(results);
  });
  worker.on("error", (error) => waiting?.reject(error));
  worker.on("exit", (code) => waiting?.reject(code));
  return {
    run: (job) =>
      new Promise((resolve, reject) => {
        waiting = { resolve, reject };
        worker.ref();
        worker.postMessage(job);
      }),
    close: () => void worker.terminate(),
  };
}

export function nodePool(threads: number = availableParallelism()): Pool {
  if (!Number.isInteger(threads) || threads < 1)
    throw new RangeError("threads must be a whole number from 1.");
  return threads === 1 ? localPool() : threadPool(threads, startThread);
}
