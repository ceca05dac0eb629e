// A sampler's values in a run of draws, the same to the bit as one by one. Each stage has a loop of
// its own, since the processor can then work on several draws at once.
import { normalQuantiles } from "../../stats/normal";
import {
  FIRST_LANE,
  gammaOrRejected,
  isAddress,
  marsagliaTsang,
  type Sampler,
  SAMPLERS,
  SECOND_LANE,
} from "../../stats/random";
import { openStream } from "../../stats/threefry";
import { MOST_ROWS, plainUniforms, simdUniforms, type Uniforms } from "./uniforms";

let uniforms: Uniforms | undefined;
const others = new Float64Array(MOST_ROWS);

/** Gives each draw's second uniform too. */
function fillNormals(column: Float64Array, firstDraw: number, lane: number): Float64Array {
  const { fill, firsts, seconds } = (uniforms ??= simdUniforms() ?? plainUniforms());
  fill(firstDraw, lane, column.length);
  normalQuantiles(firsts, column, column.length);
  return seconds;
}

/** The few whose first attempt is rejected are drawn again from the start. */
function fillGammas(
  column: Float64Array,
  seed: number,
  key: number,
  firstDraw: number,
  lane: number,
  shape: number,
): void {
  const seconds = fillNormals(column, firstDraw, lane);
  const d = shape - 1 / 3;
  const c = 1 / (3 * Math.sqrt(d));
  for (let row = 0; row < column.length; row++) {
    const gamma = gammaOrRejected(d, c, column[row], seconds[row]);
    column[row] = gamma >= 0 ? gamma : +marsagliaTsang(seed, key, firstDraw + row, lane, shape);
  }
}

function fillShares(column: Float64Array): void {
  for (let row = 0; row < column.length; row++) column[row] /= column[row] + others[row];
}

/** `parameters` are the sampler's key, and then its shapes. */
export function fillDraws(
  column: Float64Array,
  sampler: Sampler,
  seed: number,
  firstDraw: number,
  parameters: readonly number[],
): void {
  const [key, alpha, beta] = parameters;
  const isUsual =
    (sampler === "sampleNormal" || sampler === "sampleGamma" || sampler === "sampleBeta") &&
    isAddress(seed, key, firstDraw) &&
    firstDraw + column.length < 2 ** 31 &&
    parameters.slice(1).every((shape) => shape >= 1 && shape < Infinity);
  if (!isUsual) {
    for (let row = 0; row < column.length; row++)
      column[row] = SAMPLERS[sampler](seed, key, firstDraw + row, alpha, beta);
    return;
  }
  openStream(seed, key);
  for (let from = 0; from < column.length; from += MOST_ROWS) {
    const [piece, first] = [column.subarray(from, from + MOST_ROWS), firstDraw + from];
    if (sampler === "sampleNormal") fillNormals(piece, first, FIRST_LANE);
    else fillGammas(piece, seed, key, first, FIRST_LANE, alpha);
    if (sampler !== "sampleBeta") continue;
    fillGammas(others.subarray(0, piece.length), seed, key, first, SECOND_LANE, beta);
    fillShares(piece);
  }
}
