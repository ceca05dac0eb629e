import { html, type TemplateResult } from "lit";
import { customElement } from "lit/decorators.js";
import { addTemplate } from "../../src/model/templates";
import { icon } from "../common/icons";
import { iconOf, KINDS } from "../common/kinds";
import { WorkbenchElement } from "../state/element";
import "./cell-editor";

const STRUCTURES = ["tree", "markov", "partition", "simulation"] as const;

/** The model's trees, Markov, partition, simulation and fit cells, one at a time and large. */
@customElement("structure-view")
export class StructureView extends WorkbenchElement {
  protected override readonly topics = ["model", "view"] as const;

  protected override render(): TemplateResult {
    const { workbench } = this;
    const all = [...workbench.shown.cells];
    const cells = [
      ...all.filter(([, cell]) => STRUCTURES.some((kind) => cell[kind])),
      ...all.filter(([, cell]) => cell.fit),
    ];
    if (cells.length === 0) {
      return html`<div class="empty-state">
        <p>This model has no structure yet. Start one:</p>
        <div class="toolbar">
          ${STRUCTURES.map((kind) => html`<button type="button" @click=${() => this.add(kind)}>${icon(KINDS[kind].icon)}${KINDS[kind].label}</button>`)}
        </div>
      </div>`;
    }
    const [shown] = cells.find(([name]) => name === workbench.selected) ?? cells[0];
    return html`<div class="toolbar structures" role="group" aria-label="Structures">
        ${cells.map(
          ([name, cell]) =>
            html`<button
              type="button"
              class="small"
              aria-pressed=${name === shown}
              @click=${() => workbench.select(name)}
            >
              ${icon(iconOf(cell)!)}<span class="mono">${name}</span>${cell.label}
            </button>`,
        )}
      </div>
      <cell-editor large .workbench=${workbench} name=${shown}></cell-editor>`;
  }

  private add(kind: (typeof STRUCTURES)[number]): void {
    this.workbench.edit((model) => addTemplate(model, kind, model.cells.size, undefined).model);
  }
}
