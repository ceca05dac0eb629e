// What each row of a parameter sheet asks for, before it meets the model.
import { distributionCall } from "../../cells/distributions/statement";
import { fold } from "../../formula/names";
import { parseFormula } from "../../formula/parse";
import { namesRead } from "../../model/references";
import type { Cell, Formula } from "../../model/types";
import { isBlank, type NumberReader } from "../numbers";
import { type Entry, quoted } from "../sheet";
import { RANDOM } from "./columns";
import { endsIn, estimateIn } from "./estimate";
import { type Resolve, translate } from "./excel-formula";
import { figuresOf, type RowFigures } from "./figures";
import type { Say } from "./notes";
import type { ParameterRow } from "./rows";
import { distributionFrom, familyOf } from "./uncertainty";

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
}

type Content = Omit<Draft, "name" | "from" | "details">;

export function textFormula(text: string): Formula {
  return `="${text.replaceAll('"', '""')}"`;
}

export function isDistribution(formula: Formula | undefined): boolean {
  const { expression } = parseFormula(formula ?? "");
  return expression !== undefined && distributionCall(expression) !== undefined;
}

export function draftOf(name: string, from: ParameterRow, context: Context): Draft | undefined {
  const say = from.book.at(from.row);
  const entry = valueEntry(from, say);
  if (entry.shownAs === "date")
    return void say(`${name} holds a date, and is left out.`, "Format it as a number.");
  const estimate = estimateIn(entry, context.numbers);
  const figures = figuresOf(from, estimate, context.numbers);
  const plain = plainContent(entry, figures.value, context);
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
    ...{ low: low?.toString(), high: high?.toString() },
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
  { resolve, known }: Context,
): Content | undefined {
  const translation = entry.formula === undefined ? undefined : translate(entry.formula, resolve);
  if (translation && "formula" in translation) return { ...translation, value, kind: "carried" };
  const obstacle = translation && `=${entry.formula} ${translation.obstacle}`;
  if (value !== undefined) return { formula: String(value), value, kind: "value", obstacle };
  const { text } = entry;
  if (isBlank(text) || text.startsWith("#")) return undefined;
  // Without an "=" or a name, 0.5-0.7 and 1/2/2024 would be sums.
  const isFormula =
    /^=|\p{L}/u.test(text) &&
    !parseFormula(text).error &&
    namesRead(text).every((name) => known.has(fold(name)));
  if (isFormula) return { formula: text, kind: "written" };
  return /^\p{L}[^\d=]*$/u.test(text) || /^\p{L}[\p{L}\d_]*$/u.test(text)
    ? { formula: text, kind: "text" }
    : undefined;
}

function withUncertainty(
  plain: Content | undefined,
  figures: RowFigures,
  { entry, all, book, row }: ParameterRow,
  { numbers, known }: Context,
): { content?: Content; used?: RowFigures["range"] } {
  const say = book.at(row);
  const { value } = figures;
  const { text } = entry("distribution");
  if (/^[^(]*\([^=]*=|RAND\(\)/i.test(text) && isDistribution(text)) {
    return { content: { formula: text, value, kind: "written" } };
  }
  const [, word = text, inside] = /^([^(]+)(\(.*\d.*\))$/.exec(text.slice(0, 200)) ?? [];
  const drawn = [entry("value"), ...all("live")]
    .map(({ formula = "" }) => formula)
    .find((one) => RANDOM.test(one));
  const sampled = /\b(BETA|GAMMA|LOGNORM|NORM)\.?INV/i.exec(
    drawn?.includes("EXP(") ? "" : (drawn ?? ""),
  )?.[1];
  const family = isBlank(text) ? familyOf(sampled ?? "") : familyOf(word.replace(/\(.*/s, ""));
  const fixed = (why: string, remedy: string): { content?: Content } => {
    if (plain) book.tally(row, `${why}, so the value is imported as fixed.`, remedy);
    return { content: plain };
  };
  if (family === "FIXED")
    return { content: plain?.kind === "value" ? { ...plain, kind: "fixed" } : plain };
  if (family === undefined) {
    const choose =
      "Name one of beta, gamma, log-normal, normal, uniform, triangular, PERT or Dirichlet.";
    if (!isBlank(text)) return fixed(`The distribution ${quoted(text)} is not known`, choose);
    const uncertain = [
      figures.se || undefined,
      figures.logSe,
      figures.alpha,
      figures.interval,
      drawn,
    ];
    return uncertain.some((one) => one !== undefined)
      ? fixed("There is uncertainty but no distribution", choose)
      : { content: plain };
  }
  if (isBlank(text))
    book.tally(row, "The distribution is taken from the formula that draws the live value.");
  if (family === "DIRICHLET") {
    const count = figures.alpha ?? figures.events ?? (figures.n && value && figures.n * value);
    return plain && value !== undefined && count !== undefined
      ? { content: { ...plain, kind: "share", count } }
      : fixed("The Dirichlet share has no count", "Give its count under Alpha.");
  }
  const pair = inside === undefined ? undefined : endsIn({ text: inside }, numbers);
  // A centre that read an uncertain cell would be drawn twice over.
  const carried =
    plain?.kind === "carried" && namesRead(plain.formula).every((name) => known.get(fold(name)));
  const centre = carried ? plain.formula : undefined;
  const stated = distributionFrom(
    family,
    { ...figures, centre, ...(pair && { alpha: pair[0], beta: pair[1] }) },
    say,
  );
  if (!stated || (!plain && !isBlank(entry("value").text))) {
    return fixed(
      `The ${family.toLowerCase()} distribution has no usable SE, interval or parameters`,
      "Add them.",
    );
  }
  if (stated.used && stated.used === figures.range) {
    book.tally(row, "The low and high values are read as the distribution's 95% interval.");
  }
  const obstacle =
    plain?.kind === "carried" && !carried
      ? `=${entry("value").formula} is the centre of a distribution`
      : plain?.obstacle;
  return {
    content: { formula: stated.formula, value, kind: "built", obstacle },
    used: stated.used,
  };
}
