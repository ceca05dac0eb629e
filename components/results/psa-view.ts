import { html, nothing, type TemplateResult } from "lit";
import { customElement, property } from "lit/decorators.js";
import type { Tab } from "../common/tabs";
import { WorkbenchElement } from "../state/element";
import { Query } from "../state/query";
import {
  colourControl,
  comparatorControl,
  formulaOption,
  highestThresholdControl,
  pairControls,
} from "../result-parts/controls";
import { convergence } from "./convergence";
import "./draws-view";
import "./inputs-view";
import { displayFor, panel, subViews } from "../result-parts/layout";
import { live } from "../result-parts/live";
import type { Pin } from "../result-parts/pin";
import {
  acceptabilityFigure,
  curveRows,
  histogramFigure,
  lossFigure,
  planeFigure,
} from "./psa-charts";
import { psaSummary, quadrantTable } from "./psa-tables";
import { copyButton } from "../result-parts/table";

const VIEWS = [
  { id: "summary", label: "Summary" },
  { id: "plane", label: "Plane", compares: true },
  { id: "curves", label: "Acceptability", compares: true },
  { id: "histograms", label: "Histograms", compares: true },
  { id: "convergence", label: "Convergence", compares: true },
  { id: "inputs", label: "Inputs" },
  { id: "draws", label: "Draws" },
] as const;

type View = (typeof VIEWS)[number]["id"];

/** The views of a PSA. Only the open one is calculated. */
@customElement("psa-view")
export class PsaView extends WorkbenchElement {
  @property({ attribute: false }) view: View = "summary";
  @property({ attribute: false }) pin: Pin | undefined;
  /** The draws were made elsewhere. */
  @property({ type: Boolean }) imported = false;

  protected override readonly topics = ["view"] as const;
  private readonly report = new Query(this, "psaReport", () => this.when("summary"));
  private readonly plane = new Query(this, "plane", () => this.when("plane"));
  private readonly curves = new Query(this, "acceptability", () => this.when("curves"));
  private readonly histograms = new Query(this, "histograms", () => this.when("histograms"));
  private readonly convergence = new Query(this, "convergence", () => this.when("convergence"));

  private get views(): Tab<View>[] {
    const several = this.workbench.shown.strategies.size > 1;
    return VIEWS.filter(
      (view) => (several || !("compares" in view)) && !(this.imported && view.id === "draws"),
    );
  }

  private when(view: View): Record<string, never> | undefined {
    return this.view === view ? {} : undefined;
  }

  protected override willUpdate(): void {
    if (!this.views.some(({ id }) => id === this.view)) this.view = "summary";
  }

  protected override render(): TemplateResult {
    const select = (view: View): View => (this.view = view);
    return subViews("Views of the PSA", this.views, this.view, select, this.content());
  }

  private content(): TemplateResult {
    const { workbench, pin } = this;
    switch (this.view) {
      case "summary":
        return live(workbench, this.report.state, (report) => psaSummary(workbench, report));
      case "plane":
        return panel(
          "Cost-effectiveness plane",
          live(workbench, this.plane.state, (view) => [
            planeFigure(workbench, view, pin),
            quadrantTable(workbench, view.plane),
          ]),
          [comparatorControl(workbench), colourControl(workbench)],
        );
      case "curves":
        return this.acceptability();
      case "histograms":
        return panel(
          "Net benefit and ICER",
          live(workbench, this.histograms.state, (both) =>
            both.map((histogram) => histogramFigure(workbench, histogram)),
          ),
          pairControls(workbench),
        );
      case "convergence":
        return panel(
          "Convergence",
          live(workbench, this.convergence.state, (report) =>
            report
              ? convergence(workbench, report)
              : html`<p class="empty-state">This needs at least two draws.</p>`,
          ),
          [pairControls(workbench), formulaOption(workbench, "precision", "Precision")],
        );
      case "inputs":
        return html`<input-draws-view
          class="result-stack"
          .workbench=${workbench}
        ></input-draws-view>`;
      case "draws":
        return html`<draws-view class="result-stack" .workbench=${workbench}></draws-view>`;
    }
  }

  private acceptability(): TemplateResult {
    const { workbench, pin } = this;
    const { state } = this.curves;
    const title = "Acceptability and expected loss";
    const current = state.status === "done" && state.value;
    return panel(
      title,
      live(workbench, state, (view) => [
        acceptabilityFigure(workbench, view, pin),
        lossFigure(workbench, view),
        html`<p class="hint">
          The frontier follows the strategy with the lowest expected loss, which need not be the
          likeliest.
        </p>`,
      ]),
      html`${highestThresholdControl(workbench)}
        <span class="copy-slot">
          ${current ? copyButton(workbench, title, () => curveRows(current, displayFor(workbench))) : nothing}
        </span>`,
    );
  }
}
