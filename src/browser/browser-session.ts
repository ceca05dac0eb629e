import { WORKER_CRASHED } from "../engine/pool";
import type { Model } from "../model/types";
import { Inbox } from "./inbox";
import { type FromWorker, patched, patchOf, type ToWorker } from "./messages";
import type { ParametersOf, QueryName, ResultOf } from "../graph/queries";
import { finishedResult } from "../graph/result";
import type { QueryState, Session, SheetState } from "../graph/session";
import EngineWorker from "./web-worker?worker&inline";

const MOST_THREADS = 8;

interface Watch {
  readonly query: QueryName;
  readonly parameters: unknown;
  readonly listener: (state: QueryState<unknown>) => void;
  state: QueryState<unknown>;
  /** The last value that the present worker sent. */
  received?: unknown;
}

/** The graph and its kernels run in workers, so no model can freeze the page. */
class BrowserSession implements Session {
  /** The first runs the graph. There are none while stopped. */
  private workers: Worker[] = [];
  private model: Model | undefined;
  private revision = 0;
  private lastId = 0;
  private sheet: SheetState = { cells: new Map(), errors: [], warnings: [], stale: true };
  private readonly watches = new Map<number, Watch>();
  private readonly sheetListeners = new Set<(state: SheetState) => void>();
  private readonly inbox = new Inbox((message) => this.receive(message));

  constructor() {
    this.resume();
  }

  setModel(model: Model): void {
    const sent = this.workers.length > 0 ? this.model : undefined;
    if (model === sent) return;
    this.model = model;
    this.revision++;
    this.inbox.noteEdit();
    for (const watch of this.watches.values())
      this.change(watch, { status: "running", stale: true, errors: [] });
    this.showSheet({ ...this.sheet, stale: true });
    if (this.workers.length > 0) this.sendModel(sent);
    else this.resume();
  }

  watchSheet(listener: (state: SheetState) => void): () => void {
    this.sheetListeners.add(listener);
    if (!this.sheet.stale) listener(this.sheet);
    return () => this.sheetListeners.delete(listener);
  }

  watch<K extends QueryName>(
    query: K,
    parameters: ParametersOf<K>,
    listener: (state: QueryState<ResultOf<K>>) => void,
  ): () => void {
    const id = ++this.lastId;
    const watch = {
      query,
      parameters,
      listener,
      state: { status: "running", stale: true, errors: [] },
    } as Watch;
    this.watches.set(id, watch);
    this.send({ type: "watch", id, query, parameters });
    if (this.workers.length === 0)
      queueMicrotask(() => this.workers.length === 0 && this.change(watch, { status: "stopped" }));
    return () => {
      this.watches.delete(id);
      this.send({ type: "unwatch", id });
    };
  }

  result<K extends QueryName>(query: K, parameters: ParametersOf<K>): Promise<ResultOf<K>> {
    this.resume();
    return finishedResult((listener) => this.watch(query, parameters, listener));
  }

  /** Ends the workers, since one that is deep in a calculation hears no message. */
  stop(): void {
    this.halt({ status: "stopped" });
  }

  resume(): void {
    if (this.workers.length > 0) return;
    // One core is left to the page, so that it paints promptly while a PSA runs.
    const threads = Math.min(Math.max((navigator.hardwareConcurrency || 2) - 1, 1), MOST_THREADS);
    this.workers = Array.from({ length: threads + 1 }, () => new EngineWorker());
    const [graph, ...kernels] = this.workers;
    for (const worker of this.workers)
      worker.onerror = worker.onmessageerror = (): void =>
        this.halt({ status: "failed", errors: [WORKER_CRASHED] });
    graph.onmessage = ({ data }: MessageEvent<FromWorker>): void => {
      if (graph === this.workers[0]) this.inbox.add(data);
    };
    const ports = kernels.map((worker) => {
      const { port1, port2 } = new MessageChannel();
      worker.postMessage({ type: "kernels", ports: [port1] } satisfies ToWorker, [port1]);
      return port2;
    });
    graph.postMessage({ type: "graph", ports } satisfies ToWorker, ports);
    this.sendModel(undefined);
    for (const [id, watch] of this.watches) {
      watch.received = undefined;
      this.change(watch, { status: "running", errors: [] });
      this.send({ type: "watch", id, query: watch.query, parameters: watch.parameters });
    }
  }

  dispose(): void {
    this.stop();
    this.watches.clear();
    this.sheetListeners.clear();
  }

  private halt(change: Partial<QueryState<unknown>>): void {
    for (const worker of this.workers.splice(0)) worker.terminate();
    this.inbox.clear();
    for (const watch of this.watches.values())
      if (watch.state.status === "running") this.change(watch, change);
  }

  private send(message: ToWorker): void {
    this.workers[0]?.postMessage(message);
  }

  private sendModel(sent: Model | undefined): void {
    const { model, revision } = this;
    if (model)
      this.send({
        type: "model",
        revision,
        model: { ...model, cells: patchOf(model.cells, sent?.cells) },
      });
  }

  /** What is about an earlier model is still shown, as during a drag, but never as current. */
  private receive(message: FromWorker): void {
    const behind = message.revision !== this.revision;
    if (message.type === "sheet") {
      this.showSheet({
        ...message.sheet,
        cells: patched(this.sheet.cells, message.sheet.cells),
        stale: behind || message.sheet.stale,
      });
      return;
    }
    const watch = this.watches.get(message.id);
    if (!watch) return;
    if (!message.sameValue) watch.received = message.state.value;
    const state = { ...message.state, value: watch.received };
    this.change(watch, behind ? { ...state, status: "running", stale: true, errors: [] } : state);
  }

  private change(watch: Watch, change: Partial<QueryState<unknown>>): void {
    watch.state = { ...watch.state, ...change };
    watch.listener(watch.state);
  }

  private showSheet(sheet: SheetState): void {
    this.sheet = sheet;
    for (const listener of this.sheetListeners) listener(sheet);
  }
}

export function browserSession(): Session {
  return new BrowserSession();
}
