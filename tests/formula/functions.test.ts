// Expected values are Excel's, from Microsoft's function reference, or worked by hand.
import { expect, test } from "vitest";
import { FUNCTION_HELP, FUNCTIONS } from "../../src/formula/registry";
import { gapBetween, valueOf } from "../support/models";
import { causesOf, withX } from "./evaluate";

const linesOf = (text: string) =>
  text
    .trim()
    .split(/\s*\n\s*/)
    .map((line) => line.split(" → "));

// The examples for simulations need patients: see tests/cells/simulation.test.ts.
const FOR_CELLS = FUNCTION_HELP.filter(({ group }) => group !== "In a simulation");

test.each(FOR_CELLS)("the example of $name gives its value", ({ name, example }) => {
  const value = valueOf(withX(example.formula), name === "DIRICHLET" ? "x.well" : "x");
  expect(gapBetween([value], [example.value])).toBeLessThan(1e-9);
});

test("every function of the format is there", () => {
  const names = `IF IFS IFERROR IFNA AND OR NOT CHOOSE SWITCH MIN MAX SUM PRODUCT AVERAGE SUMPRODUCT
    ABS EXP LN LOG LOG10 SQRT POWER MOD INT ROUND ROUNDUP ROUNDDOWN CEILING FLOOR PMT PV LOOKUP VLOOKUP
    XLOOKUP INDEX MATCH NORM.DIST NORM.INV NORM.S.DIST NORM.S.INV BETA.DIST BETA.INV GAMMA.DIST
    GAMMA.INV LOGNORM.DIST LOGNORM.INV GAMMALN BETAINV NORMINV GAMMAINV LOGINV NORMSINV NORMSDIST
    NORMDIST BETADIST GAMMADIST LOGNORMDIST RATE_TO_PROB PROB_TO_RATE RESCALE_PROB APPLY_HR APPLY_OR
    LOGIT INV_LOGIT TOTAL CUMULATIVE PREVIOUS AT INTERPOLATE SURVIVAL CYCLE_PROB`;
  expect(names.split(/\s+/).filter((name) => !FUNCTIONS.has(name))).toEqual([]);
});

test.each(
  linesOf(`
  =1 + 2 * 3 - 4 / 2 → 5
  3.5% + 1e-3 + .5 → 0.536
  two% → 0.02
  (1 + one)^-two → 0.25
  (-2)^3 + 5 - 2^2 → -7
  --TRUE + TRUE * (1 < 2) → 2
  5 − 2 × 3 → -1
  IF(form = “WEIBULL”, 1, 2) → 1
  iF(Two > ONE, 1, 2) → 1
  0.1 * one + 0.2 = 0.3 → 1
  0.1 * one + 0.2 > 0.3 → 0
  1 + 1e-10 * one > 1 → 1
  "a" & two & "b" = "A2B" → 1
  "10" = 10 → 0
  "a" > 1e9 → 1
  INT(0.1 * 3 / 0.1 * one) + INT((1 - 0.9) * 10 * one) → 4
  ROUND(-2.5, 0) → -3
  ROUND(1.005, 2) → 1.01
  ROUND(626.3, -3) → 1000
  ROUND(-50.55, -2) → -100
  ROUNDUP(-3.14159, 1) → -3.2
  ROUNDUP(0.1 + 0.2, 1) → 0.3
  ROUNDDOWN(31415.92654, -2) → 31400
  ROUNDDOWN(4.35 * 100, 0) → 435
  MOD(3, -2) → -1
  MOD(-3, -2) → -1
  MOD(0.3, 0.1) → 0
  CEILING(-2.5, -2) → -4
  CEILING(-2.5, 2) → -2
  CEILING(0.234, 0.01) → 0.24
  CEILING(1.1, 0.1) → 1.1
  CEILING(5, 0) → 0
  FLOOR(-2.5, -2) → -2
  FLOOR(-2.5, 2) → -4
  FLOOR(0.3, 0.1) → 0.3
  LOG(8, 2) → 3
  PMT(8% / 12, 10, 10000) → -1037.032089
  PMT(8% / 12, 10, 10000, 0, 1) → -1030.164327
  PMT(6% / 12, 18 * 12, 0, 50000) → -129.0811609
  PMT(zero, 10, 100) → -10
  PV(8% / 12, 240, 500, , 0) → -59777.14585
  NORM.DIST(42, 40, 1.5, FALSE) → 0.10934005
  BETA.DIST(2, 8, 10, TRUE, 1, 3) → 0.6854705810
  BETA.DIST(2, 8, 10, FALSE, 1, 3) → 1.4837646
  BETAINV(0.685470581, 8, 10, 1, 3) → 2
  GAMMA.DIST(10.00001131, 9, 2, FALSE) → 0.03263913
  LOGNORM.DIST(4, 3.5, 1.2, TRUE) → 0.0390836
  LOGNORM.DIST(4, 3.5, 1.2, FALSE) → 0.0176176
  IF(zero, 1) → 0
  IF(one, , 2) → 0
  IF(-2 * one, 1, 2) → 1
  IF(one, 1, 1 / zero) → 1
  IF(dose = "none", 0, dose * 2) → 0
  IFS(dose = "none", 0, TRUE, LN(dose)) → 0
  SWITCH(dose, "none", 0, dose + 1) → 0
  IFS(one, 1, 1 / zero, 2) → 1
  CHOOSE(2.9 * one, 1 / zero, 5, 1 / zero) → 5
  SWITCH(two, 1, 1 / zero, 2, 5, 1 / zero) → 5
  SWITCH(form, "gompertz", 1, "weibull", 2) → 2
  IFERROR(LN(zero), 1) + IFERROR(2, 1 / zero) → 3
  IFERROR(1e308 * two * 10, 1) → 1
  IFNA(1 + XLOOKUP(55, life.age, life.q), 9) → 9
  AND(1, two) + OR(0, zero) + NOT(two) → 1
  SUM(life.age, 1) + MAX(life.age) + MIN(life.age) → 301
  AVERAGE(life.age) → 60
  SUM(drugs.name) → 0
  SUMPRODUCT((life.age >= 60) * life.q) → 0.06
  SUMPRODUCT(--(life.age >= 60), life.q) → 0.06
  life.q[2] → 0.02
  LOOKUP(1000, life) → 0.04
  LOOKUP(60 - 1e-13 * one, life.age, life.q) → 0.02
  TOTAL(LOOKUP(55 + time, life.age, life.q)) → 0.15
  VLOOKUP("STATIN", drugs, 2, FALSE) → 30
  XLOOKUP(IF(one, "aspirin", "broken"), drugs.name, drugs.price) → 2
  XLOOKUP(30, drugs.price, drugs.name) = "statin" → 1
  XLOOKUP(55, life.age, life.q, 9) → 9
  XLOOKUP(55, life.age, life.q, , -1) → 0.01
  XLOOKUP(55, life.age, life.q, , one) → 0.02
  XLOOKUP(20, down.key, down.v) → 2
  XLOOKUP(20, down.key, down.v, , 0, -1) → 3
  MATCH(15, down.key, -1) → 3
  MATCH(69, life.age) → 2
  INDEX(life, two, two) → 0.02
  INDEX(life.q, MATCH(70, life.age, 0)) → 0.04
  AT(LOOKUP(4, moving.key, moving.v), 1) → 2
  AT(XLOOKUP(4, moving.key, moving.v, , 1), 1) → 1
  AT(XLOOKUP(4, moving.key, moving.v, 9), 3) → 9
  INTERPOLATE(0, life.age, life.q) + INTERPOLATE(99, life.age, life.q) → 0.05
  RATE_TO_PROB(0) + APPLY_HR(1, 0.5) + APPLY_HR(0, 2) → 1
  RESCALE_PROB(1, 1, 1 / 12) → 1
  APPLY_OR(1, 2) → 1
  INV_LOGIT(-1000) + INV_LOGIT(1000) → 1
  TOTAL(1) → 10
  TOTAL(1 / (10 - time)) → 2.928968254
  TOTAL(CUMULATIVE(1)) → 55
  TOTAL(cycle / TOTAL(cycle)) → 1
  AT(cycle, 10) → 11
  AT(chain.well, 10) → 0.0009765625
  TOTAL(AT(cycle, 10 - time)) → 65
  AT(PREVIOUS(PREVIOUS(cycle, 0), 0), 5) → 4
  TOTAL(PREVIOUS(1 / (9 - time), 0)) → 2.828968254
  TOTAL(years.by_cycle) - years → 0
  SURVIVAL(APPLY_HR(os, 2), 5) → 0.3678794412
  SURVIVAL(IF(zero, CURVE.EXPONENTIAL(rate=-1), os), 10) → 0.3678794412
  SURVIVAL(CURVE.EXPONENTIAL(rate=1 / 365.25, unit="days"), 1) → 0.3678794412
  SURVIVAL(CURVE.WEIBULL(scale=365.25 / 7, shape=3, unit="Weeks"), 1) → 0.3678794412
  CYCLE_PROB(CURVE.WEIBULL(shape=500, scale=1), 9) → 1
  `),
)("%s is %s", (formula, expected) => {
  expect(gapBetween([valueOf(withX(formula), "x")], [Number(expected)])).toBeLessThan(1e-7);
});

test.each(
  linesOf(`
  1 / zero → division-by-zero
  0 * (1 / zero) → division-by-zero
  (1 / zero)^0 → division-by-zero
  MAX(1, 1 / zero) → division-by-zero
  OR(TRUE, 1 / zero) → division-by-zero
  IF(1 / zero > 1, 1, 1) → division-by-zero
  IFNA(1 / zero, 1) → division-by-zero
  VLOOKUP("broken", drugs, 2, FALSE) → division-by-zero
  TOTAL(1 / (time - 3)) → division-by-zero
  0^0 → not-a-number
  (-8)^(1 / 3) → not-a-number
  EXP(1000) → not-a-number
  1e308 * two * 10 → not-a-number
  LOG(2, 1) → division-by-zero
  LN(0) → out-of-range
  SQRT(-1) → out-of-range
  MOD(1, 0) → out-of-range
  FLOOR(2.5, -2) → out-of-range
  NORM.S.INV(1) → out-of-range
  CHOOSE(3, 1, 2) → out-of-range
  INDEX(life.q, 0) → out-of-range
  APPLY_HR(1.2, 1) → out-of-range
  PROB_TO_RATE(1) → out-of-range
  AT(cycle, 11) → out-of-range
  AT(cycle, -1) → out-of-range
  SURVIVAL(CURVE.WEIBULL(shape=0, scale=1), 0) → out-of-range
  LOOKUP(49, life.age, life.q) → not-found
  VLOOKUP(65, life, 2, FALSE) → not-found
  IFS(zero, 1) → not-found
  LOOKUP(20, down.key, down.v) → unsorted-keys
  LOOKUP(1, empty) → empty-table
  IF(one, dose * 2, 0) → wrong-type
  os + 1 → wrong-type
  life.q → wrong-type
  strategy = 1 → wrong-type
  strategy = "nwe" → unknown-choice
  IFERROR(SWITCH(form, "weibul", 1), 0) → unknown-choice
  strategy[new] = "new" → unknown-part
  IF(one, 1, missing) → unknown-name
  -two^2 → ambiguous-power
  2^3^2 → ambiguous-power
  ABS(1, 2) → arguments
  SURVIVAL(CURVE.WEIBULL(1.2, 8), 1) → arguments
  2 * NORMAL(mean=0, se=1) → misplaced-distribution
  RAND() → unknown-function
  time → varies-by-cycle
  TOTAL(state_time) → varies-by-state-time
  1 - rest → misplaced-rest
  `),
)("%s is the error %s", (formula, code) => {
  expect(causesOf(formula).map((cause) => cause.code)).toEqual([code]);
});
