import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SURVIVAL_FAMILIES, type FamilyName } from "../../src/stats/survival";
import reference from "../reference/distributions.json";
import { expectClose, integrate } from "./close";

const NAMES = Object.keys(SURVIVAL_FAMILIES) as FamilyName[];

function curve(name: string, [a, b, c]: number[]) {
  const { cumulativeHazard, hazard, timeAt } = SURVIVAL_FAMILIES[name as FamilyName];
  return {
    H: (t: number) => cumulativeHazard(t, a, b, c),
    hazard: (t: number) => hazard(t, a, b, c),
    timeAt: (h: number) => timeAt(h, a, b, c),
  };
}

test.each(reference.survival)("$distribution $parameters matches flexsurv", (c) => {
  const { H, hazard } = curve(c.distribution, Object.values(c.parameters));
  for (const point of c.points) {
    expectClose(Math.exp(-H(point.t)), point.survival, 1e-9);
    expectClose(hazard(point.t) * Math.exp(-H(point.t)), point.density, 1e-8);
    if (point.survival > 0) expectClose(hazard(point.t), point.hazard, 1e-8);
  }
});

test.each(reference.quantiles.filter((c) => c.distribution !== "beta"))(
  "$distribution $parameters matches R's quantiles",
  (c) => {
    const { H, timeAt } = curve(
      c.distribution.replace("lnorm", "lognormal"),
      Object.values(c.parameters),
    );
    for (const { p, quantile, cdf_at_quantile } of c.points) {
      expectClose(timeAt(-Math.log1p(-p)), quantile, 1e-11);
      expectClose(-Math.expm1(-H(quantile)), cdf_at_quantile, 1e-11);
    }
  },
);

test("the simple families match their closed forms", () => {
  expectClose(curve("exponential", [0.2]).H(3), 0.6, 1e-15);
  expectClose(curve("weibull_ph", [2, 0.1]).H(3), 0.9, 1e-15);
  expectClose(Math.exp(-curve("loglogistic", [2, 4]).H(12)), 0.1, 1e-15);
});

describe.each(NAMES)("%s", (name) => {
  const { positive } = SURVIVAL_FAMILIES[name];
  const signed = fc.integer({ min: -2000, max: 2000 }).map((n) => n / 1000);
  const parameters = fc.tuple(...positive.map((is) => (is ? signed.map(Math.exp) : signed)));

  test("the hazard integrates to the cumulative hazard", () => {
    fc.assert(
      fc.property(parameters, (p) => {
        const { H, hazard } = curve(name, p);
        expectClose(integrate(hazard, 1, 2, 400), H(2) - H(1), 1e-6, 1e-14);
      }),
      { seed: 1 },
    );
  });

  test("timeAt inverts the cumulative hazard, deep into both tails", () => {
    fc.assert(
      fc.property(parameters, fc.integer({ min: -300, max: 90 }), (p, power) => {
        const { H, timeAt } = curve(name, p);
        const h = Math.exp(power / 10);
        const t = timeAt(h);
        if (t === Infinity) expect(H(Number.MAX_VALUE)).toBeLessThanOrEqual(h);
        else if (t < 1e-300) expect(H(1e-300)).toBeGreaterThanOrEqual(h);
        else expectClose(H(t), h, 1e-10);
      }),
      { seed: 2, numRuns: 1000 },
    );
  });

  test("the ends of time give numbers", () => {
    fc.assert(
      fc.property(parameters, (p) => {
        const { H, hazard, timeAt } = curve(name, p);
        expect([H(-1), H(0), hazard(-1), timeAt(0), timeAt(Infinity)]).toEqual([
          0,
          0,
          0,
          0,
          Infinity,
        ]);
        for (const t of [0, 1e-300, 1e300, Infinity]) {
          expect(H(t)).toBeGreaterThanOrEqual(0);
          expect(hazard(t)).toBeGreaterThanOrEqual(0);
        }
      }),
      { seed: 3 },
    );
  });

  test("impossible arguments give NaN", () => {
    for (const f of Object.values(curve(name, [1, 1, 1]))) expect(f(NaN)).toBeNaN();
    expect(curve(name, [1, 1, 1]).timeAt(-1)).toBeNaN();
    positive.forEach((is, index) => {
      for (const bad of is ? [NaN, Infinity, -1] : [NaN, Infinity]) {
        for (const f of Object.values(curve(name, [1, 1, 1].with(index, bad))))
          expect([f(0), f(1)]).toEqual([NaN, NaN]);
      }
    });
  });
});

test("an event that never comes takes an infinite time", () => {
  const never = curve("exponential", [0]);
  expect([never.H(5), never.H(Infinity), never.hazard(5), never.timeAt(1)]).toEqual([
    0,
    0,
    0,
    Infinity,
  ]);
  const plateau = curve("gompertz", [-1, 0.5]);
  expect([plateau.H(Infinity), plateau.timeAt(0.5), plateau.timeAt(2)]).toEqual([
    0.5,
    Infinity,
    Infinity,
  ]);
});

test("the generalised gamma equals its special cases after survival underflows", () => {
  const [general, weibull] = [curve("gengamma", [1, 0.5, 1]), curve("weibull", [2, Math.E])];
  for (const t of [1e-20, 1, 1e3, 1e20]) {
    expectClose(general.H(t), weibull.H(t), 1e-12);
    expectClose(general.hazard(t), weibull.hazard(t), 1e-12);
  }
  // At q = -1 it is the Fréchet, whose survival tends to 1 / t.
  expectClose(curve("gengamma", [0, 1, -1]).H(1e300), 300 * Math.LN10, 1e-14);
  expectClose(
    curve("gengamma", [0, 0.5, 2]).hazard(0),
    curve("gengamma", [0, 0.5, 2]).hazard(1e-20),
    1e-12,
  );
});

test("derivatives through 0 match their analytic values at any step", () => {
  for (const step of [1e-4, 1e-6, 1e-8]) {
    const slope = (f: (x: number) => number) => (f(step) - f(-step)) / (2 * step);
    expectClose(
      slope((shape) => curve("gompertz", [shape, 0.1]).H(4)),
      0.8,
      1e-6,
    );
    for (const w of [-2, 0, 1.5]) {
      const expected = (-Math.exp(-(w * w) / 2) * (w * w + 2)) / (6 * Math.sqrt(2 * Math.PI));
      expectClose(
        slope((q) => Math.exp(-curve("gengamma", [0, 1, q]).H(Math.exp(w)))),
        expected,
        1e-6,
      );
    }
  }
});

test("the generalised gamma has no step where its method changes", () => {
  for (const [q, w] of [
    [0.03, 1],
    [0.03, -3],
    [-0.03, 0],
    [0.02, 5],
    [-0.02, 5],
    [0.5, Math.log(1.25) / 0.5],
  ]) {
    const at = (nudge: number) => curve("gengamma", [0, 1, q * (1 + nudge)]).H(Math.exp(w));
    expectClose(at(1e-13), at(-1e-13), 1e-12);
  }
});
