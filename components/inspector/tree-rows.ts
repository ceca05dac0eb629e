import type { Shown, TreeNodeDetail } from "../../src/cells/views";
import { findName } from "../../src/formula/names";
import { getIn, indexIn, moveIn, setIn } from "../../src/model/edit";
import { partsOf } from "../../src/model/parts";
import { renameKey } from "../../src/model/rename";
import {
  addBranch,
  duplicateBranch,
  nodesOf,
  type PlacedNode,
  removeBranch,
} from "../../src/model/tree-edits";
import type { Model, TreeNode } from "../../src/model/types";
import type { MenuAction, MenuItem } from "../common/menu";
import { type TextField } from "../common/text-field";
import { moveItems } from "./controls";
import { chosen, editContent, type Editing, pathKey } from "./editing";

export interface Row extends PlacedNode {
  /** What the tree shows it as. */
  readonly title: string;
  /** Tells it from branches of the same name elsewhere in the tree. */
  readonly trail: string;
  readonly reach: Shown;
  readonly expected: (payoff: string) => Shown;
}

function trailOf(path: PlacedNode["path"]): string {
  return (
    path
      .slice(3)
      .filter((_, at) => at % 2 === 1)
      .join(" › ") || "the start"
  );
}

export function rowsOf(editing: Editing): Row[] {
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

export function payoffsOf({ cell }: Editing): string[] {
  const names = [...partsOf(cell).keys()];
  return names.filter((name) => findName(name, names) === name);
}

/** Nothing reads a branch by name, so the one box edits its label if it has one, else its name. */
export function namingOf(editing: Editing, { name, node, path, title, trail }: Row): TextField {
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

export function addBelow(editing: Editing, { path }: Row): void {
  grow(editing, path, (model) => addBranch(model, path));
}

export function actionsOf(editing: Editing, row: Row): MenuItem[] {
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
      label: "Delete branch",
      icon: "trash",
      danger: true,
      run: () => editContent(editing, (model) => removeBranch(model, path)),
    },
  ];
}
