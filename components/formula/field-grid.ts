// Fields under a `data-grid` element form rows and columns by where they are drawn.
import type { Move } from "../common/keys";
import type { FormulaField } from "./formula-field";
import { filling } from "./slot";
import { askTyped } from "./typed";

type Layout = (FormulaField | undefined)[][];

/** The column in which a run of Tabs began, to which Enter returns. */
const tabStarts = new WeakMap<Element, { readonly column: number; readonly at: FormulaField }>();

export function gridOf(field: FormulaField): Element | null {
  return field.closest("[data-grid]");
}

function layoutOf(field: FormulaField): { rows: Layout; row: number; column: number } {
  const grid = gridOf(field);
  const fields = grid ? [...grid.querySelectorAll<FormulaField>("formula-field")] : [field];
  const placed = fields
    .filter((other) => gridOf(other) === grid && other.checkVisibility())
    .map((other) => {
      const { left, top } = (other.closest("[data-grid] td") ?? other).getBoundingClientRect();
      return { other, left: Math.round(left), top: Math.round(top) };
    });
  const distinct = (edges: number[]): number[] => [...new Set(edges)].sort((a, b) => a - b);
  const tops = distinct(placed.map(({ top }) => top));
  const lefts = distinct(placed.map(({ left }) => left));
  const rows: Layout = tops.map(() => lefts.map(() => undefined));
  for (const { other, left, top } of placed) rows[tops.indexOf(top)][lefts.indexOf(left)] = other;
  const row = rows.findIndex((others) => others.includes(field));
  return { rows, row, column: rows[row]?.indexOf(field) ?? -1 };
}

/** Focuses the field that a move leads to. False at the grid's edge. */
export function moveInGrid(field: FormulaField, { direction, by }: Move): boolean {
  const grid = gridOf(field);
  const { rows, row, column } = layoutOf(field);
  if (!grid || row < 0) return false;
  const run = tabStarts.get(grid);
  const start = run?.at === field ? run.column : column;
  let line = by === "tab" ? rows.flat() : rows[row];
  let at = line.indexOf(field);
  if (direction === "up" || direction === "down") {
    [line, at] = [rows.map((fields) => fields[by === "enter" ? start : column]), row];
  }
  const forward = direction === "down" || direction === "right";
  const next = forward ? line.slice(at + 1).find(Boolean) : line.slice(0, at).findLast(Boolean);
  if (next && by === "tab") tabStarts.set(grid, { column: start, at: next });
  else tabStarts.delete(grid);
  next?.focus();
  return next !== undefined;
}

/** Fills the grid from a field on, as one undo step. */
export async function pasteInGrid(field: FormulaField, range: string[][]): Promise<void> {
  const { workbench } = field;
  const { rows, row, column } = layoutOf(field);
  const pasted = range.flatMap((texts, down) =>
    texts.map((text, across) => ({ text, target: rows[row + down]?.[column + across] })),
  );
  const fitting = pasted.flatMap(({ text, target }) =>
    target
      ? [{ text, path: target.path, argument: target.argument, optional: target.optional }]
      : [],
  );
  const texts = fitting.map(({ text }) => text);
  const formulas = await askTyped(texts, workbench.shown);
  if (!formulas) return;
  const refusal = workbench.edit((model) =>
    fitting.reduce(
      (edited, { text, ...slot }) => filling(workbench, slot, formulas.get(text)!)(edited),
      model,
    ),
  );
  const lost = pasted.filter(({ text, target }) => !target && text.trim() !== "").length;
  if (lost > 0 && !refusal) {
    const text = `${lost} of the pasted values fell outside the grid. Add rows or columns, and paste again.`;
    workbench.notify({ tone: "error", text, passing: true });
  }
}
