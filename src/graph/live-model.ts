import type { PsaRun } from "../analysis/psa/run";
import type { CompiledModel } from "../engine/compiled-model";
import type { Pool } from "../engine/pool";
import { Kept } from "../engine/reuse/kept";
import type { Model } from "../model/types";
import { CellGraph, COMPILED } from "./cell-graph";
import { PSA, type PsaValue, PsaVariable } from "./psa-variable";
import { type ParametersOf, QUERIES, type QueryName, type ResultOf } from "./queries";
import { type Context, faultsIn, type Progress, type QueryDefinition } from "./query";
import { Refinement, type RoughModel } from "./refinement";
import { type Basis, basisOf, type Reading, READINGS, sameBasis } from "./relevance";
import { finishedResult } from "./result";
import type { QueryState, Session, SheetState } from "./session";
import { signalOf, Variables } from "./variables";

interface Watch {
  readonly name: string;
  readonly definition: QueryDefinition<unknown, unknown>;
  readonly parameters: unknown;
  readonly listener: (state: QueryState<unknown>) => void;
  readonly reading: Reading | undefined;
  state: QueryState<unknown>;
  /** Its last result, and what that was made from. */
  last?: { readonly basis: Basis; readonly run?: PsaRun; readonly value: unknown };
}

/** A result, and the model that it is of. */
interface Answer {
  readonly model: Model;
  readonly state: Partial<QueryState<unknown>>;
}

export interface LiveModelOptions {
  /** Told of each cell and setting as it is computed. */
  readonly onCompute?: (name: string) => void;
  /** Milliseconds after which a heavy simulation gives a rough result. Without it, none does. */
  readonly roughAfter?: number;
  /** Whether it keeps nodes, and parts of each draw, for the next edit. A command, which makes none, does not. */
  readonly keeps?: boolean;
}

let lastWatch = 0;

/** The very same value as before, unless the edit has reached something that the query reads. */
async function valueOf(watch: Watch, context: Context, run: PsaRun | undefined): Promise<unknown> {
  const { definition, reading, parameters, last } = watch;
  const basis = reading && basisOf(context, reading, parameters);
  if (basis && last && last.run === run && sameBasis(last.basis, basis)) return last.value;
  const value = await definition.run(context, parameters, run as PsaRun);
  if (basis && !context.signal.aborted) watch.last = { basis, run, value };
  return value;
}

/** A model on the Observable runtime, in this thread. It disposes of the pool that it is given. */
export class LiveModel implements Session {
  private readonly variables = new Variables();
  private readonly pool: Pool;
  private readonly graph: CellGraph;
  private readonly psa: PsaVariable;
  private readonly watches = new Set<Watch>();
  private readonly sheetListeners = new Set<(state: SheetState) => void>();
  private readonly refinement: Refinement | undefined;
  private roughWork = new AbortController();
  private compiled: CompiledModel | undefined;
  private loaded = false;
  private stopped = false;

  constructor(pool: Pool, { onCompute, roughAfter, keeps = true }: LiveModelOptions = {}) {
    this.pool = keeps ? { kept: new Kept(), ...pool } : pool;
    if (roughAfter !== undefined)
      this.refinement = new Refinement(roughAfter, () => this.showRough());
    this.graph = new CellGraph(
      this.variables,
      (compiled) => this.showSheet(compiled),
      onCompute,
      this.refinement,
      keeps ? new WeakMap() : undefined,
    );
    this.psa = new PsaVariable(this.variables, this.pool, (progress) => {
      for (const watch of this.watches) if (watch.definition.psa) this.change(watch, { progress });
    });
  }

  setModel(model: Model): void {
    // A copy, so that the same model set twice is still told from the time before.
    this.graph.update({ ...model });
    this.loaded = true;
    this.roughWork.abort();
    for (const watch of this.watches)
      this.change(watch, { status: "running", stale: true, errors: [] });
    this.updatePsa();
    this.resume();
  }

  watchSheet(listener: (state: SheetState) => void): () => void {
    this.sheetListeners.add(listener);
    if (this.compiled?.model === this.graph.model) listener(this.graph.sheetOf(this.compiled));
    return () => this.sheetListeners.delete(listener);
  }

  watch<K extends QueryName>(
    query: K,
    parameters: ParametersOf<K>,
    listener: (state: QueryState<ResultOf<K>>) => void,
  ): () => void {
    return this.start(QUERIES[query], parameters, listener as Watch["listener"], READINGS[query]);
  }

  /** Rough results on the way are skipped, since nobody would see them. `signal` gives up the wait. */
  result<K extends QueryName>(
    query: K,
    parameters: ParametersOf<K>,
    onProgress?: (progress: Progress) => void,
    signal?: AbortSignal,
  ): Promise<ResultOf<K>> {
    const definition: QueryDefinition<never, unknown> = QUERIES[query];
    return finishedResult(
      (listener) =>
        this.start({ ...definition, psa: definition.psa && "finished" }, parameters, (state) => {
          if (state.progress) onProgress?.(state.progress);
          listener(state as QueryState<ResultOf<K>>);
        }),
      signal,
    );
  }

  stop(): void {
    this.stopped = true;
    this.roughWork.abort();
    for (const watch of this.watches) {
      this.variables.remove(watch.name);
      if (watch.state.status === "running") this.change(watch, { status: "stopped" });
    }
    this.psa.remove();
  }

  resume(): void {
    this.stopped = false;
    for (const watch of this.watches) if (!this.variables.has(watch.name)) this.define(watch);
  }

  dispose(): void {
    this.stop();
    this.watches.clear();
    this.variables.dispose();
    this.pool.dispose();
  }

  private start(
    definition: QueryDefinition<never, unknown>,
    parameters: unknown,
    listener: Watch["listener"],
    reading?: Reading,
  ): () => void {
    const state = { status: "running", stale: true, errors: [] } as const;
    const watch = {
      name: `query ${++lastWatch}`,
      definition,
      parameters,
      listener,
      reading,
      state,
    } as Watch;
    this.watches.add(watch);
    if (this.stopped) this.resume();
    else this.define(watch);
    return () => {
      if (!this.watches.delete(watch)) return;
      this.variables.remove(watch.name);
      // A finished PSA is kept until the next edit, in case another query wants it.
      if (watch.definition.psa && watch.state.status === "running") this.updatePsa();
    };
  }

  private updatePsa(): void {
    if ([...this.watches].some(({ definition }) => definition.psa)) this.psa.update(this.graph);
    else this.psa.remove();
  }

  private define(watch: Watch): void {
    if (!this.loaded) return;
    const { definition, name } = watch;
    if (definition.psa) this.psa.update(this.graph);
    const inputs = ["invalidation", COMPILED, ...(definition.psa ? [PSA] : [])];
    const compute = async (
      invalidation: Promise<void>,
      compiled: CompiledModel,
      psa?: PsaValue,
    ): Promise<Answer> => ({
      model: compiled.model,
      state: await this.answer(watch, compiled, signalOf(invalidation), psa),
    });
    this.variables.define(name, inputs, compute, ({ model, state }) => {
      if (model !== this.graph.model) return;
      this.change(watch, state.stale === false ? { ...state, rough: undefined } : state);
    });
  }

  private async answer(
    watch: Watch,
    compiled: CompiledModel,
    signal: AbortSignal,
    psa?: PsaValue,
  ): Promise<Answer["state"]> {
    if (psa && "errors" in psa)
      return { status: "failed", stale: false, value: undefined, errors: psa.errors };
    const progress = psa && { done: psa.run.done, total: psa.run.draws };
    const partial = !!progress && progress.done < progress.total;
    if (partial && watch.definition.psa === "finished") return {};
    const report = (own: Progress): void =>
      void (signal.aborted || this.change(watch, { progress: own }));
    try {
      const context = { ...compiled, pool: this.pool, signal, report };
      const value = await valueOf(watch, context, psa?.run);
      return signal.aborted
        ? {}
        : { status: partial ? "running" : "done", stale: false, value, progress, errors: [] };
    } catch (error) {
      return signal.aborted
        ? {}
        : { status: "failed", stale: false, value: undefined, errors: faultsIn(error) };
    }
  }

  private showRough(): void {
    const { model, begun } = this.graph;
    const rough = model === begun && !this.stopped && this.refinement?.roughModel(model);
    if (!rough) return;
    this.roughWork.abort();
    this.roughWork = new AbortController();
    const sheet = this.graph.roughSheetOf(rough);
    for (const listener of this.sheetListeners) listener(sheet);
    for (const watch of this.watches)
      if (watch.definition.refines) void this.answerRoughly(watch, rough, this.roughWork.signal);
  }

  private async answerRoughly(watch: Watch, model: RoughModel, signal: AbortSignal): Promise<void> {
    const context = { ...model, pool: this.pool, signal, report: () => undefined };
    try {
      const value = await watch.definition.run(context, watch.parameters, undefined as never);
      if (!signal.aborted) this.change(watch, { value, rough: model.rough, progress: model.rough });
    } catch {
      // A fault among the first patients, such as a mean of 0, may be none among all of them.
    }
  }

  private change(watch: Watch, change: Answer["state"]): void {
    if (!this.watches.has(watch)) return;
    watch.state = { ...watch.state, ...change };
    watch.listener(watch.state);
  }

  private showSheet(compiled: CompiledModel): void {
    this.compiled = compiled;
    this.refinement?.remember(compiled);
    this.roughWork.abort();
    if (compiled.model !== this.graph.model || this.sheetListeners.size === 0) return;
    const sheet = this.graph.sheetOf(compiled);
    for (const listener of this.sheetListeners) listener(sheet);
  }
}
