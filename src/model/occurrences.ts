// Every place where a model names a cell, a strategy or a part of a cell. Renaming, removing and
// listing uses are the same search with a different replacement.
import { cellOf, type Path } from "../diagnostics/diagnostic";
import { findName, fold, isName } from "../formula/names";
import { parseFormula } from "../formula/parse";
import { descendantsOf, type Expression } from "../formula/syntax";
import { inQuotes, tokenize } from "../formula/tokens";
import { getIn } from "./edit";
import { type Mention, respell, soleName } from "./mentions";
import { MODEL } from "./schema";
import type { Role } from "./shapes";
import { localNames } from "./simulation";
import type { Cell, Formula, Model } from "./types";
import { formulasIn, rewrite } from "./values";

export type Target =
  | { readonly role: "cell" | "strategy"; readonly name: string }
  | { readonly role: "part"; readonly name: string; readonly cell: string };

export interface Replacer {
  /** The new name where a formula has the old one. Undefined leaves it. */
  readonly inFormula: (path: Path) => string | undefined;
  /** The new name where a key or a list has the old one. Undefined removes that entry. */
  readonly asKey: (path: Path, name: string, role: Role) => string | undefined;
}

export const DEFAULT_KEY = "default";
const PART_ROLES: readonly Role[] = ["state", "column", "part", "payoff", "outcome"];
const LOOKUPS = ["LOOKUP", "VLOOKUP", "XLOOKUP", "MATCH"];

const same = (a: string | undefined, b: string): boolean => a !== undefined && fold(a) === fold(b);

export function replaceOccurrences(model: Model, target: Target, replacer: Replacer): Model {
  const columns = target.role === "strategy" ? strategyColumns(model) : new Set<string>();
  const folded = fold(target.name);
  return rewrite(MODEL, model, {
    name: (name, role, path) =>
      fold(name) === folded && isKeyOf(model, target, role, path)
        ? replacer.asKey(path, name, role)
        : name,
    formula: (formula, path) => {
      // Most formulas need not be split into tokens at all.
      if (isName(folded) && /^[ -~]*$/.test(formula) && !fold(formula).includes(folded)) {
        return formula;
      }
      if (isBareOption(model, path, formula)) return formula;
      if (columns.has(columnAt(model, path))) {
        const edited = replaceText(formula, target.name, () => replacer.inFormula(path));
        if (edited !== formula) return edited;
      }
      const own = localNamesAt(model, path);
      const edited = respell(formula, (mention) => {
        if (mention.role === "cell" && own.has(fold(mention.name))) return undefined;
        const name = isMentionOf(target, mention, path) ? replacer.inFormula(path) : undefined;
        return name !== undefined && (mention.quoted || !isName(name)) ? inQuotes(name) : name;
      });
      return isBareOption(model, path, edited) ? `=${edited}` : edited;
    },
  });
}

function cellPathOf(path: Path): Path {
  return path.slice(0, path[0] === "scenarios" ? 4 : 2);
}

/** The names that hide cells in the formula at a path: those of the simulation that it is in. */
export function localNamesAt(model: Model, path: Path): Set<string> {
  const cellPath = cellPathOf(path);
  const inside = path[cellPath.length] === "simulation";
  return localNames(inside ? (getIn(model, cellPath) as Cell).simulation : undefined);
}

function isKeyOf(model: Model, target: Target, role: Role, path: Path): boolean {
  if (target.role !== "part") {
    const isDefault = path.at(-2) === "by_strategy" && same(target.name, DEFAULT_KEY);
    return role === target.role && !(role === "strategy" && isDefault);
  }
  if (!PART_ROLES.includes(role)) return false;
  const { outcome } = getIn(model, cellPathOf(path)) as Cell;
  return same(outcome ? soleName(outcome.of) : cellOf(path), target.cell);
}

function isMentionOf(target: Target, { role, name, owner }: Mention, path: Path): boolean {
  if (!same(name, target.name)) return false;
  if (target.role !== "part") return role === target.role;
  if (role === "label") return owner === "DIRICHLET" && same(cellOf(path), target.cell);
  return role === "part" && same(owner, target.cell);
}

/** In a drop-down, an option typed bare is text, even if a cell has that name. */
function isBareOption(model: Model, path: Path, formula: Formula): boolean {
  const name = cellOf(path);
  const cellPath = cellPathOf(path);
  const kind = path[cellPath.length];
  if (name === undefined || (kind !== "formula" && kind !== "by_strategy")) return false;
  const options =
    getIn(model, [...cellPath, "options"]) ?? getIn(model, ["cells", name, "options"]) ?? [];
  return findName(formula.trim(), options as string[]) !== undefined;
}

/** The table columns in which some formula looks up `strategy`: their text names strategies. */
function strategyColumns(model: Model): Set<string> {
  const calls = formulasIn(MODEL, model)
    .filter(({ formula }) => /strategy/i.test(formula))
    .flatMap(({ formula }) => parseFormula(formula).expression ?? [])
    .flatMap(descendantsOf);
  return new Set(calls.flatMap((call) => searchedColumn(model, call) ?? []));
}

function searchedColumn(model: Model, call: Expression): string | undefined {
  if (call.type !== "call" || !LOOKUPS.includes(call.callee.name)) return undefined;
  const [sought, within] = call.args.map(({ value }) => value);
  if (sought?.type !== "reference" || within?.type !== "reference") return undefined;
  if (!same(sought.cell.name, "strategy")) return undefined;
  const table = within.cell.name;
  const column = within.part?.name ?? getIn(model, ["cells", table, "table", "columns", 0]);
  return fold(`${table}.${column}`);
}

function columnAt(model: Model, path: Path): string {
  if (path.at(-4) !== "table" || path.at(-3) !== "rows") return "";
  const column = getIn(model, [...path.slice(0, -3), "columns", path[path.length - 1]]);
  return fold(`${cellOf(path)}.${column}`);
}

/** Replaces a formula that is nothing but the given text. */
function replaceText(formula: Formula, text: string, next: () => string | undefined): Formula {
  const [token, ...others] = tokenize(formula).filter(({ value }, at) => at > 0 || value !== "=");
  const name =
    token?.type === "text" && others.length === 0 && same(token.value, text) ? next() : undefined;
  if (name === undefined) return formula;
  return formula.slice(0, token.from) + inQuotes(name) + formula.slice(token.to);
}
