import { html, type TemplateResult } from "lit";
import { fold } from "../../src/formula/names";
import { setIn } from "../../src/model/edit";
import { addPart, removePart } from "../../src/model/structure";
import { sdOf } from "../../src/stats/distribution";
import { askCoefficients } from "../curves/paste-coefficients";
import { adder, copyButton, partHeading } from "./controls";
import { editContent, type Editing, type Panel, show } from "./editing";
import { copied, footer, grid, gridCell } from "./grid";

export function mvnormalPanels(editing: Editing): Panel[] {
  return [{ label: "Means and covariance", render: () => mvnormalEditor(editing) }];
}

function mvnormalEditor(editing: Editing): TemplateResult {
  const { workbench, name, cell, path, detail } = editing;
  const parts = [...cell.mvnormal!.mean.keys()];
  const errorOf = (part: string): number | null => {
    const input = detail?.inputs.find((other) => fold(other.name) === fold(`${name}.${part}`));
    return input ? sdOf(input.distribution) : null;
  };
  const heading = (part: string): TemplateResult =>
    partHeading(editing, "part", part, (model) => removePart(model, name, part));
  const add = (names: string[]): unknown =>
    editContent(editing, (model) =>
      names.reduce((edited, part) => addPart(edited, name, part), model),
    );
  const paste = async (): Promise<void> => {
    const content = await askCoefficients(parts);
    if (content) editContent(editing, (model) => setIn(model, path, content));
  };
  const pasteButton = html`<button class="small" @click=${paste}>Paste coefficients…</button>`;
  const table = (): (string | number | null | undefined)[][] => [
    ["Part", "Mean", ...parts],
    ...parts.map((part, row) => [
      part,
      copied(editing, [...path, "mean", part]),
      ...parts.map((_, column) => copied(editing, [...path, "covariance", row, column])),
    ]),
  ];
  return html`${grid(
    "Means and covariance",
    html`<th>Part</th>
      <th>Mean</th>
      ${parts.map((part) => html`<th scope="col">Cov. with ${part}</th>`)}
      <th class="number">SE</th>`,
    parts.map(
      (part, row) =>
        html`<tr>
          <th scope="row">${heading(part)}</th>
          ${gridCell(editing, [...path, "mean", part], `Mean of ${part}`, { className: "before-edge" })}
          ${parts.map((other, column) => gridCell(editing, [...path, "covariance", row, column], `Covariance of ${part} with ${other}`, { className: row === column ? "diagonal" : "" }))}
          <td class="number">${show(editing, errorOf(part))}</td>
        </tr>`,
    ),
  )}
  ${footer(html`${adder("part", add)}${pasteButton}`, copyButton(workbench, table))}`;
}
