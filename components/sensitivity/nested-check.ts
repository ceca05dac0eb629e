import { html, nothing, type TemplateResult } from "lit";
import { customElement, state } from "lit/decorators.js";
import { formatNumber, formatPercent } from "../../src/analysis/format";
import { type NestedCheck, NESTED_DRAWS } from "../../src/analysis/sensitivity/nested";
import { agreementInWords } from "../../src/analysis/sensitivity/words";
import type { QueryState } from "../../src/graph/session";
import type { Model } from "../../src/model/types";
import { textField } from "../common/text-field";
import { displayFor, inline, panel } from "../results/layout";
import { faultList } from "../results/live";
import { dataTable, money, numeric } from "../results/table";
import { WorkbenchElement } from "../state/element";
import { Query } from "../state/query";
import { type Option, select, warningList } from "./controls";

/** Checks one EVPPI by nested Monte Carlo. It is slow, so it runs only when asked. */
@customElement("nested-check")
export class NestedCheckView extends WorkbenchElement {
  @state() private run: { model: Model; state: QueryState<NestedCheck> } | undefined;

  protected override readonly topics = ["view"] as const;
  private readonly learnable = new Query(this, "learnable", () => ({}));
  private unwatch: (() => void) | undefined;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.cancel();
  }

  protected override willUpdate(): void {
    if (this.run?.model !== this.workbench.shown) this.cancel();
  }

  protected override render(): unknown {
    const { workbench } = this;
    const { groups = [], nested } = workbench.shown.analysis ?? {};
    const options = [
      ...[...groups].map(([name, cells]): Option => [JSON.stringify(cells), `Group: ${name}`]),
      ...(this.learnable.state.value ?? []).map(({ reference, label }): Option => [
        JSON.stringify([reference]),
        label,
      ]),
    ];
    if (options.length === 0) return nothing;
    const cells: readonly string[] = nested?.cells ?? JSON.parse(options[0][0]);
    const chosen = JSON.stringify(cells);
    if (!options.some(([value]) => value === chosen)) options.unshift([chosen, cells.join(" + ")]);
    const choose = (value: string): unknown =>
      workbench.set(["analysis", "nested", "cells"], JSON.parse(value));
    const running = this.run?.state.status === "running";
    const share = this.run?.state.progress;
    return panel(
      "Check by nested Monte Carlo",
      html`<div class="analysis-controls">
          ${inline("Input", select("Input to check", options, chosen, choose))}
          ${this.drawsControl("outer", "Outer")} ${this.drawsControl("inner", "Inner")}
          <button class="small" @click=${() => (running ? this.cancel() : this.start(cells))}>
            ${running ? "Cancel" : "Run"}
          </button>
          ${running && share ? html`<span class="hint">${formatPercent(share.done / share.total)}</span>` : nothing}
        </div>
        ${this.outcome()}`,
    );
  }

  private drawsControl(key: "outer" | "inner", label: string): TemplateResult {
    const { workbench } = this;
    return inline(
      label,
      textField({
        label: `${label} draws`,
        value: String(workbench.shown.analysis?.nested?.[key] ?? ""),
        placeholder: String(NESTED_DRAWS[key]),
        commit: (text) =>
          workbench.set(["analysis", "nested", key], text === "" ? undefined : Number(text)),
      }),
    );
  }

  private start(cells: readonly string[]): void {
    const { shown: model, session } = this.workbench;
    this.cancel();
    this.run = { model, state: { status: "running", stale: true, errors: [] } };
    this.unwatch = session.watch("nestedCheck", { ...model.analysis?.nested, cells }, (state) => {
      // An edit would start the run again; what then arrives is not of `model`.
      if (model !== this.workbench.shown) return;
      this.run = state.status === "stopped" ? undefined : { model, state };
      if (state.status !== "running") this.cancel();
    });
  }

  private cancel(): void {
    this.unwatch?.();
    this.unwatch = undefined;
    if (this.run?.state.status === "running") this.run = undefined;
  }

  private outcome(): unknown {
    const { workbench, run } = this;
    const stale = run?.model !== workbench.shown;
    if (run?.state.status === "failed" && !stale) return faultList(workbench, run.state.errors);
    if (!run?.state.value) {
      return html`<p class="hint">
        Runs the model outer × inner times, with no regression, to confirm one figure.
      </p>`;
    }
    const display = displayFor(workbench);
    const { nested, regression, people } = run.state.value;
    const invalid = `${formatNumber(nested.invalid, display)} runs were invalid and are left out, which may bias the result.`;
    const amount = (value: number | null): ReturnType<typeof money> => money(value, display);
    return html`${warningList(stale ? ["Out of date: the model has changed. Run it again."] : [])}
      <div class=${stale ? "stale" : ""}>
        ${dataTable(workbench, {
          title: `EVPPI of ${nested.cells.join(" + ")}${people === 1 ? "" : ", per person"}`,
          head: ["Method", ...numeric("Estimate", "Standard error")],
          rows: [
            ["Regression", amount(regression.value), amount(regression.se)],
            ["Nested Monte Carlo", amount(nested.value), amount(nested.se)],
            ["Nested, low estimate", amount(nested.lower), ""],
          ],
          note: agreementInWords(run.state.value),
        })}
      </div>
      ${warningList(nested.invalid > 0 ? [invalid] : [])}`;
  }
}
