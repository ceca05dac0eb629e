import { type Diagnostic, type Path, QalyxError } from "../../src/diagnostics/diagnostic";
import type { Session, SheetState } from "../../src/graph/session";
import { blankModel, setIn } from "../../src/model/edit";
import { applyScenario, pathInScenario } from "../../src/model/scenario";
import type { Model } from "../../src/model/types";

/** `model`: edited, undone or opened. `view`: selection, scenario or notice. `values`: results. */
export type Topic = "model" | "view" | "values";

/** The tabs of the left pane. */
export type ModelTab = "sheet" | "structure" | "dependencies" | "settings";

export interface EditOptions {
  /** Edits in a row with the same gesture, such as one drag, are one undo step. */
  readonly gesture?: symbol;
}

export interface Notice {
  readonly tone: "info" | "error";
  readonly text: string;
  /** It is about the last edit, so the next one removes it. */
  readonly passing?: boolean;
  readonly action?: { readonly label: string; readonly run: () => void };
}

/** The open model and what the user is doing with it. Every element reads it and edits through it. */
export class Workbench extends EventTarget {
  /** The document, as it is saved. */
  model: Model = blankModel();
  /** The document with the active scenario applied: what the page shows. */
  shown: Model = this.model;
  /** The text it was opened from, whose comments and layout saving keeps. */
  source: string | undefined;
  scenario: string | undefined;
  selected: string | undefined;
  tab: ModelTab = "sheet";
  notice: Notice | undefined;
  /** How many models have been opened, so that an element can forget what belonged to the last. */
  opened = 0;
  /** True from the start of a slider's drag to its end, so that charts hold their axes. */
  dragging = false;
  sheet: SheetState = { cells: new Map(), errors: [], warnings: [], stale: true };

  private past: Model[] = [];
  private future: Model[] = [];
  private gesture: symbol | undefined;

  constructor(readonly session: Session) {
    super();
    session.watchSheet((sheet) => {
      this.sheet = sheet;
      this.announce("values");
    });
  }

  /** Shows another model, with a fresh undo history. */
  open(model: Model, source?: string): void {
    [this.past, this.future] = [[], []];
    this.source = source;
    if (this.notice?.passing) this.notice = undefined;
    this.opened++;
    this.tab = "sheet";
    this.scenario = this.selected = this.gesture = undefined;
    this.show(model);
  }

  /** Applies one undoable edit. A refused edit changes nothing, and is shown and returned. */
  edit(change: (model: Model) => Model, { gesture }: EditOptions = {}): Diagnostic | undefined {
    let next: Model;
    try {
      next = change(this.model);
    } catch (error) {
      return this.refuse(error);
    }
    if (next === this.model) return undefined;
    if (this.notice?.passing) this.notice = undefined;
    if (!gesture || gesture !== this.gesture) this.past.push(this.model);
    [this.future, this.gesture] = [[], gesture];
    this.show(next);
    return undefined;
  }

  /** Where a path of `shown` stands in `model`: inside the active scenario if that sets it. */
  pathInModel(path: Path): Path {
    return this.scenario === undefined ? path : pathInScenario(this.model, this.scenario, path);
  }

  /** Sets or, with `undefined`, removes the value at a path of `shown`. */
  set(path: Path, value: unknown, options?: EditOptions): Diagnostic | undefined {
    return this.edit((model) => setIn(model, this.pathInModel(path), value), options);
  }

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  undo(): void {
    this.travel(this.past, this.future);
  }

  redo(): void {
    this.travel(this.future, this.past);
  }

  select(cell: string | undefined): void {
    this.selected = cell;
    this.announce("view");
  }

  showTab(tab: ModelTab): void {
    this.tab = tab;
    this.announce("view");
  }

  setScenario(scenario: string | undefined): void {
    this.scenario = scenario;
    this.refresh();
  }

  setDragging(dragging: boolean): void {
    this.dragging = dragging;
    this.announce("view");
  }

  notify(notice: Notice | undefined): void {
    this.notice = notice;
    this.announce("view");
  }

  private travel(from: Model[], to: Model[]): void {
    const model = from.pop();
    if (!model) return;
    to.push(this.model);
    if (this.notice?.passing) this.notice = undefined;
    this.gesture = undefined;
    this.selected = this.changedIn(model) ?? this.selected;
    this.show(model);
  }

  /** The cell to show after an undo or redo, so that nothing changes out of sight. */
  private changedIn({ cells }: Model): string | undefined {
    const before = this.model.cells;
    const changed = [...cells.keys()].filter((name) => cells.get(name) !== before.get(name));
    const returned = changed.find((name) => !before.has(name));
    return returned ?? changed.find((name) => name === this.selected) ?? changed[0];
  }

  private show(model: Model): void {
    this.model = model;
    this.refresh();
    this.announce("model");
  }

  private refresh(): void {
    const { model, scenario } = this;
    [this.shown, this.scenario] = [model, undefined];
    if (scenario !== undefined && model.scenarios.has(scenario)) {
      try {
        [this.shown, this.scenario] = [applyScenario(model, scenario), scenario];
      } catch (error) {
        this.refuse(error);
      }
    }
    if (this.selected !== undefined && !model.cells.has(this.selected)) this.selected = undefined;
    this.session.setModel(this.shown);
    this.announce("view");
  }

  private refuse(error: unknown): Diagnostic {
    if (!(error instanceof QalyxError)) throw error;
    const [diagnostic] = error.diagnostics;
    const text = `${diagnostic.message} ${diagnostic.remedy}`;
    this.notify({ tone: "error", text, passing: true });
    return diagnostic;
  }

  private announce(topic: Topic): void {
    this.dispatchEvent(new Event(topic));
  }
}
