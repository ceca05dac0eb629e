import { fold } from "../formula/names";
import { stateNotesOf } from "./cell";
import { deadStatesOf } from "./parts";
import type { Cell } from "./types";

interface FoldedNotes {
  readonly labels: ReadonlyMap<string, string>;
  readonly dead: ReadonlySet<string>;
}

// Views ask about every state in turn, so each cell's notes are indexed once.
const indexed = new WeakMap<Cell, FoldedNotes>();

function notesOf(cell: Cell): FoldedNotes {
  let notes = indexed.get(cell);
  if (!notes) {
    const labels = [...(stateNotesOf(cell).labels ?? [])];
    notes = {
      labels: new Map(labels.map(([state, label]) => [fold(state), label])),
      dead: new Set(deadStatesOf(cell).map(fold)),
    };
    indexed.set(cell, notes);
  }
  return notes;
}

export function stateLabel(cell: Cell | undefined, state: string): string {
  return (cell && notesOf(cell).labels.get(fold(state))) || state;
}

export function isDead(cell: Cell, state: string): boolean {
  return notesOf(cell).dead.has(fold(state));
}
