import fc from "fast-check";
import { expect, test } from "vitest";
import { canonicalFormula } from "../../src/formula/typed-numbers";

test.each([
  ["en-GB", "£1,200", "1200"],
  ["en-GB", "-£1,200.50", "-1200.50"],
  ["en-IN", "₹1,50,000", "150000"],
  ["en-IN", "Rs. 12,34,567", "1234567"],
  ["en-US", "2 * US$1,200,000", "2 * 1200000"],
  ["en-GB", "GAMMA(mean=12,000, se=1,500)", "GAMMA(mean=12000, se=1500)"],
  ["en-GB", "MAX(£1,200, x)", "MAX(1200, x)"],
  ["en-GB", "IF(a = “1,200;”, −1, 2)", 'IF(a = "1,200;", -1, 2)'],
  ["de-DE", "0,035", "0.035"],
  ["de-DE", "3,5%", "3.5%"],
  ["de-DE", "1,2E-05", "1.2E-05"],
  ["de-DE", "1.200,50 €", "1200.50"],
  ["de-DE", "BETA(mean=0,125;se=0,02)", "BETA(mean=0.125, se=0.02)"],
  ["de-DE", "BETA(mean=0.125, se=0,03)", "BETA(mean=0.125, se=0.03)"],
  ["de-DE", "MAX(p_1; 0,5)", "MAX(p_1, 0.5)"],
  ["de-DE", "EXP(-0,5)", "EXP(-0.5)"],
  ["fr-FR", "1\u202f200\u00a0000,5", "1200000.5"],
  ["de-CH", "1’200.5", "1200.5"],
])("%s: %s is %s", (locale, typed, formula) => {
  expect(canonicalFormula(typed, locale)).toEqual({ formula });
});

test.each([
  ["de-DE", "1,200", ["1200", "1.200"]],
  ["de-DE", "1.200", ["1200", "1.200"]],
  ["de-DE", "MAX(0,5)", ["MAX(0.5)", "MAX(0, 5)"]],
  ["en-GB", "MAX(x, 1,200)", ["MAX(x, 1200)", "MAX(x, 1, 200)"]],
  ["en-GB", "IF(a,£100,200)", ["IF(a,100200)", "IF(a,100, 200)"]],
])("%s: %s is asked about", (locale, typed, formulas) => {
  const readings = formulas.map((formula) => ({ formula }));
  expect(canonicalFormula(typed, locale)).toMatchObject({ readings });
});

test.each([
  "3.5%",
  "1.2E-05",
  "0.10",
  "Rs1 + 2",
  "DIRICHLET(10,20,30)",
  "BETA(mean=0.125, se=0.02)",
  "CURVE.WEIBULL(shape=1.125, scale=8)",
  "IF(a,1,200)",
  "IF(a>1,2,3)",
  "MAX(p_1,200)",
  "$B$4 + B$4",
  "£1,200 +",
  "",
])("%s stays as typed in any locale", (formula) => {
  for (const locale of ["en-GB", "en-IN", "de-DE", "fr-FR", "not a locale"]) {
    expect(canonicalFormula(formula, locale)).toEqual({ formula });
  }
});

test("a number formatted by Intl is among the readings", () => {
  const locales = fc.constantFrom("en-GB", "en-IN", "de-DE", "fr-FR", "de-CH", "sv-SE", "pt-BR");
  const property = fc.property(fc.integer(), fc.nat(3), locales, (units, places, locale) => {
    const value = units / 10 ** places;
    const result = canonicalFormula(value.toLocaleString(locale), locale);
    const readings = "formula" in result ? [result] : result.readings;
    expect(readings.map(({ formula }) => Number(formula))).toContain(value);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
