import type { TemplateResult } from "lit";
import { type Display, strategyLabel } from "../../src/analysis/format";
import type { IncrementHistogram } from "../../src/analysis/histogram";
import type { CurvesView, PlaneView } from "../../src/analysis/psa-views";
import { histogramChart } from "../../src/charts/histograms";
import { planeChart } from "../../src/charts/plane";
import { acceptabilityChart, expectedLossChart } from "../../src/charts/thresholds";
import type { TableValue } from "../common/clipboard";
import type { Workbench } from "../state/workbench";
import { chart, displayFor } from "../result-parts/layout";
import type { Pin } from "../result-parts/pin";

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

export function lossFigure(workbench: Workbench, view: CurvesView): TemplateResult {
  const display = displayFor(workbench);
  return chart(workbench, "Expected loss", [view], (options) =>
    expectedLossChart(view.curves, display, { ...options, wtp: view.wtp }),
  );
}

/** The numbers behind the acceptability and loss curves, a row per threshold. */
export function curveRows({ curves }: CurvesView, display: Display): TableValue[][] {
  const { thresholds, strategies, frontier, evpi } = curves;
  const titles = (what: string): string[] =>
    strategies.map(({ name }) => `${what}: ${strategyLabel(display, name)}`);
  return [
    ["Threshold", ...titles("Probability"), "Best on average", ...titles("Expected loss"), "EVPI"],
    ...thresholds.map((wtp, t) => [
      wtp,
      ...strategies.map(({ probability }) => probability[t]),
      strategyLabel(display, frontier[t].name),
      ...strategies.map(({ expectedLoss }) => expectedLoss[t]),
      evpi[t],
    ]),
  ];
}

export function histogramFigure(workbench: Workbench, view: IncrementHistogram): TemplateResult {
  const display = displayFor(workbench);
  const name = view.measure === "nmb" ? "Histogram of net benefit" : "Histogram of the ICER";
  return chart(workbench, name, [view], (options) => histogramChart(view, display, options));
}
