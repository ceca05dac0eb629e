import type { Lowerer } from "../cells/kind";
import { spaceOf } from "../cells/dimensions/space";
import type { Input } from "../cells/lowering";
import { type LoweredSetting, numberKind, resultKind } from "../cells/settings";
import { type Diagnostic, type Path, QalyxError } from "../diagnostics/diagnostic";
import { suggest } from "../diagnostics/nearest";
import { fold } from "../formula/names";
import type { Node } from "../ir/node";
import type { Formula, Model } from "../model/types";
import { sameValue } from "../model/values";
import { Budget } from "./budget";
import { compileCell, type CompiledCell, type OnLowered } from "./compile-cell";
import { definitionsOf, resultDefinition, sameDefinition, SETTINGS } from "./definitions";
import { BASE_CASE } from "./evaluation";
import { forecastOverrun } from "./forecast";
import { needsOf } from "./loops";

export interface CompiledModel {
  readonly model: Model;
  /** Cells by folded name, and settings by their keys, each after all that it reads. */
  readonly compiled: ReadonlyMap<string, CompiledCell>;
}

/**
 * Compiles a variant of a model at once, for what-ifs that the live graph does not show. What the
 * variant leaves untouched is taken from `like`.
 */
export function compileModel(
  model: Model,
  like?: CompiledModel,
  onLowered?: OnLowered,
): CompiledModel {
  const space = spaceOf(model);
  const reusable = like && sameValue(spaceOf(like.model), space) ? like.compiled : undefined;
  const compiled = new Map<string, CompiledCell>();
  const budget = new Budget((pressing) => forecastOverrun(model, pressing));
  for (const definition of definitionsOf(model)) {
    const before = reusable?.get(definition.key);
    const unchanged =
      before?.cost &&
      sameDefinition(before.definition, definition) &&
      needsOf(definition).every((key) => compiled.get(key) === reusable?.get(key));
    const reads = needsOf(definition).map((key) => compiled.get(key) as CompiledCell);
    if (unchanged) budget.keep(definition.key, before.cost);
    compiled.set(
      definition.key,
      unchanged
        ? before
        : compileCell(definition, reads, space, () => model.cells.keys(), budget, { onLowered }),
    );
  }
  return { model, compiled };
}

export function cellNamed({ model, compiled }: CompiledModel, name: string): CompiledCell {
  const cell = name.startsWith("@") ? undefined : compiled.get(fold(name));
  if (cell) return cell;
  throw new QalyxError({
    code: "unknown-cell",
    message: `There is no cell named "${name}".`,
    remedy: suggest(name, model.cells.keys()),
  });
}

/** In the model's order. */
export function cellsOf(compiledModel: CompiledModel): CompiledCell[] {
  return [...compiledModel.model.cells.keys()].map((name) => cellNamed(compiledModel, name));
}

export function inputsOf(compiledModel: CompiledModel): Input[] {
  return cellsOf(compiledModel).flatMap(({ inputs }) => inputs);
}

/** A setting's node under each of `count` strategies. Throws what spoils its base case. */
export function nodesOf(setting: CompiledCell, count: number): Node[] {
  if (setting.causes.length > 0) throw new QalyxError(setting.causes);
  const { results } = setting;
  return Array.from(
    { length: count },
    (_, index) => (results[results.length > 1 ? index : 0] as LoweredSetting).node,
  );
}

/** The cost and the effect under each strategy. Throws if the model cannot give them. */
export function decisionNodes(
  strategies: readonly string[],
  cost: CompiledCell | undefined,
  effect: CompiledCell | undefined,
): { cost: Node[]; effect: Node[] } {
  const lacking =
    strategies.length === 0 ? "strategies" : !cost ? "cost" : !effect ? "effect" : undefined;
  if (!cost || !effect || lacking) throw new QalyxError(noDecision(lacking as string));
  const causes = new Map(
    [...cost.causes, ...effect.causes].map((cause) => [JSON.stringify(cause), cause]),
  );
  if (causes.size > 0) throw new QalyxError([...causes.values()]);
  return { cost: nodesOf(cost, strategies.length), effect: nodesOf(effect, strategies.length) };
}

export function noDecision(lacking: string): Diagnostic {
  const isStrategies = lacking === "strategies";
  return {
    code: "no-decision",
    message: isStrategies
      ? "The model has no strategies yet."
      : `The decision has no ${lacking} yet.`,
    remedy: isStrategies
      ? "Add the strategies to compare."
      : "Give the decision its cost, effect and willingness to pay (wtp).",
    path: [isStrategies ? "strategies" : "decision"],
  };
}

/** The base-case value of a setting that is one number, if it is set and sound. */
function settingOf({ compiled }: Pick<CompiledModel, "compiled">, key: string): number | undefined {
  const setting = compiled.get(key);
  return setting && setting.causes.length === 0
    ? BASE_CASE.value(nodesOf(setting, 1)[0])
    : undefined;
}

export function timelineOf(compiledModel: Pick<CompiledModel, "compiled">): {
  cycles?: number;
  cycleLength?: number;
} {
  const [horizon] = (compiledModel.compiled.get(SETTINGS.horizon)?.results ??
    []) as LoweredSetting[];
  return {
    cycles: horizon?.clock?.cycles,
    cycleLength: settingOf(compiledModel, SETTINGS.cycleLength),
  };
}

/** Compiles a formula that is no part of the graph, such as an analysis's setting, at its path. */
export function compileFormula(
  { model, compiled }: CompiledModel,
  path: Path,
  formula: Formula,
  kind: Lowerer<Formula> = resultKind,
): CompiledCell {
  const definition = resultDefinition("@formula", path, kind, formula);
  const reads = definition.reads.flatMap((key) => compiled.get(key) ?? []);
  return compileCell(definition, reads, spaceOf(model), () => model.cells.keys());
}

/** Its base-case value under the first strategy. Throws if it has none. */
export function numberOf(compiledModel: CompiledModel, path: Path, formula: Formula): number {
  return BASE_CASE.value(nodesOf(compileFormula(compiledModel, path, formula, numberKind), 1)[0]);
}
