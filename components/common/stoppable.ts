import { html } from "lit";
import type { FileJob, InputsOf, OutputOf } from "../../src/browser/file-jobs";
import { inWorker } from "../../src/browser/in-worker";
import { showDialog } from "./dialogs";

/** Most files are read sooner than this, with no dialog. */
const PATIENCE_MS = 800;

/** The user stopped the work, so there is nothing to report. */
export class Stopped extends Error {}

/** Does a job in a worker. If it takes long, a dialog headed `doing` offers to stop it. */
export async function stoppable<K extends FileJob>(
  doing: string,
  job: K,
  ...inputs: InputsOf<K>
): Promise<OutputOf<K>> {
  const control = new AbortController();
  let dismiss: (() => void) | undefined;
  const timer = setTimeout(async () => {
    await showDialog(doing, (close) => {
      dismiss = close;
      return html`<progress class="waiting" aria-label=${doing}></progress>
        <div class="dialog-actions"><button autofocus @click=${() => close()}>Stop</button></div>`;
    });
    control.abort(new Stopped());
  }, PATIENCE_MS);
  try {
    return await inWorker(control.signal, job, ...inputs);
  } finally {
    clearTimeout(timer);
    dismiss?.();
  }
}
