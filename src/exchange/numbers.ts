// Numbers as sheets show them: 1,250.50, 1.250,50 €, 1,70,000, 3.5%, (250).
import type { Diagnostic } from "../diagnostics/diagnostic";
import { type Entry, quoted, type Sheet } from "./sheet";

export type DecimalMark = "." | ",";

export interface NumberReader {
  readonly mark: DecimalMark;
  /** Set if some number could be read otherwise. Show it: the reading is then an assumption. */
  readonly doubt?: Diagnostic;
  /** Undefined for an empty entry, or one that is not a number. */
  read(entry: Entry): number | undefined;
}

const LONGEST = 80;
const PLAIN = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const MONEY = String.raw`(?:[A-Z]{0,3}\p{Sc}|Rs\.?|kr\.?|zł|Kč|USD|EUR|GBP|INR|CHF|CAD|AUD|NZD|SEK|NOK|DKK|JPY|CNY|BRL|ZAR|PLN|THB)`;
const DRESSED = new RegExp(
  String.raw`^([+-]?) ?(?:${MONEY} ?)?([+-]?)([\d.,](?:[\d.,' ]*[\d.])?)(?:[eE]([+-]?\d+))? ?(%|${MONEY}|/-)?$`,
  "u",
);
const BRACKETED = new RegExp(String.raw`^(?:${MONEY} ?)?\( ?([^()+-]+?) ?\) ?(%|${MONEY})?$`, "u");
const GROUPED = /^(?:[1-9]\d{0,2}(\D)\d{3}(?:\1\d{3})*|[1-9]\d?(\D)(?:\d\d\2)+\d{3})$/;
const NO_VALUE = /^(?:\p{Sc}? ?[-–—]+|\.|n\.?\/?a\.?|n\.?r\.?|nan|null|none|not applicable)?$/iu;

/** Empty, or a stand-in such as "-" or "n/a". */
export function isBlank(text: string): boolean {
  return NO_VALUE.test(text.replace(/\s+/g, " "));
}

/** With one kind of space, minus sign and apostrophe, and the raised point of some journals. */
export function plainCharacters(text: string): string {
  return text
    .normalize("NFKC")
    .replace(/\s+/g, " ")
    .replace(/[‐-―−]/g, "-")
    .replaceAll("’", "'")
    .replace(/(?<=\d)·(?=\d)/g, ".")
    .trim();
}

export function parseNumber(text: string, mark: DecimalMark): number | undefined {
  if (text.length > LONGEST || !/\p{Nd}/u.test(text)) return undefined;
  const value = mark === "." && PLAIN.test(text) ? Number(text) : undressed(text, mark);
  return Number.isFinite(value) ? value + 0 : undefined;
}

export function looksLikeNumber({ text, number }: Entry): boolean {
  return (number ?? parseNumber(text, ".") ?? parseNumber(text, ",")) !== undefined;
}

function undressed(shown: string, mark: DecimalMark): number {
  // Excel stores a number's superscript as a plain digit, and so would the normal form.
  if (/[\u00b2\u00b3\u00b9\u2070-\u2079]/.test(shown)) return NaN;
  const text = plainCharacters(shown).replace(/^'/, "").replace(BRACKETED, "-$1$2");
  const [, before, after, digits, exponent = "0", suffix] = DRESSED.exec(text) ?? [];
  if (digits === undefined || (before && after)) return NaN;
  const [whole, fraction = "", ...more] = digits.split(mark);
  if (more.length > 0 || /\D/.test(fraction) || (/\D/.test(whole) && !GROUPED.test(whole))) {
    return NaN;
  }
  // Moving the exponent keeps 3.5% exactly 0.035, which dividing would not.
  const power = Number(exponent) - (suffix === "%" ? 2 : 0);
  return Number(`${before}${after}${whole.replace(/\D/g, "")}.${fraction}e${power}`);
}

interface Sighting {
  readonly text: string;
  readonly row: number;
}

/** Settles the decimal mark from the whole sheet, unless the user has `chosen` it. */
export function numberReader(sheet: Sheet, chosen?: DecimalMark): NumberReader {
  const { points, commas, unclear } = sightings(sheet);
  const usual = sheet.delimiter === ";" ? "," : ".";
  const lead = points.length - commas.length;
  const mark = chosen ?? (lead === 0 ? usual : lead > 0 ? "." : ",");
  const other = mark === "." ? "," : ".";
  const read = ({ text, number }: Entry): number | undefined =>
    number ?? parseNumber(text, mark) ?? parseNumber(text, other);

  const [agreeing, stray] = mark === "." ? [points, commas] : [commas, points];
  // Where commas divide the columns, a point is decimal.
  const open = unclear.filter(({ text }) => sheet.delimiter !== "," || text.includes(","));
  const unsettled = chosen || (agreeing.length > 0 && stray.length === 0) ? [] : open;
  const [example] = [...unsettled, ...(chosen ? [] : stray)];
  if (!example) return { mark, read };
  const { text, row } = example;
  const reading = `${quoted(text)} is read as ${read({ text })}`;
  const doubt: Diagnostic = {
    code: "decimal-mark",
    line: row,
    message:
      stray.length > 0
        ? `The sheet has both decimal points and decimal commas. ${reading}.`
        : `${reading}, but could mean ${parseNumber(text, other)}: nothing in the sheet shows its decimal mark.`,
    remedy: "Check the numbers, and write them all one way, without thousands separators.",
  };
  return { mark, doubt, read };
}

function sightings({ rows }: Sheet): Record<"points" | "commas" | "unclear", Sighting[]> {
  const [points, commas, unclear]: Sighting[][] = [[], [], []];
  for (const { row, entries } of rows) {
    for (const entry of entries) {
      if (entry.number !== undefined || !/[.,]\d/.test(entry.text)) continue;
      for (const text of figuresIn(entry)) {
        const [point, comma] = [parseNumber(text, "."), parseNumber(text, ",")];
        if (point === comma) continue;
        (comma === undefined ? points : point === undefined ? commas : unclear).push({ text, row });
      }
    }
  }
  return { points, commas, unclear };
}

/** The number, or those of an estimate with its interval. Prose says nothing about the mark. */
function figuresIn(entry: Entry): string[] {
  if (looksLikeNumber(entry)) return [entry.text];
  if (entry.text.length > LONGEST || /\p{L}/u.test(entry.text.replace(/\b(to|CI|SE)\b/gi, ""))) {
    return [];
  }
  const figures = entry.text.match(/\d[\d.,]*\d/g) ?? [];
  return figures.length > 1 ? figures : [];
}
