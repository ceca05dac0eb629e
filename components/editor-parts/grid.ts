import { html, nothing, type TemplateResult } from "lit";
import type { Path } from "../../src/diagnostics/diagnostic";
import { plainNumber } from "../../src/model/named-call";
import type { TableValue } from "../common/clipboard";
import { iconButton } from "../common/icons";
import "../formula/formula-field";
import { type Editing, fieldAt, formulaAt, show, valueAt } from "./editing";

/** More fields than this at once make typing slow, so longer grids are shown in pages. */
const MOST_FIELDS = 600;

interface FieldOptions {
  readonly optional?: boolean;
  readonly placeholder?: string;
}

export function field(
  { workbench }: Editing,
  path: Path,
  label: string,
  { optional = false, placeholder = "" }: FieldOptions = {},
): TemplateResult {
  return html`<formula-field
    .workbench=${workbench}
    .path=${path}
    label=${label}
    placeholder=${placeholder}
    ?optional=${optional}
  ></formula-field>`;
}

/** A formula with its value beside it, unless it is a plain number already. */
export function gridCell(
  editing: Editing,
  path: Path,
  label: string,
  options: FieldOptions & { readonly className?: string } = {},
): TemplateResult {
  const formula = formulaAt(editing, path);
  const computed =
    formula && plainNumber(formula) === undefined ? valueAt(editing, path) : undefined;
  const { cycle, stateTime } = fieldAt(editing, path)?.varies ?? {};
  const hint = stateTime
    ? "In the first cycle spent in the state"
    : cycle
      ? `In cycle ${editing.cycle}`
      : undefined;
  return html`<td
    class="entry ${options.className ?? ""}"
    style="--letters: ${formula?.length ?? 0}"
    title=${formula || nothing}
    @mousedown=${focusField}
  >
    <div>
      ${field(editing, path, label, options)}
      <span class="computed ${hint ? "varies" : ""}" title=${hint ?? nothing}
        >${show(editing, computed)}</span
      >
    </div>
  </td>`;
}

/** The cell is often taller than its field, and all of it should take a click. */
function focusField(event: MouseEvent): void {
  if ((event.target as Element).closest("formula-field")) return;
  event.preventDefault();
  (event.currentTarget as Element).querySelector<HTMLElement>("formula-field")!.focus();
}

/** For Excel: what a formula comes to, or the formula where it has no value. */
export function copied(editing: Editing, path: Path): TableValue {
  return valueAt(editing, path) ?? formulaAt(editing, path);
}

export function grid(label: string, head: unknown, body: unknown): TemplateResult {
  return html`<div class="grid-box">
    <table
      class="grid"
      data-grid
      aria-label=${label}
      @keydown=${{ handleEvent: reachHeadings, capture: true }}
    >
      <thead>
        <tr>
          ${head}
        </tr>
      </thead>
      <tbody>
        ${body}
      </tbody>
    </table>
  </div>`;
}

/** Left reaches a row's heading, Right its buttons, and Enter or Tab its formulas; up and down move between headings. */
function reachHeadings(event: KeyboardEvent): void {
  const target = event.target as HTMLElement;
  const row = target.closest("tbody tr");
  if (!row || event.altKey) return;
  const controls = (of?: Element | null): HTMLElement[] => [
    ...(of?.querySelectorAll<HTMLElement>("input, button") ?? []),
  ];
  const at = controls(row).indexOf(target);
  let next: HTMLElement | null | undefined;
  if (at < 0) {
    const isFirst = target === row.querySelector(".formula-display");
    if (isFirst && event.key === "ArrowLeft") next = controls(row)[0];
  } else if (event.key === "ArrowUp") next = controls(row.previousElementSibling)[at];
  else if (event.key === "ArrowDown") next = controls(row.nextElementSibling)[at];
  else if (
    target instanceof HTMLInputElement &&
    target.matches(".name-box") &&
    !event.isComposing
  ) {
    const leaves = event.key === "Enter" || (event.key === "Tab" && !event.shiftKey);
    const atEnd = target.selectionStart === target.value.length;
    if (leaves) next = row.querySelector<HTMLElement>(".formula-display");
    else if (event.key === "ArrowRight" && atEnd) next = controls(row)[at + 1];
  }
  if (!next) return;
  event.preventDefault();
  event.stopPropagation();
  next.focus();
  if (next instanceof HTMLInputElement) next.select();
}

export interface Page<T> {
  /** Each with its place among all the rows. */
  readonly rows: readonly (readonly [row: T, at: number])[];
  readonly pager: unknown;
  readonly size: number;
}

/** One page of `all`, each of which takes `fields` fields to show. */
export function pageOf<T>(
  editing: Editing,
  all: readonly T[],
  fields: number,
  noun: "Rows" | "Columns" = "Rows",
): Page<T> {
  const room = Math.max(1, Math.floor(MOST_FIELDS / Math.max(3, fields)));
  const size = room < 10 ? room : room - (room % 10);
  const last = Math.max(0, Math.ceil(all.length / size) - 1);
  const page = Math.min(editing.page, last);
  const first = page * size;
  const rows = all.slice(first, first + size).map((row, at) => [row, first + at] as const);
  const turn = (by: number) => (): void => editing.choose({ page: page + by });
  const pager = html`${iconButton("chevron-left", `Earlier ${noun.toLowerCase()}`, turn(-1), { small: true, disabled: page === 0 })}
    <span class="hint page-range"
      >${noun} ${first + 1}–${first + rows.length} of ${all.length}</span
    >
    ${iconButton("chevron-right", `Later ${noun.toLowerCase()}`, turn(1), { small: true, disabled: page === last })}`;
  return { rows, size, pager: last > 0 ? pager : nothing };
}

export function footer(...[before, after]: unknown[]): TemplateResult {
  return html`<div class="toolbar panel-footer">
    ${before}<span class="spacer"></span>${after}
  </div>`;
}
