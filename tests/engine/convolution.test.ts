// Convolutions against the sum of their terms one by one, to 2e-12 of the sum of the terms' sizes.
import { expect, test } from "vitest";
import { plainArithmetic, simdArithmetic } from "../../src/engine/tunnels/arithmetic";
import { CONVOLUTION_RUNTIME, NOISE } from "../../src/engine/tunnels/convolution";
import { BLOCK, SPECTRUM } from "../../src/engine/tunnels/spectra";
import { TILE } from "../../src/engine/tunnels/tiles";
import { randomStream } from "../support/random-models";

const { reserveSeries, openWeights, admitTile, sumAhead } = CONVOLUTION_RUNTIME;

const SHAPES: Record<string, (at: number, rate: number) => number> = {
  steady: () => 1,
  weibull: (at, rate) => Math.exp(-((rate * at) ** 1.2)),
  rising: (at, rate) => (rate * at) ** 6,
  "rising, then falling": (at, rate) => (rate * at) ** 4 * Math.exp(-rate * at),
  "falling until it underflows": (at) => Math.exp(-1.7 * at),
  "only at first": (at) => Number(at === 0),
  "in pulses": (at, rate) => (at % 52 === 30 ? rate : 0),
  late: (at, rate) => (at < 203 ? 0 : rate),
  "with a cliff": (at, rate) => (at < 100 ? 1 : 1e-14 * rate),
  "of either sign": (at, rate) => Math.cos(rate * at),
  rough: (at) => 10 ** (8 * Math.sin(at * at)),
};
const upTo = (length: number) => Array.from({ length }, (_, at) => at);

test.each(Object.keys(SHAPES))("entrants that are %s give every sum, however small", (name) => {
  const { pick, below } = randomStream(name.length);
  for (const weightAt of Object.values(SHAPES)) {
    const cycles = 300 + below(400);
    const [entrants, weights] = [SHAPES[name], weightAt].map((shape) => {
      const rate = pick([0.002, 0.03, 0.2]);
      return upTo(cycles + 1).map((at) => shape(at, rate));
    });
    // As generated code lays them out: sums, weights by step, and entrants from the latest.
    const memory = Float64Array.from([...upTo(TILE), ...weights, ...entrants.toReversed()]);
    reserveSeries(2, cycles);
    openWeights(1, TILE);
    const wrong = [];
    for (let cycle = 0; cycle <= cycles; cycle += TILE) {
      admitTile(0, cycle, memory, memory.length - 1 - cycle);
      sumAhead(0, 1, cycle, memory, 0);
      for (let lane = 0; lane < TILE && cycle + lane <= cycles; lane++) {
        let [sum, size] = [0, 0];
        for (let entry = 0; entry < cycle; entry++) {
          sum += entrants[entry] * weights[cycle + lane - entry];
          size += Math.abs(entrants[entry] * weights[cycle + lane - entry]);
        }
        // Under 1e-300 the plain sum loses digits too. Where no term counts, the sum is exactly 0.
        const slack = size && 2e-12 * size + 1e-315;
        if (!(Math.abs(memory[lane] - sum) <= slack)) wrong.push([cycle + lane, memory[lane], sum]);
      }
    }
    expect(wrong).toEqual([]);
  }
});

const [ZEROS, ENTRANTS, WEIGHTS, SPECTRA, SUMS] = [1000, 2000, 3000, 4000, 9000];

/** The sum of a × b to twice the usual digits, by Dekker's product and Knuth's sum. */
function exactDot(a: number[], b: number[]) {
  const halves = (x: number, high = x * 134217729 - (x * 134217729 - x)) => [high, x - high];
  let [sum, lost] = [0, 0];
  a.forEach((x, at) => {
    const [[x1, x2], [y1, y2], product] = [halves(x), halves(b[at]), x * b[at]];
    const next = sum + product;
    const added = next - sum;
    lost += x2 * y2 - (product - x1 * y1 - x2 * y1 - x1 * y2);
    lost += sum - (next - added) + (product - added);
    sum = next;
  });
  return sum + lost;
}

test("a product of spectra errs by less than the noise that is allowed for", () => {
  const { heap, transform, multiply } = simdArithmetic(10_000)!;
  const { pick, below } = randomStream(1);
  let worst = 0;
  for (let trial = 0; trial < 1500; trial++) {
    const [entrants, weights] = [BLOCK, 2 * BLOCK].map((length) => {
      const [shape, rate] = [pick(Object.values(SHAPES)), (1 + below(999)) / 3000];
      const from = pick([0, 0, below(250)]);
      return upTo(length).map((at) => shape(from + at, rate));
    });
    heap.set(entrants, ENTRANTS);
    heap.set(weights, WEIGHTS);
    transform(ENTRANTS, ZEROS, SPECTRA);
    transform(WEIGHTS + BLOCK, WEIGHTS, SPECTRA + SPECTRUM);
    multiply(SPECTRA, SPECTRA + SPECTRUM, 1, SUMS);
    const bound =
      entrants.reduce((sum, one) => sum + Math.abs(one), 0) * Math.max(...weights.map(Math.abs));
    for (let cycle = 0; cycle < BLOCK && bound > 1e-250; cycle++) {
      const met = entrants.map((_, entry) => weights[BLOCK + cycle - entry]);
      worst = Math.max(worst, Math.abs(heap[SUMS + cycle] - exactDot(entrants, met)) / bound);
    }
  }
  expect(worst).toBeGreaterThan(0);
  expect(worst).toBeLessThan(NOISE);
});

test("WebAssembly and JavaScript give the same bits", () => {
  const heaps = [simdArithmetic(10_000)!, plainArithmetic(10_000)].map((arithmetic) => {
    const { heap, add, transform, multiply } = arithmetic;
    for (let at = ENTRANTS; at < SPECTRA; at++) heap[at] = Math.sin(at) / (1 + (at % 7));
    for (const block of upTo(6))
      transform(ENTRANTS + 70 * block, WEIGHTS + block, SPECTRA + block * SPECTRUM);
    multiply(SPECTRA + 2 * SPECTRUM, SPECTRA + 3 * SPECTRUM, 3, SUMS);
    add(ENTRANTS + 900, WEIGHTS + 1, 332, SUMS + TILE);
    return [
      ...heap.subarray(SPECTRA, SPECTRA + 6 * SPECTRUM),
      ...heap.subarray(SUMS, SUMS + BLOCK),
    ];
  });
  expect(heaps[0]).toEqual(heaps[1]);
  expect(heaps[0]).not.toContain(0);
});
