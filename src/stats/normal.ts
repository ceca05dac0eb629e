import erfc from "@stdlib/math-base-special-erfc";
import { inPlace } from "./in-place";

export const LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

/** Beyond this many SDs, the tail is taken from its continued fraction. */
const FAR_TAIL = 8;

export function normalPdf(z: number): number {
  return Math.exp(-0.5 * z * z - LOG_ROOT_TWO_PI);
}

export function normalCdf(z: number): number {
  return 0.5 * erfc(-z * Math.SQRT1_2);
}

export function normalLogSurvival(z: number): number {
  if (z < 0) return Math.log1p(-normalCdf(z));
  if (z < FAR_TAIL) return Math.log(normalCdf(-z));
  return Math.log(millsRatio(z)) - 0.5 * z * z - LOG_ROOT_TWO_PI;
}

/** Survival over density, which stays representable long after both have underflowed. */
export function millsRatio(z: number): number {
  if (z < FAR_TAIL) return normalCdf(-z) / normalPdf(z);
  let fraction = z;
  for (let n = 20; n > 0; n--) fraction = z + n / fraction;
  return 1 / fraction;
}

/** Wichura (1988), algorithm AS 241. The samplers' output depends on it to the last digit. */
export function normalQuantile(p: number): number {
  inPlace[0] = p;
  normalQuantileInPlace();
  return inPlace[0];
}

/** The farthest from one half that is not in a tail. */
const CENTRE = 0.425;

// prettier-ignore
function centralQuantile(q: number): number {
  const r = 0.180625 - q * q;
  return q * (((((((2509.0809287301227 * r + 33430.57558358813) * r + 67265.7709270087) * r + 45921.95393154987)
      * r + 13731.69376550946) * r + 1971.5909503065513) * r + 133.14166789178438) * r + 3.3871328727963665)
    / (((((((5226.495278852854 * r + 28729.085735721943) * r + 39307.89580009271) * r + 21213.794301586597)
      * r + 5394.196021424751) * r + 687.1870074920579) * r + 42.31333070160091) * r + 1);
}

let [tailPlaces, tailChances] = [new Int32Array(0), new Float64Array(0)];

/** Of the first `count` probabilities. The tails wait until last, since a branch to them cannot be foreseen. */
export function normalQuantiles(chances: Float64Array, into: Float64Array, count: number): void {
  if (tailPlaces.length < count)
    [tailPlaces, tailChances] = [new Int32Array(count), new Float64Array(count)];
  const [places, waiting] = [tailPlaces, tailChances];
  let tails = 0;
  for (let at = 0; at < count; at++) {
    const q = (waiting[tails] = chances[at]) - 0.5;
    places[tails] = at;
    tails += +(Math.abs(q) > CENTRE);
    into[at] = centralQuantile(q);
  }
  for (let tail = 0; tail < tails; tail++) {
    inPlace[0] = waiting[tail];
    normalQuantileInPlace();
    into[places[tail]] = inPlace[0];
  }
}

// prettier-ignore
export function normalQuantileInPlace(): void {
  const p = inPlace[0];
  const q = p - 0.5;
  if (Math.abs(q) <= CENTRE) {
    inPlace[0] = centralQuantile(q);
    return;
  }
  let r = Math.sqrt(-Math.log(q < 0 ? p : 1 - p));
  let z = r;
  if (r <= 5) {
    r -= 1.6;
    z = (((((((0.0007745450142783414 * r + 0.022723844989269184) * r + 0.2417807251774506) * r + 1.2704582524523684)
        * r + 3.6478483247632045) * r + 5.769497221460691) * r + 4.630337846156546) * r + 1.4234371107496835)
      / (((((((1.0507500716444169e-09 * r + 0.0005475938084995345) * r + 0.015198666563616457) * r + 0.14810397642748008)
        * r + 0.6897673349851) * r + 1.6763848301838038) * r + 2.053191626637759) * r + 1);
  } else if (r < Infinity) {
    r -= 5;
    z = (((((((2.0103343992922881e-07 * r + 2.7115555687434876e-05) * r + 0.0012426609473880784) * r + 0.026532189526576124)
        * r + 0.29656057182850487) * r + 1.7848265399172913) * r + 5.463784911164114) * r + 6.657904643501103)
      / (((((((2.0442631033899397e-15 * r + 1.421511758316446e-07) * r + 1.8463183175100548e-05) * r + 0.0007868691311456133)
        * r + 0.014875361290850615) * r + 0.1369298809227358) * r + 0.599832206555888) * r + 1);
  }
  inPlace[0] = q < 0 ? -z : z;
}
