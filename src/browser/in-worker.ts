import { type Diagnostic, QalyxError } from "../diagnostics/diagnostic";
import { WORKER_CRASHED } from "../engine/pool";
import type { FileJob, InputsOf, OutputOf } from "./file-jobs";
import type { JobReply, ToWorker } from "./messages";
import EngineWorker from "./web-worker?worker&inline";

const CRASHED: Diagnostic = {
  ...WORKER_CRASHED,
  message: "The work stopped unexpectedly, perhaps for lack of memory.",
  remedy: "Try again; if it recurs, close other tabs or use a smaller file.",
};

/** Does a job in a worker of its own, which `signal` ends. Rejects with its reason or a QalyxError. */
export async function inWorker<K extends FileJob>(
  signal: AbortSignal,
  job: K,
  ...inputs: InputsOf<K>
): Promise<OutputOf<K>> {
  signal.throwIfAborted();
  const worker = new EngineWorker();
  try {
    const reply = await new Promise<JobReply>((resolve, reject) => {
      signal.addEventListener("abort", () => reject(signal.reason));
      worker.onmessage = ({ data }: MessageEvent<JobReply>): void => resolve(data);
      worker.onerror = worker.onmessageerror = (): void => resolve({ errors: [CRASHED] });
      worker.postMessage({ type: "job", job, inputs } satisfies ToWorker);
    });
    if ("errors" in reply) throw new QalyxError(reply.errors);
    return reply.output as OutputOf<K>;
  } finally {
    worker.terminate();
  }
}
