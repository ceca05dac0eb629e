import type { TemplateResult } from "lit";
import type { CurvesView, PlaneView } from "../../src/analysis/psa-views";
import { planeChart } from "../../src/charts/plane";
import { acceptabilityChart } from "../../src/charts/thresholds";
import type { Workbench } from "../state/workbench";
import { chart, displayFor } from "./layout";
import type { Pin } from "./pin";

export function planeFigure(workbench: Workbench, view: PlaneView, pin?: Pin): TemplateResult {
  const { plane, base } = view;
  const display = displayFor(workbench);
  const byOutcome = workbench.shown.analysis?.colour_by === "cost_effectiveness";
  const colourBy = byOutcome ? "cost-effectiveness" : "strategy";
  const ghost = pin?.plane?.plane.comparator === plane.comparator ? pin.plane.plane : undefined;
  return chart(workbench, "Cost-effectiveness plane", [view, colourBy, ghost], (options) =>
    planeChart(plane, display, { ...options, base, colourBy, ghost }),
  );
}

export function acceptabilityFigure(
  workbench: Workbench,
  view: CurvesView,
  pin?: Pin,
): TemplateResult {
  const display = displayFor(workbench);
  const ghost = pin?.acceptability?.curves;
  return chart(workbench, "Acceptability curves", [view, ghost], (options) =>
    acceptabilityChart(view.curves, display, { ...options, wtp: view.wtp, ghost }),
  );
}
