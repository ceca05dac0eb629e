// A column of draws against the samplers one draw at a time, whose output is pinned: to the bit.
import { expect, test } from "vitest";
import { nameKey, type Sampler, SAMPLERS } from "../../src/stats/random";
import { fillDraws } from "../../src/stats/random-columns";

const SHAPES = [1, 1.0001, 2.5, 80, 1e15, 0.999, 0.01, 0, -1, Infinity, NaN];
const CASES: [Sampler, number[]][] = [
  ["sampleUniform", []],
  ["sampleNormal", []],
  ...SHAPES.flatMap((shape): [Sampler, number[]][] => [
    ["sampleGamma", [shape]],
    ["sampleLogGamma", [shape]],
    ["sampleBeta", [shape, 1.2]],
    ["sampleBeta", [30, shape]],
  ]),
];

test.each(CASES)("%s with shapes %j", (sampler, [alpha, beta]) => {
  const key = nameKey(sampler);
  const shapes = [alpha, beta].filter((shape) => shape !== undefined);
  for (const [seed, first, rows] of [
    [1, 1, 777],
    [-(2 ** 40) - 5, 2 ** 32 - 3, 9],
    [0.5, 1, 2],
    [7, 0, 3],
  ]) {
    const column = new Float64Array(rows);
    fillDraws(column, sampler, seed, first, [key, ...shapes]);
    expect(column).toEqual(
      column.map((_, row) => SAMPLERS[sampler](seed, key, first + row, alpha, beta)),
    );
  }
});
