// Products of two blocks of a series, by Fourier transform. A block is a polynomial modulo x^BLOCK + i,
// and each round splits x^2n - r^2 into x^n - r and x^n + r. A complex number is two adjacent doubles.
// The JavaScript and the WebAssembly round alike, so the two agree to the bit.
import { countFrom } from "../../stats/lists";
import { type Code, get, INTEGER, LANES, repeat, type Routine, set } from "../wasm/assembly";

export const BLOCK = 64;
export const SPECTRUM = 2 * BLOCK;

export interface Spectra {
  /** Writes the spectrum of the block whose real and imaginary parts start at the first two addresses. */
  readonly transform: (real: number, imaginary: number, to: number) => unknown;
  /**
   * Writes the real parts of the block whose spectrum is a sum of `count` products of spectra. The
   * first factors lie one before another, and the second one after another. `count` is not 0.
   */
  readonly multiply: (falling: number, rising: number, count: number, to: number) => unknown;
}

/** Each root r is kept as r's real part twice, and then its imaginary part with either sign. */
const ROOTS = 0;
const PRODUCTS = ROOTS + 4 * BLOCK;
export const FIRST_FREE = PRODUCTS + SPECTRUM;

interface Butterfly {
  readonly low: number;
  readonly high: number;
  /** An address. */
  readonly root: number;
}

/** Two rounds on four entries, which stay in registers meanwhile. */
interface Quartet {
  readonly entries: readonly number[];
  readonly butterflies: readonly Butterfly[];
}

/** Splits are numbered from 1, as in a heap. */
function quartetsOf(split: number, from: number, quarter: number): Quartet[] {
  if (quarter < 1) return [];
  const own = countFrom(from, quarter).map((first): Quartet => {
    const [a, b, c, d] = countFrom(0, 4).map((part) => first + part * quarter);
    const butterflies = [
      [a, c, split],
      [b, d, split],
      [a, b, 2 * split],
      [c, d, 2 * split + 1],
    ].map(([low, high, place]) => ({ low, high, root: ROOTS + 4 * place }));
    return { entries: [a, b, c, d], butterflies };
  });
  const parts = countFrom(0, 4);
  return own.concat(
    parts.flatMap((part) => quartetsOf(4 * split + part, from + part * quarter, quarter / 4)),
  );
}

const QUARTETS = quartetsOf(1, 0, BLOCK / 4);
const FORWARD = QUARTETS.flatMap(({ butterflies }) => butterflies);
const BACKWARD = FORWARD.toReversed();

export function writeRoots(heap: Float64Array): void {
  // In half turns, which are exact. A sine is taken of the least angle that has it.
  const angles = [0, -1 / 4];
  const sine = (angle: number): number =>
    Math.sin(Math.PI * (Math.abs(angle) > 1 / 2 ? Math.sign(angle) - angle : angle));
  for (let split = 1; split < BLOCK; split++) {
    const angle = angles[split];
    angles.push(angle / 2, (angle - Math.sign(angle)) / 2);
    const [real, imaginary] = [sine(1 / 2 - Math.abs(angle)), sine(angle)];
    heap.set([real, real, -imaginary, imaginary], ROOTS + 4 * split);
  }
}

export function plainSpectra(heap: Float64Array): Spectra {
  return {
    transform(real, imaginary, to) {
      for (let at = 0; at < BLOCK; at++) {
        heap[to + 2 * at] = heap[real + at];
        heap[to + 2 * at + 1] = heap[imaginary + at];
      }
      for (const { low, high, root } of FORWARD) {
        const a = to + 2 * low;
        const b = to + 2 * high;
        const x = heap[b] * heap[root] + heap[b + 1] * heap[root + 2];
        const y = heap[b + 1] * heap[root] + heap[b] * heap[root + 3];
        heap[b] = heap[a] - x;
        heap[b + 1] = heap[a + 1] - y;
        heap[a] += x;
        heap[a + 1] += y;
      }
    },
    multiply(falling, rising, count, to) {
      for (let at = 0; at < SPECTRUM; at += 2) {
        let [reals, imaginaries, across, back] = [0, 0, 0, 0];
        for (let term = 0; term < count; term++) {
          const a = falling + at - term * SPECTRUM;
          const b = rising + at + term * SPECTRUM;
          reals += heap[a] * heap[b];
          imaginaries += heap[a + 1] * heap[b + 1];
          across += heap[a] * heap[b + 1];
          back += heap[a + 1] * heap[b];
        }
        heap[PRODUCTS + at] = reals - imaginaries;
        heap[PRODUCTS + at + 1] = across + back;
      }
      for (const { low, high, root } of BACKWARD) {
        const a = PRODUCTS + 2 * low;
        const b = PRODUCTS + 2 * high;
        const x = heap[a] - heap[b];
        const y = heap[a + 1] - heap[b + 1];
        heap[a] += heap[b];
        heap[a + 1] += heap[b + 1];
        heap[b] = x * heap[root] - y * heap[root + 2];
        heap[b + 1] = y * heap[root] - x * heap[root + 3];
      }
      for (let at = 0; at < BLOCK; at++) heap[to + at] = heap[PRODUCTS + 2 * at] / BLOCK;
    },
  };
}

const { of, add, subtract, shiftLeft } = INTEGER;
const inBytes = (local: number): Code => set(local, shiftLeft(get(local), of(3)));
const swapped = (local: number): Code => LANES.pick(get(local), 1, get(local), 0);

/**
 * V8 makes all the loads between two stores before any arithmetic, and spills what it cannot hold.
 * So each quartet is loaded and stored on its own. It uses seven locals from `first` on.
 */
function quartetCode(
  { entries, butterflies }: Quartet,
  first: number,
  load: (entry: number) => Code,
  isForward: boolean,
  home: Code,
): Code {
  const localOf = (entry: number): number => first + entries.indexOf(entry);
  const [spare, real, imaginary] = countFrom(first + 4, 3);
  const turned = (local: number): Code =>
    (isForward ? LANES.add : LANES.subtract)(
      LANES.multiply(get(local), get(real)),
      LANES.multiply(swapped(local), get(imaginary)),
    );
  const steps = (isForward ? butterflies : butterflies.toReversed()).map((butterfly, at, all) => {
    const [low, high] = [butterfly.low, butterfly.high].map(localOf);
    const { root } = butterfly;
    const roots = [real, imaginary].map((to, part) =>
      set(to, LANES.load(of(0), 8 * root + 16 * part)),
    );
    const forward = [
      set(spare, turned(high)),
      set(high, LANES.subtract(get(low), get(spare))),
      set(low, LANES.add(get(low), get(spare))),
    ];
    const backward = [
      set(spare, LANES.subtract(get(low), get(high))),
      set(low, LANES.add(get(low), get(high))),
      set(high, turned(spare)),
    ];
    return [all[at - 1]?.root === root ? [] : roots, isForward ? forward : backward];
  });
  return [
    entries.map((entry) => set(localOf(entry), load(entry))),
    steps,
    entries.map((entry) => LANES.store(home, 16 * entry, get(localOf(entry)))),
  ];
}

function transforming(): Routine {
  const [real, imaginary, to, first] = countFrom(0, 4);
  const fromBlock = (entry: number): Code => LANES.loadTwo(get(real), get(imaginary), 8 * entry);
  const fromSpectrum = (entry: number): Code => LANES.load(get(to), 16 * entry);
  const body = [
    [real, imaginary, to].map(inBytes),
    QUARTETS.map((quartet, at) =>
      quartetCode(quartet, first, at < BLOCK / 4 ? fromBlock : fromSpectrum, true, get(to)),
    ),
  ];
  return { integers: 0, lanes: 7, body };
}

/** Entries whose sums are taken together, in two registers each. */
const TOGETHER = 2;

function multiplying(): Routine {
  const [falling, rising, count, to, done, a, b, left, first, second, sums] = countFrom(0, 11);
  const each = (code: (at: number, along: number, across: number) => Code): Code =>
    countFrom(0, TOGETHER).map((at) => code(at, sums + 2 * at, sums + 2 * at + 1));
  const addTo = (sum: number, factor: Code): Code =>
    set(sum, LANES.add(get(sum), LANES.multiply(get(first), factor)));
  const term = [
    each((at, along, across) => [
      set(first, LANES.load(get(a), 16 * at)),
      set(second, LANES.load(get(b), 16 * at)),
      addTo(along, get(second)),
      addTo(across, swapped(second)),
    ]),
    set(a, subtract(get(a), of(8 * SPECTRUM))),
    set(b, add(get(b), of(8 * SPECTRUM))),
    set(left, subtract(get(left), of(1))),
  ];
  const [less, more] = [LANES.subtract, LANES.add].map((join) => join(get(first), get(second)));
  const products = [
    set(a, add(get(falling), get(done))),
    set(b, add(get(rising), get(done))),
    set(left, get(count)),
    each((_, along, across) => [set(along, LANES.of(0)), set(across, LANES.of(0))]),
    repeat(term, get(left)),
    each((at, along, across) => [
      set(first, LANES.pick(get(along), 0, get(across), 0)),
      set(second, LANES.pick(get(along), 1, get(across), 1)),
      LANES.store(get(done), 8 * PRODUCTS + 16 * at, LANES.pick(less, 0, more, 1)),
    ]),
    set(done, add(get(done), of(16 * TOGETHER))),
  ];
  const product = (entry: number): Code => LANES.load(of(8 * PRODUCTS), 16 * entry);
  const body = [
    [falling, rising, to].map(inBytes),
    repeat(products, INTEGER.atMost(get(done), of(8 * SPECTRUM - 1))),
    QUARTETS.toReversed().map((one) => quartetCode(one, first, product, false, of(8 * PRODUCTS))),
    set(first, LANES.of(1 / BLOCK)),
    countFrom(0, BLOCK / 2).map((pair) => {
      const reals = LANES.pick(product(2 * pair), 0, product(2 * pair + 1), 0);
      return LANES.store(get(to), 16 * pair, LANES.multiply(reals, get(first)));
    }),
  ];
  return { parameters: 4, integers: 4, lanes: 7, body };
}

/** `transform`, then `multiply`. */
export const spectraRoutines = (): Routine[] => [transforming(), multiplying()];
