// What a row's Distribution entry makes of its value.
import { distributionCall } from "../../cells/distributions/statement";
import { fold } from "../../formula/names";
import { parseFormula } from "../../formula/parse";
import { namesRead } from "../../model/references";
import type { Formula } from "../../model/types";
import { isBlank } from "../numbers";
import { quoted } from "../sheet";
import { RANDOM } from "./columns";
import { endsIn } from "./estimate";
import { type RowFigures } from "./figures";
import type { ParameterRow } from "./rows";
import { distributionFrom, familyOf } from "./uncertainty";
import type { Content, Context } from "./drafts";

export function isDistribution(formula: Formula | undefined): boolean {
  const { expression } = parseFormula(formula ?? "");
  return expression !== undefined && distributionCall(expression) !== undefined;
}

export function withUncertainty(
  plain: Content | undefined,
  figures: RowFigures,
  { entry, all, book, row }: ParameterRow,
  { numbers, known }: Context,
): { content?: Content; used?: RowFigures["range"] } {
  const say = book.at(row);
  const { value } = figures;
  const { text } = entry("distribution");
  // So an exported workbook marks a coefficient whose covariance is kept elsewhere.
  if (text.startsWith("Jointly normal")) return { content: plain };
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
    if (plain) book.tally(row, `${why}, so only the value is read.`, remedy);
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
  if (plain?.kind === "text") return {};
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
