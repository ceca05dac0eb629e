import { counted } from "../../src/analysis/format";
import type { CellView } from "../../src/cells/views";
import { findName } from "../../src/formula/names";
import { insertCells, looksLikeFormulas } from "../../src/model/arrange";
import { kindOf } from "../../src/model/cell";
import { setIn } from "../../src/model/edit";
import { awaitsData } from "../../src/model/templates";
import type { Cell } from "../../src/model/types";
import { type TableValue, textToTable } from "../common/clipboard";
import { askTyped } from "../formula/typed";
import { isImportable, openImport } from "../import";
import { pasteIntoTable } from "../inspector/table-editor";
import { loadTrial } from "../survival/trial-dialog";
import type { CellSheet } from "./cell-sheet";
import { FORMULA, LABEL, NAME } from "./cursor";
import { summaryOf } from "../common/kinds";
import type { CellRow } from "./rows";

/** The selected range. Values are exact, and take a column for each strategy where they differ. */
export function copyRange({ workbench, cursor }: CellSheet): TableValue[][] {
  const { left, right } = cursor.range;
  return cursor.cellRows.map(({ key, cell }) => {
    const values = valuesOf(workbench.sheet.cells.get(key));
    return [[key], [cell.label], [summaryOf(cell)], values].slice(left, right + 1).flat();
  });
}

function valuesOf(view: CellView | undefined): readonly TableValue[] {
  const preview = view?.preview;
  if (preview?.type === "number" || preview?.type === "text") return preview.values;
  return [preview?.type === "distribution" ? preview.base : undefined];
}

export function pasteText(sheet: CellSheet, text: string): void {
  const range = textToTable(text);
  if (range.length === 0 || pasteData(sheet, range, text)) return;
  if (isImportable(text)) void openImport(sheet.workbench, undefined, text);
  else void pasteRange(sheet, range);
}

/** A range pasted on a new table or fit is its data. False for any other paste. */
function pasteData({ workbench, cursor }: CellSheet, range: string[][], text: string): boolean {
  const { row, cellRows } = cursor;
  const isBlock = range.length > 1 && range[0].length > 1;
  if (!isBlock || row.type !== "cell" || cellRows.length > 1 || !awaitsData(row.cell)) return false;
  const { key: name, cell } = row;
  const edited = { workbench, name, cell, path: ["cells", name, kindOf(cell)] };
  void (cell.fit ? loadTrial(edited, text) : pasteIntoTable(edited, range, 0, 0));
  return true;
}

/** Rows pasted among the names become new cells. Anywhere else, they overwrite. */
async function pasteRange(sheet: CellSheet, range: string[][]): Promise<void> {
  const { row, range: selected } = sheet.cursor;
  if (row.type === "blank" || row.type === "section" || selected.left === NAME) {
    await pasteCells(sheet, range);
  } else await overwrite(sheet, range);
}

/** Reads rows as name; name and formula; or name, label and formula. */
async function pasteCells(sheet: CellSheet, range: string[][]): Promise<void> {
  const { workbench, cursor } = sheet;
  const place = cursor.rows[cursor.range.last].after;
  const rows = range
    .map((texts) => texts.map((text) => text.trim()))
    .filter((texts) => texts.some(Boolean));
  const holdsFormulas = (column: number): boolean =>
    looksLikeFormulas(rows.map((texts) => texts[column] ?? ""));
  const width = Math.max(0, ...rows.map(({ length }) => length));
  let formulaAt = width > 1 && holdsFormulas(1) && (width === 2 || !isOwnCopy()) ? 1 : 2;
  if (width === 1 && holdsFormulas(0)) formulaAt = 0;
  const typed = rows.map((texts) => texts[formulaAt] ?? "");
  // A cell copied from this sheet brings all of itself: its structure, unit and source.
  const originals = rows.map(([name], at) => {
    const cell = workbench.shown.cells.get(name);
    return cell && (width === 1 || summaryOf(cell) === typed[at]) ? cell : undefined;
  });
  const asked = typed.filter((_, at) => !originals[at]);
  const formulas = await askTyped(asked, workbench.shown);
  if (!formulas || rows.length === 0) return;
  const cells = rows.map((texts, at): [string, Cell] => {
    const label = formulaAt === 2 && texts[1] ? { label: texts[1] } : {};
    const cell = { ...(originals[at] ?? { formula: formulas.get(typed[at]) }), ...label };
    return [formulaAt === 0 ? "" : texts[0], cell];
  });
  let names: string[] = [];
  const refusal = workbench.edit((model) => {
    const added = insertCells(model, cells, place);
    names = added.names;
    return added.model;
  });
  if (refusal) return;
  sheet.selectRows(names);
  const extra = width > formulaAt + 1 ? " The columns after the formula were left out." : "";
  const text = `Added ${counted(names.length, "cell")}.${extra}`;
  workbench.notify({ tone: "info", text, passing: true });

  function isOwnCopy(): boolean {
    return rows.every(([name, label]) => workbench.shown.cells.get(name)?.label === label);
  }
}

/** One value fills the whole selection, as in Excel. */
export async function overwrite(sheet: CellSheet, range: string[][]): Promise<void> {
  const { workbench, cursor } = sheet;
  const { first, left } = cursor.range;
  const rows = range.length === 1 ? cursor.cellRows.map(() => range[0]) : range;
  const targets = cursor.rows.slice(first).filter((row) => row.type === "cell");
  const fitting = rows.slice(0, targets.length).map((texts, at) => {
    const [label, typed] = left === LABEL ? texts : [undefined, texts[0]];
    return { row: targets[at], label, typed: typed as string | undefined };
  });
  const optionOf = ({ cell }: CellRow, typed: string): string | undefined =>
    findName(typed.trim(), cell.options ?? []);
  const asked = fitting.flatMap(({ row, typed }) =>
    typed === undefined || row.cell.formula === undefined || optionOf(row, typed) ? [] : typed,
  );
  const formulas = await askTyped(asked, workbench.shown);
  if (!formulas) return;

  let lost = rows.length - fitting.length;
  const refusal = workbench.edit((model) => {
    for (const { row, label, typed } of fitting) {
      const set = (field: string, value: unknown): void => {
        model = setIn(model, workbench.pathInModel(["cells", row.key, field]), value);
      };
      if (label !== undefined) set("label", label.trim() || undefined);
      if (typed === undefined || typed === summaryOf(row.cell)) continue;
      if (row.cell.formula === undefined) lost++;
      else set("formula", optionOf(row, typed) ?? formulas.get(typed));
    }
    return model;
  });
  if (refusal || fitting.length === 0) return;
  const wide = left === LABEL && range[0].length > 1;
  cursor.moveTo(cursor.indexOf(fitting[0].row.key), left);
  cursor.extendTo(cursor.indexOf(fitting[fitting.length - 1].row.key), wide ? FORMULA : left);
  sheet.moved();
  const unused = range.some((texts) => texts.slice(left === LABEL ? 2 : 1).some(Boolean));
  const faults = [
    lost > 0 ? `${counted(lost, "row")} of the paste met no formula cell.` : "",
    unused ? "The columns after the formula were left out." : "",
  ].filter(Boolean);
  if (faults.length > 0) workbench.notify({ tone: "error", text: faults.join(" "), passing: true });
}
