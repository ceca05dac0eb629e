import { html, nothing, type TemplateResult } from "lit";
import type { Comparisons } from "../../src/analysis/comparisons";
import { type Display, formatPercent, strategyLabel } from "../../src/analysis/format";
import { describeIcer } from "../../src/analysis/pairwise";
import type { Certainty } from "../../src/analysis/psa-views";
import type { QueryState } from "../../src/graph/session";
import { fadeWhileStale } from "./live";
import type { Pin } from "./pin";

function icerOf({ step, strategies }: Comparisons, display: Display): unknown {
  if (!step) return strategies.length > 1 ? "The cheapest strategy, so it has no ICER" : nothing;
  const versus = strategies.length > 2 ? ` against ${strategyLabel(display, step.versus)}` : "";
  const lead = step.quadrant === "cheaper_worse" ? "" : "ICER ";
  return html`${lead}<b>${describeIcer(step, display)}</b>${versus}`;
}

function chanceOf(base: Comparisons, certainty: Certainty | undefined, display: Display): unknown {
  const share = certainty?.probability.get(base.subject) ?? null;
  if (!certainty || share === null || base.strategies.length < 2) return nothing;
  if (!certainty.varies) return "No uncertainty in the inputs yet";
  const what = base.strategies.length > 2 ? "the best" : "cost-effective";
  return html`<b>${formatPercent(share, display)}</b> likely to be ${what}`;
}

export function verdict(
  base: Comparisons,
  certainty: QueryState<Certainty>,
  display: Display,
  pin: Pin | undefined,
): TemplateResult {
  const failed = certainty.status === "failed";
  const rough = !certainty.stale && !failed && certainty.status !== "done";
  const other = pin && pin.comparisons.subject !== base.subject;
  return html`<h2 title=${base.verdict.detail}>${base.verdict.headline}</h2>
    <p class="key-figures">
      <span class="icer">${icerOf(base, display)}</span>
      <span class="chance" ${fadeWhileStale(certainty)}>
        ${failed ? nothing : chanceOf(base, certainty.value, display)}
        ${rough ? html`<span class="so-far">so far</span>` : nothing}
      </span>
    </p>
    ${
      pin &&
      html`<p class="key-figures pinned">
        <span>
          Pinned: ${other ? `${strategyLabel(display, pin.comparisons.subject)},` : ""}
          ${icerOf(pin.comparisons, display)}
        </span>
        <span>${chanceOf(pin.comparisons, pin.certainty, display)}</span>
      </p>`
    }`;
}
