import { describe, expect, test } from "vitest";
import {
  nameKey,
  sampleBeta,
  sampleGamma,
  sampleLogGamma,
  sampleNormal,
  sampleUniform,
} from "../../src/stats/random";
import { betaCdf, gammaCdf, logGamma, normalCdf } from "../../src/stats/special";
import { threefry, words } from "../../src/stats/threefry";
import { expectClose } from "./close";

const N = 20_000;
const KEY = nameKey("p_relapse");
const series = (f: (draw: number) => number) =>
  Float64Array.from({ length: N }, (_, i) => f(i + 1));

/** Kolmogorov-Smirnov at the 0.01% level, over the values strictly between `from` and `to`. */
function expectFit(
  sample: Float64Array,
  cdf: (x: number) => number,
  from = -Infinity,
  to = Infinity,
) {
  expect(sample.every(Number.isFinite)).toBe(true);
  const gaps = [...sample.sort()].flatMap((x, i) =>
    x > from && x < to ? [Math.abs(cdf(x) - (i + 0.5) / N)] : [],
  );
  expect(gaps.length).toBeGreaterThan(100);
  expect(Math.max(...gaps) * Math.sqrt(N)).toBeLessThan(2.23);
}

function correlation(x: Float64Array, y: Float64Array) {
  const mean = (v: Float64Array) => v.reduce((a, b) => a + b) / N;
  const [mx, my] = [mean(x), mean(y)];
  const moment = (u: Float64Array, mu: number, v: Float64Array, mv: number) =>
    mean(u.map((value, i) => (value - mu) * (v[i] - mv)));
  return moment(x, mx, y, my) / Math.sqrt(moment(x, mx, x, mx) * moment(y, my, y, my));
}

describe("the streams are fixed for good", () => {
  test("Threefry-4x32-20 gives Random123's known answers", () => {
    const hex = () => Array.from(words, (word) => (word >>> 0).toString(16)).join(" ");
    threefry(0, 0, 0, 0, 0);
    expect(hex()).toBe("9c6ca96a e17eae66 fc10ecd4 5256a7d8");
    threefry(-1, -1, -1, -1, -1);
    expect(hex()).toBe("2a881696 57012287 f6c7446e a16a6732");
  });

  test("keys", () => {
    expect(["p_relapse", "cost[usual]", "split.part", "table.column[3]", "लागत"].map(nameKey))
      .toMatchInlineSnapshot(`
      [
        1707147992578450,
        3387567581115728,
        3939029001053048,
        1769473292348972,
        255296209081219,
      ]
    `);
  });

  test("draws", () => {
    const samplers = {
      uniform: (draw: number) => sampleUniform(1, KEY, draw),
      farAddress: (draw: number) => sampleUniform(-(2 ** 53) + 1, KEY, 2 ** 40 + draw),
      normal: (draw: number) => sampleNormal(1, KEY, draw),
      gamma: (draw: number) => sampleGamma(1, KEY, draw, 4),
      smallGamma: (draw: number) => sampleGamma(1, KEY, draw, 0.3),
      logGamma: (draw: number) => sampleLogGamma(1, KEY, draw, 0.001),
      beta: (draw: number) => sampleBeta(1, KEY, draw, 12, 88),
      smallBeta: (draw: number) => sampleBeta(1, KEY, draw, 0.5, 2),
    };
    // The sum covers the rejections and tails that the first draw misses.
    const lines = Object.entries(samplers).map(([name, f]) => {
      const sum = series(f).reduce((a, b) => a + b);
      return `${name}: first ${f(1).toPrecision(13)}, sum ${sum.toPrecision(13)}`;
    });
    expect(lines).toMatchInlineSnapshot(`
      [
        "uniform: first 0.9462843861881, sum 9980.838185683",
        "farAddress: first 0.2449385574030, sum 9997.258891386",
        "normal: first 1.609847156367, sum -3.130811928268",
        "gamma: first 7.693855024032, sum 79901.53954349",
        "smallGamma: first 2.996946820489, sum 6073.970633615",
        "logGamma: first -51.42194851207, sum -19947403.49295",
        "beta: first 0.2000708863302, sum 2400.741674181",
        "smallBeta: first 0.9278741642102, sum 4033.189209012",
      ]
    `);
  });
});

describe("samples follow their distribution functions", () => {
  test("uniform and normal", () => {
    expectFit(
      series((draw) => sampleUniform(1, KEY, draw)),
      (x) => x,
    );
    expectFit(
      series((draw) => sampleNormal(2, KEY, draw)),
      normalCdf,
    );
  });

  test.each([0.01, 0.05, 0.5, 0.999, 1, 1.5, 4, 81, 1e4, 1e9, 1e18])("gamma(%s)", (shape) => {
    expectFit(
      series((draw) => sampleGamma(3, nameKey(`g${shape}`), draw, shape)),
      (x) => gammaCdf(x, shape),
      1e-300,
    );
  });

  test.each([1e-3, 1e-8])("log gamma(%s), where the gamma underflows", (shape) => {
    const cdf = (y: number) =>
      y < -40 ? Math.exp(shape * y - logGamma(shape + 1)) : gammaCdf(Math.exp(y), shape);
    expectFit(
      series((draw) => sampleLogGamma(4, KEY, draw, shape)),
      cdf,
    );
  });

  test.each([
    [0.001, 0.001],
    [0.001, 1e9],
    [0.01, 9.99],
    [9.8, 0.2],
    [0.5, 0.5],
    [0.96, 47.04],
    [1, 1],
    [2000, 8000],
    [1e9, 3],
    [1e9, 2e9],
  ])("beta(%s, %s)", (a, b) => {
    const sample = series((draw) => sampleBeta(5, nameKey(`b${a},${b}`), draw, a, b));
    expect(sample.every((x) => x >= 0 && x <= 1)).toBe(true);
    expectFit(sample, (x) => betaCdf(x, a, b), 1e-300, 1 - 1e-13);
  });

  test.each([0.2, 7])("the log sampler is the log of the gamma sampler at shape %s", (shape) => {
    expectClose(Math.exp(sampleLogGamma(1, KEY, 9, shape)), sampleGamma(1, KEY, 9, shape), 1e-14);
  });
});

describe("neighbouring streams are independent", () => {
  test.each<[string, (i: number) => number[], (i: number) => number[]]>([
    ["seeds", (i) => [1, KEY, i], (i) => [2, KEY, i]],
    ["seeds 2^32 apart", (i) => [1, KEY, i], (i) => [1 + 2 ** 32, KEY, i]],
    ["seeds of opposite sign", (i) => [1, KEY, i], (i) => [-1, KEY, i]],
    ["keys", (i) => [0, 0, i], (i) => [0, 1, i]],
    ["names", (i) => [1, nameKey("c1"), i], (i) => [1, nameKey("c2"), i]],
    ["draws", (i) => [1, KEY, 2 * i], (i) => [1, KEY, 2 * i + 1]],
    ["one draw along the seeds", (i) => [2 * i, KEY, 1], (i) => [2 * i + 1, KEY, 1]],
    ["seed traded for draw", (i) => [1, KEY, i + 1], (i) => [2, KEY, i]],
  ])("%s", (_, first, second) => {
    const [x, y] = [first, second].map((at) =>
      series((i) => sampleUniform(...(at(i) as [number, number, number]))),
    );
    expect(Math.abs(correlation(x, y)) * Math.sqrt(N)).toBeLessThan(4);
    const counts = new Float64Array(100);
    x.forEach((u, i) => counts[10 * Math.floor(10 * u) + Math.floor(10 * y[i])]++);
    const chiSquare = counts.reduce((sum, count) => sum + (count - N / 100) ** 2 / (N / 100), 0);
    expect(Math.abs(gammaCdf(chiSquare / 2, 99 / 2) - 0.5)).toBeLessThan(0.4999);
  });

  test("similar names get distinct, evenly spread keys", () => {
    const keys = series((i) => nameKey(`table.column[${i}]`));
    expect(new Set(keys).size).toBe(N);
    expect(keys.every(Number.isSafeInteger)).toBe(true);
    expectFit(
      keys.map((key) => (key % 2 ** 21) / 2 ** 21),
      (x) => x,
    );
    expectFit(keys, (key) => key / 2 ** 53);
  });
});

test.each([0.3, 1.5, 25])(
  "a 1%% change to shape %s moves almost every draw only a little",
  (shape) => {
    const moves = series((draw) =>
      Math.abs(
        gammaCdf(sampleGamma(1, KEY, draw, shape), shape) -
          gammaCdf(sampleGamma(1, KEY, draw, shape * 1.01), shape * 1.01),
      ),
    );
    expect(moves.filter((move) => move > 0.005).length / N).toBeLessThan(0.002);
  },
);

test("impossible arguments give NaN", () => {
  for (const bad of [NaN, 0, -1, Infinity]) {
    expect(sampleGamma(1, KEY, 1, bad)).toBeNaN();
    expect(sampleLogGamma(1, KEY, 1, bad)).toBeNaN();
    expect(sampleBeta(1, KEY, 1, bad, 2)).toBeNaN();
    expect(sampleBeta(1, KEY, 1, 2, bad)).toBeNaN();
    expect(sampleNormal(1, KEY, bad)).toBeNaN();
  }
  expect(sampleUniform(0.5, KEY, 1)).toBeNaN();
  expect(sampleUniform(1, NaN, 1)).toBeNaN();
});
