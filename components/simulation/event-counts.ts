import { html, nothing, type TemplateResult } from "lit";
import {
  formatEffect,
  formatNumber,
  formatPercent,
  strategyLabel,
} from "../../src/analysis/format";
import type { EventStatistics, EventSummary } from "../../src/analysis/simulation/events";
import { timeToEventChart } from "../../src/charts/patients";
import type { TableValue } from "../common/clipboard";
import { select } from "../common/select";
import { copyButton } from "../editor-parts/controls";
import type { Editing } from "../editor-parts/editing";
import { footer } from "../editor-parts/grid";
import { chart } from "../result-parts/layout";
import { strategy } from "../result-parts/table";
import { enlargeButton, eventLabels } from "./entries";
import "./patient-rows";

/** How often each event happens, and the time to the chosen one. */
export function eventCounts(editing: Editing, summary: EventSummary): TemplateResult {
  const { workbench, display } = editing;
  const labels = eventLabels(editing);
  const events = summary.strategies[0].events.map(({ name }) => ({
    name,
    label: labels.get(name) ?? name,
  }));
  // One past the last event stands for the patient's end.
  const item = Math.min(editing.item, events.length);
  const options = [...events.map(({ label }) => label), "The patient's end"].map(
    (label, at) => [String(at), label] as const,
  );
  const estimate = (value: string, error: string, className = ""): TemplateResult =>
    html`<td class="number ${className}">
      ${value} ${/\p{Nd}/u.test(error) ? html`<small>± ${error}</small>` : nothing}
    </td>`;
  const figures = (event: EventStatistics): TemplateResult[] => [
    estimate(
      formatEffect(event.count, display),
      formatNumber(event.countError, display, 2),
      "edge",
    ),
    estimate(formatPercent(event.share, display, 1), formatPercent(event.shareError, display, 1)),
    estimate(
      formatNumber(event.meanFirstTime, display, 3),
      formatNumber(event.firstTimeError, display, 2),
    ),
  ];
  const rows = (): TableValue[][] => [
    [
      "Event",
      "Strategy",
      "Per patient",
      "Standard error",
      "Share who have it",
      "Standard error",
      "Mean year of the first",
      "Standard error",
    ],
    ...summary.strategies.flatMap((arm) =>
      arm.events.map((event, at) => [
        ...[events[at].label, strategyLabel(display, arm.name)],
        ...[event.count, event.countError, event.share, event.shareError],
        ...[event.meanFirstTime, event.firstTimeError],
      ]),
    ),
  ];
  return html`<div class="simulation-page">
      <div class="table-box" role="group" tabindex="0" aria-label="Event counts">
        <table class="data grouped">
          <thead>
            <tr>
              <th scope="col" rowspan="2">Event</th>
              ${summary.strategies.map(({ name }) => html`<th scope="colgroup" colspan="3" class="edge">${name ? strategy(name, display).shown : "All"}</th>`)}
            </tr>
            <tr>
              ${summary.strategies.map(
                () =>
                  html`<th scope="col" class="number edge">Per patient</th>
                    <th scope="col" class="number" title="The share of patients who ever have it">
                      Ever
                    </th>
                    <th
                      scope="col"
                      class="number"
                      title="The mean year of the first, among those who have it"
                    >
                      Year
                    </th>`,
              )}
            </tr>
          </thead>
          <tbody>
            ${events.map(
              ({ label }, at) =>
                html`<tr
                  class="choosable ${at === item ? "chosen" : ""}"
                  @click=${() => editing.choose({ item: at })}
                >
                  <th scope="row">${label}</th>
                  ${summary.strategies.map((arm) => figures(arm.events[at]))}
                </tr>`,
            )}
          </tbody>
        </table>
      </div>
      <div class="toolbar">
        <h3>Time to</h3>
        ${select("Event charted", options, String(item), (at) => editing.choose({ item: Number(at) }))}
      </div>
      ${chart(workbench, `${editing.name} time to event`, [summary, item], (size) => timeToEventChart(summary, events[item], display, size))}
    </div>
    ${footer(
      html`<span class="hint truncate"
        >Of ${formatNumber(summary.patients, display)} patients, ± one standard error. Year is the
        mean time of the first.</span
      >`,
      html`${copyButton(workbench, rows)}<patient-rows
          .workbench=${workbench}
          cell=${editing.name}
        ></patient-rows
        >${enlargeButton(editing)}`,
    )}`;
}
