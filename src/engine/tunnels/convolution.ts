// Where the chance of staying depends only on time in state, a sum over a tunnel's steps is a
// convolution of its entrants with fixed weights. Generated code adds those of the tile in hand; those
// of the block in hand are added here, a tile ahead; and older ones a block ahead, by their spectra.
// A transform's noise would put people in states that nobody reaches, so it is bounded block by block,
// and a sum that does not stand far above it is taken term by term.
import { type Arithmetic, plainArithmetic, simdArithmetic } from "./arithmetic";
import { BLOCK, FIRST_FREE, SPECTRUM } from "./spectra";
import { TILE } from "./tiles";

/** The most by which a sum may differ from the plain one, as a share of it. */
const NEGLIGIBLE = 2 ** -40;
/** A product of spectra errs by less than this share of its entrants times its largest weight. */
export const NOISE = 2 ** -48;
/** Below this, products underflow and lose digits. */
const SMALLEST_TRANSFORMED = 2 ** -900;
const ZEROS = FIRST_FREE;

const blockOf = (cycle: number): number => (cycle / BLOCK) | 0;

let arithmetic: Arithmetic;
let heap: Float64Array = new Float64Array(0);
let all: Series[] = [];

/** Entrants by cycle, or weights by step. */
class Series {
  /** Addresses: of its numbers, its spectra, and a size for each block. */
  readonly numbers: number;
  readonly spectra: number;
  readonly sizes: number;
  /** Of entrants: the first and the latest block that has any, or -1. */
  first = -1;
  latest = -1;
  /** Of weights: where they lie in the program's memory, and how many blocks have been brought. */
  from = 0;
  brought = 0;
  /** The first step whose weight is an error, or -1. */
  faulty = -1;
  /** The least sum that stands clear of the noise of the block in hand. */
  clear = NaN;

  /** Weights keep at `sums` those of the block in hand. */
  constructor(
    readonly sums: number,
    readonly length: number,
    blocks: number,
  ) {
    this.numbers = sums + BLOCK;
    this.spectra = this.numbers + blocks * BLOCK;
    this.sizes = this.spectra + blocks * SPECTRUM;
  }
}

/** One loop over cycles runs at a time, so each begins by taking the memory for all of its series. */
function reserveSeries(count: number, cycles: number): void {
  const blocks = blockOf(cycles) + 1;
  const room = (2 + 3 * blocks + blockOf(blocks)) * BLOCK;
  const size = ZEROS + BLOCK + count * room;
  if (heap.length < size)
    ({ heap } = arithmetic = simdArithmetic(2 * size) ?? plainArithmetic(size));
  all = [];
  for (let index = 0; index < count; index++)
    all.push(new Series(ZEROS + BLOCK + index * room, cycles + 1, blocks));
}

/** A weight for each step lies from `memory[from]` on. */
function openWeights(index: number, from: number): void {
  all[index].from = from;
}

/** A spectrum spans a block and the one before, as the steps between two blocks of cycles do. */
function bringWeights(weights: Series, memory: Float64Array): void {
  const own = heap;
  const block = weights.brought++;
  const start = weights.numbers + block * BLOCK;
  const from = weights.from + block * BLOCK;
  const count = Math.min(BLOCK, weights.length - block * BLOCK);
  let largest = 0;
  for (let at = 0; at < count; at++) {
    const size = Math.abs((own[start + at] = memory[from + at]));
    if (size <= largest) continue;
    if (size < Infinity) largest = size;
    else {
      own[start + at] = 0;
      if (weights.faulty < 0) weights.faulty = block * BLOCK + at;
    }
  }
  for (let at = count; at < BLOCK; at++) own[start + at] = 0;
  // The next spectrum's size is begun with this block's.
  if (largest > own[weights.sizes + block]) own[weights.sizes + block] = largest;
  own[weights.sizes + block + 1] = largest;
  if (block > 0) arithmetic.transform(start, start - BLOCK, weights.spectra + block * SPECTRUM);
}

/** Call as each tile begins. The entrants of the cycles before lie after `memory[newest]`, latest first. */
function admitTile(index: number, cycle: number, memory: Float64Array, newest: number): void {
  if (cycle === 0) return;
  const own = heap;
  const entrants = all[index];
  const block = blockOf(cycle - 1);
  const end = entrants.numbers + cycle;
  let size = cycle - TILE === block * BLOCK ? 0 : own[entrants.sizes + block];
  for (let back = 1; back <= TILE; back++)
    size += Math.abs((own[end - back] = memory[newest + back]));
  own[entrants.sizes + block] = size;
  if (size !== 0) entrants.latest = block;
  if (size !== 0 && entrants.first < 0) entrants.first = block;
  if (blockOf(cycle) > block && entrants.first >= 0)
    arithmetic.transform(end - BLOCK, ZEROS, entrants.spectra + block * SPECTRUM);
}

/** The most that a block of entrants can add to a cycle of the block `now`. */
const boundOf = (entrants: Series, weights: Series, block: number, now: number): number =>
  heap[entrants.sizes + block] * heap[weights.sizes + now - block];

/** Starts the sums of the block `now` with what older blocks add. */
function sumBlockAhead(entrants: Series, weights: Series, now: number): void {
  const { latest } = entrants;
  let first = Math.max(entrants.first, 0);
  let bound = 0;
  for (let block = first; block <= latest; block++) bound += boundOf(entrants, weights, block, now);
  if (!(bound >= SMALLEST_TRANSFORMED && bound < Infinity)) {
    weights.clear = bound === 0 ? 0 : NaN;
    heap.fill(0, weights.sums, weights.sums + BLOCK);
    return;
  }
  // The oldest blocks are left out if they add far less than the noise, and count as more of it.
  let spare = (NOISE / 8) * bound;
  weights.clear = (NOISE * bound + spare) / NEGLIGIBLE;
  while ((spare -= boundOf(entrants, weights, first, now)) >= 0) first++;
  arithmetic.multiply(
    entrants.spectra + latest * SPECTRUM,
    weights.spectra + (now - latest) * SPECTRUM,
    latest - first + 1,
    weights.sums,
  );
}

/** Adds to the sums of the tile from `cycle` on those who entered in one block, before the tile. */
function addTerms(entrants: Series, weights: Series, cycle: number, block: number): void {
  const last = Math.min(cycle, (block + 1) * BLOCK) - 1;
  const count = last + 1 - block * BLOCK;
  const sums = weights.sums + (cycle % BLOCK);
  arithmetic.add(entrants.numbers + last, weights.numbers + cycle - last, count, sums);
}

/** Copies a tile's sums to the program's memory, and gives the size of the least. */
function handOver(sums: number, memory: Float64Array, to: number): number {
  const own = heap;
  let least = Infinity;
  for (let lane = 0; lane < TILE; lane++) {
    const size = Math.abs((memory[to + lane] = own[sums + lane]));
    if (size < least) least = size;
  }
  return least;
}

/**
 * Call after `admitTile`. Writes, from `memory[to]` on, what those who entered before the tile add to
 * each of its cycles; or NaN, where they may meet a weight that is an error.
 */
function sumAhead(
  ofEntrants: number,
  ofWeights: number,
  cycle: number,
  memory: Float64Array,
  to: number,
): void {
  const entrants = all[ofEntrants];
  const weights = all[ofWeights];
  const { first, latest } = entrants;
  const now = blockOf(cycle);
  const sums = weights.sums + (cycle % BLOCK);
  if (first >= 0) while (weights.brought <= now - first) bringWeights(weights, memory);
  if (sums === weights.sums) sumBlockAhead(entrants, weights, now);
  if (latest === now) addTerms(entrants, weights, cycle, now);
  if (!(handOver(sums, memory, to) >= weights.clear)) {
    heap.fill(0, sums, sums + TILE);
    handOver(sums, memory, to);
    for (let block = latest, least = 0; block >= first; block--) {
      if (block < now && boundOf(entrants, weights, block, now) <= (NEGLIGIBLE / now) * least)
        continue;
      addTerms(entrants, weights, cycle, block);
      least = handOver(sums, memory, to);
    }
  }
  if (weights.faulty < 0) return;
  for (let lane = Math.max(weights.faulty - cycle + first * BLOCK, 0); lane < TILE; lane++)
    memory[to + lane] = NaN;
}

/**
 * The plain sum, in which a weight that is an error spoils only a step that somebody is at. The share of
 * entrants who come to each step lies from `memory[left]` on.
 */
function sumWithErrors(
  cycle: number,
  memory: Float64Array,
  newest: number,
  from: number,
  left: number,
): number {
  let sum = 0;
  for (let step = 0, known = 0; step <= cycle && sum === sum; step++) {
    if (memory[left + step] === memory[left + step]) known = step;
    if (isReached(memory[newest + step], memory, left, known))
      sum += memory[newest + step] * memory[from + step];
  }
  return sum;
}

/** Whether stepping would leave any of them by a step. A share that has stuck at the least number never underflows. */
function isReached(entrants: number, memory: Float64Array, left: number, step: number): boolean {
  const share = memory[left + step];
  const isStuck = step > 0 && share !== 0 && share === memory[left + step - 1];
  return entrants !== 0 && (entrants * share !== 0 || isStuck);
}

/** At a cycle's end, those who began in the state are a step behind the survival that they have had. */
function startersAt(cycle: number, memory: Float64Array, began: number, left: number): number {
  let known = cycle + 1;
  while (memory[left + known] !== memory[left + known]) known--;
  if (!isReached(began, memory, left, known)) return 0;
  return began * (memory[left + cycle + 1] / memory[left + cycle]);
}

export const CONVOLUTION_RUNTIME = {
  reserveSeries,
  openWeights,
  admitTile,
  sumAhead,
  sumWithErrors,
  startersAt,
};
