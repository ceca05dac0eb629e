import { html, type TemplateResult } from "lit";
import type { Display } from "../../src/analysis/format";
import type { Estimate } from "../../src/analysis/sensitivity/noise";
import type { Bar, BarEnd, Tornado } from "../../src/analysis/sensitivity/tornado";
import {
  errorOf,
  formatError,
  measureName,
  NOISE_NOTE,
  QUADRANT_NAMES,
  tornadoWarnings,
} from "../../src/analysis/sensitivity/words";
import { tornadoChart } from "../../src/charts/tornado";
import type { Measure } from "../../src/model/analysis";
import { icerEntry } from "../result-parts/base-tables";
import { displayFor } from "../result-parts/layout";
import { showCell } from "../result-parts/live";
import {
  annotated,
  dataTable,
  effect,
  type Entry,
  money,
  numeric,
  plain,
} from "../result-parts/table";
import type { Workbench } from "../state/workbench";
import { warningList } from "./controls";
import { sizedChart } from "./sized-chart";

const MOST_BARS = 20;

const SOURCES: Record<Bar["source"], string> = {
  range: "Low and high",
  stated_interval: "Stated interval",
  distribution: "Distribution",
};

export function measureEntry(
  result: Estimate | null | undefined,
  measure: Measure,
  display: Display,
): Entry | string {
  if (!result) return "Error";
  const entry =
    measure === "icer"
      ? icerEntry(result, display)
      : (measure === "effect" ? effect : money)(result[measure], display);
  const error = errorOf(result, measure);
  if (error === undefined || typeof entry === "string") return entry;
  return annotated(
    { ...entry, error },
    html`<small>${formatError(error, measure, display)}</small>`,
  );
}

function tornadoTable(workbench: Workbench, { bars, measure, base }: Tornado): TemplateResult {
  const display = displayFor(workbench);
  const flagged = ({ result, changesQuadrant }: BarEnd): Entry | string => {
    const entry = measureEntry(result, measure, display);
    if (!result || !changesQuadrant || measure === "icer" || typeof entry === "string")
      return entry;
    return annotated(entry, html`<small>${QUADRANT_NAMES[result.quadrant]}</small>`);
  };
  const name = ({ label, cell }: Bar): Entry => ({
    value: label,
    shown: html`<button class="link input-name" @click=${() => showCell(workbench, cell)}>
      ${label}
    </button>`,
  });
  return dataTable(workbench, {
    title: `${measureName(measure, display)} at each end`,
    head: ["Input", ...numeric("Low", "High", "At low", "At high"), "Range"],
    rows: bars.map((bar) => [
      name(bar),
      plain(bar.low.value, display),
      plain(bar.high.value, display),
      flagged(bar.low),
      flagged(bar.high),
      {
        value: SOURCES[bar.source],
        shown: html`<small class="source">${SOURCES[bar.source]}</small>`,
      },
    ]),
    note: base.se && NOISE_NOTE,
  });
}

export function tornadoPanel(workbench: Workbench, tornado: Tornado): TemplateResult {
  const display = displayFor(workbench);
  const warnings = warningList(tornadoWarnings(tornado, display));
  if (tornado.bars.length === 0) {
    return html`<p class="empty-state">
        No input has a range yet. Give one a distribution, or a low and a high value.
      </p>
      ${warnings}`;
  }
  const pick = ({ target }: Event): void => {
    const cell = (target as Element).getAttribute("data-cell");
    if (cell !== null) showCell(workbench, cell);
  };
  const height = 125 + 23 * Math.max(3, Math.min(tornado.bars.length, MOST_BARS));
  return html`<div @click=${pick}>
      ${sizedChart(workbench, "Tornado", tornado, height, (options) =>
        tornadoChart(tornado, display, options),
      )}
    </div>
    ${warnings} ${tornadoTable(workbench, tornado)}`;
}
