// Every cell lowers to a graph of these nodes, one graph per strategy. An error is NaN.
import type { Path, Span } from "../diagnostics/diagnostic";
import { type Operation, OPERATIONS } from "./operations";
import type { RuntimeFunction } from "./runtime";
import { RESULT } from "./simulation";

/** Flags for what a node varies by. With neither, it is one number. */
export const BY_CYCLE = 1;
export const BY_STEP = 2;
export const BY_CYCLE_AND_STEP = BY_CYCLE | BY_STEP;
/** Inside a simulation, whose own code computes it. */
export const BY_PATIENT = 4;
/** Inside a body: it reads the body's variable, so it is never stored or scheduled on its own. */
export const BY_VARIABLE = 1 << 8;

export interface Site {
  readonly path: Path;
  readonly span?: Span;
}

export interface Explanation {
  readonly code: string;
  readonly message: string;
  readonly remedy: string;
}

/** Why a node gives an error although its arguments hold none. */
export interface Fault {
  /** The nodes whose values `explain` takes; by default, the arguments. */
  readonly quotes?: readonly Node[];
  readonly explain: (...values: number[]) => Explanation;
  /** Excel's #N/A, the only error that IFNA catches. */
  readonly notFound?: boolean;
  /**
   * The engine cannot give the value, although there may be one. No formula can catch this. It
   * begins at the node if the node's first argument is sound, and any test given here holds.
   */
  readonly isLimit?: true | Node;
}

/** A function of one number, for a numerical method to call as often as it needs. */
export interface Body {
  readonly variable: Node;
  /** Those that read the variable, each after its arguments. */
  readonly nodes: readonly Node[];
  readonly result: Node;
}

export interface Node {
  /** Rises with each node made, so a node can only read those with a lower one, `next` apart. */
  readonly id: number;
  readonly op: Operation;
  readonly args: readonly Node[];
  readonly varies: number;
  /** Where it varies: it has a value in each of this many cycles, and one at the horizon. */
  readonly cycles: number;
  readonly site: Site;
  readonly value?: number;
  readonly numbers?: Float64Array;
  readonly callee?: RuntimeFunction;
  readonly bodies?: readonly Body[];
  readonly plan?: Plan;
  readonly fault?: Fault;
  /** On an `ofStrategy` node: the strategy whose value it reads. */
  readonly strategy?: string;
  /** Whether a failed look-up can reach it. */
  readonly looksUp: boolean;
  readonly next?: readonly Node[];
  /** On a recurrence: those on its loop whose fault is a limit. */
  readonly limits?: readonly Node[];
}

/** What a `patient` node stands for. */
export type Leaf =
  | { readonly type: "slot" | "pending"; readonly index: number }
  | { readonly type: "now" | "previous" }
  /** It is drawn anew each time its event happens; without one, once. */
  | { readonly type: "uniform"; readonly site: number; readonly event?: number };

export interface PlannedAction {
  readonly verb: "set" | "schedule" | "cancel" | "charge" | "end";
  /** The place of a slot, an event or an outcome. */
  readonly target: number;
  readonly value: Node;
  readonly test?: Node;
  /** Of the formula that gives the value, or else of the action. */
  readonly path: Path;
}

/** An attribute or a variable. */
export interface Slot {
  readonly name: string;
  readonly isAttribute: boolean;
  /** Its 1 and 0 are TRUE and FALSE. */
  readonly isLogical?: boolean;
  /** Where it holds text: the slot's number is a place in this list. */
  readonly texts?: readonly string[];
}

export interface PlannedEvent {
  readonly name: string;
  readonly path: Path;
  readonly steps: readonly PlannedAction[];
}

export interface PlannedOutcome {
  readonly name: string;
  readonly perYear: Node;
  /** ln(1 + the discount rate). */
  readonly force: Node;
}

export interface Course {
  readonly path: Path;
  readonly leaves: ReadonlyMap<Node, Leaf>;
  readonly slots: readonly Slot[];
  readonly start: readonly PlannedAction[];
  readonly events: readonly PlannedEvent[];
  readonly outcomes: readonly PlannedOutcome[];
}

/** What a `simulate` node does to each patient. Its arguments are a list of `scalars`, then `lists`. */
export interface Plan extends Course {
  /** What does not vary by patient: the settings, and then the rest. */
  readonly scalars: readonly Node[];
  readonly lists: readonly Node[];
}

/** Every formula that a patient may compute. */
export function formulasOfCourse({ start, events, outcomes }: Course): Node[] {
  const steps = [...start, ...events.flatMap((event) => event.steps)];
  return [
    ...steps.flatMap(({ test, value }) => (test ? [test, value] : [value])),
    ...outcomes.flatMap(({ perYear, force }) => [perYear, force]),
  ];
}

export function isImplicit({ op, numbers }: Node): boolean {
  return OPERATIONS[op].form === "implicit" || !!numbers;
}

/** A value by cycle and step is too large to keep, so each loop that reads it computes it anew. */
export function isTransient(node: Node): boolean {
  return node.varies === BY_CYCLE_AND_STEP;
}

/** Whether its value is numbers side by side, which `at` and `scan` read. */
export function isList({ op }: Node): boolean {
  return op === "list" || op === "tabulate" || op === "runningSums" || op === "workbook";
}

/** How many numbers a node's value is. */
export function sizeOf(node: Node): number {
  if (node.op === "list") return node.numbers?.length ?? node.args.length;
  if (node.op === "tabulate" || node.op === "workbook") return node.args[0].value as number;
  if (node.op === "runningSums") return sizeOf(node.args[0]) + 1;
  if (node.plan) return RESULT.means + 2 * node.plan.outcomes.length;
  return node.varies === 0 ? 1 : node.cycles + 1;
}

/**
 * The roots and all they read, each after its arguments. It keeps its own stack, since a chain of
 * cells can be deeper than the call stack.
 */
export function inOrder<Item = Node>(
  roots: Iterable<Item>,
  argsOf: (node: Item) => readonly Item[],
  nextOf: (node: Item) => readonly Item[] | undefined = () => undefined,
): Item[] {
  const order: Item[] = [];
  const seen = new Set<Item>();
  const waiting = [...roots];
  for (const root of waiting) {
    if (seen.has(root)) continue;
    seen.add(root);
    const stack = [{ node: root, args: argsOf(root), done: 0 }];
    while (stack.length > 0) {
      const top = stack[stack.length - 1];
      if (top.done === top.args.length) {
        stack.pop();
        order.push(top.node);
        waiting.push(...(nextOf(top.node) ?? []));
        continue;
      }
      const node = top.args[top.done++];
      if (seen.has(node)) continue;
      seen.add(node);
      stack.push({ node, args: argsOf(node), done: 0 });
    }
  }
  return order;
}

/** Whether a simulation lies behind any of the nodes. */
export const simulates = (nodes: readonly Node[]): boolean =>
  inOrder(
    nodes,
    ({ args }) => args,
    ({ next }) => next,
  ).some(({ plan }) => plan);
