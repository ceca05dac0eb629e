import { suggest } from "../../diagnostics/nearest";
import type { Builder } from "../../ir/builder";
import type { Node } from "../../ir/node";
import { type FamilyName, SURVIVAL_FAMILIES } from "../../stats/survival";
import { type Arguments, define, type FormulaFunction } from "../arguments";
import { fold } from "../names";
import { asNumber, type Curve, mapOptions, numberValue } from "../values";

export const UNITS_IN_A_YEAR: ReadonlyMap<string, number> = new Map([
  ["years", 1],
  ["months", 12],
  ["weeks", 365.25 / 7],
  ["days", 365.25],
]);

function unitsInAYear(args: Arguments): Node {
  const { builder } = args;
  if (!args.has("unit")) return builder.node(1);
  const units = mapOptions(builder, args.value("unit"), (unit) => {
    const text = unit.type === "text" ? unit.text : "";
    const count = UNITS_IN_A_YEAR.get(fold(text).replace(/s?$/, "s"));
    if (count === undefined)
      args.fail(
        `The unit must be a unit of time in quotes, such as "months".`,
        suggest(text, UNITS_IN_A_YEAR.keys()),
      );
    return numberValue(builder.node(count));
  });
  return asNumber(builder, units);
}

/** `parameters` are in the family's order, for time measured in units of which a year has `units`. */
export function parametricCurve(
  family: FamilyName,
  parameters: readonly Node[],
  units: Node,
): Curve {
  return {
    type: "curve",
    parameters: [...parameters, units],
    cumulativeHazard: (builder, years) =>
      builder.call(`${family}_cumulativeHazard`, [builder.multiply(years, units), ...parameters]),
  };
}

export function withHazardRatio(curve: Curve, ratio: Node): Curve {
  return {
    type: "curve",
    parameters: [...curve.parameters, ratio],
    cumulativeHazard(builder, years) {
      const hazard = curve.cumulativeHazard(builder, years);
      return builder.if(ratio, builder.multiply(ratio, hazard), builder.guard(0, hazard));
    },
  };
}

export function survivalAt(builder: Builder, curve: Curve, years: Node): Node {
  return builder.call("exp", [builder.negate(curve.cumulativeHazard(builder, years))]);
}

function family(
  name: FamilyName,
  summary: string,
  example: string,
  survivalAtTwo: number,
): FormulaFunction {
  const { parameters, positive } = SURVIVAL_FAMILIES[name];
  const callee = `CURVE.${name.toUpperCase()}`;
  return define(
    `${callee}(${parameters.join(", ")}, [unit])`,
    summary,
    [`SURVIVAL(${callee}(${example}), 2)`, survivalAtTwo],
    (args) => {
      const check = (index: number): "nonNegative" | "positive" | "number" =>
        name === "exponential" ? "nonNegative" : positive[index] ? "positive" : "number";
      return parametricCurve(
        name,
        parameters.map((parameter, index) => args[check(index)](parameter)),
        unitsInAYear(args),
      );
    },
  );
}

export const CURVES: readonly FormulaFunction[] = [
  family("exponential", "A constant hazard: S = exp(−rate × t).", "rate=0.5", 0.3678794412),
  family(
    "weibull",
    "Weibull with a time scale: S = exp(−(t / scale)^shape).",
    "shape=2, scale=4",
    0.7788007831,
  ),
  family(
    "weibull_ph",
    "Weibull with a rate: S = exp(−rate × t^shape).",
    "shape=2, rate=0.25",
    0.3678794412,
  ),
  family(
    "gompertz",
    "Hazard = rate × exp(shape × t). With a negative shape, some never have the event.",
    "shape=0.5, rate=0.1",
    0.7091720331,
  ),
  family("lognormal", "Log time is normal, with this mean and SD.", "meanlog=LN(2), sdlog=1", 0.5),
  family("loglogistic", "S = 1 / (1 + (t / scale)^shape).", "shape=2, scale=4", 0.8),
  family("gamma", "Time has a gamma distribution.", "shape=2, rate=1", 0.4060058497),
  family(
    "gengamma",
    "Generalised gamma, in Prentice's form: log-normal at q = 0, Weibull at q = 1.",
    "mu=LN(4), sigma=0.5, q=1",
    0.7788007831,
  ),
  define(
    "SURVIVAL(curve, years)",
    "The share still free of the event at a time.",
    ['SURVIVAL(CURVE.EXPONENTIAL(rate=0.1, unit="months"), 1)', 0.3011942119],
    (args) => survivalAt(args.builder, args.curve(0), args.nonNegative(1)),
  ),
  define(
    "CYCLE_PROB(curve, from_years)",
    "The chance of the event in the cycle that starts at a time, usually time or state_time.",
    ["CYCLE_PROB(CURVE.LOGLOGISTIC(shape=1, scale=1), 2)", 0.25],
    (args) => {
      const { builder } = args;
      const [curve, from] = [args.curve(0), args.nonNegative(1)];
      const ends = [from, builder.add(from, args.scope.cycleLength())];
      return builder.call(
        "probabilityBetween",
        ends.map((years) => curve.cumulativeHazard(builder, years)),
      );
    },
  ),
];
