import { html } from "lit";
import { describe, QalyxError } from "../../src/diagnostics/diagnostic";
import { showDialog } from "../common/dialogs";

const MOST_SHOWN = 8;

/** Runs something the user asked for. A refusal is shown under `failure`, and gives undefined. */
export async function attempt<T>(failure: string, work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof QalyxError)) throw error;
    const { diagnostics } = error;
    const more = diagnostics.length - MOST_SHOWN;
    void showDialog(
      failure,
      (close) =>
        html`${diagnostics
            .slice(0, MOST_SHOWN)
            .map((fault) => html`<p class="callout error">${describe(fault)}</p>`)}
          ${more > 0 ? html`<p class="muted">And ${more} more.</p>` : ""}
          <div class="dialog-actions">
            <button class="primary" autofocus @click=${() => close()}>Close</button>
          </div>`,
    );
    return undefined;
  }
}
