import { isCommand, type Move, moveOf, typedBy } from "../common/keys";
import { addCell, clear, moveBy } from "./actions";
import type { CellSheet } from "./cell-sheet";
import { FORMULA, LABEL, NAME, VALUE } from "./cursor";
import { openOptions, openRowMenu } from "./menus";
import { copyRange, overwrite } from "./sheet-clipboard";

/** Excel's keys. False for one that the sheet leaves to the browser. */
export function handleKey(sheet: CellSheet, event: KeyboardEvent): boolean {
  const { cursor } = sheet;
  const { key, shiftKey } = event;
  const { row, column } = cursor;
  const command = isCommand(event) ? key.toLowerCase() : undefined;
  const move = moveOf(event);
  const typed = typedBy(event);
  const isDropdown = row.type === "cell" && row.cell.options && column >= FORMULA;
  const slider = column === VALUE ? sheet.activeElement.querySelector("input") : null;

  if (command === "enter" || key === "Insert") addCell(sheet, "formula");
  else if (isDropdown && event.altKey && key === "ArrowDown") openOptions(sheet);
  else if (event.altKey && key === "ArrowUp") moveBy(sheet, -1);
  else if (event.altKey && key === "ArrowDown") moveBy(sheet, 1);
  else if (move) return !event.altKey && travel(sheet, move, event);
  else if (key === "PageUp") jump(sheet, shiftKey, cursor.leading.index - sheet.pageRows);
  else if (key === "PageDown") jump(sheet, shiftKey, cursor.leading.index + sheet.pageRows);
  else if (key === "Home") jump(sheet, shiftKey, command ? 0 : cursor.leading.index, NAME);
  else if (key === "End" && command) jump(sheet, shiftKey, Infinity, NAME);
  else if (key === "End") jump(sheet, shiftKey, cursor.leading.index, VALUE);
  else if (key === "Escape") jump(sheet, false, cursor.index);
  else if (command === "a") selectRows(sheet, 0, cursor.rows.length - 2);
  else if (key === " " && shiftKey) selectRows(sheet, cursor.range.first, cursor.range.last);
  else if (command === "d") fillDown(sheet);
  else if (key === "ContextMenu" || (key === "F10" && shiftKey)) {
    openRowMenu(sheet, sheet.activeElement);
  } else if (key === "Delete") clear(sheet);
  else if (key === "F2" && slider) slider.focus();
  else if (key === "F2") sheet.edit();
  else if (key === "Backspace") sheet.edit("");
  else if (key === " " && row.type === "section") sheet.fold([row.key], !row.folded);
  else if (typed === undefined) return false;
  else {
    sheet.edit(typed);
    return typed !== "";
  }
  return true;
}

function travel(sheet: CellSheet, move: Move, event: KeyboardEvent): boolean {
  const { cursor } = sheet;
  const { row } = cursor;
  const sideways = move.direction === "left" || move.direction === "right";
  const sign = move.direction === "up" || move.direction === "left" ? -1 : 1;
  if (move.by !== "arrow") return sheet.step(move);
  if (sideways && row.type === "section") sheet.fold([row.key], sign < 0);
  else if (!event.shiftKey && !isCommand(event)) sheet.step(move);
  else {
    const { index, column } = cursor.leading;
    const far = isCommand(event);
    if (sideways) jump(sheet, event.shiftKey, index, column + sign * (far ? VALUE : 1));
    else jump(sheet, event.shiftKey, far ? edgeOfBlock(sheet, index, sign) : index + sign, column);
  }
  return true;
}

/** Ctrl and an arrow go to the end of the section, then to the start of the next. */
function edgeOfBlock({ cursor: { rows } }: CellSheet, from: number, sign: number): number {
  const isCell = (index: number): boolean => rows[index]?.type === "cell";
  let index = from + sign;
  if (isCell(index)) while (isCell(index + sign)) index += sign;
  else while (rows[index] && !isCell(index)) index += sign;
  return index;
}

function jump(sheet: CellSheet, extend: boolean, index: number, column?: number): void {
  if (extend) sheet.cursor.extendTo(index, column);
  else sheet.cursor.moveTo(index, column);
  sheet.moved();
}

function selectRows(sheet: CellSheet, first: number, last: number): void {
  sheet.cursor.moveTo(first, NAME);
  sheet.cursor.extendTo(last, VALUE);
  sheet.moved(false);
}

function fillDown(sheet: CellSheet): void {
  const { left, right } = sheet.cursor.range;
  const [top] = copyRange(sheet);
  if (top && left >= LABEL && right <= FORMULA)
    void overwrite(sheet, [top.map((t) => `${t ?? ""}`)]);
}
