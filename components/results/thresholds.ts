import { html, nothing, type TemplateResult } from "lit";
import { formatMoney } from "../../src/analysis/format";
import type { ResultOf } from "../../src/graph/queries";
import type { QueryState } from "../../src/graph/session";
import { freeName, insertIn } from "../../src/model/edit";
import { renameKey } from "../../src/model/rename";
import { icon, iconButton } from "../common/icons";
import { textField } from "../common/text-field";
import { formulaControl } from "../settings/fields";
import type { Workbench } from "../state/workbench";
import { displayFor } from "../result-parts/layout";
import { faultList } from "../result-parts/live";
import { fadeWhileStale } from "../result-parts/waiting";
import { dataTable, type Entry } from "../result-parts/table";

const PATH = ["analysis", "thresholds"];

/** The verdict at further thresholds, which are named and edited in its table. */
export function namedThresholds(
  workbench: Workbench,
  state: QueryState<ResultOf<"namedVerdicts">>,
): TemplateResult {
  const { analysis, decision } = workbench.shown;
  const labels = [...(analysis?.thresholds?.keys() ?? [])];
  const failed = state.status === "failed";
  const add = (): void =>
    void workbench.edit((model) =>
      insertIn(model, PATH, freeName("Threshold", labels), decision?.wtp ?? "0"),
    );
  const row = (label: string): Entry[] => {
    const path = [...PATH, label];
    const verdict = failed ? undefined : state.value?.find((one) => one.label === label);
    const name = textField({
      label: `Name of threshold ${label}`,
      value: label,
      commit: (text) => workbench.edit((model) => renameKey(model, path, text)),
    });
    const remove = (): void => void workbench.set(path, undefined);
    const amount = formulaControl(workbench, { path, label: `Amount of threshold ${label}` });
    return [
      { value: label, shown: name },
      {
        value: verdict?.wtp,
        shown: html`<div title=${formatMoney(verdict?.wtp ?? null, displayFor(workbench))}>
          ${amount}
        </div>`,
      },
      {
        value: verdict?.headline,
        shown: html`<div class="toolbar">
          <span class="spacer" ${fadeWhileStale(state)}>${verdict?.headline}</span>
          ${iconButton("trash", `Remove threshold ${label}`, remove, { small: true })}
        </div>`,
      },
    ];
  };
  return html`<div class="named-thresholds">
    ${dataTable(workbench, {
      title: "Other thresholds",
      controls: html`<button class="small" @click=${add}>${icon("plus")} Add threshold</button>`,
      head: ["Name", "Amount", "Verdict"],
      rows: labels.map(row),
      note:
        labels.length === 0 &&
        "Get the verdict at further thresholds, such as one and three times GDP per head.",
    })}
    ${failed ? faultList(workbench, state.errors) : nothing}
  </div>`;
}
