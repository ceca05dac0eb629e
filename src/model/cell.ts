import { KINDS } from "./schema";
import type { Cell, CellKind, StateNotes } from "./types";
import { formulasIn, type PlacedFormula } from "./values";

export const CELL_KINDS = Object.keys(KINDS) as readonly CellKind[];

export function kindOf(cell: Cell): CellKind {
  return CELL_KINDS.find((kind) => cell[kind] !== undefined) ?? "formula";
}

/** A cell's state labels and dead states, wherever they stand. Those inside the block come first. */
export function stateNotesOf(cell: Cell): StateNotes {
  const inner = cell.markov ?? cell.partition;
  const labels =
    inner?.labels && cell.labels
      ? new Map([...cell.labels, ...inner.labels])
      : (inner?.labels ?? cell.labels);
  const dead = inner?.dead ?? cell.dead;
  return { ...(labels && { labels }), ...(dead && { dead }) };
}

/** The formulas of a cell's content, with paths relative to the cell. */
export function formulasOf(cell: Cell): PlacedFormula[] {
  const kind = kindOf(cell);
  return formulasIn(KINDS[kind].shape, cell[kind] ?? "", [kind]);
}

/** `cell` computing what `content` does. Whatever else `content` does not give stays. */
export function withContent(cell: Cell, content: Cell): Cell {
  const keepsStates = kindOf(cell) === kindOf(content) || content.markov || content.partition;
  const dropped: readonly string[] = keepsStates ? CELL_KINDS : [...CELL_KINDS, "labels", "dead"];
  const kept = Object.entries(cell).filter(([key]) => !dropped.includes(key));
  return { ...Object.fromEntries(kept), ...content };
}
