import { html, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { survivalChart } from "../../src/charts/over-time";
import type { Path } from "../../src/diagnostics/diagnostic";
import { fold } from "../../src/formula/names";
import { CURVE_FAMILIES, curveFamilyOf, restateCurve } from "../../src/model/curve-forms";
import { argumentOf, withArgument } from "../../src/model/named-call";
import type { FamilyName } from "../../src/stats/survival";
import { argumentBox, callAt, setCall } from "./call-form";
import { chart, labelled, select, waiting } from "./controls";
import { argumentLabel } from "./distribution-editor";
import { type Editing, linesOf, type Panel } from "./editing";
import { numberTable } from "./number-table";

// Sources disagree on what shape, scale and rate mean, so each form says which it takes.
const FAMILIES: Record<FamilyName, readonly [label: string, meaning: string]> = {
  exponential: ["Exponential", "S(t) = exp(−rate × t)"],
  weibull: ["Weibull", "S(t) = exp(−(t / scale)^shape)"],
  weibull_ph: ["Weibull (PH)", "S(t) = exp(−rate × t^shape)"],
  gompertz: ["Gompertz", "hazard(t) = rate × exp(shape × t)"],
  lognormal: ["Log-normal", "The log of survival time is normal."],
  loglogistic: ["Log-logistic", "S(t) = 1 / (1 + (t / scale)^shape)"],
  gamma: ["Gamma", "Survival time is gamma, with mean shape / rate."],
  gengamma: ["Generalised gamma", "Prentice's parameters, as in flexsurv."],
};

const UNITS = ["years", "months", "weeks", "days"];

export function isCurveCall(editing: Editing, path: Path): boolean {
  const call = callAt(editing, path);
  return call !== undefined && curveFamilyOf(call) !== undefined;
}

export function curvePlot(editing: Editing): TemplateResult {
  const curve = editing.detail?.curve;
  if (!curve) return waiting(editing);
  const drawn = { years: curve.years, lines: linesOf(editing, curve.survival) };
  return chart(editing, "survival", (options) => survivalChart(drawn, editing.display, options));
}

/** The plotted points, if the cell is a curve. */
export function curveValues(editing: Editing): Panel[] {
  const curve = editing.detail?.curve;
  if (!curve) return [];
  const lines = linesOf(editing, curve.survival).map(({ label, values }) => ({
    title: label,
    at: (row: number) => values[row],
  }));
  const columns = [{ title: "Year", at: (row: number) => curve.years[row] }, ...lines];
  return [
    {
      label: "Values",
      render: () => numberTable(editing, "Survival", { rows: curve.years.length, columns }),
    },
  ];
}

export function curveEditor(editing: Editing, path: Path): TemplateResult {
  const call = callAt(editing, path)!;
  const family = curveFamilyOf(call)!;
  const stated = argumentOf(call, "unit") ?? '"years"';
  const unit = UNITS.find((other) => `"${other}"` === fold(stated)) ?? stated;
  const units = [...new Set([...UNITS, unit])].map((other) => [other, other] as const);
  const setUnit = (to: string): void =>
    setCall(editing, path, withArgument(call, "unit", to === "years" ? undefined : `"${to}"`));
  const families = CURVE_FAMILIES.map((key) => [key, FAMILIES[key][0]] as const);
  const args = call.args.filter(([name]) => fold(name) !== "unit");
  return html`<div class="split">
    <div class="form">
      <div class="pair">
        ${labelled(
          "Family",
          select("Family", families, family, (to) =>
            setCall(editing, path, restateCurve(call, to)),
          ),
        )}
        ${labelled("Estimated in", select("Estimated in", units, unit, setUnit))}
      </div>
      <div class="arguments">
        ${repeat(
          args,
          ([name], at) => `${at} ${name}`,
          ([name, value]) => argumentBox(editing, path, name, value, argumentLabel(name)),
        )}
      </div>
      <p class="hint">${FAMILIES[family][1]}</p>
    </div>
    ${curvePlot(editing)}
  </div>`;
}
