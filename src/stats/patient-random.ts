// Saved analyses depend on every number made here: see docs/random-numbers.md before any change.
import { inPlace } from "./in-place";
import { nameKey } from "./random";
import { gammaCdf, logGamma } from "./special";
import { threefry } from "./threefry";

/** Inputs use lanes 0 and 1, and names lane -1. */
const PATIENT_LANE = 2;
const GOLDEN = 0x9e3779b9 | 0;
const MIXERS = [0x85ebca6b | 0, 0xc2b2ae35 | 0];

export const MOST_POISSON_MEAN = 1e6;
/** Up to this mean, counting up from 0 is the quickest way to a Poisson quantile. */
const SMALL_MEAN = 50;

/** Leaves the patient's two words of key first in Threefry's `words`. The base case is draw 0. */
export function keyPatient(seed: number, draw: number, patient: number): void {
  threefry(seed, 0, draw, patient, PATIENT_LANE);
}

/** A 32-bit key for one place in a simulation that draws a number. */
export function siteKey(name: string): number {
  return nameKey(name) | 0;
}

/** The finaliser of MurmurHash3 (Appleby). */
function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), MIXERS[0]);
  word = Math.imul(word ^ (word >>> 13), MIXERS[1]);
  return word ^ (word >>> 16);
}

/** Uniform on (0, 1), in steps of 2^-32, from a patient's key, a site and the visit to it. */
export function patientUniform(first: number, second: number, site: number, visit: number): number {
  const word = mix((mix(first ^ site) + (second ^ Math.imul(visit, GOLDEN))) | 0);
  return ((word >>> 0) + 0.5) * 2 ** -32;
}

/** Generated code that does the same as `patientUniform`, and leaves the number in `name`. */
export function uniformCode(name: string, ...[first, second, site, visit]: string[]): string {
  const mixed = `w=Math.imul(w^w>>>16,${MIXERS[0]});w=Math.imul(w^w>>>13,${MIXERS[1]});w^=w>>>16;`;
  const visited = `w=w+(${second}^Math.imul(${visit},${GOLDEN}))|0;`;
  return `let ${name};{let w=${first}^${site};${mixed}${visited}${mixed}${name}=((w>>>0)+0.5)*${2 ** -32}}`;
}

/** The least count whose cumulative probability reaches `p`. */
export function poissonQuantile(p: number, mean: number): number {
  inPlace[0] = p;
  inPlace[1] = mean;
  poissonQuantileInPlace();
  return inPlace[0];
}

export function poissonQuantileInPlace(): void {
  const p = inPlace[0];
  const mean = inPlace[1];
  inPlace[0] = NaN;
  if (!(p > 0 && p < 1 && mean >= 0 && mean <= MOST_POISSON_MEAN)) return;
  // The chance of none is above 1 − mean, which is quicker to find.
  inPlace[0] = 0;
  if (p < 1 - mean - 1e-15) return;
  let count = mean <= SMALL_MEAN ? 0 : Math.floor(mean);
  let mass = Math.exp(count === 0 ? -mean : count * Math.log(mean) - mean - logGamma(count + 1));
  let cumulative = count === 0 ? mass : 1 - gammaCdf(mean, count + 1);
  while (count > 0 && cumulative - mass >= p) {
    cumulative -= mass;
    mass *= count-- / mean;
  }
  while (cumulative < p && mass > 0) {
    mass *= mean / ++count;
    cumulative += mass;
  }
  inPlace[0] = count;
}
