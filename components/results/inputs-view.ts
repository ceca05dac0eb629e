import { html, nothing, type TemplateResult } from "lit";
import { customElement, state } from "lit/decorators.js";
import { cellOfInput, type InputDraws, type InputSummary } from "../../src/analysis/input-draws";
import { inputChart } from "../../src/charts/histograms";
import { WorkbenchElement } from "../state/element";
import { Query } from "../state/query";
import { chart, displayFor, panel } from "../result-parts/layout";
import { faultList, live } from "../result-parts/live";
import { dataTable, numeric, plain } from "../result-parts/table";

export const NO_INPUTS = html`<p class="empty-state">
  No input is uncertain. Give one a distribution, such as BETA(mean=0.8, se=0.05).
</p>`;

/** Each input as it was drawn, beside its stated distribution. The chart follows the sheet. */
@customElement("input-draws-view")
export class InputDrawsView extends WorkbenchElement {
  @state() private input = "";

  protected override readonly topics = ["view"] as const;
  private selected: string | undefined;
  private readonly summaries = new Query(this, "inputSummaries", () => ({}));
  private readonly draws = new Query(this, "inputDraws", () => ({ input: this.input }));

  protected override willUpdate(): void {
    const { selected } = this.workbench;
    if (selected === this.selected) return;
    this.selected = selected;
    const inCell = ({ name }: InputSummary): boolean => cellOfInput(name) === selected;
    this.input = this.summaries.state.value?.find(inCell)?.name ?? (this.input || selected || "");
  }

  protected override render(): TemplateResult {
    const { workbench, draws, summaries } = this;
    if (draws.state.status === "failed") return faultList(workbench, draws.state.errors);
    return html`${live(workbench, draws.state, (input) => (input ? this.figure(input) : NO_INPUTS))}
    ${live(workbench, summaries.state, (all) => (all.length > 0 ? this.table(all) : nothing))}`;
  }

  private figure(input: InputDraws): TemplateResult {
    const display = displayFor(this.workbench);
    const title = this.workbench.shown.cells.get(input.name)?.label;
    const name = `Draws of ${input.name}`;
    return panel(
      name,
      chart(this.workbench, name, [input, title], (options) =>
        inputChart(input, display, { ...options, title }),
      ),
    );
  }

  private table(inputs: readonly InputSummary[]): TemplateResult {
    const display = displayFor(this.workbench);
    const known = inputs.some(({ stated }) => stated);
    const titles = known ? ["Mean", "Stated mean", "SD", "Stated SD"] : ["Mean", "SD"];
    return dataTable(this.workbench, {
      title: "Inputs as drawn",
      head: ["Input", ...numeric(...titles, "2.5%", "97.5%")],
      rows: inputs.map(({ name, drawn, stated }) => {
        const { mean, sd, low, high } = drawn;
        const moments = known ? [mean, stated?.mean ?? null, sd, stated?.sd ?? null] : [mean, sd];
        const shown = html`<button
          class="link"
          aria-current=${name === this.draws.state.value?.name}
          @click=${() => this.show(name)}
        >
          ${name}
        </button>`;
        return [
          { value: name, shown },
          ...[...moments, low, high].map((value) => plain(value, display)),
        ];
      }),
    });
  }

  private show(input: string): void {
    this.input = input;
    this.querySelector("chart-frame")?.scrollIntoView({ block: "nearest" });
  }
}
