// The inner loop of a convolution: sixteen sums at once, in WebAssembly's two-lane arithmetic.
// Each sum takes its terms in the same order in JavaScript, so the two agree to the bit.
import { type Code, get, INTEGER, LANES, repeat, type Routine, set } from "../wasm/assembly";

export const TILE = 16;

export interface Tiles {
  /**
   * For each lane i, adds to `heap[to + i]` the products `heap[amount - n] * heap[weight + n + i]`,
   * for n from 0 to `count` - 1. `count` is a multiple of 4, and not 0.
   */
  readonly add: (amount: number, weight: number, count: number, to: number) => unknown;
}

/** Terms two apart read the same pairs of weights, so they are taken together. */
const ORDER = [0, 2, 1, 3];

export function plainTiles(heap: Float64Array): Tiles {
  return {
    add(amount, weight, count, to) {
      for (let lane = 0; lane < TILE; lane++) {
        let sum = heap[to + lane];
        for (let four = 0; four < count; four += 4)
          for (const n of ORDER) sum += heap[amount - four - n] * heap[weight + four + n + lane];
        heap[to + lane] = sum;
      }
    },
  };
}

export function tileRoutine(): Routine {
  const [amount, weight, count, to, near, far, weights, sums] = [0, 1, 2, 3, 4, 5, 6, 7];
  const { of, add, subtract, shiftLeft } = INTEGER;
  const PAIRS = TILE / 2;
  const eachPair = (code: (pair: number) => Code, length = PAIRS): Code =>
    Array.from({ length }, (_, pair) => code(pair));
  const addTo = (pair: number, factor: number): Code =>
    pair < 0 || pair >= PAIRS
      ? []
      : set(sums + pair, LANES.add(get(sums + pair), LANES.multiply(get(factor), get(weights))));
  const twoTerms = (n: number): Code => [
    set(near, LANES.loadOne(get(amount), 24 - 8 * n)),
    set(far, LANES.loadOne(get(amount), 8 - 8 * n)),
    eachPair(
      (pair) => [
        set(weights, LANES.load(get(weight), 16 * pair + 8 * n)),
        addTo(pair, near),
        addTo(pair - 1, far),
      ],
      PAIRS + 1,
    ),
  ];
  const fourTerms = [
    [0, 1].map(twoTerms),
    set(amount, subtract(get(amount), of(32))),
    set(weight, add(get(weight), of(32))),
    set(count, subtract(get(count), of(4))),
  ];
  const body = [
    set(amount, shiftLeft(subtract(get(amount), of(3)), of(3))),
    set(weight, shiftLeft(get(weight), of(3))),
    set(to, shiftLeft(get(to), of(3))),
    eachPair((pair) => set(sums + pair, LANES.load(get(to), 16 * pair))),
    repeat(fourTerms, get(count)),
    eachPair((pair) => LANES.store(get(to), 16 * pair, get(sums + pair))),
  ];
  return { parameters: 4, integers: 0, lanes: 3 + PAIRS, body };
}
