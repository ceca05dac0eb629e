// One script serves every kind of worker, so that the page carries the engine once.
import { type Job, jobRunner, type Pool, type Thread, threadPool } from "../engine/pool";
import { runKernel } from "../engine/run-kernel";
import type { Model } from "../model/types";
import { LiveModel } from "../graph/live-model";
import { faultsIn } from "../graph/query";
import { type FromWorker, type JobReply, patched, patchOf, type ToWorker } from "./messages";
import type { SheetState } from "../graph/session";

/** During a drag, the longest that the newest edit waits for the one before to show its results. */
const PATIENCE_MILLISECONDS = 70;
/** Within that patience, so that a heavy simulation's rough results follow a drag. */
const ROUGH_MILLISECONDS = 50;

function serveKernels(port: MessagePort): void {
  const run = jobRunner();
  port.onmessage = ({ data }: MessageEvent<Job>): void => {
    const results = run(data);
    port.postMessage(results, [results.buffer]);
  };
}

/** The page owns the workers, and starts them all afresh if one fails. */
function threadOver(port: MessagePort): Thread {
  return {
    run: (job) =>
      new Promise((resolve) => {
        port.onmessage = ({ data }: MessageEvent<Float64Array>): void => resolve(data);
        port.postMessage(job);
      }),
    close: () => port.close(),
  };
}

function serveGraph(ports: MessagePort[]): (message: ToWorker) => void {
  const threads = threadPool(ports.length, () => threadOver(ports.pop() as MessagePort));
  const run: Pool["run"] = async (kernel, batch) =>
    batch.isLight ? runKernel(kernel, batch) : threads.run(kernel, batch);
  const live = new LiveModel({ ...threads, run }, { roughAfter: ROUGH_MILLISECONDS });
  const post = (message: FromWorker): void => self.postMessage(message);
  const unwatchers = new Map<number, () => void>();
  const awaited = new Set<number>();
  let model: Model | undefined;
  let sheet: SheetState | undefined;
  let [revision, newest, appliedAt] = [0, 0, -Infinity];
  let applying = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  // Edits that came faster than results would otherwise supersede every run before it showed one.
  function apply(): void {
    clearTimeout(timer);
    if (!model || revision === newest) return;
    const wait = awaited.size > 0 ? appliedAt + PATIENCE_MILLISECONDS - performance.now() : 0;
    if (wait > 0) return void (timer = setTimeout(apply, wait));
    [revision, appliedAt] = [newest, performance.now()];
    applying = true;
    live.setModel(model);
    applying = false;
  }

  live.watchSheet((state) => {
    post({
      type: "sheet",
      revision,
      sheet: { ...state, cells: patchOf(state.cells, sheet?.cells) },
    });
    sheet = state;
  });

  function watch({ id, query, parameters }: Extract<ToWorker, { type: "watch" }>): () => void {
    let sent: unknown;
    return live.watch(query, parameters as never, (state) => {
      // The page has marked its queries as stale itself.
      if (applying) return void awaited.add(id);
      const sameValue = state.value === sent;
      post({
        type: "state",
        revision,
        id,
        sameValue,
        state: sameValue ? { ...state, value: undefined } : state,
      });
      sent = state.value;
      if (state.stale) awaited.add(id);
      else if (awaited.delete(id) && awaited.size === 0) queueMicrotask(apply);
    });
  }

  return (message) => {
    if (message.type === "model") {
      model = { ...message.model, cells: patched(model?.cells, message.model.cells) };
      newest = message.revision;
      apply();
    } else if (message.type === "watch") {
      unwatchers.set(message.id, watch(message));
    } else if (message.type === "unwatch") {
      unwatchers.get(message.id)?.();
      unwatchers.delete(message.id);
      awaited.delete(message.id);
    }
  };
}

async function doJob({ job, inputs }: Extract<ToWorker, { type: "job" }>): Promise<JobReply> {
  try {
    // Loaded here, so that the graph does not wait for the readers to start.
    const { FILE_JOBS } = await import("./file-jobs");
    return { output: await (FILE_JOBS[job] as (...inputs: unknown[]) => unknown)(...inputs) };
  } catch (error) {
    return { errors: faultsIn(error) };
  }
}

let receive = (message: ToWorker): void => {
  if (message.type === "kernels") serveKernels(message.ports[0]);
  else if (message.type === "graph") receive = serveGraph([...message.ports]);
  else if (message.type === "job") void doJob(message).then((reply) => self.postMessage(reply));
};

self.onmessage = ({ data }: MessageEvent<ToWorker>): void => receive(data);
// The page hears of thrown errors only, and must not wait for ever on a rejected promise.
self.onunhandledrejection = ({ reason }: PromiseRejectionEvent): void => reportError(reason);
