// Which column of a parameter sheet has which role.
import { isName } from "../../formula/names";
import { isBlank } from "../numbers";
import {
  columnLetters,
  entryAt,
  filledColumns,
  quoted,
  type Row,
  type Sheet,
  widthOf,
} from "../sheet";
import { filled, headerAt, headerIndex, startsWithFigure } from "./header";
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

export function columnsOf(sheet: Sheet): Columns {
  const at = headerIndex(sheet);
  return at < 0 ? underHeadings([], sheet.rows) : columnsAt(sheet.rows, at);
}

export function columnsAt(rows: readonly Row[], at: number): Columns {
  const { row, headings, body } = headerAt(rows, at);
  return { ...underHeadings(headings, body), headerRow: row };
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
  const left = filledColumns(body, ({ text }) => !isBlank(text))
    .filter((column) => roles[column] === "ignore")
    .map(title);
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
