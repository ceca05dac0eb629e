// What each row of a parameter sheet asks for, before it meets the model.
import { fold } from "../../formula/names";
import { parseFormula } from "../../formula/parse";
import { inQuotes } from "../../formula/tokens";
import { namesRead } from "../../model/references";
import type { Cell, Formula } from "../../model/types";
import { isBlank, type NumberReader } from "../numbers";
import { type Entry, quoted } from "../sheet";
import { RANDOM } from "./columns";
import { withUncertainty } from "./distribution-column";
import { estimateIn } from "./estimate";
import { type Resolve, translate } from "./excel-formula";
import { figuresOf } from "./figures";
import type { Say } from "./notes";
import type { ParameterRow } from "./rows";
import { familyOf } from "./uncertainty";

export interface Draft {
  readonly name: string;
  readonly from: ParameterRow;
  readonly formula: Formula;
  /** The base case, as the sheet shows it. */
  readonly value?: number;
  /**
   * `value`: a number and no word on uncertainty. `fixed`: a number said to be certain.
   * `built`: a distribution from columns. `written`: a formula given as text.
   * `carried`: one of Excel's. `text`: words. `share`: one part of a Dirichlet.
   */
  readonly kind: "value" | "fixed" | "built" | "written" | "carried" | "text" | "share";
  /** Why an Excel formula was not carried over. */
  readonly obstacle?: string;
  /** Of a share. */
  readonly count?: number;
  readonly details: Omit<Cell, "formula">;
}

export interface Context {
  readonly numbers: NumberReader;
  readonly resolve: Resolve;
  /** By folded name: whether a cell that formulas may read is a plain number. */
  readonly known: ReadonlyMap<string, boolean>;
  readonly dropDowns: ReadonlySet<string>;
}

export type Content = Omit<Draft, "name" | "from" | "details">;

export function textFormula(text: string): Formula {
  return `=${inQuotes(text)}`;
}

export function draftOf(name: string, from: ParameterRow, context: Context): Draft | undefined {
  const say = from.book.at(from.row);
  const entry = valueEntry(from, say);
  if (entry.shownAs === "date")
    return void say(`${name} holds a date, and is left out.`, "Format it as a number.");
  const estimate = estimateIn(entry, context.numbers);
  const isFormula = (text: string): boolean => isWritten(text, context);
  const figures = figuresOf(from, estimate, context.numbers, isFormula);
  const plain = context.dropDowns.has(fold(name))
    ? ({ formula: entry.text, value: figures.value, kind: "text" } as const)
    : plainContent(entry, figures.value, context);
  const { content, used } = withUncertainty(plain, figures, from, context);
  if (!content) {
    const why =
      entry.formula !== undefined && entry.text === ""
        ? "has a formula with no saved result"
        : isBlank(entry.text)
          ? "has no value"
          : `holds ${quoted(entry.text)}, which is not a number`;
    return void say(`${name} ${why}, and is left out.`, "Give it a plain number.");
  }
  if (from.entry("unit").text === "%" && Math.abs(figures.value ?? 0) > 1) {
    say(
      `The unit is %, but the number is read as it stands: ${figures.value}.`,
      "For a percentage, write the sign in the entry.",
    );
  }
  const ends = [figures.range, figures.interval].find((one) => one && one !== used);
  const [low, high] = ends ?? (used ? [] : [figures.low, figures.high]);
  const text = (role: "unit" | "source" | "note"): string | undefined =>
    from
      .all(role)
      .map((one) => one.text)
      .filter((one) => !isBlank(one))
      .join("; ") || undefined;
  const details = {
    ...{ label: from.label === name ? undefined : from.label, unit: text("unit") },
    ...{ source: text("source"), note: text("note"), section: from.section },
    low: low?.toString() ?? [from.entry("low").text].find(isFormula),
    high: high?.toString() ?? [from.entry("high").text].find(isFormula),
  };
  const given = Object.entries(details).filter(([, value]) => value !== undefined);
  return { name, from, ...content, details: Object.fromEntries(given) };
}

/** A calculated row often has only its live column filled. */
function valueEntry({ entry }: ParameterRow, say: Say): Entry {
  const [base, live] = [entry("value"), entry("live")];
  if (base.formula !== undefined || !isBlank(base.text)) return base;
  const family = entry("distribution").text;
  if ((!isBlank(family) && familyOf(family) !== "FIXED") || RANDOM.test(live.formula ?? ""))
    return base;
  if (live.formula === undefined && !isBlank(live.text)) {
    say(
      "The base case is empty, so the live value is used.",
      "Check that it is not a random draw.",
    );
  }
  return live;
}

function plainContent(
  entry: Entry,
  value: number | undefined,
  context: Context,
): Content | undefined {
  const translation =
    entry.formula === undefined ? undefined : translate(entry.formula, context.resolve);
  if (translation && "formula" in translation) return { ...translation, value, kind: "carried" };
  const obstacle = translation && `=${entry.formula} ${translation.obstacle}`;
  if (value !== undefined) return { formula: String(value), value, kind: "value", obstacle };
  const { text } = entry;
  if (isBlank(text) || text.startsWith("#")) return undefined;
  if (isWritten(text, context)) return { formula: text, kind: "written" };
  return /^\p{L}[^\d=]*$/u.test(text) || /^\p{L}[\p{L}\d_]*$/u.test(text)
    ? { formula: text, kind: "text" }
    : undefined;
}

/** Whether text is one of our formulas. Without an "=" or a name, 0.5-0.7 and 1/2/2024 would be. */
function isWritten(text: string, { known, numbers }: Context): boolean {
  if (!/^=|\p{L}/u.test(text) || numbers.read({ text }) !== undefined) return false;
  return !parseFormula(text).error && namesRead(text).every((name) => known.has(fold(name)));
}
