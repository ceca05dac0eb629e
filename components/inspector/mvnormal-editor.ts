import { html, type TemplateResult } from "lit";
import type { Path } from "../../src/diagnostics/diagnostic";
import { fold } from "../../src/formula/names";
import { getIn, setIn } from "../../src/model/edit";
import { addPart, removePart } from "../../src/model/structure";
import type { Model } from "../../src/model/types";
import { sdOf } from "../../src/stats/distribution";
import { askCoefficients } from "../curves/paste-coefficients";
import { adder, copyButton, partHeading } from "../editor-parts/controls";
import { editContent, type Editing, type Panel, show } from "../editor-parts/editing";
import { copied, footer, grid, gridCell, pageOf } from "../editor-parts/grid";

export function mvnormalPanels(editing: Editing): Panel[] {
  return [{ label: "Means and covariance", render: () => mvnormalEditor(editing) }];
}

function mvnormalEditor(editing: Editing): TemplateResult {
  const { workbench, name, cell, path, detail } = editing;
  const { mean, covariance } = cell.mvnormal!;
  const parts = [...mean.keys()];
  const page = pageOf(editing, parts, parts.length);
  // A file may hold one triangle, whose entries then stand on both sides of the diagonal.
  const [lower, upper] = [
    (row: number): number => row + 1,
    (row: number): number => parts.length - row,
  ].map(
    (length) =>
      covariance.length === parts.length &&
      covariance.every((entries, row) => entries.length === length(row)),
  );
  const entryPath = (row: number, column: number): Path => {
    const [low, high] = [Math.min(row, column), Math.max(row, column)];
    return [
      ...path,
      "covariance",
      ...(lower ? [high, low] : upper ? [low, high - low] : [row, column]),
    ];
  };
  const madeWhole = (model: Model): Model => {
    if (!lower && !upper) return model;
    const rows = parts.map((_, row) =>
      parts.map((_, column) => getIn(model, entryPath(row, column))),
    );
    return setIn(model, [...path, "covariance"], rows);
  };
  const errorOf = (part: string): number | null => {
    const input = detail?.inputs.find((other) => fold(other.name) === fold(`${name}.${part}`));
    return input ? sdOf(input.distribution) : null;
  };
  const heading = (part: string): TemplateResult =>
    partHeading(editing, "part", part, (model) => removePart(madeWhole(model), name, part));
  const add = (names: string[]): unknown =>
    editContent(editing, (model) =>
      names.reduce((edited, part) => addPart(edited, name, part), madeWhole(model)),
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
      ...parts.map((_, column) => copied(editing, entryPath(row, column))),
    ]),
  ];
  return html`${grid(
    "Means and covariance",
    html`<th>Part</th>
      <th>Mean</th>
      ${parts.map((part) => html`<th scope="col">Cov. with ${part}</th>`)}
      <th class="number">SE</th>`,
    page.rows.map(
      ([part, row]) =>
        html`<tr>
          <th scope="row">${heading(part)}</th>
          ${gridCell(editing, [...path, "mean", part], `Mean of ${part}`, { className: "before-edge" })}
          ${parts.map((other, column) => gridCell(editing, entryPath(row, column), `Covariance of ${part} with ${other}`, { className: row === column ? "diagonal" : "" }))}
          <td class="number">${show(editing, errorOf(part))}</td>
        </tr>`,
    ),
  )}
  ${footer(html`${adder("part", add)}${pasteButton}${page.pager}`, copyButton(workbench, table))}`;
}
