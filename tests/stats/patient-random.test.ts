import fc from "fast-check";
import { expect, test } from "vitest";
import {
  keyPatient,
  patientUniform,
  poissonQuantile,
  siteKey,
} from "../../src/stats/patient-random";
import { gammaCdf } from "../../src/stats/special";
import { words } from "../../src/stats/threefry";

function uniform(
  seed: number,
  draw: number,
  patient: number,
  site: string | number,
  visit: number,
) {
  keyPatient(seed, draw, patient);
  return patientUniform(words[0], words[1], typeof site === "string" ? siteKey(site) : site, visit);
}

// From a separate implementation of docs/random-numbers.md in Python, as whole numbers of 2^-32.
test.each([
  [1, 0, 1, "start age 1 1", 0, 1974886722],
  [1, 7, 1000, "relapse schedule death 1 1", 3, 2728387447],
  [4294967295, -5, 10000000, "start death 1 2", 0, 3256490799],
])(
  "seed %i, draw %i, patient %i at %s, visit %i, is pinned",
  (seed, draw, patient, site, visit, word) => {
    expect(uniform(seed, draw, patient, site, visit) * 2 ** 32 - 0.5).toBe(word);
  },
);

const PAIRS = 100_000;

test.each([
  ["patients", (n) => [uniform(1, 0, 2 * n, 7, 0), uniform(1, 0, 2 * n + 1, 7, 0)]],
  ["draws", (n) => [uniform(1, 1, n, 7, 0), uniform(1, 2, n, 7, 0)]],
  ["seeds", (n) => [uniform(1, 1, n, 7, 0), uniform(2, 1, n, 7, 0)]],
  ["sites", (n) => [uniform(1, 0, n, 6, 0), uniform(1, 0, n, 7, 0)]],
  ["visits", (n) => [uniform(1, 0, n, 7, 1), uniform(1, 0, n, 7, 2)]],
  ["visits of one patient", (n) => [uniform(1, 0, 1, 7, 2 * n), uniform(1, 0, 1, 7, 2 * n + 1)]],
])("neighbouring %s are uniform and independent", (_, pair) => {
  const counts = new Float64Array(32 * 32);
  for (let n = 1; n <= PAIRS; n++) {
    const [a, b] = pair(n);
    counts[32 * Math.floor(32 * a) + Math.floor(32 * b)]++;
  }
  // Pearson's statistic has mean 1023 and SD 45.2.
  const expected = PAIRS / counts.length;
  const statistic = counts.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0);
  expect(Math.abs(statistic - 1023)).toBeLessThan(4 * 45.2);
});

test("a Poisson quantile brackets p, by the incomplete gamma function", () => {
  const means = fc.oneof(
    fc.double({ min: 1e-3, max: 100, noNaN: true }),
    fc.integer({ min: 1, max: 1e6 }),
  );
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 9999 }), means, (share, mean) => {
      const count = poissonQuantile(share / 1e4, mean);
      expect(1 - gammaCdf(mean, count + 1)).toBeGreaterThan(share / 1e4 - 1e-7);
      if (count > 0) expect(1 - gammaCdf(mean, count)).toBeLessThan(share / 1e4 + 1e-7);
    }),
    { seed: 1 },
  );
  expect([poissonQuantile(0.999, 0), poissonQuantile(0.5, -1)]).toEqual([0, NaN]);
});
