import { html, nothing } from "lit";
import type { Path } from "../../src/diagnostics/diagnostic";
import { getIn } from "../../src/model/edit";
import type { Model } from "../../src/model/types";
import { confirmDialog } from "./dialogs";
import { placeInWords } from "./places";

const MOST = 8;

/** Lists the formulas that a deletion would break, and asks. With none, there is nothing to ask. */
export async function confirmBreaking(
  model: Model,
  what: string,
  uses: readonly Path[],
): Promise<boolean> {
  if (uses.length === 0) return true;
  const more = uses.length - MOST;
  const items = uses.slice(0, MOST).map((path) => {
    const place = placeInWords({ path }).replace(/^cell /, "");
    return html`<li>
      <strong>${place}</strong> <code class="truncate">${String(getIn(model, path))}</code>
    </li>`;
  });
  const count = uses.length === 1 ? "This formula" : `These ${uses.length} formulas`;
  return confirmDialog({
    title: `Delete ${what}?`,
    message: html`<p>${count} would break:</p>
      <ul class="use-list">
        ${items} ${more > 0 ? html`<li class="muted">and ${more} more</li>` : nothing}
      </ul>`,
    confirm: "Delete",
    danger: true,
  });
}
