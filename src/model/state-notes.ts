import { findName } from "../formula/names";
import { stateNotesOf } from "./cell";
import { deadStatesOf } from "./parts";
import type { Cell } from "./types";

export function stateLabel(cell: Cell | undefined, state: string): string {
  const labels = cell && stateNotesOf(cell).labels;
  return labels?.get(findName(state, labels.keys()) ?? state) || state;
}

export function isDead(cell: Cell, state: string): boolean {
  return findName(state, deadStatesOf(cell)) !== undefined;
}
