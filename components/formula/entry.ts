import type { Diagnostic } from "../../src/diagnostics/diagnostic";
import type { Formula } from "../../src/model/types";
import type { Move } from "../common/keys";
import type { Workbench } from "../state/workbench";
import { FormulaEditor } from "./editor";
import { faultAt, isOption, syntaxFault } from "./faults";
import { floatOver } from "./floating";
import { filling, type Slot } from "./slot";
import { suggest } from "./suggestions";
import { askTyped, readTyped, withCallClosed } from "./typed";

export interface EntryOptions extends Slot {
  readonly workbench: Workbench;
  readonly label: string;
  readonly original: Formula;
  readonly replacing: boolean;
  /** `refocus` is false where the user has already put the focus somewhere else. */
  readonly done: (refocus: boolean, move?: Move) => void;
}

let current: Entry | undefined;

/** Offers a clicked cell's name to the formula being typed. True if it was taken. */
export function pointAt(name: string): boolean {
  return current?.editor.point(name) ?? false;
}

/** One spell of editing a formula, from the first key to its commit or cancelling. */
export class Entry {
  readonly editor: FormulaEditor;
  private readonly box = document.createElement("div");
  private readonly life = new AbortController();
  private readonly gesture = Symbol("entry");
  private readonly opened: number;
  private saved: Formula;
  private asking = false;

  static start(field: HTMLElement, options: EntryOptions): Entry {
    current?.commit(false);
    return (current = new Entry(field, options));
  }

  private constructor(
    field: HTMLElement,
    readonly options: EntryOptions,
  ) {
    const { workbench, label, original, replacing } = options;
    const { signal } = this.life;
    [this.opened, this.saved] = [workbench.opened, original];
    const { box } = this;
    box.className = "formula-editor";
    floatOver(field, box, signal);
    this.editor = new FormulaEditor(box, {
      label,
      replacing,
      text: replacing ? "" : original,
      suggest: (before, asked) =>
        suggest(before, workbench.shown, workbench.sheet, asked, options.path),
      faultOf: (text) => this.faultOf(text),
      commit: (move) => this.accept(move),
      cancel: () => this.cancel(),
    });
    this.editor.view.focus();

    // The window losing focus, as on a visit to Excel, keeps the editor open but saves its text.
    const leave = (): void => {
      if (!document.hasFocus()) this.saveDraft();
      else this.commit(false);
    };
    box.addEventListener("focusout", leave, { signal });
    // In the capture phase, so that autosave, which also listens, finds the text in the model.
    for (const type of ["visibilitychange", "pagehide", "beforeunload"]) {
      addEventListener(type, () => this.saveDraft(), { capture: true, signal });
    }
    const abandon = (): void => void (workbench.opened !== this.opened && this.close(false));
    workbench.addEventListener("model", abandon, { signal });
  }

  commit(refocus: boolean, move?: Move): void {
    if (this.asking || this.life.signal.aborted) return;
    const formula = this.reading();
    if (formula === undefined) return void this.ask(move);
    this.save(formula);
    this.close(refocus, move);
  }

  private accept(move: Move): void {
    const { text, view } = this.editor;
    const closed = withCallClosed(text);
    if (closed !== text) view.dispatch({ changes: { from: 0, to: text.length, insert: closed } });
    this.commit(true, move);
  }

  private async ask(move?: Move): Promise<void> {
    this.asking = true;
    const { text, view } = this.editor;
    const formula = (await askTyped([text], this.options.workbench.shown))?.get(text);
    this.asking = false;
    if (formula === undefined && view.dom.checkVisibility()) return view.focus();
    this.save(formula ?? this.draft());
    this.close(true, move);
  }

  private cancel(): void {
    this.save(this.options.original);
    this.close(true);
  }

  /** Undefined while the text could mean two things. */
  private reading(text = this.editor.text): Formula | undefined {
    const { workbench, path, original } = this.options;
    if (text === original || isOption(workbench, path, text)) return text;
    const reading = readTyped(text, workbench.shown);
    return "formula" in reading ? reading.formula : undefined;
  }

  /** An ambiguous number is kept as a fault, so that neither reading of it is ever computed. */
  private draft(): Formula {
    return this.reading() ?? `${this.editor.text} ?`;
  }

  private saveDraft(): void {
    this.save(this.draft());
  }

  private save(formula: Formula): void {
    const { workbench } = this.options;
    if (formula === this.saved || workbench.opened !== this.opened) return;
    this.saved = formula;
    workbench.edit(filling(workbench, this.options, formula), { gesture: this.gesture });
  }

  private faultOf(text: string): Diagnostic | undefined {
    const { workbench, path, original } = this.options;
    if (text === original) return text === "" ? undefined : faultAt(workbench, this.options, text);
    const formula = this.reading(text);
    const sound = formula === undefined || !syntaxFault(workbench, path, formula);
    return sound ? undefined : syntaxFault(workbench, path, text);
  }

  private close(refocus: boolean, move?: Move): void {
    if (this.life.signal.aborted) return;
    if (current === this) current = undefined;
    this.life.abort();
    this.editor.view.destroy();
    // Later, since the browser may be in the middle of removing it, which is what blurred it.
    this.box.hidden = true;
    queueMicrotask(() => this.box.remove());
    this.options.done(refocus, move);
  }
}
