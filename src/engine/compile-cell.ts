import { EVERYONE } from "../cells/dimensions/population";
import {
  coordinatesOf,
  type Space,
  type Spread,
  STRATEGY,
  subgroupAt,
} from "../cells/dimensions/space";
import type { Lowered } from "../cells/kind";
import { type Field, type Input, Lowering } from "../cells/lowering";
import { Blocked, CellScope, type Feedback, type Source, type Environment } from "../cells/scope";
import type { LoweredPopulation, LoweredSetting } from "../cells/settings";
import { cellOf, type Diagnostic, QalyxError } from "../diagnostics/diagnostic";
import { fold } from "../formula/names";
import { holdsFunction } from "../formula/values";
import { traitsOf } from "../model/cell";
import { Budget, type Cost, OverBudget } from "./budget";
import { type Definition, SETTINGS } from "./definitions";
import { diagnose } from "./diagnose";
import { BASE_CASE } from "./evaluation";
import { isAtFault, type LoweredCell, lowerTogether } from "./feedback";
import { isTransient, type Node } from "../ir/node";
import { sameValue } from "../model/values";

/** A cell or setting, lowered and computed for the base case. */
export interface CompiledCell extends Source {
  readonly definition: Definition;
  /** One for each coordinate of `over`, in the order of `coordinatesOf`; none if a fault stopped the lowering. */
  readonly results: readonly Lowered[];
  readonly fields: readonly Field[];
  readonly inputs: readonly Input[];
  /** Its own faults. */
  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
  /** Those that its formulas state. */
  readonly splines?: CellScope["splines"];
  /** All that spoils its value, wherever it began. */
  readonly causes: readonly Diagnostic[];
  /** The cell or setting in which that began, if it is another. */
  readonly blockedBy?: string;
  /** Whether a base-case value is built into its nodes, so that no kernel can vary that. */
  readonly fixesWhatItReads?: boolean;
  /** The timeline's settings, as far as it or anything behind it reads them. */
  readonly timeline?: ReadonlyMap<string, CompiledCell>;
  /** If it holds a function: all that this reads, which its callers read in turn. */
  readonly lends?: readonly CompiledCell[];
  /** Of the first cell on a loop that crosses cycles: the others, which were computed with it. */
  readonly fellows?: readonly CompiledCell[];
  /** Absent if the model's budget did not reach to it. */
  readonly cost?: Cost;
}

const NO_TIMELINE: Diagnostic = {
  code: "no-timeline",
  message: "This needs time, but the model has no horizon.",
  remedy: "Give the timeline a horizon in years.",
};

function environmentOf(
  reads: ReadonlyMap<string, CompiledCell>,
  timeline: ReadonlyMap<string, CompiledCell>,
  space: Space,
  names: () => Iterable<string>,
  fellows?: ReadonlyMap<string, Source>,
): Environment {
  function setting<Result = LoweredSetting>(key: string): Result {
    const compiled = reads.get(key) ?? timeline.get(key);
    if (!compiled) throw new QalyxError(NO_TIMELINE);
    if (compiled.causes.length > 0)
      throw new Blocked(compiled.brokenBy ?? compiled.blockedBy ?? compiled.name);
    return compiled.results[0] as Result;
  }
  return {
    space,
    names,
    source: (name) => fellows?.get(fold(name)) ?? reads.get(fold(name)),
    clock: () => setting(SETTINGS.horizon).clock as NonNullable<LoweredSetting["clock"]>,
    cycleLength: () => BASE_CASE.value(setting(SETTINGS.cycleLength).node),
    horizon: () => (reads.has(SETTINGS.horizon) ? setting(SETTINGS.horizon).node : undefined),
    seed: () => setting(SETTINGS.seed).node,
    population: () =>
      reads.has(SETTINGS.population)
        ? setting<LoweredPopulation>(SETTINGS.population).population
        : EVERYONE,
    baseOf: (node) => BASE_CASE.numbers(node),
  };
}

/** The first error in the base case at each coordinate, whose members are named unless all share it. */
function failuresOf({ over, values }: Spread<Lowered>, space: Space): Diagnostic[] {
  const failures = new Map<
    string,
    { found: Diagnostic; under: Set<unknown>; within: Set<unknown> }
  >();
  const coordinates = coordinatesOf(over);
  const strategies = coordinates.map((at) => space[STRATEGY].members[at[STRATEGY] ?? 0]);
  const subgroups = coordinates.map((at) => subgroupAt(over, at));
  values.forEach(({ checks }, index) => {
    const [strategy, subgroup] = [strategies[index], subgroups[index]];
    for (const node of checks) {
      if (isTransient(node)) continue;
      const numbers = BASE_CASE.numbers(node);
      const series = typeof numbers === "number" ? [numbers] : numbers.subarray(0, node.cycles);
      const position = series.findIndex((value: number) => !Number.isFinite(value));
      if (position < 0) continue;
      const found = {
        ...diagnose(BASE_CASE, node, position, strategy),
        ...(subgroup && { subgroup }),
      };
      const key = JSON.stringify([found.path, found.message]);
      const failure = failures.get(key) ?? { found, under: new Set(), within: new Set() };
      if (found.strategy === strategy) failure.under.add(strategy);
      failure.within.add(subgroup);
      failures.set(key, failure);
      if (failures.size >= 20) return;
    }
  });
  return [...failures.values()].map(({ found, under, within }) => ({
    ...found,
    ...(under.size === new Set(strategies).size &&
      !found.code.startsWith("probability") && { strategy: undefined }),
    ...(found.subgroup && within.size === new Set(subgroups).size && { subgroup: undefined }),
  }));
}

/** A fault that came through a sum or a pick arose in the subgroup that its own cell names. */
function withOrigin(failure: Diagnostic, inherited: readonly Diagnostic[]): Diagnostic {
  const origin = inherited.find(
    ({ path, message }) => message === failure.message && sameValue(path, failure.path),
  );
  return origin?.subgroup ? { ...failure, subgroup: origin.subgroup } : failure;
}

/** The nodes that each definition was last lowered to. A definition lasts until its own cell is edited. */
export type LastMade = WeakMap<Definition, ReadonlyMap<string, Node>>;

/** Lowers a cell, and takes over those of its nodes that the edit in hand has not reached. */
function lowerAgain(definition: Definition, lowering: Lowering, lastMade?: LastMade): LoweredCell {
  const { builder } = lowering;
  builder.earlier = lastMade?.get(definition);
  lastMade?.set(definition, builder.made);
  const lowered = lowerAlone(definition, lowering);
  builder.earlier = undefined;
  return lowered;
}

/** Lowers a cell once for each coordinate that it reads, and puts its fields' nodes in that order. */
function lowerAlone({ kind, content, cell, fault }: Definition, lowering: Lowering): LoweredCell {
  const { scope } = lowering;
  if (fault) {
    lowering.fail([], fault);
    return { lowering, over: [], results: [] };
  }
  const passes: Lowered[] = [];
  const spread = lowering.attempt([], () =>
    scope.across(scope.environment.space, () => {
      lowering.pass = passes.length;
      const { result } = scope.tracking(() =>
        lowering.attempt([], () => kind.lower(content, lowering, cell)),
      );
      return result && passes.push(result) - 1;
    }),
  );
  const { over = [], values: order = [] } = spread ?? {};
  for (const [key, field] of lowering.fields) {
    // What was lowered before a fault stopped it can still be shown.
    const nodes =
      order.length > 0 ? order.map((pass) => field.nodes[pass]) : field.nodes.slice(0, 1);
    lowering.fields.set(key, { ...field, nodes });
  }
  return { lowering, over, results: order.map((pass) => passes[pass]) };
}

/** The sizes whose product a cell's terms, or its numbers, grow with. */
function sizesOf(
  { cell, content }: Definition,
  reads: readonly CompiledCell[],
  space: Space,
  limit: keyof Cost,
): string[] {
  const horizon = reads
    .map((read) =>
      read.definition.key === SETTINGS.horizon ? read : read.timeline?.get(SETTINGS.horizon),
    )
    .find(Boolean)?.results[0] as LoweredSetting | undefined;
  const sizes: [number | undefined, string][] = [
    [traitsOf(cell).states?.(content).length, "states"],
    ...space.map(({ name, members, place }): [number, string] => [
      members.length,
      place === STRATEGY ? "strategies" : `subgroups of ${name}`,
    ]),
    [limit === "numbers" ? horizon?.clock?.cycles : 0, "cycles"],
  ];
  return sizes.flatMap(([count = 0, noun]) =>
    count > 1 ? `${count.toLocaleString("en")} ${noun}` : [],
  );
}

/** Sees a sound cell's nodes before its base case is computed. */
export type OnLowered = (results: readonly Lowered[], definition: Definition) => void;

interface Compiling {
  readonly onLowered?: OnLowered;
  readonly lastMade?: LastMade;
}

/** `reads` are what it needs. It never throws for a fault in the model: that is part of the result. */
export function compileCell(
  definition: Definition,
  reads: readonly CompiledCell[],
  space: Space,
  names: () => Iterable<string>,
  budget = new Budget(),
  compiling: Compiling = {},
): CompiledCell {
  const { key, name, path, needs, fellows, fault: own } = definition;
  if (needs && !fellows && !own) {
    const [first] = reads;
    const fellow = first.fellows?.find((other) => other.definition.key === key);
    return fellow ?? withoutValue(definition, first.brokenBy ?? first.name, first.causes);
  }
  if (!budget.overrun) {
    const cost = { terms: 0, numbers: 0 };
    const candidates = (): string[] => budget.candidates(names());
    try {
      return {
        ...computed(definition, reads, space, candidates, budget.open(key, cost), compiling),
        cost,
      };
    } catch (error) {
      if (!(error instanceof OverBudget)) throw error;
      const { reason } = error;
      if (typeof reason !== "string") budget.overrun = reason;
      else {
        const fault = budget.faultOf(reason, cost, sizesOf(definition, reads, space, reason));
        budget.overrun = { key, by: name, fault: { ...fault, path } };
      }
    }
  }
  return withoutValue(definition, budget.overrun.by, [budget.overrun.fault]);
}

function withoutValue(
  definition: Definition,
  by: string,
  causes: readonly Diagnostic[],
): CompiledCell {
  const { name } = definition;
  return {
    name,
    definition,
    over: [],
    results: [],
    values: [],
    uncertain: false,
    brokenBy: by,
    blockedBy: by === name ? undefined : by,
    fields: [],
    inputs: [],
    errors: by === name ? causes : [],
    warnings: [],
    causes,
  };
}

function computed(
  definition: Definition,
  named: readonly CompiledCell[],
  space: Space,
  names: () => Iterable<string>,
  charge: (terms: number, numbers: number) => void,
  { onLowered, lastMade }: Compiling,
): CompiledCell {
  const reads = [...new Set([...named, ...named.flatMap(({ lends = [] }) => lends)])];
  const byKey = new Map(
    [...reads, ...named].map((read) => [read.definition.portionOf ?? read.definition.key, read]),
  );
  const timeline = new Map(reads.flatMap((read) => [...(read.timeline ?? [])]));
  for (const key of [SETTINGS.horizon, SETTINGS.cycleLength])
    if (byKey.has(key)) timeline.set(key, byKey.get(key) as CompiledCell);
  function newLowering(
    { name, path }: Definition,
    fellows?: ReadonlyMap<string, Source>,
    feedback?: Feedback,
  ): Lowering {
    const scope = new CellScope(environmentOf(byKey, timeline, space, names, fellows), feedback);
    scope.builder.charge = charge;
    return new Lowering(scope, name, path);
  }
  const others = definition.fault ? undefined : definition.fellows;
  const definitions = [definition, ...(others ?? [])];
  const cells = others
    ? lowerTogether(definitions, newLowering)
    : [lowerAgain(definition, newLowering(definition), lastMade)];

  // Analyses go on using a cohort's builder, and what they make is not kept.
  for (const { lowering } of cells) lowering.builder.charge = undefined;

  const failures = cells.map(({ lowering, over, results }, at) =>
    isAtFault(lowering)
      ? undefined
      : lowering.attempt([], () => {
          onLowered?.(results, definitions[at]);
          // A loop is run once for all its cells.
          const roots = (at === 0 ? cells : [cells[at]])
            .flatMap((cell) => cell.results)
            .flatMap(({ checks, kept = [] }) => [...checks, ...kept]);
          BASE_CASE.prepare(
            roots.filter((node) => !isTransient(node)),
            (numbers) => charge(0, numbers),
          );
          return failuresOf({ over, values: results }, space);
        }),
  );

  const faults = cells.map(({ lowering }, at): Faults => {
    const own = failures[at]?.filter(({ path }) => cellOf(path) === lowering.name);
    return { name: lowering.name, causes: own ?? [...lowering.errors.values()] };
  });
  const lent = [...reads];
  const compiled = cells.map(({ lowering, over, results }, at): CompiledCell => {
    const { name, scope } = lowering;
    return {
      name,
      definition: definitions[at],
      over,
      results,
      values: results.map(({ value }) => value),
      uncertain: scope.uncertain,
      // Other cells read the cycle length as a plain number.
      fixesWhatItReads: scope.fixesWhatItReads || definitions[at].key === SETTINGS.cycleLength,
      timeline,
      lends: results.some(({ value }) => holdsFunction(value)) ? lent : undefined,
      fields: [...lowering.fields.values()],
      inputs: lowering.inputs.values(),
      warnings: [...lowering.warnings.values()],
      splines: scope.splines,
      ...blamed(lowering, failures[at], [...reads, ...faults.toSpliced(at, 1)]),
      // The first bears the cost of all.
      cost: { terms: 0, numbers: 0 },
    };
  });
  if (!others) return compiled[0];
  lent.push(...compiled);
  return { ...compiled[0], fellows: compiled.slice(1) };
}

type Faults = Pick<CompiledCell, "name" | "causes" | "brokenBy" | "blockedBy">;

/** Tells a cell's own faults from those of what it reads. It has `failures` only if it was computed. */
function blamed(
  { name, scope, errors: noted }: Lowering,
  failures: readonly Diagnostic[] | undefined,
  reads: readonly Faults[],
): Omit<Faults, "name"> & Pick<CompiledCell, "errors"> {
  const inherited = reads.flatMap(({ causes }) => causes);
  const isInherited = (failure: Diagnostic): boolean =>
    inherited.some(({ path: origin }) => JSON.stringify(origin) === JSON.stringify(failure.path));
  const errors = failures
    ? failures.filter((failure) => !isInherited(failure))
    : [...noted.values()];
  const passedOn = failures?.find(isInherited);
  const blockers = reads.filter(
    (read) =>
      scope.blockedBy !== undefined &&
      (read.brokenBy ?? read.blockedBy ?? read.name) === scope.blockedBy,
  );
  return {
    brokenBy: failures ? undefined : errors.length > 0 ? name : scope.blockedBy,
    blockedBy: scope.blockedBy ?? (passedOn && (cellOf(passedOn.path) ?? passedOn.path?.join("."))),
    errors,
    causes:
      failures?.map((failure) => withOrigin(failure, inherited)) ??
      [...errors, ...(blockers[0]?.causes ?? [])].slice(0, 50),
  };
}
