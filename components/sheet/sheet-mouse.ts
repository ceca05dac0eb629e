import { pointAt } from "../formula/entry";
import { moveTo } from "./actions";
import type { CellSheet } from "./cell-sheet";
import { COLUMNS, NAME, VALUE } from "./cursor";
import { rowAt } from "./rows";

const SCROLL_EDGE = 24;
const SCROLL_STEP = 10;

function heightIn(sheet: CellSheet, { clientY }: MouseEvent): number {
  return clientY - sheet.querySelector(".sheet-rows")!.getBoundingClientRect().top;
}

function columnAt(sheet: CellSheet, { clientX }: MouseEvent): number {
  const headers = [...sheet.querySelectorAll("[role=columnheader]")];
  const column = headers.findIndex((header) => clientX < header.getBoundingClientRect().right);
  return column < 0 ? COLUMNS.length - 1 : column;
}

export function isInEditor({ target }: Event): boolean {
  return (target as Element).closest(".formula-editor, .sheet-input") !== null;
}

/** Selects, or puts the row's name in the formula being typed. True if it did the latter. */
export function handleMouseDown(sheet: CellSheet, event: MouseEvent): boolean {
  const { cursor } = sheet;
  const target = event.target as Element;
  if (isInEditor(event) || !target.closest(".sheet-rows")) return false;
  const { key, type } = cursor.rows[rowAt(cursor.rows, heightIn(sheet, event))];
  if (event.button === 0 && type === "cell" && pointAt(key)) {
    event.preventDefault();
    return true;
  }
  if (target.closest(".row-menu, .row-note button")) return false;
  // An open editor commits as it loses the focus, which may move the rows.
  sheet.focus();
  const index = cursor.indexOf(key);
  if (index < 0) return false;
  const column = columnAt(sheet, event);
  const { first, last } = cursor.range;
  const gripped = target.closest(".grip") !== null;
  const keeps = (gripped || event.button === 2) && index >= first && index <= last;
  if (event.shiftKey) cursor.extendTo(index, column);
  else if (!keeps) {
    cursor.moveTo(index, gripped ? NAME : column);
    if (gripped) cursor.extendTo(index, VALUE);
  }
  sheet.moved(false);
  if (event.button !== 0 || target.closest("input")) return false;
  event.preventDefault();
  getSelection()?.removeAllRanges();
  if (gripped) dragRows(sheet);
  else if (!target.closest("button")) dragRange(sheet);
  return false;
}

function dragRange(sheet: CellSheet): void {
  const { cursor } = sheet;
  follow(sheet, (event) => {
    cursor.extendTo(rowAt(cursor.rows, heightIn(sheet, event)), columnAt(sheet, event));
    sheet.requestUpdate();
  });
}

function dragRows(sheet: CellSheet): void {
  const { cursor } = sheet;
  follow(
    sheet,
    (event) => {
      const y = heightIn(sheet, event);
      const index = rowAt(cursor.rows, y);
      const { top, height, type } = cursor.rows[index];
      const gap = y > top + height / 2 && type !== "blank" ? index + 1 : index;
      const { first, last } = cursor.range;
      sheet.dropGap = gap >= first && gap <= last + 1 ? undefined : gap;
    },
    (dropped) => {
      const gap = sheet.dropGap;
      sheet.dropGap = undefined;
      if (dropped && gap !== undefined) moveTo(sheet, gap);
    },
  );
}

/** Follows the mouse until its button is let go, scrolling while it is held at an edge. */
function follow(
  sheet: CellSheet,
  move: (event: MouseEvent) => void,
  end?: (dropped: boolean) => void,
): void {
  const life = new AbortController();
  const { signal } = life;
  let latest: MouseEvent | undefined;
  const scroll = (): void => {
    if (signal.aborted) return;
    requestAnimationFrame(scroll);
    if (!latest) return;
    const { top, bottom } = sheet.grid.getBoundingClientRect();
    const step = Number(latest.clientY > bottom) - Number(latest.clientY < top + SCROLL_EDGE);
    if (step === 0) return;
    sheet.grid.scrollTop += step * SCROLL_STEP;
    move(latest);
  };
  const stop = (dropped: boolean): void => {
    life.abort();
    end?.(dropped);
  };
  addEventListener("mousemove", (event) => move((latest = event)), { signal });
  addEventListener("mouseup", () => stop(true), { signal });
  addEventListener("keydown", ({ key }) => key === "Escape" && stop(false), { signal });
  scroll();
}
