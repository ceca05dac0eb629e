// A column of draws against the samplers one draw at a time, whose output is pinned: to the bit.
import { expect, test } from "vitest";
import { fillDraws } from "../../src/engine/sampling/columns";
import { MOST_ROWS, plainUniforms, simdUniforms } from "../../src/engine/sampling/uniforms";
import { nameKey, type Sampler, SAMPLERS } from "../../src/stats/random";
import { openStream } from "../../src/stats/threefry";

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
    [-(2 ** 40) - 5, 2 ** 31 - 9, 7],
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

test.each([1, 3, 4, 5, MOST_ROWS])(
  "WebAssembly and JavaScript make the same %i uniforms",
  (rows) => {
    openStream(2 ** 52 + rows, nameKey("any"));
    const [inLanes, plain] = [simdUniforms()!, plainUniforms()].map(({ fill, firsts, seconds }) => {
      fill(1000 * rows, rows % 2, rows);
      return [firsts, seconds].map((column) => column.slice(0, rows));
    });
    expect(inLanes).toEqual(plain);
  },
);
