import { type Diagnostic, type Path, QalyxError } from "../diagnostics/diagnostic";
import { lowerExpression } from "../formula/lower";
import { parseFormula } from "../formula/parse";
import type { Expression } from "../formula/syntax";
import { asNumber, numberValue, type Value } from "../formula/values";
import type { Builder } from "../ir/builder";
import { BY_CYCLE, BY_STEP, type Explanation, type Node } from "../ir/node";
import type { Recurrence } from "../ir/recurrence";
import { countOf } from "./dimensions/space";
import { type Input, Inputs } from "./inputs";
import { Blocked, type CellScope } from "./scope";
import type { Formula } from "./shapes";

export type { Input };

export interface Field {
  readonly path: Path;
  /** For each result of the cell; absent where that does not use the formula, or it is not a number. */
  readonly nodes: (Node | undefined)[];
  byStrategy: boolean;
  uncertain: boolean;
}

const keyOf = (path: Path): string => JSON.stringify(path);

/** What a kind uses to lower its formulas. A fault is noted and lowering goes on, to find them all. */
export class Lowering {
  readonly builder: Builder;
  readonly errors = new Map<string, Diagnostic>();
  readonly warnings = new Map<string, Diagnostic>();
  readonly fields = new Map<string, Field>();
  readonly inputs: Inputs;
  /** How many coordinates were lowered before this one. */
  pass = 0;
  private readonly kept: unknown[] = [];

  /** `root` is the path of the cell's content; the paths that methods take continue from it. */
  constructor(
    readonly scope: CellScope,
    readonly name: string,
    private readonly root: Path,
  ) {
    this.builder = scope.builder;
    this.inputs = new Inputs(scope);
    scope.warn = (warning) => this.warn([], warning);
  }

  pathOf(path: Path): Path {
    return [...this.root, ...path];
  }

  at<T>(path: Path, build: () => T): T {
    return this.builder.within({ path: this.pathOf(path) }, build);
  }

  /** Gives `undefined`, with the fault noted, if `build` throws. */
  attempt<T>(path: Path, build: () => T): T | undefined {
    try {
      return this.at(path, build);
    } catch (error) {
      if (error instanceof QalyxError) this.note(this.errors, path, error.diagnostics[0]);
      else if (!(error instanceof Blocked)) throw error;
      return undefined;
    }
  }

  /** What a kind builds in opening a cell, kept for when it lowers the rest at that coordinate. */
  once<T>(build: () => T): T {
    return (this.kept[this.pass] ??= build()) as T;
  }

  /** Meets the limit on terms at once, if the other coordinates read so far must pass it at so many each. */
  foretell(terms: number): void {
    if (this.pass > 0) return;
    const others = terms * (countOf(this.scope.over) - 1);
    for (const change of [others, -others]) this.builder.charge?.(change, 0);
  }

  /** Lowers what PREVIOUS had to put off. The fields may then vary by more than was recorded. */
  resume(): void {
    const { scope } = this;
    const waiting = scope.waiting.splice(0);
    for (const follow of waiting) this.attempt([], follow);
    for (const field of waiting.length > 0 ? this.fields.values() : []) {
      field.byStrategy ||= scope.byStrategy;
      field.uncertain ||= scope.uncertain;
    }
  }

  /** Drops the fields' nodes that read a recurrence which will never be closed. */
  forget(recurrence: Recurrence): void {
    for (const { nodes } of this.fields.values()) {
      nodes.length = Math.min(nodes.length, 1);
      if (nodes[0] && recurrence.reaches(nodes[0])) nodes[0] = undefined;
    }
  }

  fail(path: Path, explanation: Explanation): void {
    this.note(this.errors, path, explanation);
  }

  warn(path: Path, warning: Diagnostic): void {
    this.note(this.warnings, path, warning);
  }

  /** Stands in for a formula that has a fault. */
  broken(): Node {
    return this.builder.node(NaN);
  }

  /** Lowers the formula at a path, by default as an expression, and records it as a field. */
  value(
    path: Path,
    formula: Formula,
    lower = (expression: Expression): Value => lowerExpression(this.scope, expression),
  ): Value {
    const { result, byStrategy, uncertain } = this.scope.tracking(() =>
      this.attempt(path, () => {
        const { expression, error } = parseFormula(formula);
        if (error) throw new QalyxError(error);
        return lower(expression);
      }),
    );
    if (result?.type === "number") this.record(path, result.node, byStrategy, uncertain);
    return result ?? numberValue(this.broken());
  }

  /** A number that may vary by cycle and by time in state, or only by the flags in `mayVary`. */
  number(path: Path, formula: Formula, mayVary = BY_CYCLE | BY_STEP): Node {
    const value = this.value(path, formula, (expression) => {
      const node = asNumber(this.builder, lowerExpression(this.scope, expression));
      checkVariation(node, mayVary);
      return numberValue(node);
    });
    return asNumber(this.builder, value);
  }

  record(
    path: Path,
    node: Node,
    byStrategy = this.scope.byStrategy,
    uncertain = this.scope.uncertain,
  ): void {
    const key = keyOf(path);
    const field = this.fields.get(key) ?? {
      path: this.pathOf(path),
      nodes: [],
      byStrategy,
      uncertain,
    };
    field.nodes[this.pass] = node;
    field.byStrategy ||= byStrategy;
    field.uncertain ||= uncertain;
    this.fields.set(key, field);
  }

  private note(notes: Map<string, Diagnostic>, path: Path, diagnostic: Diagnostic): void {
    const placed = {
      ...diagnostic,
      path: diagnostic.path?.length ? diagnostic.path : this.pathOf(path),
    };
    const key = `${keyOf(placed.path)}${placed.code}${placed.strategy}${placed.subgroup}`;
    if (!notes.has(key)) notes.set(key, placed);
  }
}

export function checkVariation({ varies }: Pick<Node, "varies">, mayVary: number): void {
  const extra = varies & ~mayVary;
  if (extra & BY_STEP) {
    throw new QalyxError({
      code: "varies-by-state-time",
      message:
        "This varies by time in state, which only a Markov state's transitions and values know.",
      remedy: "Use time or cycle instead of state_time or state_cycle.",
    });
  }
  if (extra & BY_CYCLE) {
    throw new QalyxError({
      code: "varies-by-cycle",
      message: "This varies by cycle, where one number is needed.",
      remedy: "Sum it with TOTAL(…), or take it at one time with AT(…, years).",
    });
  }
}
