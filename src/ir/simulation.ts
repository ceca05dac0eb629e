// What a `simulate` node does to each patient. Its formulas are ordinary nodes that vary by patient.
import type { Path } from "../diagnostics/diagnostic";
import type { Node } from "./node";

/** What a `patient` node stands for. */
export type Leaf =
  | { readonly type: "slot" | "pending"; readonly index: number }
  | { readonly type: "now" | "previous" }
  /** It is drawn anew each time its event happens; without one, once. */
  | { readonly type: "uniform"; readonly site: number; readonly event?: number };

export interface Step {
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
  readonly steps: readonly Step[];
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
  readonly start: readonly Step[];
  readonly events: readonly PlannedEvent[];
  readonly outcomes: readonly PlannedOutcome[];
}

/** The node's arguments are a list of `scalars`, then `lists`: all that does not vary by patient. */
export interface Plan extends Course {
  /** The settings, and then the rest. */
  readonly scalars: readonly Node[];
  readonly lists: readonly Node[];
}

/** The places of the settings among the scalars. */
export const SETTING = { patients: 0, seed: 1, draw: 2, horizon: 3 } as const;

/**
 * The places in a `simulate` node's value. `soundness` is 0 or an error; `failed` is the first
 * patient to fail, from 1; then comes each outcome's mean, followed by its standard error.
 */
export const RESULT = { soundness: 0, failed: 1, means: 2 } as const;
