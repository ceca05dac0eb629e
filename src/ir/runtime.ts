// All that generated code can call. Each function gives NaN for NaN and for impossible arguments.
import { triangularQuantile } from "../stats/distribution";
import { areaUnder, firstReaching } from "../stats/monotone";
import { poissonQuantile } from "../stats/patient-random";
import { SAMPLERS } from "../stats/random";
import {
  betaCdf,
  betaPdf,
  betaQuantile,
  gammaCdf,
  gammaPdf,
  gammaQuantile,
  isPositive,
  logGamma,
  normalCdf,
  normalPdf,
  normalQuantile,
} from "../stats/special";
import { type FamilyName, SURVIVAL_FAMILIES } from "../stats/survival";
import { exponentialEntry } from "./exponential";
import { ceiling, floor, modulo, round, roundDown, roundUp } from "./rounding";
import {
  isSorted,
  searchBelow,
  searchExact,
  searchLastChange,
  searchNearest,
  searchSorted,
} from "./search";

type FamilyFunction = (t: number, a: number, b: number, c: number) => number;
type Measure = "cumulativeHazard" | "hazard" | "timeAt";

const MEASURES: readonly Measure[] = ["cumulativeHazard", "hazard", "timeAt"];

const families = Object.fromEntries(
  Object.entries(SURVIVAL_FAMILIES).flatMap(([name, family]) =>
    MEASURES.map((measure) => [`${name}_${measure}`, family[measure]]),
  ),
) as Record<`${FamilyName}_${Measure}`, FamilyFunction>;

function finite(x: number): number {
  return x - x === 0 ? x : NaN;
}

/** (t / scale) ^ shape. Through a logarithm, V8 takes under half the time that it does for a power. */
function powerOfTime(t: number, shape: number, scale: number): number {
  if (!(shape > 0 && shape < Infinity && scale > 0 && scale < Infinity)) return NaN;
  return t <= 0 ? 0 : Math.exp(shape * Math.log(t / scale));
}

export const RUNTIME = {
  finite,
  abs: Math.abs,
  sqrt: Math.sqrt,
  exp: (x: number): number => finite(Math.exp(x)),
  expm1: (x: number): number => finite(Math.expm1(x)),
  ln: (x: number): number => (x > 0 ? Math.log(x) : NaN),
  log10: (x: number): number => (x > 0 ? Math.log10(x) : NaN),
  /** May be infinite, as the cumulative hazard of a certain event is. */
  log1p: Math.log1p,
  // JavaScript makes NaN^0 equal 1, which would hide an error. Excel refuses 0^0.
  power: (x: number, y: number): number => (x !== x || (x === 0 && y === 0) ? NaN : finite(x ** y)),
  floor,
  ceiling,
  modulo,
  round,
  roundUp,
  roundDown,
  logGamma,
  normalCdf,
  normalPdf,
  normalQuantile,
  betaCdf,
  betaPdf,
  betaQuantile,
  gammaCdf,
  gammaPdf,
  gammaQuantile,
  triangularQuantile,
  poissonQuantile,
  ...SAMPLERS,
  /** The chance of the event between two cumulative hazards; 1 if nobody is left at the first. */
  probabilityBetween: (from: number, to: number): number =>
    from === Infinity && to === to ? 1 : 0 - Math.expm1(from - to),
  exponentialEntry,
  searchExact,
  searchSorted,
  searchBelow,
  searchNearest,
  searchLastChange,
  isSorted,
  firstReaching,
  areaUnder,
  ...families,
  // A fit keeps the families' own powers, since draws depend on its last digits.
  weibull_cumulativeHazard: powerOfTime,
  weibull_ph_cumulativeHazard: (t: number, shape: number, rate: number): number =>
    isPositive(rate) ? rate * powerOfTime(t, shape, 1) : NaN,
  loglogistic_cumulativeHazard(t: number, shape: number, scale: number): number {
    const odds = powerOfTime(t, shape, scale);
    return odds === Infinity ? shape * (Math.log(t) - Math.log(scale)) : Math.log1p(odds);
  },
} as const;

export type RuntimeFunction = keyof typeof RUNTIME;
