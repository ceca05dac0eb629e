import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { describe, QalyxError } from "../../src/diagnostics/diagnostic";
import { summaryOf } from "../../src/exchange/import/changes";
import { type Plan, planImport } from "../../src/exchange/import/plan";
import { guessReadings, type Reading } from "../../src/exchange/import/readings";
import { readSheets, type Sheet, sheetFromText } from "../../src/exchange/table";
import { blankModel } from "../../src/model/edit";
import type { Model } from "../../src/model/types";
import { writeModel } from "../../src/model/write";
import { bytesOf, SHEET_EXTENSIONS } from "../common/files";
import { icon } from "../common/icons";
import { isTextEntry, shortcut } from "../common/keys";
import { attempt } from "../library/attempt";
import type { Library } from "../library/library";
import { WorkbenchElement } from "../state/element";
import type { Topic } from "../state/workbench";
import { planView } from "./plan-view";
import { choice, readingControls } from "./reading-controls";
import { sourceGrid } from "./source-grid";

@customElement("import-dialog")
export class ImportDialog extends WorkbenchElement {
  @property({ attribute: false }) library?: Library;
  @property({ attribute: false }) source?: File | string;
  @state() private readings: readonly Reading[] = [];
  @state() private shown = 0;
  @state() private asNew = false;
  @state() private busy = false;
  @state() private fault?: string;
  private plan?: Plan;

  protected override readonly topics: readonly Topic[] = ["model"];

  private readonly onPaste = (event: ClipboardEvent): void => {
    if (isTextEntry(document.activeElement)) return;
    event.preventDefault();
    // Excel also offers a picture of the range, so the text comes first.
    this.source = event.clipboardData?.getData("text/plain") || event.clipboardData?.files[0];
  };

  private readonly onDrop = (event: DragEvent): void => {
    event.preventDefault();
    this.source = event.dataTransfer?.files[0] ?? this.source;
  };

  override connectedCallback(): void {
    super.connectedCallback();
    document.addEventListener("paste", this.onPaste, true);
    document.addEventListener("drop", this.onDrop, true);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    document.removeEventListener("paste", this.onPaste, true);
    document.removeEventListener("drop", this.onDrop, true);
  }

  private get target(): Model {
    return this.asNew ? blankModel() : this.workbench.model;
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("source") && this.source) void this.load(this.source);
    this.plan = undefined;
    try {
      if (this.readings.length > 0) this.plan = planImport(this.readings, this.target);
    } catch (error) {
      this.refuse(error);
    }
  }

  protected override updated(changed: PropertyValues): void {
    const isFresh = !this.contains(document.activeElement) || changed.has("busy");
    if (isFresh) this.querySelector<HTMLElement>("button.primary:enabled")?.focus();
  }

  private async load(source: File | string): Promise<void> {
    [this.busy, this.fault, this.readings] = [true, undefined, []];
    try {
      const sheets: Sheet[] =
        typeof source === "string"
          ? [sheetFromText(source)]
          : await readSheets(await bytesOf(source), source.name);
      if (source !== this.source) return;
      this.readings = guessReadings(sheets);
      this.shown = this.readings.findIndex(({ kind }) => kind);
    } catch (error) {
      if (source === this.source) this.refuse(error);
    }
    this.busy = false;
  }

  private refuse(error: unknown): void {
    if (!(error instanceof QalyxError)) throw error;
    this.fault = describe(
      error.diagnostics[0],
      this.source instanceof File ? this.source.name : undefined,
    );
  }

  private pick(): void {
    const input = document.createElement("input");
    [input.type, input.accept] = ["file", SHEET_EXTENSIONS.join()];
    input.addEventListener("change", () => (this.source = input.files![0]));
    input.click();
  }

  private finish(): void {
    this.dispatchEvent(new Event("done"));
  }

  private async apply(plan: Plan): Promise<void> {
    const { workbench, library, source } = this;
    this.finish();
    if (this.asNew) {
      const title = source instanceof File ? source.name.replace(/\.\w+$/, "") : "Imported model";
      const model = { ...plan.model, title };
      await attempt("Could not open the model", () =>
        library!.openNew({ model, source: writeModel(model) }, "file"),
      );
    } else if (!workbench.edit(() => plan.model)) {
      workbench.showTab("sheet");
      workbench.select(
        plan.cells.find((name) => plan.changes.some(({ path }) => path[1] === name)),
      );
      const action = { label: "Undo", run: () => workbench.undo() };
      workbench.notify({
        tone: "info",
        text: `Imported: ${summaryOf(plan)}`,
        passing: true,
        action,
      });
    }
  }

  protected override render(): TemplateResult {
    const { plan, fault } = this;
    return html`${fault ? html`<p class="callout error" role="alert">${fault}</p>` : nothing}
      ${this.readings.length > 0 ? this.preview() : this.invitation()}
      <div class="dialog-actions">
        ${this.readings.length > 0 ? html`<button @click=${this.pick}>Choose another file…</button>` : nothing}
        <span class="spacer"></span>
        <span class="muted" role="status">${plan ? summaryOf(plan) : ""}</span>
        <button @click=${this.finish}>Cancel</button>
        ${plan ? html`<button class="primary" ?disabled=${plan.changes.length === 0} @click=${() => this.apply(plan)}>Import</button>` : nothing}
      </div>`;
  }

  private invitation(): TemplateResult {
    if (this.busy) return html`<div class="import-invitation muted">Reading…</div>`;
    return html`<div class="import-invitation">
      ${icon("table")}
      <p>
        <strong>Copy a range in Excel, with its headings, and press ${shortcut("V")} here.</strong>
      </p>
      <p class="muted">
        Or drop an xlsx or CSV file. It may hold parameters, a table or a transition matrix.
      </p>
      <button class="primary" @click=${this.pick}>Choose a file…</button>
    </div>`;
  }

  private preview(): TemplateResult {
    const { readings, shown, plan } = this;
    const change = (next: Partial<Reading>): void => {
      this.fault = undefined;
      this.readings = readings.with(shown, { ...readings[shown], ...next });
    };
    const sheets = readings.map(
      ({ sheet, kind }, at) => [at, `${sheet.name}${kind ? "" : " (left out)"}`] as const,
    );
    const targets = [
      [false, "This model"],
      [true, "A new model"],
    ] as const;
    return html`<div class="import-controls">
        ${readings.length > 1 ? choice("Sheet", sheets, shown, (at) => (this.shown = at)) : nothing}
        ${readingControls(readings[shown], readings.length > 1, this.target, change)}
        ${this.library ? choice("Import into", targets, this.asNew, (asNew) => (this.asNew = asNew)) : nothing}
      </div>
      ${sourceGrid(readings[shown], change)} ${plan ? planView(plan, readings.length > 1) : nothing}`;
  }
}
