import { type FamilyName, SURVIVAL_FAMILIES } from "../stats/survival";
import {
  argumentOf,
  derivedArgument,
  type NamedArgument,
  type NamedCall,
  plainNumber,
  withArgument,
} from "./named-call";

export const CURVE_FAMILIES = Object.keys(SURVIVAL_FAMILIES) as FamilyName[];

const calleeOf = (family: FamilyName): string => `CURVE.${family.toUpperCase()}`;

export function curveFamilyOf(call: NamedCall): FamilyName | undefined {
  return CURVE_FAMILIES.find((family) => calleeOf(family) === call.callee);
}

/**
 * The same curve in another family, where that family contains it. Otherwise the parameters are
 * left empty: those of one family mean something else in the next, even under the same name.
 */
export function restateCurve(call: NamedCall, family: FamilyName): NamedCall {
  const values = sameCurve(call, family);
  const args = SURVIVAL_FAMILIES[family].parameters.map((name, at): NamedArgument => [
    name,
    derivedArgument(values[at]),
  ]);
  return withArgument({ callee: calleeOf(family), args }, "unit", argumentOf(call, "unit"));
}

function sameCurve(call: NamedCall, to: FamilyName): readonly number[] {
  const from = curveFamilyOf(call);
  if (!from) return [];
  const [a, b, q] = SURVIVAL_FAMILIES[from].parameters.map(
    (name) => plainNumber(argumentOf(call, name)) ?? NaN,
  );
  if (from === "lognormal" && to === "gengamma") return [a, b, 0];
  if (from === "gengamma" && to === "lognormal" && q === 0) return [a, b];
  const asWeibull: Partial<Record<FamilyName, number[] | false>> = {
    exponential: [1, 1 / a],
    weibull: [a, b],
    weibull_ph: [a, b ** (-1 / a)],
    gompertz: a === 0 && [1, 1 / b],
    gamma: a === 1 && [1, 1 / b],
    gengamma: q === 1 && [1 / b, Math.exp(a)],
  };
  const [shape, scale] = asWeibull[from] || [NaN, NaN];
  const fromWeibull: Partial<Record<FamilyName, number[] | false>> = {
    exponential: shape === 1 && [1 / scale],
    weibull: [shape, scale],
    weibull_ph: [shape, scale ** -shape],
    gompertz: shape === 1 && [0, 1 / scale],
    gamma: shape === 1 && [1, 1 / scale],
    gengamma: [Math.log(scale), 1 / shape, 1],
  };
  const values = fromWeibull[to] || [];
  return values.every(Number.isFinite) ? values : [];
}
