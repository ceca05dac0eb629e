import { html, nothing, type TemplateResult } from "lit";
import type { Shown, TreeNodeDetail } from "../../src/cells/views";
import { type DiagramNode, treeDiagram } from "../../src/charts/tree-diagram";
import { findName } from "../../src/formula/names";
import { getIn, indexIn, insertIn, moveIn, setIn } from "../../src/model/edit";
import { partsOf } from "../../src/model/parts";
import { usesOfState } from "../../src/model/references";
import { renameKey, renamePart } from "../../src/model/rename";
import {
  addBranch,
  duplicateBranch,
  nodesOf,
  type PlacedNode,
  removeBranch,
  removePayoff,
} from "../../src/model/tree-edits";
import type { Model, TreeNode } from "../../src/model/types";
import { duplicateName } from "../../src/model/naming";
import { QalyxError } from "../../src/diagnostics/diagnostic";
import { icon, iconButton } from "../common/icons";
import type { MenuAction, MenuItem } from "../common/menu";
import { openPopover } from "../common/popover";
import {
  actionsButton,
  adder,
  chart,
  copyButton,
  labelled,
  moveItems,
  namedHeading,
  removeItem,
  select,
  type TextBox,
  textBox,
} from "./controls";
import { chosen, editContent, type Editing, type Panel, pathKey, show, valueAt } from "./editing";
import { copied, field, footer, grid, gridCell, pageOf } from "./grid";

interface Row extends PlacedNode {
  /** What the tree shows it as. */
  readonly title: string;
  /** Tells it from branches of the same name elsewhere in the tree. */
  readonly trail: string;
  readonly reach: Shown;
  readonly expected: (payoff: string) => Shown;
}

export function treePanels(editing: Editing): Panel[] {
  const outline = {
    label: "Branches",
    render: () => treeGrid(editing),
    oneStrategy: true,
    oneCycle: true,
  };
  const drawn = {
    label: "Diagram",
    render: () => diagram(editing),
    oneStrategy: true,
    oneCycle: true,
  };
  return editing.large ? [drawn, outline] : [outline, drawn];
}

function trailOf(path: PlacedNode["path"]): string {
  return (
    path
      .slice(3)
      .filter((_, at) => at % 2 === 1)
      .join(" › ") || "the start"
  );
}

function rowsOf(editing: Editing): Row[] {
  const { cell, path, detail } = editing;
  const values = new Map<string, TreeNodeDetail>(
    detail?.tree?.map((node) => [pathKey(node.path), node]),
  );
  return nodesOf(cell.tree!, path).map((placed) => {
    const value = values.get(pathKey(placed.path));
    return {
      ...placed,
      title: placed.node.label || placed.name || "Start",
      trail: trailOf(placed.path),
      reach: value ? chosen(editing, value.reach) : null,
      expected: (payoff) => {
        const expected = value?.rolledBack.get(findName(payoff, value.rolledBack.keys()) ?? payoff);
        return expected ? chosen(editing, expected) : null;
      },
    };
  });
}

function payoffsOf({ cell }: Editing): string[] {
  const names = [...partsOf(cell).keys()];
  return names.filter((name) => findName(name, names) === name);
}

/** Nothing reads a branch by name, so the one box edits its label if it has one, else its name. */
function nameBox(editing: Editing, { name, node, path, title, trail }: Row): TextBox {
  const rename =
    (to: string) =>
    (model: Model): Model =>
      node.label || !name
        ? setIn(model, [...path, "label"], to || undefined)
        : renameKey(model, path, to);
  return {
    label: `Name of ${trail}`,
    value: title,
    commit: (to) => editContent(editing, rename(to)),
  };
}

/** Makes an edit that adds below `parent`, and goes to the name of the first new branch. */
function grow(editing: Editing, parent: Row["path"], change: (model: Model) => Model): void {
  const keys = (): string[] => [
    ...((getIn(editing.workbench.shown, parent) as TreeNode).branches?.keys() ?? []),
  ];
  const before = keys();
  editContent(editing, change);
  const added = keys().find((key) => !before.includes(key));
  if (added !== undefined) editing.focusOn(`Name of ${trailOf([...parent, "branches", added])}`);
}

function addBelow(editing: Editing, { path }: Row): void {
  grow(editing, path, (model) => addBranch(model, path));
}

function actionsOf(editing: Editing, row: Row): MenuItem[] {
  const { path, name } = row;
  const { shown } = editing.workbench;
  const add: MenuAction = {
    label: "Add branch after this",
    icon: "plus",
    run: () => addBelow(editing, row),
  };
  if (!name) return [add];
  const parent = path.slice(0, -2);
  const count = (getIn(shown, parent) as TreeNode).branches!.size;
  return [
    add,
    {
      label: "Duplicate",
      icon: "copy",
      run: () => grow(editing, parent, (model) => duplicateBranch(model, path)),
    },
    ...moveItems(indexIn(shown, path), count, (to) =>
      editContent(editing, (model) => moveIn(model, path, to)),
    ),
    {
      label: "Remove branch",
      icon: "trash",
      danger: true,
      run: () => editContent(editing, (model) => removeBranch(model, path)),
    },
  ];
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
  const { workbench, name, path } = editing;
  const rows = rowsOf(editing);
  const payoffs = payoffsOf(editing);
  const page = pageOf(editing, rows, payoffs.length + 1);
  const heading = (payoff: string): TemplateResult =>
    namedHeading(
      {
        label: `Name of payoff ${payoff}`,
        value: payoff,
        commit: (to) => workbench.edit((model) => renamePart(model, name, payoff, to)),
      },
      () => [
        removeItem(
          "payoff",
          payoff,
          () => ({ broken: usesOfState(workbench.model, name, payoff) }),
          () => editContent(editing, (model) => removePayoff(model, path, payoff)),
        ),
      ],
    );
  const branch = (row: Row): TemplateResult =>
    html`<div class="named branch">
      ${row.continues.map((goesOn, at, all) => html`<span class="twig ${goesOn ? "goes-on" : ""} ${at === all.length - 1 ? "turns" : ""}"></span>`)}
      <span class="node ${row.node.branches?.size ? "chance" : "end"}"></span>
      <span class="sizer" data-text=${row.title}
        >${textBox({ ...nameBox(editing, row), className: "name-box" })}</span
      >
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
          ${row.name || row.node.p !== undefined ? gridCell(editing, [...row.path, "p"], `Probability of ${row.trail}`, { optional: !row.name }) : html`<td></td>`}
          ${payoffs.map((payoff) => gridCell(editing, [...row.path, "payoffs", payoff], `${payoff} at ${row.trail}`, { optional: true }))}
          ${[row.reach, ...payoffs.map(row.expected)].map((value) => html`<td class="number">${show(editing, value)}</td>`)}
        </tr>`,
    ),
  )}
  ${footer(html`${payoffAdder(editing)}${page.pager}<span class="hint truncate">Payoffs add up along each path.</span>`, copyButton(workbench, table, "Copy values"))}`;
}

function diagram(editing: Editing): TemplateResult {
  const rows = rowsOf(editing);
  const payoffs = payoffsOf(editing);
  const payoff = findName(editing.payoff ?? "", payoffs);
  const shown = payoff === undefined ? payoffs.slice(0, 2) : [payoff];
  const nodes = rows.map(({ name, path, title, continues, reach, expected }): DiagramNode => ({
    depth: continues.length,
    label: title,
    notes: [
      ...(name ? [`p ${show(editing, valueAt(editing, [...path, "p"]) ?? null)}`] : []),
      ...shown.map((key) => `${key} ${show(editing, expected(key))}`),
    ],
    result: show(editing, reach),
  }));
  const onClick = ({ target, clientX: x, clientY: y }: MouseEvent): void => {
    const at = (target as Element).closest<SVGElement>("[data-node]")?.dataset.node;
    if (at !== undefined) editNode(editing, rows[Number(at)], { x, y: y + 12 });
  };
  const options = [
    ["", payoffs.slice(0, 2).join(" and ")] as const,
    ...payoffs.map((key) => [key, key] as const),
  ];
  return html`<div class="stack tree-diagram" @click=${onClick}>
      ${chart(editing, "tree", (size) => treeDiagram(nodes, size))}
    </div>
    ${footer(
      html`<span class="hint"
        >Click a branch to edit it. Values are rolled back; each path ends in its probability.</span
      >`,
      payoffs.length > 1
        ? select("Payoffs shown", options, payoff ?? "", (to) => editing.choose({ payoff: to }))
        : nothing,
    )}`;
}

function editNode(editing: Editing, row: Row, point: { x: number; y: number }): void {
  const formula = (label: string, keys: string[], optional: boolean): TemplateResult =>
    html`<div class="field">
      <span>${label}</span>${field(editing, [...row.path, ...keys], label, { optional })}
    </div>`;
  const box = nameBox(editing, row);
  const { element } = openPopover(point, (close) => {
    const then = (run: () => unknown) => (): void => {
      close();
      run();
    };
    const actions = actionsOf(editing, row) as MenuAction[];
    // Renaming moves the branch's path, which the other fields hold.
    const rename = (to: string): void => then(() => box.commit(to))();
    return html`<div class="node-form" role="dialog" aria-label="Branch ${row.title}">
      ${labelled("Name", textBox({ ...box, label: "Name", commit: rename }))}
      ${row.name ? formula("Probability", ["p"], false) : nothing}
      ${payoffsOf(editing).map((payoff) => formula(payoff, ["payoffs", payoff], true))}
      <div class="toolbar">
        <button type="button" class="small" @click=${then(actions[0].run)}>
          ${icon("plus")}Add branch
        </button>
        ${actions.slice(1).map(({ icon: name, label, run, disabled }) => iconButton(name!, label, then(run), { small: true, disabled }))}
      </div>
    </div>`;
  });
  element.querySelector<HTMLElement>("formula-field")?.focus();
}
