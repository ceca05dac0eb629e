// The two uniforms of each draw's first block, for a run of draws. WebAssembly makes four blocks of
// Threefry at once, one in each lane, in under half the time. JavaScript gives the same bits.
import { countFrom } from "../../stats/lists";
import { uniformAt } from "../../stats/random";
import { blockAt, KEY_PARITY, keys, ROTATIONS } from "../../stats/threefry";
import {
  assemble,
  type Code,
  get,
  ifSupported,
  INTEGER,
  LANES,
  memoryFor,
  repeat,
  type Routine,
  routinesOf,
  set,
  WORDS,
} from "../wasm/assembly";

/** Few enough to stay in the nearest cache. */
export const MOST_ROWS = 256;

export interface Uniforms {
  readonly firsts: Float64Array;
  readonly seconds: Float64Array;
  /** For the open stream. The draws must be below 2^31. */
  fill(firstDraw: number, lane: number, rows: number): void;
}

export function plainUniforms(): Uniforms {
  const [firsts, seconds] = [new Float64Array(MOST_ROWS), new Float64Array(MOST_ROWS)];
  return {
    firsts,
    seconds,
    fill(firstDraw, lane, rows) {
      for (let row = 0; row < rows; row++) {
        blockAt(firstDraw + row, 0, lane);
        firsts[row] = uniformAt(0);
        seconds[row] = uniformAt(2);
      }
    },
  };
}

// Byte addresses: of the two columns, the key's five words, and the offsets 0 to 3 of the lanes' draws.
const [FIRSTS, SECONDS, KEY, OFFSETS] = [0, 8 * MOST_ROWS, 16 * MOST_ROWS, 16 * MOST_ROWS + 32];

function fourAtOnce(): Routine {
  const [draw, lane, rows, at, a, b, c, d] = countFrom(0, 8);
  const { of, add, shiftLeft } = INTEGER;
  const state = [a, b, c, d];
  const keyed = (injection: number): Code =>
    state.map((word, place) => {
      const key = WORDS.loadOne(of(0), KEY + 4 * ((injection + place) % 5));
      const counted = place === 3 && injection > 0 ? WORDS.add(key, WORDS.of(of(injection))) : key;
      return set(word, WORDS.add(get(word), counted));
    });
  const mixed = (sum: number, other: number, bits: number): Code => [
    set(sum, WORDS.add(get(sum), get(other))),
    set(other, WORDS.xor(WORDS.rotate(get(other), bits), get(sum))),
  ];
  const rounds = countFrom(0, 20).map((round) => {
    const [first, second] = ROTATIONS[round % 8];
    return [
      mixed(a, round % 2 ? d : b, first),
      mixed(c, round % 2 ? b : d, second),
      round % 4 === 3 ? keyed((round + 1) / 4) : [],
    ];
  });
  // With 52 bits for its fraction a number is from 1 to 2, and what is taken from it leaves half a step.
  const stored = (column: number, high: number, low: number): Code =>
    [0, 2].map((first) => {
      const fraction = WORDS.shiftPairs(WORDS.pairs(get(low), get(high), first), 12);
      const uniform = LANES.subtract(LANES.or(fraction, LANES.of(1)), LANES.of(1 - 2 ** -53));
      return LANES.store(get(at), column + 8 * first, uniform);
    });
  const four = [
    set(a, WORDS.add(WORDS.of(get(draw)), LANES.load(of(0), OFFSETS))),
    [b, c].map((word) => set(word, WORDS.of(of(0)))),
    set(d, WORDS.of(get(lane))),
    keyed(0),
    rounds,
    stored(FIRSTS, a, b),
    stored(SECONDS, c, d),
    set(draw, add(get(draw), of(4))),
    set(at, add(get(at), of(32))),
  ];
  const isMore = INTEGER.atMost(add(get(at), of(8)), shiftLeft(get(rows), of(3)));
  return { integers: 1, lanes: 4, body: repeat(four, isMore) };
}

export function simdUniforms(): Uniforms | undefined {
  return ifSupported(() => {
    const memory = memoryFor(OFFSETS / 8 + 2);
    const [run] = routinesOf(new WebAssembly.Module(assemble([fourAtOnce()])), memory);
    const key = new Int32Array(memory.buffer, KEY, 5);
    new Int32Array(memory.buffer, OFFSETS, 4).set(countFrom(0, 4));
    return {
      firsts: new Float64Array(memory.buffer, FIRSTS, MOST_ROWS),
      seconds: new Float64Array(memory.buffer, SECONDS, MOST_ROWS),
      fill(firstDraw, lane, rows) {
        key.set(keys);
        key[4] = KEY_PARITY ^ keys[0] ^ keys[1] ^ keys[2] ^ keys[3];
        run(firstDraw, lane, rows);
      },
    };
  });
}
