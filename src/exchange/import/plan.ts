// An import worked out in full, so that it can be shown before it is made.
import { type Diagnostic, placeOf } from "../../diagnostics/diagnostic";
import { cellNamed, compileModel } from "../../engine/compiled-model";
import { fold } from "../../formula/names";
import { parseFormula } from "../../formula/parse";
import { type Change, diffModels } from "../../model/diff";
import { checked } from "../../model/edit";
import { plainNumber } from "../../model/named-call";
import type { Model } from "../../model/types";
import { isBlank, numberReader } from "../numbers";
import { columnsOf, explainColumns } from "./columns";
import { isDistribution } from "./distribution-column";
import { draftOf } from "./drafts";
import { gridCell, gridName } from "./grid-cell";
import { mergeWithLiterals } from "./literals";
import { type Note, type Notebook, notebook } from "./notes";
import type { Part, Reading } from "./readings";
import { resolver } from "./references";
import { namesOf, parameterRows } from "./rows";
import { withSharesGrouped } from "./shares";
import { requireImportable } from "./size";

export interface Plan {
  /** The model that was given, if nothing changes. */
  readonly model: Model;
  /** Every cell that the sheets name, changed or not. */
  readonly cells: readonly string[];
  readonly changes: readonly Change[];
  readonly notes: readonly Note[];
}

interface Origin {
  readonly name: string;
  readonly book: Notebook;
  readonly row?: number;
}

export function planImport(readings: readonly Reading[], original: Model): Plan {
  const parts = readings
    .filter(({ kind }) => kind !== undefined)
    .map((reading): Part => {
      requireImportable(reading);
      const [book, numbers] = [
        notebook(reading.sheet.name),
        numberReader(reading.sheet, reading.mark),
      ];
      book.add(...reading.sheet.warnings, numbers.doubt);
      return { ...reading, book, numbers };
    });
  const parameters = withParameters(
    original,
    parts.filter(({ kind }) => kind === "parameters"),
  );
  let { model } = parameters;
  const origins = [...parameters.origins];
  for (const part of parts.filter(({ kind }) => kind !== "parameters")) {
    const name = gridName(part, model);
    const cell = gridCell(part, name, model.cells.get(name));
    if (!cell) continue;
    model = { ...model, cells: new Map(model.cells).set(name, cell) };
    origins.push({ name, book: part.book });
  }
  const changes = diffModels(original, checked(model, original));
  const cells = noteFaults(model, original, origins);
  const notes = parts.flatMap(({ book }) => book.notes());
  return { model: changes.length > 0 ? model : original, cells, changes, notes };
}

function withParameters(model: Model, parts: readonly Part[]): { model: Model; origins: Origin[] } {
  if (parts.length === 0) return { model, origins: [] };
  const rows = parts.flatMap(({ sheet, roles, book }) => {
    const guessed = columnsOf(sheet);
    const columns = { ...guessed, roles: roles ?? guessed.roles };
    explainColumns(columns, !roles, book.at(columns.headerRow));
    return parameterRows(sheet, columns, book);
  });
  const names = namesOf(rows, model);
  const known = new Map(
    [...model.cells].map(([name, cell]) => [fold(name), plainNumber(cell.formula) !== undefined]),
  );
  rows.forEach(({ entry }, at) => {
    const certain =
      isBlank(entry("distribution").text) || /^fixed/i.test(entry("distribution").text);
    known.set(
      fold(names[at]),
      certain &&
        entry("value").formula === undefined &&
        !isDistribution(model.cells.get(names[at])?.formula),
    );
  });
  const imported = new Map(
    rows.flatMap(({ places }, at) => places.map((place) => [place, names[at]] as const)),
  );
  const dropDowns = new Set(
    [...model.cells].flatMap(([name, { options }]) => (options ? fold(name) : [])),
  );
  const sheets = parts.map(({ sheet }) => sheet);
  const contexts = new Map(
    parts.map(({ sheet, numbers }) => [
      sheet,
      { numbers, known, dropDowns, resolve: resolver(sheet, sheets, imported, model) },
    ]),
  );
  const drafts = withSharesGrouped(
    rows.flatMap((row, at) => draftOf(names[at], row, contexts.get(row.sheet)!) ?? []),
  );
  const merged = mergeWithLiterals(model, drafts);
  const origins = drafts.map(({ name, from: { book, row } }) => ({
    name: merged.owners.get(fold(name)) ?? name,
    book,
    row,
  }));
  return { model: merged.model, origins };
}

/** Names, at its row, each fault of a cell that the import adds or changes. Gives all the cells' names. */
function noteFaults(model: Model, original: Model, origins: readonly Origin[]): string[] {
  const compiled = compileModel(model);
  const seen = new Set<string>();
  for (const { name, book, row } of origins) {
    const { expression } = parseFormula(name);
    const key = fold(expression?.type === "reference" ? expression.cell.name : name);
    if (!compiled.compiled.has(key)) continue;
    const cell = cellNamed(compiled, key);
    const isNew =
      !seen.has(cell.name) && model.cells.get(cell.name) !== original.cells.get(cell.name);
    seen.add(cell.name);
    const placed = (fault: Diagnostic): Diagnostic => ({
      code: fault.code,
      line: row,
      message: `In ${placeOf(fault) || cell.name}: ${fault.message}`,
      remedy: fault.remedy,
    });
    if (isNew) book.add(...[...cell.errors.slice(0, 5), ...cell.warnings.slice(0, 5)].map(placed));
  }
  return [...seen];
}
