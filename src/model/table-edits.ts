import { isName, isReserved } from "../formula/names";
import { freeName } from "./naming";
import { plainNumber } from "./named-call";
import type { Formula, Table } from "./types";

/** Writes a range from a row and column on, adding rows and columns until it fits. */
export function pasteInTable(
  table: Table,
  row: number,
  column: number,
  range: readonly (readonly Formula[])[],
): Table {
  const columns = [...table.columns];
  const width = range.reduce((most, { length }) => Math.max(most, length), 0);
  while (columns.length < column + width)
    columns.push(freeName(`column_${columns.length + 1}`, columns));
  const rows = Array.from({ length: Math.max(table.rows.length, row + range.length) }, (_, down) =>
    columns.map(
      (_, across) => range[down - row]?.[across - column] ?? table.rows[down]?.[across] ?? "",
    ),
  );
  return { columns, rows };
}

/** Whether a pasted range starts with headings: words that name no cell, over a row with a number. */
export function startsWithHeadings(
  range: readonly (readonly string[])[],
  isCell: (name: string) => boolean,
): boolean {
  const isHeading = (text: string): boolean =>
    /^\p{L}[^=]*$/u.test(text.trim()) &&
    !(isName(text.trim()) && isCell(text.trim())) &&
    !/^[\w.]+\(/.test(text);
  const isNumber = (text: string): boolean => plainNumber(text.replaceAll(",", "")) !== undefined;
  return range.length > 1 && range[0].every(isHeading) && range[1].some(isNumber);
}

/** The names that headings give the columns from `column` on. */
export function namedByHeadings(
  columns: readonly string[],
  column: number,
  headings: readonly string[],
): string[] {
  return headings.reduce(
    (names, heading, at) => {
      const others = names.toSpliced(column + at, 1);
      const wanted = isReserved(heading.trim()) ? `${heading.trim()}_from` : heading;
      return names.with(column + at, freeName(wanted, others));
    },
    [...columns],
  );
}
