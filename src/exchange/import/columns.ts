// Where a parameter sheet's header is, and which column has which role.
import { isName } from "../../formula/names";
import { isBlank, looksLikeNumber } from "../numbers";
import { columnLetters, entryAt, quoted, type Row, type Sheet, widthOf } from "../sheet";
import { findHeader } from "../table";
import type { Say } from "./notes";
import { namesBaseCase, type Role, roleOf } from "./roles";

export interface Columns {
  /** The last row of the header; undefined if the sheet has none. */
  readonly headerRow?: number;
  readonly headings: readonly string[];
  readonly roles: readonly Role[];
  readonly body: readonly Row[];
}

const REPEATABLE: readonly Role[] = ["ignore", "live", "source", "note"];

export const RANDOM = /\bRAND(BETWEEN|ARRAY)?\s*\(/i;

const isHeading = (text: string): boolean => roleOf(text) !== undefined;

/** How many headings of a parameter sheet a row has; none if it has a number. */
export function headingCount({ entries }: Row): number {
  if (entries.some(looksLikeNumber)) return 0;
  return new Set(entries.flatMap(({ text }) => roleOf(text) ?? [])).size;
}

export function columnsOf(sheet: Sheet): Columns {
  const { rows } = sheet;
  const wordy = { ...sheet, rows: rows.filter(({ entries }) => !entries.some(looksLikeNumber)) };
  const firstNumber = rows.findIndex(({ entries }) => entries.some(startsWithFigure));
  let at = rows.findIndex(rowNumbered(findHeader(wordy, isHeading)?.row));
  // A lone word such as "Inputs" is a title. The header is then any row of words over the numbers.
  if (at < 0 || headingCount(rows[at]) < 2) {
    at = rows.slice(0, Math.max(0, firstNumber)).findLastIndex((row) => filled(row).length > 1);
  } else {
    // A sheet in blocks repeats its header, and the first block must not be lost.
    at = rows.findIndex((row) => headingCount(row) >= Math.min(3, headingCount(rows[at])));
    const earlier = rows
      .slice(0, Math.max(0, firstNumber))
      .findLastIndex((row) => headingCount(row) > 1);
    if (firstNumber < at && earlier >= 0) at = earlier;
  }
  return at < 0 ? underHeadings([], rows) : columnsAt(rows, at);
}

const rowNumbered = (number: number | undefined) => (row: Row) => row.row === number;

/** The columns under the header at `rows[at]`, with the row above or below if that is part of it. */
export function columnsAt(rows: readonly Row[], at: number): Columns {
  const [above, own, below] = [rows[at - 1], rows[at], rows[at + 1]] as (Row | undefined)[];
  const isLower = below?.row === own!.row + 1 && isSubheader(below);
  const isUpper = above?.row === own!.row - 1 && isOverheader(above, own!);
  const [upper, lower] = isLower ? [own, below] : [isUpper ? above : undefined, own!];
  let spanning = "";
  const pairs = Array.from({ length: widthOf([lower, upper ?? lower]) }, (_, column) => {
    const [top, bottom] = [upper ? entryAt(upper, column).text : "", entryAt(lower, column).text];
    // A merged heading has its text in its first column only.
    spanning = top || (bottom && spanning);
    return { top, spanning, bottom };
  });
  const headings = pairs.map(({ top, spanning, bottom }) => {
    const joined = `${spanning} ${bottom}`.trim();
    const alone = roleOf(bottom);
    const refines = ["low", "high", "value", "se"].includes(alone ?? "") && isHeading(spanning);
    const keepsRole = top !== "" && roleOf(joined) === alone;
    const refined =
      refines && ["lower", "upper", "live", "logSe", "ignore", alone].includes(roleOf(joined));
    return (alone === undefined || keepsRole || refined ? joined : bottom).replace(/\s+/g, " ");
  });
  const body = rows.slice(at + (isLower ? 2 : 1));
  return { ...underHeadings(headings, body), headerRow: lower.row };
}

function filled({ entries }: Row): string[] {
  return entries.map(({ text }) => text).filter(Boolean);
}

function startsWithFigure(entry: Row["entries"][number]): boolean {
  return looksLikeNumber(entry) || /^\p{Sc}?-?\d[\d.,]*%? ?[([±]/u.test(entry.text);
}

function isSubheader(row: Row): boolean {
  const texts = filled(row);
  const mostlyHeadings = headingCount(row) > 1 && texts.filter(isHeading).length > texts.length / 2;
  return (
    mostlyHeadings && !row.entries.some(startsWithFigure) && !texts.some((text) => /=/.test(text))
  );
}

function isOverheader(row: Row, header: Row): boolean {
  const first = ({ entries }: Row): number => entries.findIndex(({ text }) => text !== "");
  return headingCount(row) > 0 && (filled(row).length > 1 || first(row) > first(header));
}

function underHeadings(given: readonly string[], body: readonly Row[]): Columns {
  const width = Math.max(given.length, widthOf(body));
  const headings = Array.from({ length: width }, (_, column) => given[column] ?? "");
  const data = body.filter((row) => filled(row).length > 1).slice(0, 200);
  const share = (column: number, test: (entry: Row["entries"][number]) => boolean): number => {
    const entries = data.map((row) => entryAt(row, column)).filter(({ text }) => !isBlank(text));
    return entries.filter(test).length / (entries.length || 1);
  };
  const numeric = (column: number): boolean => share(column, startsWithFigure) > 0.5;
  const roles = headings.map((heading, column): Role | undefined => {
    const role = roleOf(heading);
    const isDrawn = share(column, ({ formula = "" }) => RANDOM.test(formula)) > 0.3;
    if (role === "value" && isDrawn) return "live";
    // A column of serial numbers or price years can be headed "ID" or "Input".
    return (role === "name" || role === "label") && numeric(column) ? undefined : role;
  });
  const having = (...wanted: (Role | undefined)[]): number[] =>
    roles.flatMap((role, column) => (wanted.includes(role) ? column : []));

  const wordy = having(undefined).filter(
    (column) => share(column, (entry) => !startsWithFigure(entry)) > 0.5,
  );
  const firstFigure = headings.findIndex(
    (_, column) => numeric(column) && roles[column] !== undefined,
  );
  const before = wordy.filter(
    (column) =>
      column <
      (firstFigure < 0 ? headings.findIndex((_, at) => at > wordy[0] && numeric(at)) : firstFigure),
  );
  const spelt = (column: number): number =>
    share(column, ({ text }) => isName(text)) +
    share(column, ({ text }) => /^\S+[_.]\S+$/.test(text));
  const named = having("name", "label");
  const texts = [...named, ...before.slice(-2).reverse()].slice(0, Math.max(2, named.length));
  const [best] = texts.toSorted((a, b) => spelt(b) - spelt(a));
  const name =
    best !== undefined && spelt(best) > 0.5 && (roles[best] !== "label" || spelt(best) > 1)
      ? best
      : having("name")[0];
  const label = texts.find(
    (column) => column !== name && (roles[column] || name === undefined || !headings[column]),
  );
  for (const column of named) roles[column] = "ignore";
  if (name !== undefined) roles[name] = "name";
  if (label !== undefined) roles[label] = "label";

  const values = having("value");
  const value =
    values.find((column) => namesBaseCase(headings[column])) ??
    values[0] ??
    having(undefined).find((column) => numeric(column) && column > (name ?? label ?? -1)) ??
    having("live")[0];
  for (const column of values) roles[column] = "ignore";
  if (value !== undefined) roles[value] = "value";
  const once = roles.map((role = "ignore", column) =>
    REPEATABLE.includes(role) || roles.indexOf(role) === column ? role : "ignore",
  );
  return { headings, roles: once, body };
}

/** Says which columns are left out, and where the choice of the base case is a guess. */
export function explainColumns(
  { headings, roles, body }: Columns,
  guessed: boolean,
  say: Say,
): void {
  const title = (column: number): string =>
    `${columnLetters(column)}${headings[column] ? ` (${quoted(headings[column])})` : ""}`;
  const left = roles.flatMap((role, column) =>
    role === "ignore" && body.some((row) => !isBlank(entryAt(row, column).text))
      ? title(column)
      : [],
  );
  if (left.length > 0) {
    say(
      `${left.length > 1 ? "Columns" : "Column"} ${left.join(", ")} ${left.length > 1 ? "are" : "is"} left out.`,
    );
  }
  const value = roles.indexOf("value");
  if (value < 0) return;
  const stated = roleOf(headings[value]);
  if (guessed && stated === "live") {
    say(
      `The values come from column ${title(value)}, which may hold a random draw.`,
      "Check that the PSA was switched off.",
    );
  } else if (
    guessed &&
    (stated !== "value" ||
      roles.some((role, at) => at !== value && role !== "live" && roleOf(headings[at]) === "value"))
  ) {
    say(
      `The base case is taken from column ${title(value)}.`,
      'If it is in another, head that one "Base case".',
    );
  }
  if (/(?<!\d ?)%/.test(headings[value])) {
    say(
      `Column ${title(value)} mentions %, but numbers are read as they stand: 12 is not 12%.`,
      "Write the sign in each entry.",
    );
  }
}

/** Gives a column a role, and takes it from any other that cannot share it. */
export function withRole(roles: readonly Role[], column: number, role: Role): Role[] {
  const freed = roles.map((other) =>
    other === role && !REPEATABLE.includes(role) ? "ignore" : other,
  );
  return Array.from({ length: Math.max(roles.length, column + 1) }, (_, at) =>
    at === column ? role : (freed[at] ?? "ignore"),
  );
}
