import { html, type TemplateResult } from "lit";
import type { Path } from "../../src/diagnostics/diagnostic";
import {
  type NamedCall,
  readNamedCall,
  withArgument,
  writeNamedCall,
} from "../../src/model/named-call";
import { askTyped } from "../formula/typed";
import { textField } from "../common/text-field";
import { labelled } from "./controls";
import { type Editing, formulaAt } from "./editing";

export function callAt(editing: Editing, path: Path): NamedCall | undefined {
  return readNamedCall(formulaAt(editing, path) ?? "");
}

export function setCall({ workbench }: Editing, path: Path, call: NamedCall): void {
  workbench.set(path, writeNamedCall(call));
}

/** A box for one argument, which may be a number or a formula. An emptied optional one goes. */
export function argumentBox(
  editing: Editing,
  path: Path,
  name: string,
  value: string,
  label: string,
  placeholder?: string,
): TemplateResult {
  const save = async (text: string): Promise<void> => {
    const formula = (await askTyped([text], editing.workbench.shown))?.get(text);
    const call = callAt(editing, path);
    const removes = formula === "" && placeholder !== undefined;
    if (call && formula !== undefined)
      setCall(editing, path, withArgument(call, name, removes ? undefined : formula));
  };
  return labelled(
    label,
    textField({
      label,
      value,
      commit: (text) => void save(text),
      placeholder,
      className: "mono argument",
    }),
  );
}

export function facts(rows: readonly (readonly [term: string, value: string])[]): TemplateResult {
  return html`<dl class="facts">
    ${rows.map(
      ([term, value]) =>
        html`<div>
          <dt>${term}</dt>
          <dd>${value}</dd>
        </div>`,
    )}
  </dl>`;
}
