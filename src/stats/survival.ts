// Parametric survival curves, with flexsurv's parameters. Impossible parameters give NaN.
import { prenticeHazard, prenticeInverse, prenticeLogSurvival } from "./prentice";
import {
  gammaAtCumulativeHazard,
  gammaHazard,
  gammaLogSurvival,
  isPositive,
  logGamma,
  normalLogSurvival,
} from "./special";

/** Parameters follow in the family's order; those it does not have are ignored. */
export type CurveFunction = (x: number, a: number, b: number, c: number) => number;

export interface SurvivalFamily {
  readonly parameters: readonly string[];
  /** Which parameters must be above 0. An exponential's rate may also be 0. */
  readonly positive: readonly boolean[];
  readonly cumulativeHazard: CurveFunction;
  readonly hazard: CurveFunction;
  /** The time at which a cumulative hazard is reached: Infinity if it never is. */
  readonly timeAt: CurveFunction;
}

const exponential: SurvivalFamily = {
  parameters: ["rate"],
  positive: [true],
  cumulativeHazard(t, rate) {
    if (!isRate(rate) || Number.isNaN(t)) return NaN;
    return t <= 0 || rate === 0 ? 0 : rate * t;
  },
  hazard(t, rate) {
    if (!isRate(rate) || Number.isNaN(t)) return NaN;
    return t < 0 ? 0 : rate;
  },
  timeAt(h, rate) {
    if (!isRate(rate) || !(h >= 0)) return NaN;
    return h === 0 ? 0 : h / Math.abs(rate);
  },
};

const weibull: SurvivalFamily = {
  parameters: ["shape", "scale"],
  positive: [true, true],
  cumulativeHazard(t, shape, scale) {
    if (!bothPositive(shape, scale)) return NaN;
    return t <= 0 ? 0 : (t / scale) ** shape;
  },
  hazard(t, shape, scale) {
    if (!bothPositive(shape, scale) || Number.isNaN(t)) return NaN;
    return t < 0 ? 0 : (shape / scale) * (t / scale) ** (shape - 1);
  },
  timeAt: (h, shape, scale) =>
    bothPositive(shape, scale) && h >= 0 ? scale * h ** (1 / shape) : NaN,
};

const weibull_ph: SurvivalFamily = {
  parameters: ["shape", "rate"],
  positive: [true, true],
  cumulativeHazard(t, shape, rate) {
    if (!bothPositive(shape, rate)) return NaN;
    return t <= 0 ? 0 : rate * t ** shape;
  },
  hazard(t, shape, rate) {
    if (!bothPositive(shape, rate) || Number.isNaN(t)) return NaN;
    return t < 0 ? 0 : shape * rate * t ** (shape - 1);
  },
  timeAt: (h, shape, rate) =>
    bothPositive(shape, rate) && h >= 0 ? (h / rate) ** (1 / shape) : NaN,
};

const gompertz: SurvivalFamily = {
  parameters: ["shape", "rate"],
  positive: [false, true],
  cumulativeHazard(t, shape, rate) {
    if (!finiteAndPositive(shape, rate)) return NaN;
    if (t <= 0) return 0;
    return rate * (isFlat(shape, t) ? t : Math.expm1(shape * t) / shape);
  },
  hazard(t, shape, rate) {
    if (!finiteAndPositive(shape, rate) || Number.isNaN(t)) return NaN;
    return t < 0 ? 0 : shape === 0 ? rate : rate * Math.exp(shape * t);
  },
  timeAt(h, shape, rate) {
    if (!finiteAndPositive(shape, rate) || !(h >= 0)) return NaN;
    const t = h / rate;
    if (isFlat(shape, t)) return t;
    return shape * t <= -1 ? Infinity : Math.log1p(shape * t) / shape;
  },
};

const loglogistic: SurvivalFamily = {
  parameters: ["shape", "scale"],
  positive: [true, true],
  cumulativeHazard(t, shape, scale) {
    if (!bothPositive(shape, scale)) return NaN;
    if (t <= 0) return 0;
    const odds = (t / scale) ** shape;
    return odds < Infinity ? Math.log1p(odds) : shape * (Math.log(t) - Math.log(scale));
  },
  hazard(t, shape, scale) {
    if (!bothPositive(shape, scale)) return NaN;
    if (t < 0) return 0;
    return t === 0 ? (shape / scale) * 0 ** (shape - 1) : shape / (t * (1 + (scale / t) ** shape));
  },
  timeAt(h, shape, scale) {
    if (!bothPositive(shape, scale) || !(h >= 0)) return NaN;
    return scale * Math.exp((h + Math.log(-Math.expm1(-h))) / shape);
  },
};

const gamma: SurvivalFamily = {
  parameters: ["shape", "rate"],
  positive: [true, true],
  cumulativeHazard: (t, shape, rate) =>
    isPositive(rate) ? 0 - gammaLogSurvival(rate * t, shape) : NaN,
  hazard: (t, shape, rate) => (isPositive(rate) ? rate * gammaHazard(rate * t, shape) : NaN),
  timeAt: (h, shape, rate) => (isPositive(rate) ? gammaAtCumulativeHazard(h, shape) / rate : NaN),
};

const gengamma: SurvivalFamily = {
  parameters: ["mu", "sigma", "q"],
  positive: [false, true, false],
  cumulativeHazard(t, mu, sigma, q) {
    if (!finiteAndPositive(mu + q, sigma)) return NaN;
    return t <= 0 ? 0 : 0 - prenticeLogSurvival((Math.log(t) - mu) / sigma, q);
  },
  hazard(t, mu, sigma, q) {
    if (!finiteAndPositive(mu + q, sigma)) return NaN;
    if (t < 0) return 0;
    // At either end of time, the hazard behaves as a power of t when q is positive.
    if (t === 0) return q > 0 ? powerLimit(1 - sigma * q, gengammaAtZero(mu, q)) : 0;
    if (t === Infinity) return q > 0 ? powerLimit(sigma - q, Math.exp(-mu) / (q * q)) : 0;
    return prenticeHazard((Math.log(t) - mu) / sigma, q) / (sigma * t);
  },
  timeAt: (h, mu, sigma, q) =>
    finiteAndPositive(mu + q, sigma) ? Math.exp(mu + sigma * prenticeInverse(h, q)) : NaN,
};

const lognormal: SurvivalFamily = {
  parameters: ["meanlog", "sdlog"],
  positive: [false, true],
  cumulativeHazard(t, meanlog, sdlog) {
    if (!finiteAndPositive(meanlog, sdlog)) return NaN;
    return t <= 0 ? 0 : 0 - normalLogSurvival((Math.log(t) - meanlog) / sdlog);
  },
  hazard: (t, meanlog, sdlog) => gengamma.hazard(t, meanlog, sdlog, 0),
  timeAt: (h, meanlog, sdlog) => gengamma.timeAt(h, meanlog, sdlog, 0),
};

export const SURVIVAL_FAMILIES = {
  exponential,
  weibull,
  weibull_ph,
  gompertz,
  lognormal,
  loglogistic,
  gamma,
  gengamma,
} as const;

export type FamilyName = keyof typeof SURVIVAL_FAMILIES;

function isRate(rate: number): boolean {
  return rate === 0 || isPositive(rate);
}

function bothPositive(a: number, b: number): boolean {
  return isPositive(a) && isPositive(b);
}

function finiteAndPositive(a: number, b: number): boolean {
  return Number.isFinite(a) && isPositive(b);
}

/** Whether a Gompertz hazard is constant up to time t, to the last digit. */
function isFlat(shape: number, t: number): boolean {
  return shape === 0 || Math.abs(shape * t) < 1e-17;
}

function powerLimit(decay: number, whenLevel: number): number {
  return decay > 0 ? 0 : decay < 0 ? Infinity : whenLevel;
}

/** The density at time 0 when sigma is 1 / q, the one case where it is neither 0 nor infinite. */
function gengammaAtZero(mu: number, q: number): number {
  const shape = 1 / (q * q);
  return Math.exp((shape - 1) * Math.log(shape) - logGamma(shape) - mu);
}
