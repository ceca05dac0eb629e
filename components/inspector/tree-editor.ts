import { html, type TemplateResult } from "lit";
import { payoffColumns, type Branch, branchesOf } from "../../src/charts/cell-diagrams";
import { findName } from "../../src/formula/names";
import { insertIn } from "../../src/model/edit";
import { partsOf } from "../../src/model/parts";
import { removePayoff } from "../../src/model/tree-edits";
import type { Model } from "../../src/model/types";
import { duplicateName } from "../../src/model/naming";
import { QalyxError } from "../../src/diagnostics/diagnostic";
import { iconButton } from "../common/icons";
import { actionsButton, adder, copyButton, partHeading, nameBox } from "../editor-parts/controls";
import { editContent, type Editing, type Panel, show } from "../editor-parts/editing";
import { copied, footer, grid, gridCell, pageOf } from "../editor-parts/grid";
import { treePicture } from "./tree-picture";
import { actionsOf, addBelow, namingOf } from "./tree-rows";

export function treePanels(editing: Editing): Panel[] {
  const outline = {
    label: "Branches",
    render: () => treeGrid(editing),
    oneStrategy: true,
    oneCycle: true,
  };
  const drawn = {
    label: "Diagram",
    render: () => treePicture(editing),
    oneStrategy: true,
    oneCycle: true,
  };
  return editing.large ? [drawn, outline] : [outline, drawn];
}

function payoffAdder(editing: Editing): TemplateResult {
  const add = (model: Model, payoff: string): Model => {
    const taken = findName(payoff, partsOf(model.cells.get(editing.name)!).keys());
    if (taken !== undefined) throw new QalyxError(duplicateName("payoff", payoff, taken));
    return insertIn(model, [...editing.path, "payoffs"], payoff, "0");
  };
  return adder("payoff", (names) => editContent(editing, (model) => names.reduce(add, model)));
}

function treeGrid(editing: Editing): TemplateResult {
  const { workbench, path } = editing;
  const rows = branchesOf(editing);
  const payoffs = payoffColumns(editing);
  const page = pageOf(editing, rows, payoffs.length + 1);
  const heading = (payoff: string): TemplateResult =>
    partHeading(editing, "payoff", payoff, (model) => removePayoff(model, path, payoff));
  const branch = (row: Branch): TemplateResult =>
    html`<div class="named branch">
      ${row.continues.map((goesOn, at, all) => html`<span class="twig ${goesOn ? "goes-on" : ""} ${at === all.length - 1 ? "turns" : ""}"></span>`)}
      <span class="node ${row.node.branches?.size ? "chance" : "end"}"></span>
      ${nameBox(namingOf(editing, row))}
      ${iconButton("plus", `Add branch after ${row.trail}`, () => addBelow(editing, row), { small: true })}
      ${actionsButton(`Actions for ${row.trail}`, () => actionsOf(editing, row))}
    </div>`;
  const table = (): (string | number | null | undefined)[][] => [
    [
      "Branch",
      "Probability",
      ...payoffs,
      "Path probability",
      ...payoffs.map((payoff) => `Expected ${payoff}`),
    ],
    ...rows.map((row) => [
      row.trail,
      copied(editing, [...row.path, "p"]),
      ...payoffs.map((payoff) => copied(editing, [...row.path, "payoffs", payoff])),
      row.reach,
      ...payoffs.map(row.expected),
    ]),
  ];
  return html`${grid(
    "Branches",
    html`<th>Branch</th>
      <th>Probability</th>
      ${payoffs.map((payoff) => html`<th scope="col">${heading(payoff)}</th>`)}
      <th class="number" title="The chance of reaching this point from the start">Path prob.</th>
      ${payoffs.map((payoff) => html`<th class="number" title="Rolled back: from this point on, its own payoff included">Exp. ${payoff}</th>`)}`,
    page.rows.map(
      ([row]) =>
        html`<tr>
          <th scope="row">${branch(row)}</th>
          ${row.name || row.node.p !== undefined ? gridCell(editing, [...row.path, "p"], `Probability of ${row.trail}`, { optional: !row.name, className: "stacked roomy" }) : html`<td></td>`}
          ${payoffs.map((payoff) => gridCell(editing, [...row.path, "payoffs", payoff], `${payoff} at ${row.trail}`, { optional: true, className: "stacked roomy" }))}
          ${[row.reach, ...payoffs.map(row.expected)].map((value) => html`<td class="number">${show(editing, value)}</td>`)}
        </tr>`,
    ),
  )}
  ${footer(html`${payoffAdder(editing)}${page.pager}<span class="hint truncate">Payoffs add up along each path.</span>`, copyButton(workbench, table, "Copy values"))}`;
}
