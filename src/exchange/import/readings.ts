// How each sheet is to be read: first guessed, then corrected by the user.
import type { Diagnostic } from "../../diagnostics/diagnostic";
import { LIMITS } from "../../diagnostics/limits";
import { looksLikeNumber, type DecimalMark, type NumberReader } from "../numbers";
import { filledColumns, type Sheet } from "../sheet";
import { columnsOf } from "./columns";
import { findMatrix } from "./grids";
import type { Notebook } from "./notes";
import { type Role, roleOf } from "./roles";

export const SHEET_KINDS = ["parameters", "table", "matrix"] as const;

export type SheetKind = (typeof SHEET_KINDS)[number];

export interface Reading {
  readonly sheet: Sheet;
  /** Undefined for a sheet that is left out. */
  readonly kind?: SheetKind;
  /** A role for each column, where the user has chosen them. */
  readonly roles?: readonly Role[];
  readonly mark?: DecimalMark;
  /** Of the cell that a table or matrix becomes. */
  readonly name?: string;
  /** Why the sheet cannot be imported, if only its start has been kept. */
  readonly excess?: Diagnostic;
}

/** A sheet as it is being read. */
export interface Part extends Reading {
  readonly book: Notebook;
  readonly numbers: NumberReader;
}

const UNCERTAINTY: readonly Role[] = ["distribution", "se", "interval", "lower", "alpha"];

export function kindOf(sheet: Sheet): SheetKind {
  // Too long for parameters or a matrix, and slow to look through.
  if (sheet.rows.length > 2 * LIMITS.cells) return "table";
  if (findMatrix(sheet)) return "matrix";
  const { roles, body } = columnsOf(sheet);
  if (!roles.includes("name") && !roles.includes("label")) return "table";
  if (headedRoles(sheet).length >= 2) return "parameters";
  return filledColumns(body, looksLikeNumber).length > 1 ? "table" : "parameters";
}

/** The roles that the sheet's headings state, as opposed to those guessed from its entries. */
function headedRoles(sheet: Sheet): Role[] {
  const { roles, headings } = columnsOf(sheet);
  return roles.filter(
    (role, column) => role !== "ignore" && roleOf(headings[column]) !== undefined,
  );
}

/** Whether a pasted range says by its headings that it is more than names and formulas. */
export function hasHeadings(sheet: Sheet): boolean {
  if (sheet.rows.length < 2) return false;
  if (findMatrix(sheet) || headedRoles(sheet).length >= 2) return true;
  const [first, ...others] = sheet.rows;
  const allWords =
    first.entries.length > 1 && first.entries.every((entry) => /^\p{L}/u.test(entry.text));
  return allWords && others.every(({ entries }) => entries.every(looksLikeNumber));
}

/** Reads the likeliest parameter sheet of a workbook, and any other that states distributions. */
export function guessReadings(sheets: readonly Sheet[]): Reading[] {
  const judged = sheets.map((sheet) => {
    const kind = kindOf(sheet);
    const roles = kind === "parameters" ? headedRoles(sheet) : [];
    const uncertain = roles.some((role) => UNCERTAINTY.includes(role));
    const named = /input|param/i.test(sheet.name) ? 2 : 0;
    const score = roles.length + named + (uncertain ? 5 : 0) - (sheet.hidden ? 20 : 0);
    return { sheet, kind, score, alike: roles.includes("distribution") && roles.includes("value") };
  });
  const [best] = judged.toSorted((a, b) => b.score - a.score);
  return judged.map(({ sheet, kind, alike }) =>
    sheet === best.sheet || (alike && !sheet.hidden) ? { sheet, kind } : { sheet },
  );
}
