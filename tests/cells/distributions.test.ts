// Moments are the textbook ones. Sampled figures must lie within five standard errors.
import { expect, test } from "vitest";
import { detailOf } from "../../src/engine/cell-views";
import { compiled, errorsOf, gapBetween, psaOf, valueOf, warningsOf } from "../support/models";

const DRAWS = 20_000;
const Z = 1.959964;
const modelWith = (cells: object) =>
  compiled({
    strategies: ["a", "b"],
    timeline: { horizon: 2 },
    decision: { cost: 0, effect: 0 },
    cells,
  });
const drawsOf = async (cells: object, draws = DRAWS, seed = 1) =>
  (await psaOf(modelWith(cells), { draws, seed })).sample.inputs;
const meanOf = (values: Float64Array) => values.reduce((sum, value) => sum + value) / values.length;

function expectMean(values: Float64Array, expected: number) {
  const mean = meanOf(values);
  const se = Math.sqrt(meanOf(values.map((value) => (value - mean) ** 2)) / values.length);
  expect(Math.abs(mean - expected)).toBeLessThanOrEqual(5 * se + 1e-12);
}

function expectMoments(values: Float64Array, mean: number, sd: number) {
  expectMean(values, mean);
  expectMean(
    values.map((value) => (value - mean) ** 2),
    sd ** 2,
  );
}

const logNormal = (median: number, sdlog: number) => {
  const mean = median * Math.exp(sdlog ** 2 / 2);
  return [median, mean, mean * Math.sqrt(Math.expm1(sdlog ** 2))] as const;
};

test.each<readonly [string, number, number, number]>([
  ["BETA(mean=0.2, se=0.05)", 0.2, 0.2, 0.05],
  ["beta(SD=0.05, Mean=20%)", 0.2, 0.2, 0.05],
  ["BETA(alpha=2, beta=6)", 0.25, 0.25, Math.sqrt(1 / 48)],
  ["BETA(events=2, n=8)", 0.25, 0.25, Math.sqrt(1 / 48)],
  ["=BETA.INV(RAND(), 2, 6)", 0.25, 0.25, Math.sqrt(1 / 48)],
  ["BETAINV(RAND(), 2, 6)", 0.25, 0.25, Math.sqrt(1 / 48)],
  ["BETA(mean=0.5, low=0.4, high=0.6)", 0.5, 0.5, 0.1 / Z],
  ["GAMMA(mean=100, se=150)", 100, 100, 150],
  ["GAMMA(shape=4, rate=2)", 2, 2, 1],
  ["GAMMA(shape=4, scale=2)", 8, 8, 4],
  ["GAMMA.INV(RAND(), 4, 2)", 8, 8, 4],
  ["GAMMA(mean=100, low=80, high=120)", 100, 100, 20 / Z],
  ["LOGNORMAL(median=1, low=0.5, high=2)", ...logNormal(1, Math.LN2 / Z)],
  ["LOGNORMAL(meanlog=LN(2), sdlog=0.5)", ...logNormal(2, 0.5)],
  ["LOGNORM.INV(RAND(), LN(2), 0.5)", ...logNormal(2, 0.5)],
  ["LOGNORMAL(mean=2, se=1)", 2, 2, 1],
  ["NORMAL(mean=-1, se=2)", -1, -1, 2],
  ["NORM.INV(RAND(), -1, 2)", -1, -1, 2],
  ["NORMAL(mean=0, low=-1, high=1)", 0, 0, 1 / Z],
  ["NORMAL(mean=0, se=1, base=7)", 7, 0, 1],
  ["UNIFORM(min=2, max=8)", 5, 5, Math.sqrt(3)],
  ["TRIANGULAR(min=0, mode=0, max=6)", 2, 2, Math.SQRT2],
  ["PERT(min=1, mode=2, max=9)", 3, 3, Math.sqrt(12 / 7)],
  ["BETA(mean=1, se=0)", 1, 1, 0],
  ["GAMMA(mean=0, se=0)", 0, 0, 0],
  ["LOGNORMAL(mean=2, se=0)", 2, 2, 0],
  ["PERT(min=2, mode=2, max=2)", 2, 2, 0],
])("%s has base %d, mean %d and SD %d", async (x, base, mean, sd) => {
  expect(valueOf(modelWith({ x }), "x")).toBeCloseTo(base, 12);
  expectMoments((await drawsOf({ x })).get("x")!, mean, sd);
});

test("an argument may itself be drawn", async () => {
  expectMoments(
    (await drawsOf({ m: "NORMAL(mean=1, se=3)", x: "NORMAL(mean=m, se=4)" })).get("x")!,
    1,
    5,
  );
});

test("a Dirichlet's parts sum to 1, and a count of 0 stays 0", async () => {
  const inputs = await drawsOf({
    x: "DIRICHLET(a=2, b=6, c=0)",
    tiny: "DIRICHLET(a=0.001, b=0.001)",
  });
  const [a, b, c] = ["x.a", "x.b", "x.c"].map((name) => inputs.get(name)!);
  expectMoments(a, 0.25, Math.sqrt(1 / 48));
  expect(
    gapBetween(
      b,
      a.map((value) => 1 - value),
    ),
  ).toBeLessThan(1e-15);
  expect(new Set(c)).toEqual(new Set([0]));
  expectMean(inputs.get("tiny.a")!, 0.5);
});

test("a multivariate normal has its means and covariance", async () => {
  const cells = {
    x: {
      mvnormal: {
        mean: { a: 1, b: -2 },
        covariance: [
          [4, -3],
          [-3, 9],
        ],
      },
    },
  };
  const inputs = await drawsOf(cells);
  const [a, b] = [inputs.get("x.a")!, inputs.get("x.b")!];
  expect(valueOf(modelWith(cells), "x.b")).toBe(-2);
  expectMoments(a, 1, 2);
  expectMoments(b, -2, 3);
  expectMean(
    a.map((value, row) => (value - 1) * (b[row] + 2)),
    -3,
  );
});

test("each entry of a table or by_strategy cell has its own name and draws", async () => {
  const same = "UNIFORM(min=0, max=1)";
  const inputs = await drawsOf(
    {
      t: { table: { columns: ["q"], rows: [[same], [same]] } },
      s: { by_strategy: { a: same, b: same } },
    },
    1,
  );
  expect([...inputs.keys()]).toEqual(["t.q[1]", "t.q[2]", "s[a]", "s[b]"]);
  expect(new Set([...inputs.values()].map(([draw]) => draw)).size).toBe(4);
});

test("a draw depends only on the seed, the name, the arguments and its number", async () => {
  const [x, y] = ["GAMMA(mean=3, se=2)", "BETA(alpha=1, beta=2)"];
  const first = async (cells: object, draws = 20, seed = 1) => [
    ...(await drawsOf(cells, draws, seed)).get("x")!.subarray(0, 20),
  ];
  const expected = await first({ x, y });
  expect(await first({ y, z: x, x })).toEqual(expected);
  expect(await first({ x, y: "BETA(alpha=9, beta=2)" }, 500)).toEqual(expected);
  expect(await first({ x: "GAMMA(se=2, mean=m, base=1)", m: 3 })).toEqual(expected);
  expect(await first({ x }, 20, 2)).not.toEqual(expected);
});

test("an interval that the distribution clearly misses is warned of, with both", () => {
  const model = modelWith({
    x: "BETA(mean=0.5, low=0.45, high=0.8)",
    y: "LOGNORMAL(median=0.66, low=0.55, high=0.79)",
  });
  expect(warningsOf(model)).toMatchObject([
    { code: "interval-missed", message: expect.stringMatching(/0.45 to 0.8,.* 0\.32\d* to 0\.67/) },
  ]);
  expect(detailOf(model, "y").inputs[0].interval).toEqual([0.55, 0.79]);
});

test.each([
  ["BETA(mean=0.1, se=0.4)", /largest possible is just under 0.3\./],
  ["BETA(mean=12, se=2)", /between 0 and 1/],
  ["BETA(events=0, n=10)", /0 < events < n/],
  ["BETA(events=10, n=10)", /0 < events < n/],
  ["GAMMA(mean=-1, se=1)", /mean is -1/],
  ["NORMAL(mean=1, se=-1)", /se is -1/],
  ["NORMAL(mean=1, low=2, high=0)", /out of order/],
  ["LOGNORMAL(median=1, low=0, high=2)", /low is 0/],
  ["TRIANGULAR(min=0, mode=3, max=2)", /out of order/],
  ["DIRICHLET(a=0, b=0)", /Every count is 0/],
  ["DIRICHLET(a=-1, b=3)", /count for a is -1/],
  ["NORMAL(mean=time, se=1)", /varies by cycle/],
  ['NORMAL(mean=IF(strategy = "a", 1, 2), se=1)', /varies by strategy/],
  [
    {
      mvnormal: {
        mean: { a: 0, b: 0 },
        covariance: [
          [1, 2],
          [2, 1],
        ],
      },
    },
    /positive semi-definite/,
  ],
])("%j is impossible", (x, message) => {
  expect(errorsOf(modelWith({ x }))).toMatchObject([
    { code: "impossible-distribution", message: expect.stringMatching(message) },
  ]);
});
