import { html, nothing, type TemplateResult } from "lit";
import type { PerLifeYear } from "../../src/analysis/comparisons";
import { effectUnitSingular, formatEffect } from "../../src/analysis/format";
import { describeIcer } from "../../src/analysis/pairwise";
import type { QueryState } from "../../src/graph/session";
import type { Workbench } from "../state/workbench";
import { icerEntry, inLifeYears } from "../result-parts/base-tables";
import { formulaOption } from "../result-parts/controls";
import { displayFor } from "../result-parts/layout";
import { live } from "../result-parts/live";
import { fadeWhileStale } from "../result-parts/waiting";
import { dataTable, effect, numeric, strategy } from "../result-parts/table";

type State = QueryState<PerLifeYear | null>;

/** The verdict's comparison again, in life years. */
export function lifeYearNote(workbench: Workbench, state: State): unknown {
  const step = state.status === "failed" ? undefined : state.value?.step;
  if (!step) return nothing;
  const display = inLifeYears(displayFor(workbench));
  const change = `${formatEffect(Math.abs(step.effect), display)} ${step.effect < 0 ? "lost" : "gained"}`;
  const words = step.effect === 0 ? "no difference" : `${change} (${describeIcer(step, display)})`;
  return html`<span ${fadeWhileStale(state)}>Life years: ${words}.</span>`;
}

export function lifeYearTable(workbench: Workbench, state: State): TemplateResult {
  const display = displayFor(workbench);
  const titles = ["Life years", "Incr.", "Per life year", `Per ${effectUnitSingular(display)}`];
  const table = (years: PerLifeYear | null): TemplateResult =>
    years === null
      ? html`<p class="hint">For the cost per life year, name the cell that holds life years.</p>`
      : dataTable(workbench, {
          title: "Cost per life year",
          head: ["Strategy", ...numeric(...titles)],
          rows: years.strategies.map(({ name, lifeYears, perLifeYear, perEffect }) => [
            strategy(name, display),
            effect(lifeYears, display),
            ...(perLifeYear && perEffect
              ? [
                  effect(perLifeYear.effect, display),
                  icerEntry(perLifeYear, inLifeYears(display)),
                  icerEntry(perEffect, display),
                ]
              : ["", "", ""]),
          ]),
        });
  return html`<div class="panel">
    ${live(workbench, state, table)} ${formulaOption(workbench, "life_years", "Life years")}
  </div>`;
}
