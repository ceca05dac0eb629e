import { html, nothing, type TemplateResult } from "lit";
import { customElement, state } from "lit/decorators.js";
import { icon } from "../common/icons";
import { type Tab, tabs } from "../common/tabs";
import { WorkbenchElement } from "../state/element";
import { Query } from "../state/query";
import { displayFor } from "./layout";
import { fadeWhileStale, faultList } from "./live";
import "./overview-view";
import { type Pin, pinOf } from "./pin";
import { statusLine } from "./status-line";
import { verdict } from "./verdict";

type ResultTab = "results";

const TABS: readonly Tab<ResultTab>[] = [{ id: "results", label: "Results" }];

/** The right pane: the verdict, the analyses in tabs, and the state of the calculation. */
@customElement("results-pane")
export class ResultsPane extends WorkbenchElement {
  @state() private tab: ResultTab = "results";
  @state() private pin: Pin | undefined;

  protected override readonly topics = ["view"] as const;
  private readonly base = new Query(this, "comparisons", () => ({}));
  private readonly certainty = new Query(this, "certainty", () => ({}));

  protected override render(): TemplateResult {
    const { workbench, pin, tab } = this;
    const [base, certainty] = [this.base.state, this.certainty.state];
    const value = base.status === "failed" ? undefined : base.value;
    return html`<div class="verdict">
        <div ${fadeWhileStale(base)}>
          ${value ? verdict(value, certainty, displayFor(workbench), pin) : nothing}
        </div>
        <button
          class="small quiet"
          aria-pressed=${Boolean(pin)}
          @click=${async () => (this.pin = pin ? undefined : await pinOf(workbench.session))}
        >
          ${icon("pin")} Pin
        </button>
      </div>
      <div class="pane-tabs">${tabs("Analyses", TABS, tab, (id) => (this.tab = id))}</div>
      <div class="result-panel" role="tabpanel" tabindex="0" aria-label="Results">
        ${
          base.status === "failed"
            ? faultList(workbench, base.errors)
            : html`<overview-view
                class="result-stack"
                .workbench=${workbench}
                .base=${base}
                .pin=${pin}
              ></overview-view>`
        }
      </div>
      ${statusLine(workbench, base, certainty, () => undefined)}`;
  }
}
