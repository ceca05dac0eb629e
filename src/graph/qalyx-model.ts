import { toJson } from "../analysis/run-results";
import { type Diagnostic, describe, QalyxError } from "../diagnostics/diagnostic";
import type { Pool } from "../engine/pool";
import { findName } from "../formula/names";
import { addCell } from "../model/edit";
import { lineOf } from "../model/locate";
import { readModel } from "../model/read";
import { type RunOptions, withRunOptions } from "../model/run-options";
import { pathInScenario, withFormula } from "../model/scenario";
import type { Model } from "../model/types";
import { writeModel } from "../model/write";
import { LiveModel } from "./live-model";
import type { ParametersOf, QueryName, ResultOf } from "./queries";
import type { QueryState } from "./session";
import { type WholeRun, wholeRun } from "./whole-run";

/** The library's name for each analysis that it promises, and the query behind it. */
const ANALYSES = {
  base: "baseResults",
  cell: "detail",
  psa: "psa",
  draws: "sample",
  comparisons: "comparisons",
  verdicts: "namedVerdicts",
  plane: "plane",
  acceptability: "acceptability",
  histograms: "histograms",
  convergence: "convergence",
  evidence: "psaReport",
  inputs: "inputSummaries",
  invalidDraws: "invalidDraws",
  evpi: "evpi",
  evppi: "evppiRanking",
  nestedEvppi: "nestedEvppi",
  tornado: "tornado",
  oneWay: "oneWay",
  twoWay: "twoWay",
  threshold: "thresholdSearch",
  scenarios: "scenarios",
  checks: "checks",
  byState: "byState",
  lifeYears: "lifeYears",
  fit: "fit",
  patientNoise: "patientNoise",
  sampleSize: "sampleSize",
} as const satisfies Record<string, QueryName>;

export type AnalysisName = keyof typeof ANALYSES;
export type AnalysisOptions<K extends AnalysisName> = Partial<
  Omit<ParametersOf<(typeof ANALYSES)[K]>, "document" | "options" | "inScenario">
>;
export type AnalysisResult<K extends AnalysisName> = ResultOf<(typeof ANALYSES)[K]>;

/** As the flags of the command line. They are never saved in the model. */
export type Settings = Omit<RunOptions, "set">;

/** A Map becomes an object, as in JSON. */
type Plain<T> =
  T extends ReadonlyMap<string, infer V>
    ? Record<string, Plain<V>>
    : T extends object
      ? { [K in keyof T]: Plain<T[K]> }
      : T;

/** What `qalyx run --json` prints. */
export interface RunResults extends Plain<WholeRun> {
  readonly warnings: readonly string[];
}

export interface QalyxModel {
  /** Gives a cell a formula, adding the cell if it is new. Only its dependents recompute. */
  set(cell: string, formula: string | number): void;
  /** Replaces the settings given before. */
  configure(settings: Settings): void;
  /** The model as a file, edits included, with its comments and layout kept. */
  text(): string;
  run(): Promise<RunResults>;
  analyse<K extends AnalysisName>(
    name: K,
    options?: AnalysisOptions<K>,
  ): Promise<AnalysisResult<K>>;
  /** Calls back as the analysis follows each edit, until the function that it returns is called. */
  observe<K extends AnalysisName>(
    name: K,
    listener: (state: QueryState<AnalysisResult<K>>) => void,
    options?: AnalysisOptions<K>,
  ): () => void;
  /** Ends its threads. A program need not call it in order to exit. */
  close(): void;
}

export function qalyxModel(source: string, initial: Settings, pool: Pool): QalyxModel {
  let [document, settings] = [readModel(source), initial];
  const live = new LiveModel(pool);
  let shown: Model;
  const text = (): string => writeModel(document, source);

  function show(next: Model, nextSettings: Settings): void {
    shown = withRunOptions(next, nextSettings);
    [document, settings] = [next, nextSettings];
    live.setModel(shown);
  }

  function located(faults: readonly Diagnostic[]): Diagnostic[] {
    const file = faults.length > 0 ? text() : "";
    return faults.map((fault) => {
      const path = fault.path && pathInScenario(document, settings.scenario, fault.path);
      return path ? { ...fault, path, line: lineOf(file, path) } : fault;
    });
  }

  async function result<K extends QueryName>(
    query: K,
    parameters: ParametersOf<K>,
  ): Promise<ResultOf<K>> {
    try {
      return await live.result(query, parameters);
    } catch (error) {
      throw error instanceof QalyxError ? new QalyxError(located(error.diagnostics)) : error;
    }
  }

  function request(name: AnalysisName, options: object = {}): [QueryName, never] {
    if (!Object.hasOwn(ANALYSES, name))
      throw new TypeError(
        `There is no analysis "${name}". Use one of: ${Object.keys(ANALYSES).join(", ")}.`,
      );
    // Scenarios are applied to the model as it is saved, and not on top of the one in use.
    const context =
      name === "scenarios" && settings.scenario !== undefined
        ? { document, options: { ...settings, scenario: undefined } }
        : {};
    return [
      ANALYSES[name],
      {
        ...(name === "evppi" && { of: "inputs" }),
        ...(name === "checks" && { inScenario: settings.scenario !== undefined }),
        ...options,
        ...context,
      } as never,
    ];
  }

  show(document, settings);
  return {
    set(cell, formula) {
      const exists = findName(cell, document.cells.keys()) !== undefined;
      show(
        exists
          ? withFormula(document, cell, String(formula))
          : addCell(document, cell, { formula: String(formula) }),
        settings,
      );
    },
    configure: (next) => show(document, next),
    text,
    async run() {
      const began = shown;
      const { errors, warnings } = await result("faults", {});
      if (errors.length > 0) throw new QalyxError(located(errors));
      const all = [...warnings];
      const run = await wholeRun(shown, result, (further) => all.push(...further));
      // An edit on the way must not leave a base case of one model beside the PSA of another.
      if (shown !== began) return this.run();
      const lines = located(all).map((warning) => describe(warning));
      return JSON.parse(toJson({ ...run, warnings: lines })) as RunResults;
    },
    analyse: (name, options) => result(...request(name, options)) as never,
    observe: (name, listener, options) => live.watch(...request(name, options), listener as never),
    close: () => live.dispose(),
  };
}
