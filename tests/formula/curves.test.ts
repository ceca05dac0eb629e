import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cellNamed } from "../../src/engine/compiled-model";
import { BASE_CASE } from "../../src/engine/evaluation";
import { kaplanMeierCurve } from "../../src/formula/functions/curves-from-points";
import { asCurve, type Curve, type Reading } from "../../src/formula/values";
import { Builder } from "../../src/ir/builder";
import { BY_CYCLE } from "../../src/ir/node";
import { expectClose, integrate } from "../stats/close";
import { compiled, errorsOf, psaOf, valueOf } from "../support/models";

const table = (columns: string[], rows: number[][]) => ({ table: { columns, rows } });
const deathAt = (age: number) => Math.min(1, 0.004 * Math.exp(0.09 * (age - 50)));
const AGES = Array.from({ length: 61 }, (_, row) => 50 + row);
const TABLES = {
  life: table(
    ["age", "q"],
    AGES.map((age) => [age, deathAt(age)]),
  ),
  bands: table(
    ["start", "rate"],
    [
      [0, 0.02],
      [6, 0],
      [18, 0.01],
    ],
  ),
  km: table(
    ["month", "s"],
    [
      [3, 0.9],
      [6, 0.9],
      [6, 0.75],
      [15, 0.5],
      [24, 0.4],
    ],
  ),
};
const WEIBULL = "CURVE.WEIBULL(shape=1.4, scale=6)";
const LOGLOGISTIC = "CURVE.LOGLOGISTIC(shape=2, scale=3)";
const LIFE = "CURVE.LIFE_TABLE(ages=life.age, probabilities=life.q, age=61.4)";
const BANDS = 'CURVE.PIECEWISE(from=bands.start, rates=bands.rate, unit="months")';
const POINTS = 'CURVE.POINTS(times=km.month, survival=km.s, unit="months")';
const exponential = (rate: number | string) => `CURVE.EXPONENTIAL(rate=${rate})`;

const weibull = (t: number) => (1.4 / 6) * (t / 6) ** 0.4;
const loglogistic = (t: number) => (2 * t) / (9 + t * t);
const life = (t: number) => -Math.log(1 - deathAt(Math.min(110, Math.floor(61.4 + t))));
const waning = (hr: number, from: number, to: number) => (t: number) =>
  hr + (1 - hr) * Math.min(1, Math.max(0, (t - from) / (to - from)));
const [sWeibull, sLoglogistic] = [
  (t: number) => Math.exp(-((t / 6) ** 1.4)),
  (t: number) => 1 / (1 + (t / 3) ** 2),
];

/** The midpoint rule, on a grid that has every break of these curves among its edges. */
function survivalFrom(hazard: (t: number) => number) {
  return (years: number) => {
    let sum = 0;
    for (let step = 0.5; step < years * 20_000; step++) sum += hazard(step / 20_000);
    return Math.exp(-sum / 20_000);
  };
}

const modelWith = (x: string, cells = {}) => compiled({ cells: { ...TABLES, ...cells, x } });
const value = (formula: string, cells = {}) => valueOf(modelWith(formula, cells), "x");
const curveOf = (formula: string) =>
  asCurve(new Builder(), cellNamed(modelWith(formula), "x").results[0].value);

function read(curve: Curve, reading: Reading, at: readonly number[]) {
  const builder = new Builder();
  const index = builder.fresh("cycle", [], { varies: BY_CYCLE, cycles: at.length - 1 });
  const x = builder.at(builder.list(at.map((entry) => builder.node(entry))), index);
  const node = curve[reading](builder, x);
  return at.map((_, position) => BASE_CASE.value(node, position));
}

const TIMES = [0, 0.1, 0.5, 1, 1.9, 2.35, 3, 4.7, 7, 12.2, 30];

// prettier-ignore
const REFERENCES: [string, (t: number) => number, number][] = [
  [`APPLY_TIME_RATIO(${WEIBULL}, 1.5)`, (t) => sWeibull(t / 1.5), 1e-14],
  [`JOIN_CURVES(${WEIBULL}, ${LOGLOGISTIC}, 2)`, (t) => (t < 2 ? sWeibull(t) : (sWeibull(2) * sLoglogistic(t)) / sLoglogistic(2)), 1e-14],
  [`MIX_CURVES(0.3, ${WEIBULL}, 0.7, ${LOGLOGISTIC})`, (t) => 0.3 * sWeibull(t) + 0.7 * sLoglogistic(t), 1e-14],
  [`MIX_CURVES(0.3, ${WEIBULL}, ${LOGLOGISTIC})`, (t) => 0.3 * sWeibull(t) + 0.7 * sLoglogistic(t), 1e-14],
  [`APPLY_CURE(${WEIBULL}, 0.2)`, (t) => 0.2 + 0.8 * sWeibull(t), 1e-14],
  [`ADD_HAZARDS(${WEIBULL}, ${LOGLOGISTIC})`, (t) => sWeibull(t) * sLoglogistic(t), 1e-14],
  [BANDS, survivalFrom((t) => (t < 0.5 ? 0.24 : t < 1.5 ? 0 : 0.12)), 1e-10],
  [LIFE, survivalFrom(life), 1e-10],
  [`WANE_HR(${exponential(0.3)}, 0.4, 1, 6)`, survivalFrom((t) => 0.3 * waning(0.4, 1, 6)(t)), 1e-10],
  [`WANE_HR(${WEIBULL}, 0.4, 2, 2)`, (t) => sWeibull(t) / sWeibull(Math.min(t, 2)) ** 0.6, 1e-14],
  [`WANE_HR(${WEIBULL}, 0.5, 2, 7)`, survivalFrom((t) => weibull(t) * waning(0.5, 2, 7)(t)), 1e-6],
  [`WANE_HR(${LOGLOGISTIC}, 1.8, 0, 10)`, survivalFrom((t) => loglogistic(t) * waning(1.8, 0, 10)(t)), 2e-5],
  [`WANE_HR(${LIFE}, 0, 1, 20)`, survivalFrom((t) => life(t) * waning(0, 1, 20)(t)), 2e-5],
  [`FLOOR_HAZARD(${LOGLOGISTIC}, ${LIFE})`, survivalFrom((t) => Math.max(loglogistic(t), life(t))), 2e-5],
  [`FLOOR_HAZARD(WANE_HR(${LOGLOGISTIC}, 0.2, 3, 25), ${LIFE})`, survivalFrom((t) => Math.max(loglogistic(t) * waning(0.2, 3, 25)(t), life(t))), 1e-4],
];

describe.each(REFERENCES)("%s", (formula, survival, tolerance) => {
  test(`is within ${tolerance} of its closed form or quadrature`, () => {
    read(curveOf(formula), "cumulativeHazard", TIMES).forEach((hazard, at) =>
      expectClose(Math.exp(-hazard), survival(TIMES[at]), 0, tolerance),
    );
  });

  test("has the slope of its cumulative hazard as its hazard", () => {
    const [curve, times] = [curveOf(formula), [0.3, 1.2, 2.8, 5.5, 11.1]];
    const [before, after] = [-1e-5, 1e-5].map((shift) =>
      read(
        curve,
        "cumulativeHazard",
        times.map((t) => t + shift),
      ),
    );
    read(curve, "hazard", times).forEach((hazard, at) =>
      expectClose(hazard, (after[at] - before[at]) / 2e-5, tolerance > 1e-10 ? 2e-3 : 1e-7, 1e-5),
    );
  });
});

test("points are steps, with a median and an area that are exact", () => {
  const survival = read(curveOf(POINTS), "cumulativeHazard", [0, 0.2, 0.25, 0.5, 1.99, 2, 2.01]);
  expect(survival.map((hazard) => Number(Math.exp(-hazard).toFixed(12)))).toEqual([
    1,
    1,
    0.9,
    0.75,
    0.5,
    0.4,
    NaN,
  ]);
  expect(value(`MEDIAN(${POINTS})`)).toBe(1.25);
  expectClose(value(`RMST(${POINTS}, 2)`), (3 + 3 * 0.9 + 9 * 0.75 + 9 * 0.5) / 12, 1e-13);
});

test("a Kaplan-Meier curve that reaches 0 stays there", () => {
  const curve = kaplanMeierCurve(new Builder(), [1, 2], [0.5, 0]);
  expect(read(curve, "cumulativeHazard", [0.5, 1, 9])).toEqual([0, Math.LN2, Infinity]);
  expect(read(curve, "timeAt", [0, 0.1, 50])).toEqual([0, 1, 2]);
});

test("nobody outlives a life table's certain death, whatever is built on it", () => {
  const cells = {
    end: table(
      ["age", "q"],
      [
        [98, 0.5],
        [100, 1],
      ],
    ),
    old: "CURVE.LIFE_TABLE(ages=end.age, probabilities=end.q, age=99)",
  };
  const none = exponential(0);
  for (const curve of [
    "old",
    `FLOOR_HAZARD(${none}, old)`,
    "WANE_HR(old, 1, 0, 5)",
    "MIX_CURVES(0.5, old, old)",
    "JOIN_CURVES(old, old, 1.5)",
  ]) {
    const values = [1, 1.2, 9].map((years) => value(`SURVIVAL(${curve}, ${years})`, cells));
    values.forEach((share, at) => expectClose(share, [0.5, 0, 0][at], 1e-12));
    expectClose(value(`RMST(${curve}, 9)`, cells), 0.5 / Math.LN2, 1e-10);
    // Ages within 1e-12 of 100, relatively, count as 100.
    expectClose(value(`MEDIAN(APPLY_HR(${curve}, 0.1))`, cells), 1, 1e-12, 1e-10);
  }
});

test.each([
  [`RMST(${exponential(0.2)}, 10)`, (1 - Math.exp(-2)) / 0.2],
  [`RMST(MIX_CURVES(0.05, ${exponential(500)}, ${exponential(0)}), 100)`, 95 + 0.05 / 500],
  ["RMST(CURVE.WEIBULL(shape=0.5, scale=2), 8)", 4 * (1 - 3 * Math.exp(-2))],
  [`RMST(${LOGLOGISTIC}, 50)`, 3 * Math.atan(50 / 3)],
  [`RMST(APPLY_TIME_RATIO(${POINTS}, 3), 6)`, (3 + 3 * 0.9 + 9 * 0.75 + 9 * 0.5) / 4],
  [`RMST(APPLY_CURE(${WEIBULL}, 0.2), 9)`, integrate((t) => 0.2 + 0.8 * sWeibull(t), 0, 9, 2e5)],
  [`MEDIAN(ADD_HAZARDS(${exponential(0.2)}, ${exponential(0.1)}))`, Math.LN2 / 0.3],
  [`MEDIAN(MIX_CURVES(0.5, ${exponential(1)}, ${exponential(2)}))`, Math.log((1 + 5 ** 0.5) / 2)],
  [`MEDIAN(ADD_HAZARDS(${POINTS}, ${exponential(0.01)}))`, 1.25],
  [`MEDIAN(APPLY_CURE(${exponential(1)}, 0.25))`, Math.log(3)],
])("%s is within 1e-10 of its exact value", (formula, exact) =>
  expectClose(value(formula), exact, 1e-10),
);

test.each([
  "EXPONENTIAL(",
  "WEIBULL(shape=1.3,",
  "WEIBULL_PH(shape=0.7,",
  "GOMPERTZ(shape=-0.02,",
  "LOGNORMAL(sdlog=0.8,",
  "LOGLOGISTIC(shape=2,",
  "GAMMA(shape=2.5,",
  "GENGAMMA(sigma=0.7, q=-0.4,",
])("CURVE.%s …) passes through its median or landmark", (start) => {
  expectClose(value(`SURVIVAL(CURVE.${start} median=18, unit="months"), 1.5)`), 0.5, 1e-10);
  expectClose(value(`SURVIVAL(CURVE.${start} survival=0.2, at=5), 5)`), 0.2, 1e-10);
});

test.each(["WEIBULL", "WEIBULL_PH"])("CURVE.%s passes through two landmarks", (family) => {
  const curve = `CURVE.${family}(survival=0.8, at=12, survival2=0.3, at2=60, unit="months")`;
  expectClose(value(`SURVIVAL(${curve}, 1)`), 0.8, 1e-12);
  expectClose(value(`SURVIVAL(${curve}, 5)`), 0.3, 1e-12);
});

test.each([
  [`SURVIVAL(${POINTS}, 3)`, "last point is at year 2"],
  [`RMST(${POINTS}, 3)`, "last point is at year 2"],
  [`JOIN_CURVES(${POINTS}, ${WEIBULL}, 3)`, "last point is at year 2"],
  [`MEDIAN(APPLY_HR(${POINTS}, 0.1))`, "last point is at year 2"],
  [`MEDIAN(MIX_CURVES(0.1, ${POINTS}, ${WEIBULL}))`, "ends before"],
  [`HAZARD(${POINTS}, 1)`, "falls in steps"],
  ["HAZARD(CURVE.WEIBULL(shape=0.5, scale=1), 0)", "infinite"],
  [`MEDIAN(APPLY_CURE(${WEIBULL}, 0.5))`, "no median"],
  [`MEDIAN(MIX_CURVES(0.6, ${exponential(0)}, ${WEIBULL}))`, "no median"],
  [`MEDIAN(ADD_HAZARDS(${exponential(-1)}, ${WEIBULL}))`, "rate is -1"],
  [`MIX_CURVES(0.5, ${WEIBULL}, 0.4, ${WEIBULL})`, "sum to 0.9"],
  [`WANE_HR(${WEIBULL}, 0.5, 5, 2)`, "to_years is 2"],
  ["CURVE.POINTS(times=km.month, survival=km.s * 100)", "row 1 of survival is 90"],
  ["CURVE.POINTS(times=km.month, survival=1 - km.s)", "row 3 of survival is 0.25"],
  ["CURVE.POINTS(times=km.month, survival=life.q)", "5 and 61 rows"],
  ["CURVE.PIECEWISE(from=life.age, rates=life.q)", "row 1 of from is 50"],
  ["CURVE.LIFE_TABLE(ages=km.month, rates=km.s, age=4)", "row 3 of ages is 6"],
  ["CURVE.LIFE_TABLE(ages=life.age, rates=life.q, age=40)", "age is 40"],
  ["CURVE.WEIBULL(survival=0.5, at=1, survival2=0.6, at2=2)", "survival2 is 0.6"],
])("%s is refused", (formula, words) =>
  expect(errorsOf(modelWith(formula))[0].message).toContain(words),
);

const between = (min: number, max: number) =>
  fc.integer({ min: min * 20, max: max * 20 }).map((n) => n / 20);

function nested(depth: number): fc.Arbitrary<string> {
  const joined = `JOIN_CURVES(${POINTS}, ${LOGLOGISTIC}, 2)`;
  if (depth === 0)
    return fc.constantFrom(WEIBULL, LIFE, BANDS, joined, "CURVE.GOMPERTZ(shape=-0.3, rate=0.2)");
  return fc
    .tuple(nested(depth - 1), nested(depth - 1), between(0, 1), between(0, 4), fc.nat(7))
    .map(
      ([a, b, share, years, kind]) =>
        [
          `APPLY_HR(${a}, ${2 * share})`,
          `APPLY_TIME_RATIO(${a}, ${share + 0.5})`,
          `WANE_HR(${a}, ${2 * share}, ${years}, ${2 * years + 1})`,
          `JOIN_CURVES(${a}, ${b}, ${years})`,
          `MIX_CURVES(${share}, ${a}, ${b})`,
          `APPLY_CURE(${a}, ${share})`,
          `ADD_HAZARDS(${a}, ${b})`,
          `FLOOR_HAZARD(${a}, ${b})`,
        ][kind],
    );
}

test("nested in any order, survival never rises, and timeAt is the first time to reach a hazard", () =>
  fc.assert(
    fc.property(fc.noShrink(nested(3)), (formula) => {
      const curve = curveOf(formula);
      const grid = Array.from({ length: 2001 }, (_, step) => step / 50);
      const hazards = read(curve, "cumulativeHazard", grid);
      expect(hazards[0]).toBe(0);
      expect(hazards.slice(1).every((hazard, at) => hazard >= hazards[at] - 1e-12)).toBe(true);

      const targets = [0.013, 0.21, 0.77, 2.9];
      const times = read(curve, "timeAt", targets).map((time) => Math.min(time, 1e4));
      const [before, after] = [1 - 1e-8, 1 + 1e-8].map((factor) =>
        read(
          curve,
          "cumulativeHazard",
          times.map((time) => time * factor),
        ),
      );
      targets.forEach((target, at) => {
        expect(before[at]).toBeLessThan(target);
        if (times[at] < 1e4) expect(after[at]).toBeGreaterThanOrEqual(target);
      });
    }),
    { numRuns: 25, seed: 5 },
  ));

test("areas and medians follow draws, the cycle and a choice among curves", async () => {
  const model = compiled({
    strategies: ["only"],
    timeline: { horizon: 3 },
    decision: { cost: "MEDIAN(both)", effect: "TOTAL(RMST(both, time + 1))", wtp: 1 },
    psa: { draws: 5 },
    cells: {
      rate: "UNIFORM(min=0.1, max=0.9)",
      pick: 3,
      chosen: `CHOOSE(pick, ${WEIBULL}, ${LOGLOGISTIC}, ${exponential("rate")})`,
      both: `ADD_HAZARDS(FLOOR_HAZARD(chosen, ${exponential(0.5)}), ${exponential(0.1)})`,
    },
  });
  const { sample } = await psaOf(model);
  expect(sample.inputs.get("rate")).toHaveLength(5);
  sample.inputs.get("rate")!.forEach((drawn, row) => {
    const rate = Math.max(drawn, 0.5) + 0.1;
    const areas = [1, 2, 3].reduce((sum, t) => sum + (1 - Math.exp(-rate * t)) / rate, 0);
    expectClose(sample.cost[0][row], Math.LN2 / rate, 1e-11);
    expectClose(sample.effect[0][row], areas, 1e-11);
  });
});

test.each(["time", "state_time"])(
  "a Markov cell by %s and a partition follow the curve",
  (clock) => {
    const alive = (of: string) => ({ outcome: { of, per_year: { alive: 1 } } });
    const model = compiled({
      timeline: { horizon: 30, cycle_length: 0.25 },
      cells: {
        ...TABLES,
        os: `FLOOR_HAZARD(WANE_HR(JOIN_CURVES(${POINTS}, ${LOGLOGISTIC}, 2), 0.5, 1, 4), ${LIFE})`,
        parts: { partition: { states: { alive: "os", dead: "rest" } } },
        chain: {
          markov: {
            start: { alive: 1 },
            transitions: {
              alive: { dead: `CYCLE_PROB(os, ${clock})`, alive: "rest" },
              dead: { dead: 1 },
            },
          },
        },
        a: alive("parts"),
        b: alive("chain"),
        direct: "TOTAL(SURVIVAL(os, time) + SURVIVAL(os, time + 0.25)) / 8",
      },
    });
    for (const name of ["a", "b"])
      expectClose(valueOf(model, name), valueOf(model, "direct"), 1e-12);
  },
);
