// From what a row says about an input's uncertainty to a distribution's formula.
import { quoteNumber } from "../../diagnostics/diagnostic";
import { writeNamedCall } from "../../model/named-call";
import type { Formula } from "../../model/types";
import type { Ends } from "./estimate";
import type { Say } from "./notes";

export interface Figures {
  readonly value?: number;
  /** The formula that gives the value, if one is carried over. */
  readonly centre?: Formula;
  readonly se?: number;
  readonly logSe?: number;
  readonly interval?: Ends;
  /** Ends that are not said to be a 95% interval. */
  readonly range?: Ends;
  readonly alpha?: number;
  readonly beta?: number;
  readonly events?: number;
  readonly n?: number;
}

export interface Stated {
  readonly formula: Formula;
  /** The ends that went into it, which are then not the one-way range too. */
  readonly used?: Ends;
}

const FAMILIES: readonly (readonly [string, RegExp])[] = [
  [
    "FIXED",
    /^(fixed|fix|constant|const|none|no|deterministic|point|notvaried|notsampled|invariant)(value)?$/,
  ],
  ["LOGNORMAL", /^(lognorm(al|ale)?|lnorm(al)?|logn|ln)$/],
  ["NORMAL", /^(norm(al|ale)?|gauss(ian)?|n)$/],
  ["PERT", /^(beta)?pert$/],
  ["BETA", /^(beta|β)$/],
  ["GAMMA", /^(gamma|γ)$/],
  ["UNIFORM", /^unif(orm|orme)?$/],
  ["TRIANGULAR", /^tri(ang(le|ular)?)?$/],
  ["DIRICHLET", /^diri?ch?(let)?$/],
];

/** Printed figures are rounded, so two that state one thing agree only roughly. */
const ROUNDING = 0.02;

export function familyOf(text: string): string | undefined {
  const word = text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/distribution|[^\p{L}]/gu, "");
  return FAMILIES.find(([, spelling]) => spelling.test(word))?.[0];
}

export function isClose(a: number | undefined, b: number | undefined, tolerance = 1e-9): boolean {
  if (a === undefined || b === undefined) return false;
  return Math.abs(a - b) <= tolerance * Math.max(Math.abs(a), Math.abs(b));
}

type Arguments = Record<string, number | Formula | undefined>;

function call(callee: string, args: Arguments): Formula {
  const given = Object.entries(args).filter(([, value]) => value !== undefined);
  return writeNamedCall({ callee, args: given.map(([name, value]) => [name, String(value)]) });
}

/** Undefined if the row does not say enough. */
export function distributionFrom(family: string, figures: Figures, say: Say): Stated | undefined {
  const { value, se, logSe, interval, range, events, n } = figures;
  const centre = figures.centre ?? value;
  if (["UNIFORM", "TRIANGULAR", "PERT"].includes(family)) return bounded(family, figures, say);
  const fromEnds = (ends: Ends | undefined): Stated | undefined => {
    if (!ends || centre === undefined) return undefined;
    const middle = family === "LOGNORMAL" ? { median: centre } : { mean: centre };
    return { formula: call(family, { ...middle, low: ends[0], high: ends[1] }), used: ends };
  };
  const own = (speak: Say): Stated | undefined => fromParameters(family, figures, speak);

  if (family === "LOGNORMAL") {
    if (logSe !== undefined && centre !== undefined) {
      return { formula: call(family, { meanlog: `LN(${centre})`, sdlog: logSe }) };
    }
    // An SE alone may be on either scale, so anything else that the row gives comes first.
    const stated =
      fromEnds(interval) ??
      own(say) ??
      (se === undefined || isLogSe(se, range) ? fromEnds(range) : undefined);
    if (stated || se === undefined || centre === undefined) return stated;
    say(
      `The SE ${se} of this log-normal is read as that of the value itself, and the value as its mean.`,
      `If it is the SE of the log, write LOGNORMAL(meanlog=LN(${centre}), sdlog=${se}).`,
    );
    return { formula: call(family, { mean: centre, se }) };
  }
  if (se !== undefined && centre !== undefined) {
    const implied = impliedSe(family, figures);
    if (implied !== undefined && !isClose(implied, se, 5 * ROUNDING)) {
      say(
        `Alpha and beta give an SE of ${quoteNumber(implied, 3)}, not ${se}. The SE column is used.`,
        "Check which is right.",
      );
    }
    return { formula: call(family, { mean: centre, se }) };
  }
  if (family === "BETA" && n !== undefined && figures.beta === undefined) {
    const count = events ?? figures.alpha;
    if (count !== undefined) return withBase(family, { events: count, n }, count / n, figures, say);
    if (value !== undefined) return { formula: call(family, { events: `${value} * ${n}`, n }) };
  }
  return own(say) ?? fromEnds(interval ?? range);
}

function isLogSe(se: number, range: Ends | undefined): boolean {
  return !!range && isClose(Math.log(range[1] / range[0]) / 3.92, se, 5 * ROUNDING);
}

function impliedSe(family: string, { value = NaN, alpha, beta }: Figures): number | undefined {
  if (alpha === undefined || beta === undefined) return undefined;
  if (family === "GAMMA") return Math.abs(value) / Math.sqrt(alpha);
  const total = alpha + beta;
  return family === "BETA" ? Math.sqrt((alpha * beta) / (total + 1)) / total : undefined;
}

/** What alpha and beta mean depends on the family, and the value shows which reading is meant. */
function fromParameters(family: string, figures: Figures, say: Say): Stated | undefined {
  const { value, alpha, beta } = figures;
  if (alpha === undefined || beta === undefined) return undefined;
  type Reading = readonly [args: Arguments, base: number, mean?: number];
  const readings: Reading[] =
    family === "BETA"
      ? [
          [{ alpha, beta }, alpha / (alpha + beta)],
          [{ events: alpha, n: beta }, alpha / beta],
        ]
      : family === "GAMMA"
        ? [
            [{ shape: alpha, scale: beta }, alpha * beta],
            [{ shape: alpha, rate: beta }, alpha / beta],
          ]
        : family === "NORMAL"
          ? [[{ mean: alpha, se: beta }, alpha]]
          : [[{ meanlog: alpha, sdlog: beta }, Math.exp(alpha), Math.exp(alpha + beta ** 2 / 2)]];
  if (value === undefined) {
    const formula = call(family, readings[0][0]);
    if (family === "GAMMA")
      say(
        `With no value to check against, this is read as ${formula}.`,
        "If the second number is a rate, write rate= for scale=.",
      );
    return { formula };
  }
  const gap = ([, base, mean = base]: Reading): number =>
    Math.min(Math.abs(base - value), Math.abs(mean - value));
  // A value such as 0.03 may be a sixth away from what it was rounded from.
  const halfDigit = 0.5 * 10 ** -(String(value).split(".")[1]?.length ?? 0);
  const allowed = Math.max(ROUNDING * Math.abs(value), Math.min(halfDigit, Math.abs(value) / 4));
  // Where both readings fit closely, as they do for a rare event, the usual one stands.
  const [nearest] = readings.toSorted((a, b) => gap(a) - gap(b));
  const isUsual = !isClose(nearest[1], value) && gap(readings[0]) <= ROUNDING * Math.abs(value);
  const fitting = isUsual ? readings[0] : nearest;
  if (gap(fitting) <= allowed) {
    if ("events" in fitting[0])
      say(`To fit the value, alpha and beta are read as ${alpha} events out of ${beta}.`);
    return withBase(
      family,
      fitting[0],
      fitting[1],
      figures,
      family === "LOGNORMAL" ? undefined : say,
    );
  }
  say(
    `Alpha ${alpha} and beta ${beta} do not fit the value ${value} in any usual reading, and are not used.`,
    "Check them.",
  );
  return undefined;
}

/** The sheet's own value stays the base case, where the distribution's centre is not quite it. */
function withBase(
  family: string,
  args: Arguments,
  centre: number,
  figures: Figures,
  say?: Say,
): Stated {
  const { value } = figures;
  if (value === undefined || isClose(value, centre)) return { formula: call(family, args) };
  if (!isClose(value, centre, ROUNDING)) {
    say?.(
      `The distribution's mean is ${quoteNumber(centre, 4)}, but the base case stays ${value}.`,
      "Check that both are meant.",
    );
  }
  return { formula: call(family, { ...args, base: figures.centre ?? value }) };
}

function bounded(family: string, figures: Figures, say: Say): Stated | undefined {
  const { value, alpha, beta, range, interval } = figures;
  const ends = alpha !== undefined && beta !== undefined ? [alpha, beta] : (range ?? interval);
  if (!ends) return undefined;
  const [min, max] = ends;
  if (ends === interval) say("The 95% interval is used as the least and greatest values.");
  if (family === "UNIFORM") return withBase(family, { min, max }, (min + max) / 2, figures, say);
  if (value === undefined) return undefined;
  const weight = family === "PERT" ? 4 : 1;
  return withBase(
    family,
    { min, mode: value, max },
    (min + weight * value + max) / (2 + weight),
    figures,
  );
}
