import type { CompiledCell } from "../../../engine/compile-cell";
import type { Value } from "../../../formula/values";
import type { Table } from "../../../model/types";
import { keyOf } from "../book";
import { type Draft, labelOf } from "../draft";
import type { Term } from "../formulas/term";
import { valueAt } from "../formulas/values";
import { below, type Place, type Sheet } from "../sheet";
import { inputFormat } from "./inputs";

function entriesOf(table: Value, column: string): readonly Value[] {
  const part = table.type === "parts" ? table.parts.get(column) : undefined;
  return part?.type === "column" ? part.entries : [];
}

function addColumn(
  draft: Draft,
  cell: CompiledCell,
  table: Table,
  index: number,
  top: Place,
): void {
  const { book, leaves } = draft;
  const name = `${cell.name}.${table.columns[index]}`;
  const versions = cell.values.map((value) => entriesOf(value, table.columns[index]));
  const terms: Term[] = [];
  versions[0].forEach((entry, row) => {
    const [place, formula] = [below(top, row), table.rows[row][index]];
    const label = `${name}[${row + 1}]`;
    const leaf = { name: label, base: place, live: place };
    const all = versions.map(
      ({ [row]: own }) => own.type === "number" && book.translator.of(own.node),
    );
    const [term] = all;
    if (entry.type === "text" && !cell.definition.reads.length) {
      place.sheet.set(place.row, place.column, { value: entry.text, style: "fixed" });
      leaves.push({ ...leaf, exported: entry.text });
    } else if (!term || term.varies || all.some((other) => other !== term)) {
      place.sheet.set(place.row, place.column, { value: `As in Qalyx: ${formula}`, style: "note" });
    } else {
      const exported = valueAt(term.node);
      const isTyped = term.role === "named" && !book.homes.has(term) && term.args[0].closed;
      const look = {
        format: inputFormat(exported, formula),
        ...(isTyped && { style: "input" as const }),
      };
      if (isTyped) {
        book.settle({ ...place, term, strategy: 0, label, varies: 0 });
        leaves.push({ ...leaf, node: term.node, exported });
      }
      // A constant that is no input is written into the formulas that read it.
      if (term.closed) leaves.push({ ...leaf, exported });
      book.put(place, isTyped ? term.args[0] : term, { label, look });
      terms.push(term);
    }
  });
  if (terms.length === 0 || terms.length < table.rows.length) return;
  const range = book.define(name, top, below(top, terms.length - 1));
  if (!book.ranges.has(keyOf(terms))) book.ranges.set(keyOf(terms), range);
}

export function tablesSheet(draft: Draft): Sheet | undefined {
  const cells = draft.cells.filter(({ definition }) => definition.cell.table);
  if (cells.length === 0) return undefined;
  const sheet = draft.book.sheet("Tables", "The model's tables. Each column has a name.");
  sheet.open("Tables", "Type over the shaded numbers. Uncertain entries are on Inputs.");
  sheet.widths = [18];
  for (const cell of cells) {
    const { table, source } = cell.definition.cell as { table: Table; source?: string };
    const title = labelOf(cell) === cell.name ? cell.name : `${labelOf(cell)} (${cell.name})`;
    sheet.addSection(title, Math.max(table.columns.length, 5));
    if (source) sheet.addStyled("note", `Source: ${source}`);
    const top = sheet.addStyled("header", ...table.columns) + 1;
    for (let row = 0; row <= table.rows.length; row++) sheet.add();
    table.columns.forEach((_, index) => addColumn(draft, cell, table, index, sheet.at(top, index)));
  }
  return sheet;
}
