import { html } from "lit";
import { describe, QalyxError } from "../../src/diagnostics/diagnostic";
import { isCrash } from "../../src/engine/pool";
import { showDialog } from "./dialogs";
import { Stopped } from "./stoppable";

const MOST_SHOWN = 8;

/**
 * Runs something the user asked for. A refusal is shown under `failure`, and gives undefined.
 * After a crash, it offers to run it again.
 */
export async function attempt<T>(failure: string, work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Stopped) return undefined;
    if (!(error instanceof QalyxError)) throw error;
    const { diagnostics } = error;
    const more = diagnostics.length - MOST_SHOWN;
    const crashed = diagnostics.some(isCrash);
    const retry = showDialog<boolean>(
      failure,
      (close) =>
        html`${diagnostics
            .slice(0, MOST_SHOWN)
            .map((fault) => html`<p class="callout error">${describe(fault)}</p>`)}
          ${more > 0 ? html`<p class="muted">And ${more} more.</p>` : ""}
          <div class="dialog-actions">
            ${crashed ? html`<button @click=${() => close()}>Close</button>` : ""}
            <button class="primary" autofocus @click=${() => close(crashed)}>
              ${crashed ? "Retry" : "Close"}
            </button>
          </div>`,
    );
    return crashed && (await retry) ? attempt(failure, work) : undefined;
  }
}
