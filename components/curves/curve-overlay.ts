import { html, nothing, type TemplateResult } from "lit";
import { customElement, property } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { displayOf } from "../../src/analysis/display";
import { strategyColour } from "../../src/charts/colours";
import { comparedCurvesChart } from "../../src/charts/compared-curves";
import { quoteNumber } from "../../src/diagnostics/diagnostic";
import type { CurveComparison } from "../../src/graph/curve-queries";
import "../figure/chart-frame";
import type { Draw } from "../figure/save-chart";
import { labelled } from "../inspector/controls";
import { WorkbenchElement } from "../state/element";
import { Query } from "../state/query";
import "./curves.css";

const MOST_YEARS = 1000;

interface View {
  readonly opened: number;
  /** The curves ticked, by the cell from which they were. */
  readonly ticked: Map<string, readonly string[]>;
  years?: number;
  endOfData?: number;
}

// It outlives the element, so that a curve can be edited in another tab and compared again.
let view: View | undefined;

/** Any of the model's curves on one chart, starting from one cell's. */
@customElement("curve-overlay")
export class CurveOverlay extends WorkbenchElement {
  @property() cell = "";

  private readonly curves = new Query(this, "curves", () => ({
    shown: this.view.ticked.get(this.cell) ?? [this.cell],
    years: this.view.years,
  }));

  private get view(): View {
    const { opened } = this.workbench;
    return view?.opened === opened ? view : (view = { opened, ticked: new Map() });
  }

  private yearsBox(label: string, key: "years" | "endOfData", otherwise?: number): TemplateResult {
    const onChange = ({ target }: Event): void => {
      const years = (target as HTMLInputElement).valueAsNumber;
      this.view[key] = years > 0 ? Math.min(years, MOST_YEARS) : undefined;
      (target as HTMLInputElement).value = String(this.view[key] ?? "");
      this.requestUpdate();
    };
    return labelled(
      label,
      html`<input
        type="number"
        min="0"
        step="any"
        .value=${String(this.view[key] ?? "")}
        placeholder=${otherwise === undefined ? "" : quoteNumber(otherwise, 3)}
        @change=${onChange}
      />`,
    );
  }

  private list({ names, lines }: CurveComparison): TemplateResult {
    const drawn = lines.map(({ name }) => name);
    const ticked = this.view.ticked.get(this.cell) ?? drawn;
    const toggle = (name: string): void => {
      const others = ticked.filter((other) => other !== name);
      this.view.ticked.set(this.cell, ticked.includes(name) ? others : [...others, name]);
      this.requestUpdate();
    };
    return html`<div class="curves" role="group" aria-label="Curves shown">
      ${names.map(
        (name) =>
          html`<label title=${name}>
            <input
              type="checkbox"
              .checked=${live(ticked.includes(name))}
              @change=${() => toggle(name)}
            />
            <span class="mono truncate">${name}</span>
          </label>`,
      )}
    </div>`;
  }

  protected override render(): unknown {
    const { workbench } = this;
    const { value, errors } = this.curves.state;
    if (!value)
      return errors.length > 0 ? html`<p class="empty-state">${errors[0].message}</p>` : nothing;
    const { years, followUp } = value;
    const lines = value.lines.map(({ name, survival }, at) => ({
      label: name,
      values: survival,
      colour: strategyColour(at),
    }));
    const end = this.view.endOfData ?? followUp;
    const draw: Draw = (options) =>
      comparedCurvesChart({ years, lines }, end, displayOf(workbench.shown), options);
    return html`<div class="choices">
        <div class="pair">
          ${this.yearsBox("Data end, year", "endOfData", followUp)}
          ${this.yearsBox("Years shown", "years", years.at(-1))}
        </div>
        ${this.list(value)}
      </div>
      <chart-frame name="survival curves" .draw=${draw} ?hold=${workbench.dragging}></chart-frame>`;
  }
}
