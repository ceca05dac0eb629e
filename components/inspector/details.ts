import { html, nothing, type TemplateResult } from "lit";
import { setIn } from "../../src/model/edit";
import { labelled, textBox } from "./controls";
import type { Editing } from "./editing";
import { field } from "./grid";

/** What any cell may carry besides its content. */
export function details(editing: Editing): TemplateResult {
  const { workbench, name, cell } = editing;
  const at = (key: string): string[] => ["cells", name, key];
  const text = (
    label: string,
    key: "label" | "unit" | "source" | "section",
    className = "",
    list?: string,
  ): TemplateResult => {
    const commit = (value: string): unknown => workbench.set(at(key), value || undefined);
    return labelled(label, textBox({ label, value: cell[key] ?? "", commit, list }), className);
  };
  const sections = new Set(
    [...workbench.shown.cells.values()].flatMap(({ section }) => section ?? []),
  );
  const setNote = ({ target }: Event): unknown =>
    workbench.set(at("note"), (target as HTMLTextAreaElement).value.trim() || undefined);
  return html`<div class="details">
    ${text("Label", "label", "wide")} ${text("Unit", "unit")}
    ${text("Section", "section", "", "inspector-sections")}
    <datalist id="inspector-sections">
      ${[...sections].map((section) => html`<option value=${section}></option>`)}
    </datalist>
    ${text("Source", "source", "wide")}
    ${labelled("Note", html`<textarea rows="1" .value=${cell.note ?? ""} @change=${setNote}></textarea>`, "wide")}
    ${isInput(editing) ? inputDetails(editing) : nothing}
  </div>`;
}

function isInput({ workbench, name, cell }: Editing): boolean {
  const stated = cell.low ?? cell.high ?? cell.options;
  return (
    stated !== undefined ||
    (cell.formula !== undefined && workbench.sheet.cells.get(name)?.role !== "calculation")
  );
}

function inputDetails(editing: Editing): TemplateResult {
  const { name, cell } = editing;
  const bound = (label: string, key: string): TemplateResult =>
    html`<div class="field">
      <span>${label}</span>${field(editing, ["cells", name, key], label, { optional: true })}
    </div>`;
  const options = textBox({
    label: "Drop-down options",
    value: cell.options?.join("; ") ?? "",
    placeholder: "Separate with semicolons",
    commit: (text) => setOptions(editing, text),
  });
  return html`${bound("One-way low", "low")} ${bound("One-way high", "high")}
  ${labelled("Drop-down options", options, "wide")}`;
}

function setOptions({ workbench, name, cell }: Editing, text: string): void {
  const options = [
    ...new Set(
      text
        .split(";")
        .map((option) => option.trim())
        .filter(Boolean),
    ),
  ];
  const path = (key: string): readonly (string | number)[] =>
    workbench.pathInModel(["cells", name, key]);
  // A new drop-down in an empty cell starts on its first option; any other value is the analyst's.
  const starts = options.length > 0 && cell.formula === "";
  workbench.edit((model) => {
    const listed = setIn(model, path("options"), options.length > 0 ? options : undefined);
    return starts ? setIn(listed, path("formula"), options[0]) : listed;
  });
}
