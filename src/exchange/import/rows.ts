// Sorts the rows of a parameter sheet into parameters, section headings and the rest, and names them.
import { findName, fold, isName, isReserved } from "../../formula/names";
import { parseFormula } from "../../formula/parse";
import { freeName } from "../../model/naming";
import type { Model } from "../../model/types";
import { isBlank, looksLikeNumber } from "../numbers";
import { EMPTY_ENTRY, type Entry, entryAt, isFilled, quoted, type Row, type Sheet } from "../sheet";
import { type Columns, columnsAt, explainColumns } from "./columns";
import { isMostlyHeadings } from "./header";
import type { Notebook } from "./notes";
import { definedNamesByPlace, placeKey } from "./references";
import { type Role, roleOf } from "./roles";

export interface ParameterRow {
  readonly sheet: Sheet;
  readonly book: Notebook;
  readonly row: number;
  readonly section?: string;
  readonly label?: string;
  /** The sheet's own name for it, if it has one. */
  readonly given?: string;
  /** Where its value stands, live or not: a formula that reads any of these reads the cell. */
  readonly places: readonly string[];
  /** The entries in the columns of a role, without the empty ones. */
  all(role: Role): Entry[];
  entry(role: Role): Entry;
}

const LONGEST_DERIVED = 40;
const FIGURES: readonly Role[] = ["value", "live", "alpha", "events", "low", "range"];

const hasSpaces = (name: string): boolean => /\s/.test(name.replace(/\[.*\]$/, ""));

export function parameterRows(sheet: Sheet, first: Columns, book: Notebook): ParameterRow[] {
  const defined = definedNamesByPlace(sheet.definedNames);
  const found: ParameterRow[] = [];
  const typedNames = first.body
    .filter(({ entries }) => entries.filter(isFilled).length > 1)
    .map((line) => entryAt(line, first.roles.indexOf("name")).text);
  const describes = typedNames.filter(hasSpaces).length > typedNames.length / 4;
  let { roles } = first;
  let section: string | undefined;
  /** A heading that no parameter has followed yet. */
  let pending: Row | undefined;
  const dropPending = (): void => {
    if (pending) book.at(pending.row)(`${quoted(section!)} has no value, and is left out.`);
  };
  let headerEnd = first.headerRow ?? 0;
  for (const { row, entries } of sheet.rows) {
    if (row < headerEnd - 1 && entries.some(looksLikeNumber)) {
      book.tally(row, "This row is above the headings, and is left out.");
    }
  }

  first.body.forEach((line, index) => {
    const { row } = line;
    if (row <= headerEnd) return;
    const texts = line.entries.filter(isFilled).map(({ text }) => text);
    const own = roles;
    const all = (role: Role): Entry[] =>
      own
        .flatMap((other, column) => (other === role ? entryAt(line, column) : []))
        .filter(isFilled);
    const entry = (role: Role): Entry => all(role)[0] ?? EMPTY_ENTRY;

    if (isMostlyHeadings(line) && line.entries.some(({ text }) => roleOf(text) === "value")) {
      const next = columnsAt(first.body.slice(index), 0);
      headerEnd = next.headerRow!;
      const same = next.headings.every(
        (text, at) => at === 0 || text === (first.headings[at] ?? ""),
      );
      roles = same ? first.roles : next.roles;
      if (!same) {
        book.at(row)("This row has new headings, which the rows below it follow.");
        explainColumns(next, true, book.at(row));
      }
      if (roleOf(texts[0]) === undefined) section = texts[0];
      return;
    }
    const hasFigure =
      FIGURES.some((role) => all(role).some((one) => one.formula ?? !isBlank(one.text))) ||
      entry("distribution").text.includes("(");
    const isCode = /^[^\s]+_[^\s]+$/.test(texts[0]);
    const alone = texts.length === 1 && !line.entries.some(looksLikeNumber) && texts[0] !== "";
    if (alone && !isCode) {
      dropPending();
      [section, pending] = [texts[0].replace(/\s+/g, " "), line];
      return;
    }
    if (!hasFigure)
      return book.at(row)(
        `${quoted(entry("name").text || texts[0])} has no value, and is left out.`,
      );

    const places = own.flatMap((role, column) =>
      role === "value" || role === "live" ? placeKey(sheet.name, row, column) : [],
    );
    const typed = entry("name").text;
    // A lone word such as Age is a name among names, and a description among descriptions.
    const isWord = /^\p{Lu}\p{Ll}+$/u.test(typed);
    const isProse = hasSpaces(typed) || (isWord && describes);
    const definedName = places.map((place) => defined.get(place)).find(Boolean);
    const fromProse = typed && entry("label").text ? nameFrom(typed) : undefined;
    const given = isProse || typed === "" ? (definedName ?? fromProse) : typed;
    const label = entry("label").text || (given === typed ? "" : typed) || undefined;
    if (given === undefined && label === undefined) {
      return book.tally(row, "This row has no name or description, and is left out.");
    }
    if (/^(sub-?)?totals?:?$/i.test(given ?? label!) && entry("value").formula === undefined) {
      return book.at(row)(
        "This row is a total, and is left out.",
        "To import it, give it a fuller name.",
      );
    }
    // Among descriptions, a heading looks just like a parameter whose value is missing.
    if (pending && (given === undefined || /^\p{Ll}\S*$/u.test(section!)))
      book.tally(pending.row, "This row has no value, and is read as a section heading.");
    pending = undefined;
    section = entry("section").text || section;
    found.push({
      sheet,
      book,
      row,
      section,
      label,
      given,
      places,
      all,
      entry,
    });
  });
  dropPending();
  return found;
}

/** A name made of a description: "Cost of admission (£)" gives cost_of_admission. */
export function nameFrom(description: string): string {
  const words = fold(description).match(/[\p{L}\p{M}\p{Nd}]+/gu) ?? ["cell"];
  const name = words.reduce((text, word) =>
    text.length < LONGEST_DERIVED ? `${text}_${word}` : text,
  );
  return freeName(name.slice(0, 2 * LONGEST_DERIVED), []);
}

/**
 * Each row's name. It may be a part of a cell, as in `cost[drug]`. A description finds the cell
 * that has it as its label, so that importing a sheet again updates the same cells.
 */
export function namesOf(rows: readonly ParameterRow[], model: Model): string[] {
  const taken = new Map<string, number>();
  const names = new Array<string>(rows.length);
  const labelKey = (label = "", section = ""): string => fold(`${section}\n${label}`);
  const labelled = new Map(
    [...model.cells].map(([name, cell]) => [labelKey(cell.label, cell.section), name]),
  );
  const free = (name: string): string =>
    taken.has(fold(name)) ? freeName(name, [...taken.keys(), ...model.cells.keys()]) : name;

  rows.forEach(({ given, row, book }, at) => {
    if (given === undefined) return;
    const fit = isPart(given, model) || (isName(given) && !isReserved(given) && given.length < 160);
    const wanted = fit ? given : freeName(given.slice(0, 2 * LONGEST_DERIVED), []);
    const name = (names[at] = free(wanted));
    if (name !== wanted) {
      book.at(row)(
        `Row ${taken.get(fold(wanted))} already has the name ${wanted}, so this is ${name}.`,
        "Check which is meant.",
      );
    } else if (name !== given)
      book.at(row)(`${quoted(given)} cannot be a name, so this is ${name}.`);
    taken.set(fold(name), row);
  });
  rows.forEach(({ given, label = "", section, row, book }, at) => {
    if (given !== undefined) return;
    const derived = nameFrom(label);
    const choices = [
      labelled.get(labelKey(label, section)),
      derived,
      section && nameFrom(`${section} ${label}`),
    ];
    names[at] = choices.find((name) => name && !taken.has(fold(name))) ?? free(derived);
    taken.set(fold(names[at]), row);
    book.tally(row, "The name is made from the description.");
  });
  return names;
}

/** `cost[drug]` always is; `a.b` only if the model has a cell `a`, since R's names have dots. */
function isPart(name: string, { cells }: Model): boolean {
  const { expression } = parseFormula(name);
  if (expression?.type !== "reference" || isReserved(expression.cell.name)) return false;
  if (!expression.part) return expression.strategy !== undefined;
  const cell = cells.get(findName(expression.cell.name, cells.keys()) ?? "");
  return !!cell && (cell.formula === undefined || /^\s*=?\s*DIRICHLET/i.test(cell.formula));
}
