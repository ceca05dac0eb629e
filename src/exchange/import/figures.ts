// The numbers in one row of a parameter sheet.
import { isBlank, type NumberReader } from "../numbers";
import { type Entry, quoted } from "../sheet";
import { type Ends, endsIn, type Estimate } from "./estimate";
import { type Role, ROLES } from "./roles";
import type { ParameterRow } from "./rows";
import type { Figures } from "./uncertainty";

export interface RowFigures extends Figures {
  /** Each may stand alone as an end of the one-way range. */
  readonly low?: number;
  readonly high?: number;
}

const isPercent = ({ text, shownAs }: Entry): boolean =>
  shownAs === "percent" || text.includes("%");

export function figuresOf(
  { entry, book, row }: ParameterRow,
  estimate: Estimate | undefined,
  numbers: NumberReader,
  isFormula: (text: string) => boolean,
): RowFigures {
  const say = book.at(row);
  function read<T>(role: Role, reader: (entry: Entry) => T | undefined): T | undefined {
    const one = entry(role);
    const isEnd = role === "low" || role === "high";
    if (isBlank(one.text) || (isEnd && isFormula(one.text))) return undefined;
    const found = one.shownAs === "date" ? undefined : reader(one);
    if (found === undefined) {
      const what = one.shownAs === "date" ? "A date" : quoted(one.text);
      say(
        `${what} under ${ROLES[role]} cannot be read, and is left out.`,
        "Write it in plain numbers.",
      );
    } else if (one.formula !== undefined) {
      book.tally(row, "A formula for the uncertainty or the range is taken as its value.");
    }
    return found;
  }
  const number = (role: Role): number | undefined => read(role, numbers.read);
  const pair = (role: Role): Ends | undefined => read(role, (one) => endsIn(one, numbers));
  const value = estimate?.value;
  const ordered = (low?: number, high?: number): Ends | undefined => {
    if (low === undefined || high === undefined) return undefined;
    if (low > high) say(`The ends ${low} and ${high} are in falling order, and are swapped.`);
    const ends = [Math.min(low, high), Math.max(low, high)] as const;
    if (value !== undefined && (value < ends[0] || value > ends[1])) {
      say(
        `The value ${value} is outside its range, ${ends[0]} to ${ends[1]}.`,
        "Check the three numbers.",
      );
    }
    return ends;
  };

  const [lower = number("lower"), upper = number("upper")] = pair("interval") ?? [];
  const [low = number("low"), high = number("high")] = pair("range") ?? [];
  const inside = ordered(...(estimate?.ends ?? []));
  if ((lower === undefined) !== (upper === undefined))
    say("The 95% interval has only one end, and is left out.");
  const range = ordered(low, high);
  // Beside a range of its own, an estimate's bracketed ends can only be its interval.
  const isInterval = estimate?.stated || range;
  let se = number("se");
  if (
    se !== undefined &&
    value !== undefined &&
    isPercent(entry("se")) &&
    !isPercent(entry("value"))
  ) {
    const relative = Math.abs(value) > 1 || se >= Math.min(Math.abs(value), 0.1);
    se = relative ? Number(Math.abs(se * value).toPrecision(15)) : se;
    say(
      `The SE is a percentage, and is read as ${relative ? "a share of the value" : "it stands"}: ${se}.`,
      "If that is wrong, write it as a plain number.",
    );
  }
  if (se === undefined && estimate?.spread !== undefined) {
    se = estimate.spread;
    if (!estimate.stated)
      book.tally(row, "The second number beside the value is read as its standard error.");
  }
  return {
    ...{ value, se, logSe: number("logSe"), low: range?.[0] ?? low, high: range?.[1] ?? high },
    interval: ordered(lower, upper) ?? (isInterval ? inside : undefined),
    range: range ?? (isInterval ? undefined : inside),
    ...{ alpha: number("alpha"), beta: number("beta"), events: number("events"), n: number("n") },
  };
}
