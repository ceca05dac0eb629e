import { parentPort } from "node:worker_threads";
import { type Job, jobRunner } from "./pool";

const run = jobRunner();

parentPort?.on("message", (job: Job) => {
  const results = run(job);
  parentPort?.postMessage(results, [results.buffer as ArrayBuffer]);
});
