import { html, nothing, type TemplateResult } from "lit";
import { type CellChanges, changesByCell, fieldOf } from "../../src/exchange/import/changes";
import type { Note } from "../../src/exchange/import/notes";
import type { Plan } from "../../src/exchange/import/plan";
import type { Cell } from "../../src/model/types";
import { summaryOf } from "../common/kinds";

const MOST_CELLS = 500;
const MOST_CHANGES = 12;

/** What will change, beside what was assumed or left out. Changes to existing cells come first. */
export function planView(plan: Plan, nameSheets: boolean): TemplateResult {
  const all = changesByCell(plan);
  const cells = (["changed", "new"] as const).flatMap((status) =>
    all.filter((cell) => cell.status === status),
  );
  const none =
    all.length > 0
      ? "The model already has these values."
      : "No row has both a name and a value. Check what each column holds, above.";
  return html`<div class="import-plan">
    <section>
      <h3>What will change</h3>
      <ul aria-label="What will change" tabindex="0">
        ${cells.slice(0, MOST_CELLS).map((cell) => cellView(cell, plan.model.cells.get(cell.name)!))}
        ${cells.length > MOST_CELLS ? html`<li class="muted">And ${cells.length - MOST_CELLS} more.</li>` : nothing}
        ${cells.length === 0 ? html`<li class="muted">${none}</li>` : nothing}
      </ul>
    </section>
    <section>
      <h3>
        To check
        ${plan.notes.length > 0 ? html`<span class="badge warning">${plan.notes.length}</span>` : nothing}
      </h3>
      <ul aria-label="To check" tabindex="0">
        ${plan.notes.map((note) => noteView(note, nameSheets))}
        ${plan.notes.length === 0 ? html`<li class="muted">Nothing was assumed or left out.</li>` : nothing}
      </ul>
    </section>
  </div>`;
}

function cellView({ name, status, changes }: CellChanges, cell: Cell): TemplateResult {
  const range =
    cell.low !== undefined || cell.high !== undefined
      ? `range ${cell.low ?? "…"} to ${cell.high ?? "…"}`
      : "";
  const about = [cell.label, range].filter(Boolean).join(" · ");
  const more = changes.length - MOST_CHANGES;
  return html`<li class="import-cell">
    <span class="badge ${status === "new" ? "good" : "warning"}"
      >${status === "new" ? "New" : "Changed"}</span
    >
    <strong class="mono">${name}</strong>
    <div>
      ${
        status === "new"
          ? html`<code>${summaryOf(cell)}</code>
              ${about ? html`<div class="hint">${about}</div>` : nothing}`
          : changes
              .slice(0, MOST_CHANGES)
              .map(
                (change) =>
                  html`<div>
                    ${fieldOf(change) === "formula" ? nothing : html`<span class="hint">${fieldOf(change)}</span>`}
                    ${change.before === undefined ? nothing : html`<del>${change.before}</del>`}
                    ${change.after === undefined ? nothing : html`<ins>${change.after}</ins>`}
                  </div>`,
              )
      }
      ${more > 0 ? html`<div class="hint">And ${more} more.</div>` : nothing}
    </div>
  </li>`;
}

function noteView({ sheet, line, message, remedy }: Note, nameSheets: boolean): TemplateResult {
  const place = [
    nameSheets ? sheet : "",
    line === undefined ? "" : `${nameSheets ? "row" : "Row"} ${line}`,
  ]
    .filter(Boolean)
    .join(", ");
  return html`<li>
    ${place ? html`<strong>${place}.</strong>` : nothing} ${message}
    <span class="muted">${remedy}</span>
  </li>`;
}
