// A sampler's values in a run of draws, the same to the bit as one by one. Each stage has a loop of
// its own, since the processor can then work on several draws at once.
import { inPlace } from "./in-place";
import { normalQuantileInPlace } from "./normal";
import {
  FIRST_LANE,
  gammaOrRejected,
  isAddress,
  marsagliaTsang,
  type Sampler,
  SAMPLERS,
  SECOND_LANE,
  uniformAt,
} from "./random";
import { blockAt, openStream } from "./threefry";

/** Few enough to stay in the nearest cache. */
const ROWS = 256;
const [normals, uniforms, seconds] = [0, 1, 2].map(() => new Float64Array(ROWS));

/** The normal and the uniform of each draw's first attempt, on the open stream. */
function firstAttempts(firstDraw: number, lane: number, rows: number): void {
  for (let row = 0; row < rows; row++) {
    blockAt(firstDraw + row, 0, lane);
    normals[row] = uniformAt(0);
    uniforms[row] = uniformAt(2);
  }
  for (let row = 0; row < rows; row++) {
    inPlace[0] = normals[row];
    normalQuantileInPlace();
    normals[row] = inPlace[0];
  }
}

function fillGammas(
  column: Float64Array,
  seed: number,
  key: number,
  firstDraw: number,
  lane: number,
  shape: number,
): void {
  firstAttempts(firstDraw, lane, column.length);
  const d = shape - 1 / 3;
  const c = 1 / (3 * Math.sqrt(d));
  for (let row = 0; row < column.length; row++)
    column[row] = gammaOrRejected(d, c, normals[row], uniforms[row]);
  for (let row = 0; row < column.length; row++)
    if (column[row] < 0) column[row] = marsagliaTsang(seed, key, firstDraw + row, lane, shape);
}

function fillShares(column: Float64Array): void {
  for (let row = 0; row < column.length; row++) column[row] /= column[row] + seconds[row];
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
    isAddress(seed, key, firstDraw + column.length) &&
    parameters.slice(1).every((shape) => shape >= 1 && shape < Infinity);
  if (!isUsual) {
    for (let row = 0; row < column.length; row++)
      column[row] = SAMPLERS[sampler](seed, key, firstDraw + row, alpha, beta);
    return;
  }
  openStream(seed, key);
  for (let from = 0; from < column.length; from += ROWS) {
    const [piece, first] = [column.subarray(from, from + ROWS), firstDraw + from];
    if (sampler === "sampleNormal") {
      firstAttempts(first, FIRST_LANE, piece.length);
      piece.set(normals.subarray(0, piece.length));
    } else fillGammas(piece, seed, key, first, FIRST_LANE, alpha);
    if (sampler !== "sampleBeta") continue;
    fillGammas(seconds.subarray(0, piece.length), seed, key, first, SECOND_LANE, beta);
    fillShares(piece);
  }
}
