import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { customElement, property } from "lit/decorators.js";
import type { Diagnostic, Path } from "../../src/diagnostics/diagnostic";
import type { Formula } from "../../src/model/types";
import { tableToText, textToTable } from "../common/clipboard";
import {
  type GridClipboardEvent,
  putOnClipboard,
  takeFromClipboard,
} from "../common/grid-clipboard";
import { isCommand, type Move, moveOf, typedBy } from "../common/keys";
import { WorkbenchElement } from "../state/element";
import { Entry } from "./entry";
import { faultAt, samePath, sentenceOf } from "./faults";
import { gridOf, moveInGrid, pasteInGrid } from "./field-grid";
import "./formula.css";
import { faultSpan, highlighted } from "./highlight";
import { filling, formulaIn, type Slot } from "./slot";

/** Fired when editing ends by a key. Cancel it to place the focus yourself. */
export type FieldDoneEvent = CustomEvent<Move | undefined>;

/** Shows the formula at a path of `workbench.shown`, and becomes an editor for it on demand. */
@customElement("formula-field")
export class FormulaField extends WorkbenchElement implements Slot {
  @property({ attribute: false, hasChanged: (a?: Path, b?: Path) => !samePath(a, b) })
  path!: Path;
  @property() argument: string | undefined;
  @property() label = "";
  @property() placeholder = "";
  @property({ type: Boolean }) optional = false;
  /** Takes no focus, keys or clicks: the grid around it does, and calls `edit`. */
  @property({ type: Boolean }) passive = false;

  private entry: Entry | undefined;
  private formula: Formula = "";
  private fault: Diagnostic | undefined;
  private wasFocused = false;

  private get display(): HTMLElement {
    return this.querySelector(".formula-display")!;
  }

  override focus(options?: FocusOptions): void {
    if (!this.hasUpdated) this.performUpdate();
    if (this.entry) this.entry.editor.view.focus();
    else this.display.focus(options);
  }

  /** Opens the editor: over the formula with `typed`, else on it, with the cursor at `point`. */
  edit(typed?: string, point?: { readonly x: number; readonly y: number }): void {
    if (this.entry) return;
    this.performUpdate();
    const { workbench, path, argument, label, optional, formula: original } = this;
    this.entry = Entry.start(this, {
      ...{ workbench, path, argument, label, optional, original },
      replacing: typed !== undefined,
      done: (refocus, move) => this.done(refocus, move),
    });
    this.classList.add("editing");
    const { editor } = this.entry;
    if (typed) editor.type(typed);
    else if (point) {
      const isOneWord = /^[-\p{L}\d_.%]*$/u.test(original);
      const head = isOneWord ? original.length : editor.view.posAtCoords(point, false);
      editor.view.dispatch({ selection: { anchor: isOneWord ? 0 : head, head } });
    }
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.entry?.commit(false);
  }

  protected override shouldUpdate(changed: PropertyValues): boolean {
    if (this.entry && !samePath(this.entry.options.path, this.path)) this.entry.commit(false);
    const formula = formulaIn(this.workbench, this);
    const fault = faultAt(this.workbench, this, formula);
    const same = formula === this.formula && fault === this.fault;
    [this.formula, this.fault] = [formula, fault];
    return !same || changed.size > 0 || !this.hasUpdated;
  }

  protected override render(): TemplateResult {
    const { formula, fault, passive } = this;
    const text = formula
      ? highlighted(formula, fault && faultSpan(formula, fault.span))
      : html`<span class="formula-placeholder">${this.placeholder}</span>`;
    const classes = `formula-display ${fault ? "faulty" : ""}`;
    const title = fault ? sentenceOf(fault) : formula.length > 16 ? formula : nothing;
    if (passive) return html`<div class=${classes} title=${title}>${text}</div>`;
    return html`<div
      class=${classes}
      title=${title}
      role="textbox"
      tabindex="0"
      aria-label=${this.label}
      aria-invalid=${fault ? "true" : nothing}
      @keydown=${this.onKey}
      @mousedown=${() => (this.wasFocused = document.activeElement === this.display)}
      @click=${this.onClick}
      @grid-copy=${this.copy}
      @grid-cut=${this.cut}
      @grid-paste=${this.paste}
    >
      ${text}
    </div>`;
  }

  private onClick({ clientX: x, clientY: y }: MouseEvent): void {
    // In a grid the first click only selects, so that typing replaces and a range can be pasted.
    if (this.wasFocused || !gridOf(this)) this.edit(undefined, { x, y });
  }

  private onKey(event: KeyboardEvent): void {
    const typed = typedBy(event);
    const move = gridOf(this) && !event.altKey && !isCommand(event) && moveOf(event);
    if (move) {
      if (!moveInGrid(this, move) && move.by === "tab") return;
    } else if (typed !== undefined) this.edit(typed);
    else if (event.key === "F2" || event.key === "Enter") this.edit();
    else if (event.key === "Backspace") this.edit("");
    else if (event.key === "Delete") this.clear();
    else return;
    if (typed !== "") event.preventDefault();
    event.stopPropagation();
  }

  private clear(): void {
    if (this.formula !== "") this.workbench.edit(filling(this.workbench, this, ""));
  }

  private copy(event: GridClipboardEvent): void {
    putOnClipboard(event, tableToText([[this.formula]]));
  }

  private cut(event: GridClipboardEvent): void {
    this.copy(event);
    this.clear();
  }

  private paste(event: GridClipboardEvent): void {
    void pasteInGrid(this, textToTable(takeFromClipboard(event)));
  }

  private done(refocus: boolean, move?: Move): void {
    this.entry = undefined;
    this.classList.remove("editing");
    if (!refocus) return;
    const event = new CustomEvent("field-done", { detail: move, bubbles: true, cancelable: true });
    if (!this.dispatchEvent(event)) return;
    this.display.focus();
    if (move && !moveInGrid(this, move) && move.by === "tab") tabFrom(this.display, move);
  }
}

/** What Tab would have done, had the editor not taken the key. */
function tabFrom(element: HTMLElement, { direction }: Move): void {
  const stops = [
    ...document.querySelectorAll<HTMLElement>(
      "button, input, select, textarea, summary, [tabindex]",
    ),
  ].filter((stop) => stop.tabIndex >= 0 && !stop.matches(":disabled") && stop.checkVisibility());
  stops[stops.indexOf(element) + (direction === "right" ? 1 : -1)]?.focus();
}
