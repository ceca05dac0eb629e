import { describe, expect, test } from "vitest";
import { addCell, blankModel, getIn, setIn } from "../../src/model/edit";
import { namedByHeadings, pasteInTable, startsWithHeadings } from "../../src/model/table-edits";
import {
  addBranch,
  duplicateBranch,
  nodesOf,
  removeBranch,
  removePayoff,
} from "../../src/model/tree-edits";
import type { Model, TreeNode } from "../../src/model/types";

describe("a tree", () => {
  const root = ["cells", "t", "tree"];
  const event = [...root, "branches", "event"];
  const split = addBranch(addCell(blankModel(), "t", { tree: {} }), root);
  const outline = (model: Model) =>
    nodesOf(getIn(model, root) as TreeNode, root)
      .slice(1)
      .map(({ name, node }) => `${name} ${node.p}`.trim());

  test("an end point splits in two, and later branches go before the rest", () => {
    expect(outline(split)).toEqual(["event", "no_event rest"]);
    expect(outline(addBranch(split, root))).toEqual(["event", "event_2", "no_event rest"]);
  });

  test("a duplicate has the branches below it, but no probability", () => {
    const deep = setIn(addBranch(split, event), [...event, "p"], "0.3");
    expect(outline(duplicateBranch(deep, event))).toEqual([
      "event 0.3",
      "event",
      "no_event rest",
      "event_2",
      "event",
      "no_event rest",
      "no_event rest",
    ]);
  });

  test("removing the last branch or payoff leaves nothing empty behind", () => {
    const paid = setIn(split, [...event, "payoffs", "cost"], "5");
    expect(removePayoff(paid, root, "COST")).toEqual(split);
    expect(
      getIn(removeBranch(removeBranch(split, event), [...root, "branches", "no_event"]), root),
    ).toEqual({});
  });
});

describe("pasting in a table", () => {
  test("adds rows and columns, and keeps what lies outside the range", () => {
    const table = {
      columns: ["age", "q"],
      rows: [
        ["50", "0.1"],
        ["60", "0.2"],
      ],
    };
    expect(pasteInTable(table, 1, 1, [["a", "b"], ["c"]])).toEqual({
      columns: ["age", "q", "column_3"],
      rows: [
        ["50", "0.1", ""],
        ["60", "a", "b"],
        ["", "c", ""],
      ],
    });
  });

  test("takes words over numbers as headings, unless they are cells or calls", () => {
    const over = (first: string[]) =>
      startsWithHeadings([first, ["50", "1,200"]], (name) => name === "price");
    expect(
      [
        ["Age", "Cost (£)"],
        ["price", "x"],
        ["40", "x"],
        ["MAX(a)", "x"],
      ].map(over),
    ).toEqual([true, false, false, false]);
    expect(namedByHeadings(["a", "b", "c"], 1, ["A", "Death rate"])).toEqual([
      "a",
      "A_2",
      "Death_rate",
    ]);
  });
});
