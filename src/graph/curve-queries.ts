import { trialOf } from "../cells/fit-trial";
import type { Shown } from "../cells/views";
import { cellNamed, timelineOf } from "../engine/compiled-model";
import { SHOW_BASE_CASE } from "../engine/show";
import { survivalAt } from "../formula/functions/curves";
import { asCurve, type Curve, isCurve, type Value } from "../formula/values";
import { Builder } from "../ir/builder";
import { BY_CYCLE } from "../ir/node";
import { type Context, query } from "./query";

const POINTS = 400;
const YEARS_WITHOUT_HORIZON = 20;

export interface CurveComparison {
  /** Every curve of the model, as a formula would name it. */
  readonly names: readonly string[];
  readonly years: readonly number[];
  readonly lines: readonly { readonly name: string; readonly survival: readonly Shown[] }[];
  /** The longest follow-up of the model's trials, in years. */
  readonly followUp?: number;
}

export interface Wanted {
  /** Curves by name; a cell's name stands for all of its curves. */
  readonly shown: readonly string[];
  readonly years?: number;
}

function curvesIn(
  builder: Builder,
  name: string,
  values: readonly Value[],
  strategies: readonly string[],
): [string, Curve][] {
  const [first] = values;
  // Only a fit has curves as parts. Its arms are shown once, as the first strategy reads them.
  if (first?.type === "parts")
    return [...first.parts].flatMap(([part, value]) =>
      curvesIn(builder, `${name}.${part}`, [value], strategies),
    );
  if (values.length === 0 || !values.every(isCurve)) return [];
  const curves = values.map((value) => asCurve(builder, value));
  // Parameters that vary by cycle make a different curve in each.
  if (curves.some(({ parameters }) => parameters.some(({ varies }) => varies))) return [];
  if (curves.length === 1) return [[name, curves[0]]];
  return curves.map((curve, at) => [`${name}[${strategies[at]}]`, curve]);
}

function compareCurves(context: Context, { shown, years: span }: Wanted): CurveComparison {
  const { model } = context;
  const builder = new Builder();
  const followUps: number[] = [];
  const curves = [...model.cells].flatMap(([name, { fit }]) => {
    const values = cellNamed(context, name).results.map(({ value }) => value);
    const found = curvesIn(builder, name, values, [...model.strategies.keys()]);
    if (fit && found.length > 0) {
      const { arms, unitsInAYear } = trialOf(fit, ["cells", name, "fit"]);
      followUps.push(...arms.map(({ followUp }) => followUp / unitsInAYear));
    }
    return found;
  });

  const { cycles, cycleLength = 1 } = timelineOf(context);
  const until = span ?? (cycles ? cycles * cycleLength : YEARS_WITHOUT_HORIZON);
  const time = builder.multiply(
    builder.fresh("cycle", [], { varies: BY_CYCLE, cycles: POINTS }),
    until / POINTS,
  );
  return {
    names: curves.map(([name]) => name),
    years: Array.from({ length: POINTS + 1 }, (_, point) => (point * until) / POINTS),
    lines: curves
      .filter(([name]) => shown.some((wanted) => name === wanted || name.startsWith(`${wanted}[`)))
      .map(([name, curve]) => ({
        name,
        survival: SHOW_BASE_CASE.series(survivalAt(builder, curve, time), POINTS + 1),
      })),
    followUp: followUps.length > 0 ? Math.max(...followUps) : undefined,
  };
}

export const CURVE_QUERIES = { curves: query(compareCurves) };
