import { html, type TemplateResult } from "lit";
import type { ConvergenceReport, Precision } from "../../src/analysis/psa-report";
import { convergenceChart } from "../../src/charts/convergence";
import type { Workbench } from "../state/workbench";
import { chart, displayFor } from "../result-parts/layout";
import { dataTable, type Entry, money, numeric, percent, plain } from "../result-parts/table";

export function convergence(workbench: Workbench, report: ConvergenceReport): TemplateResult {
  const display = displayFor(workbench);
  const figure = (name: string, measure: "nmb" | "probability"): TemplateResult =>
    chart(workbench, name, [report], (options) =>
      convergenceChart(report.convergence, display, { ...options, measure }),
    );
  const entries = ({ estimate, margin, wanted, drawsNeeded }: Precision, show = money): Entry[] => [
    ...[estimate, margin, wanted].map((value) => show(value, display)),
    plain(drawsNeeded, display),
  ];
  return html`<div class="chart-pair">
      ${figure("Convergence of net benefit", "nmb")}
      ${figure("Convergence of probability", "probability")}
    </div>
    ${dataTable(workbench, {
      title: "Monte Carlo error",
      head: ["Measure", ...numeric("Estimate", "Error ±", "Wanted ±", "Draws needed")],
      rows: [
        ["Incremental net benefit", ...entries(report.nmb)],
        ["Probability cost-effective", ...entries(report.probability, percent)],
      ],
      note: "The error is half a 95% interval. Four times the draws halve it.",
    })}`;
}
