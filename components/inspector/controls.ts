import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Path } from "../../src/diagnostics/diagnostic";
import { copyTable, type TableValue } from "../common/clipboard";
import { confirmDialog } from "../common/dialogs";
import { icon } from "../common/icons";
import { type MenuItem, menuButton } from "../common/menu";
import { useList } from "../common/use-list";
import "../figure/chart-frame";
import type { Draw } from "../figure/save-chart";
import type { Workbench } from "../state/workbench";
import type { Editing } from "./editing";

export interface TextBox {
  readonly label: string;
  readonly value: string;
  readonly commit: (text: string) => unknown;
  readonly placeholder?: string;
  readonly className?: string;
  readonly list?: string;
}

/** Commits on Enter or on leaving. Escape, or a refused edit, puts the old text back. */
export function textBox({
  label,
  value,
  commit,
  placeholder,
  className = "",
  list,
}: TextBox): TemplateResult {
  const onChange = ({ target }: Event): void => {
    const input = target as HTMLInputElement;
    const text = input.value.trim();
    input.value = value;
    if (text !== value) commit(text);
  };
  const onKey = ({ key, target }: KeyboardEvent): void => {
    if (key === "Escape") (target as HTMLInputElement).value = value;
  };
  return html`<input
    class=${className}
    aria-label=${label}
    autocomplete="off"
    spellcheck="false"
    placeholder=${placeholder ?? nothing}
    list=${list ?? nothing}
    .value=${value}
    @change=${onChange}
    @keydown=${onKey}
  />`;
}

export function labelled(label: string, control: TemplateResult, className = ""): TemplateResult {
  return html`<label class="field ${className}"><span>${label}</span>${control}</label>`;
}

export function select<T extends string>(
  label: string,
  options: readonly (readonly [value: T, text: string])[],
  value: T,
  choose: (value: T) => unknown,
): TemplateResult {
  const onChange = ({ target }: Event): unknown => choose((target as HTMLSelectElement).value as T);
  return html`<select aria-label=${label} @change=${onChange}>
    ${options.map(([key, text]) => html`<option value=${key} .selected=${live(key === value)}>${text}</option>`)}
  </select>`;
}

/** A name that is renamed in place, with a menu of what else can be done to it. */
export function namedHeading(box: TextBox, items: () => readonly MenuItem[]): TemplateResult {
  return html`<div class="named">
    <span class="sizer" data-text=${box.value}>${textBox({ ...box, className: "name-box" })}</span>
    ${actionsButton(box.label.replace(/^Name of/, "Actions for"), items)}
  </div>`;
}

export function actionsButton(label: string, items: () => readonly MenuItem[]): TemplateResult {
  return menuButton({ label, items, icon: "more", iconOnly: true, className: "icon-button small" });
}

/** A box that adds what is typed in it and stays ready for more. Commas separate several names. */
export function adder(noun: string, add: (names: string[]) => unknown): TemplateResult {
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const input = (event.currentTarget as HTMLElement).querySelector("input")!;
    const names = input.value
      .split(/[,;\t]/)
      .map((name) => name.trim())
      .filter(Boolean);
    if (names.length === 0) input.focus();
    else if (!add(names)) input.value = "";
  };
  return html`<form class="adder" @submit=${submit}>
    <input
      aria-label="New ${noun}"
      placeholder="New ${noun}"
      autocomplete="off"
      spellcheck="false"
    />
    <button class="small" aria-label="Add ${noun}">${icon("plus")}Add</button>
  </form>`;
}

export function copyButton(
  workbench: Workbench,
  rows: () => TableValue[][],
  label = "Copy table",
): TemplateResult {
  const copy = async (): Promise<void> => {
    const copied = await copyTable(rows());
    workbench.notify(
      copied
        ? { tone: "info", text: "Copied. Paste it into Excel.", passing: true }
        : {
            tone: "error",
            text: "The browser refused to copy. Allow it the clipboard.",
            passing: true,
          },
    );
  };
  return html`<button type="button" class="small quiet" @click=${copy}>
    ${icon("copy")}${label}
  </button>`;
}

export function chart({ workbench, name }: Editing, what: string, draw: Draw): TemplateResult {
  return html`<chart-frame
    name="${name} ${what}"
    .draw=${draw}
    ?hold=${workbench.dragging}
  ></chart-frame>`;
}

export function moveItems(
  at: number,
  count: number,
  move: (to: number) => unknown,
  [back, on] = ["up", "down"] as ["up", "down"] | ["left", "right"],
): MenuItem[] {
  return [
    { label: `Move ${back}`, icon: `arrow-${back}`, disabled: at === 0, run: () => move(at - 1) },
    {
      label: `Move ${on}`,
      icon: `arrow-${on}`,
      disabled: at === count - 1,
      run: () => move(at + 1),
    },
  ];
}

/** Asks first only if something would break or be lost elsewhere: Undo puts the rest right. */
export function removeItem(
  noun: string,
  name: string,
  uses: () => { broken: Path[]; lost?: Path[] },
  remove: () => unknown,
): MenuItem {
  const run = async (): Promise<void> => {
    const { broken, lost = [] } = uses();
    const list = (lead: string, paths: Path[]): unknown =>
      paths.length > 0
        ? html`<p>${lead}</p>
            ${useList(paths)}`
        : nothing;
    const message = html`${list("These formulas would break:", broken)}${list("These values would go with it:", lost)}`;
    const question = { title: `Remove ${noun} ${name}?`, message, confirm: "Remove", danger: true };
    if (broken.length + lost.length === 0 || (await confirmDialog(question))) remove();
  };
  return { label: `Remove ${noun}`, icon: "trash", danger: true, run: () => void run() };
}

export function waiting({ workbench, name, detail }: Editing): TemplateResult {
  const text =
    detail || workbench.sheet.cells.get(name)?.errors.length
      ? "There are no values to show until the cell's errors, or those of the cells it reads, are mended."
      : "Calculating…";
  return html`<p class="empty-state">${text}</p>`;
}
