// Saved analyses depend on every number made here: see docs/random-numbers.md before any change.
import { isPositive, normalQuantile } from "./special";
import { threefry, words } from "./threefry";

// Separate lanes of a draw's stream, so that a rejection in one never shifts another.
export const FIRST_LANE = 0;
export const SECOND_LANE = 1;
const NAME_LANE = -1;

/** The step of a lane that supplies the extra uniform of a gamma with shape below 1. */
const BOOST_STEP = -1;

/** A 53-bit hash of the text, exactly as given. */
export function nameKey(name: string): number {
  let hash = 0;
  for (let index = 0; index < name.length; index++) {
    threefry(name.length, hash, name.charCodeAt(index), index, NAME_LANE);
    hash = (words[0] >>> 0) * 2 ** 21 + (words[1] >>> 11);
  }
  return hash;
}

/** Uniform on (0, 1), never either end. */
export function sampleUniform(seed: number, key: number, draw: number): number {
  if (!isAddress(seed, key, draw)) return NaN;
  threefry(seed, key, draw, 0, FIRST_LANE);
  return uniformAt(0);
}

export function sampleNormal(seed: number, key: number, draw: number): number {
  return normalQuantile(sampleUniform(seed, key, draw));
}

/** Gamma with scale 1. */
export function sampleGamma(seed: number, key: number, draw: number, shape: number): number {
  if (!isAddress(seed, key, draw) || !isPositive(shape)) return NaN;
  return shape >= 1
    ? marsagliaTsang(seed, key, draw, FIRST_LANE, shape)
    : Math.exp(logGammaOn(seed, key, draw, FIRST_LANE, shape));
}

/** The log of `sampleGamma`, which stays finite at shapes where the gamma itself underflows. */
export function sampleLogGamma(seed: number, key: number, draw: number, shape: number): number {
  if (!isAddress(seed, key, draw) || !isPositive(shape)) return NaN;
  return logGammaOn(seed, key, draw, FIRST_LANE, shape);
}

export function sampleBeta(
  seed: number,
  key: number,
  draw: number,
  alpha: number,
  beta: number,
): number {
  if (!isAddress(seed, key, draw) || !isPositive(alpha) || !isPositive(beta)) return NaN;
  if (alpha >= 1 && beta >= 1) {
    const x = marsagliaTsang(seed, key, draw, FIRST_LANE, alpha);
    return x / (x + marsagliaTsang(seed, key, draw, SECOND_LANE, beta));
  }
  const logOdds =
    logGammaOn(seed, key, draw, FIRST_LANE, alpha) - logGammaOn(seed, key, draw, SECOND_LANE, beta);
  const odds = Math.exp(-Math.abs(logOdds));
  const smaller = odds / (1 + odds);
  return logOdds < 0 ? smaller : 1 - smaller;
}

export function isAddress(seed: number, key: number, draw: number): boolean {
  return (
    Number.isSafeInteger(seed) &&
    Number.isSafeInteger(key) &&
    Number.isSafeInteger(draw) &&
    draw >= 1
  );
}

/** The top 52 bits of two words, plus half a step: exact, symmetric and inside (0, 1). */
export function uniformAt(index: number): number {
  return ((words[index] >>> 0) * 2 ** 20 + (words[index + 1] >>> 12) + 0.5) * 2 ** -52;
}

function logGammaOn(seed: number, key: number, draw: number, lane: number, shape: number): number {
  if (shape >= 1) return Math.log(marsagliaTsang(seed, key, draw, lane, shape));
  // Gamma(shape) = Gamma(shape + 1) * U^(1 / shape).
  const boosted = marsagliaTsang(seed, key, draw, lane, shape + 1);
  threefry(seed, key, draw, BOOST_STEP, lane);
  return Math.log(boosted) + Math.log(uniformAt(0)) / shape;
}

/** Marsaglia and Tsang (2000), for shape >= 1. Each attempt takes one block. */
export function marsagliaTsang(
  seed: number,
  key: number,
  draw: number,
  lane: number,
  shape: number,
): number {
  const d = shape - 1 / 3;
  const c = 1 / (3 * Math.sqrt(d));
  for (let step = 0; ; step++) {
    threefry(seed, key, draw, step, lane);
    const gamma = gammaOrRejected(d, c, normalQuantile(uniformAt(0)), uniformAt(2));
    if (gamma >= 0) return gamma;
  }
}

/** One attempt, from a normal and a uniform. It gives -1 if it is rejected. */
export function gammaOrRejected(d: number, c: number, z: number, u: number): number {
  const w = c * z;
  // The second test is the paper's, rearranged so that it keeps its digits at huge shapes.
  const isAccepted =
    w > -1 &&
    (u < 1 - 0.0331 * (z * z) * (z * z) ||
      Math.log(u) < 3 * d * (Math.log1p(w) - w * (1 - w * (1 / 2 - w / 3))));
  return isAccepted ? d * (1 + w) * (1 + w) * (1 + w) : -1;
}

export const SAMPLERS = { sampleUniform, sampleNormal, sampleGamma, sampleLogGamma, sampleBeta };
export type Sampler = keyof typeof SAMPLERS;
