import fc from "fast-check";
import { JSDOM } from "jsdom";
import { describe, expect, test } from "vitest";
import { payoffColumns } from "../../src/charts/diagrams/cell-diagrams";
import {
  outcomeTable,
  partitionCurves,
  traceTable,
  type NumberTable,
} from "../../src/charts/cells/cycle-tables";
import { densityChart } from "../../src/charts/cells/density";
import { domainsOf } from "../../src/charts/figure";
import { seriesChart, survivalChart } from "../../src/charts/cells/over-time";
import { layOutStates, stateDiagram } from "../../src/charts/diagrams/state-diagram";
import { layOutTree, treeDiagram } from "../../src/charts/diagrams/tree-diagram";
import { treeParts } from "../../src/charts/diagrams/tree-parts";
import { insertIn } from "../../src/model/edits/edit";
import { readModel } from "../../src/model/yaml/read";
import { writeModel } from "../../src/model/yaml/write";

const options = { width: 640, height: 400, document: new JSDOM().window.document };
const display = { labels: new Map() };
const MARKUP = "<img src=x>";

test("a tree's payoff columns keep their order when it is saved and opened", () => {
  const text = "qalyx: 1\ncells: {t: {tree: {branches: {ill: {p: 1, payoffs: {cost: 1}}}}}}";
  const edited = insertIn(readModel(text), ["cells", "t", "tree", "payoffs"], "qalys", "0");
  for (const model of [edited, readModel(writeModel(edited))])
    expect(payoffColumns({ cell: model.cells.get("t") })).toEqual(["cost", "qalys"]);
});

describe("the state diagram", () => {
  test("draws every state and move, marks tunnels and keeps labels as text", () => {
    const states = [
      { label: MARKUP },
      { label: "Sick", tunnel: true },
      { label: "Dead", dead: true },
    ];
    const moves = [
      [0, 0],
      [0, 1],
      [1, 0],
      [1, 2],
      [2, 2],
    ].map(([from, to]) => ({ from, to, label: "0.5" }));
    const svg = stateDiagram({ states, moves }, options);
    expect(svg.querySelectorAll("[data-mark=state]")).toHaveLength(3);
    expect(svg.querySelectorAll("[data-mark=move]")).toHaveLength(5);
    expect(svg.textContent).toContain("Sick: split by time in state");
    expect(svg.querySelector("img")).toBeNull();
    expect(svg.textContent).toContain(MARKUP);
  });

  test("boxes lie inside the drawing and never overlap", () => {
    const pairs = fc.uniqueArray(fc.tuple(fc.nat(6), fc.nat(6)), {
      maxLength: 25,
      selector: String,
    });
    const states = Array.from({ length: 7 }, (_, at) => ({ label: "state ".repeat(at) }));
    const property = fc.property(pairs, fc.constantFrom("LR", "TB"), (all, direction) => {
      const graph = { states, moves: all.map(([from, to]) => ({ from, to, label: "0.1" })) };
      const { boxes, width, height } = layOutStates(graph, direction);
      boxes.forEach((a, at) => {
        expect(
          Math.min(
            a.x - a.width / 2,
            a.y - a.height / 2,
            width - a.x - a.width / 2,
            height - a.y - a.height / 2,
          ),
        ).toBeGreaterThanOrEqual(0);
        for (const b of boxes.slice(0, at)) {
          expect(
            Math.abs(a.x - b.x) > (a.width + b.width) / 2 || Math.abs(a.y - b.y) > a.height,
          ).toBe(true);
        }
      });
      expect(stateDiagram(graph, options).outerHTML).not.toContain("NaN");
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });
});

describe("the drawn tree", () => {
  const nodes = [0, 1, 2, 2, 1].map((depth, at) => ({
    depth,
    label: at === 1 ? MARKUP : "branch",
    notes: ["p 0.5"],
    result: "0.25",
  }));

  test("gives each end point a row, and centres each chance node on its branches", () => {
    const [root, fork, a, b, c] = layOutTree(nodes).nodes;
    expect([root, fork, a, b, c].map(({ end }) => end)).toEqual([false, false, true, true, true]);
    expect(c.y - b.y).toBe(b.y - a.y);
    expect([fork.y, root.y]).toEqual([(a.y + b.y) / 2, (fork.y + c.y) / 2]);
    expect(a.from).toBeGreaterThan(fork.x);
  });

  test("keeps labels as text", () => {
    expect(treeDiagram(nodes, options).querySelector("[data-node='1'] text")!.textContent).toBe(
      MARKUP,
    );
  });
});

test("curves, series and densities draw in Node, missing values included", () => {
  const lines = [{ label: "A", colour: "red", values: [1, null, 0.5] }];
  const charts = [
    survivalChart({ years: [0, 1, 2], lines }, display, options),
    seriesChart({ years: [0, 1, 2, 3], lines }, "Risk", display, options),
    densityChart(
      { distribution: { family: "beta", alpha: 0.01, beta: 10 }, base: 0.001 },
      "p",
      display,
      options,
    ),
  ];
  for (const svg of charts) expect(svg.outerHTML).not.toMatch(/NaN|Infinity/);
  expect(charts.map((svg) => svg.querySelectorAll("[data-mark=line] path").length)).toEqual([
    1, 1, 1,
  ]);
});

// The expected values are worked by hand, in numbers that binary holds exactly.
describe("tables by cycle", () => {
  const rowsOf = ({ rows, columns }: NumberTable) =>
    Array.from({ length: rows }, (_, row) => columns.map(({ at }) => at(row)));
  const occupancy = [
    [8, 4, 2],
    [0, 2, 2],
    [0, 2, 4],
  ];

  test("the trace starts at time 0 and totals each row", () => {
    expect(rowsOf(traceTable([0, 0.5, 1], ["a", "b", "c"], occupancy))).toEqual([
      [0, 0, 8, 0, 0, 8],
      [1, 0.5, 4, 2, 2, 8],
      [2, 1, 2, 2, 4, 8],
    ]);
  });

  test("a partition's curves are the shares in each state or one before it", () => {
    expect(partitionCurves(occupancy)).toEqual([
      [1, 0.5, 0.25],
      [1, 0.75, 0.5],
    ]);
  });

  test("an outcome's rows add up to its total, the value at the start included", () => {
    const rest = { atStart: 0, discounted: 0, undiscounted: 0 };
    const states = [
      { ...rest, state: "well", occupancy: [6, 3], value: [10, 10], flows: [4, 2] },
      { ...rest, state: "dead", occupancy: [2, 5], value: [0, 0], flows: [0, 0] },
    ];
    const table = outcomeTable(
      [0, 1, 2],
      { states, discountFactor: [1, 0.5], byCycle: [64, 16], atStart: 7, total: 87 },
      String,
    );
    expect(rowsOf(table)).toEqual([
      [0, 0, null, null, null, 7, 1, 7],
      [1, 0, 6, 10, 4, 64, 1, 64],
      [2, 1, 3, 10, 2, 32, 0.5, 16],
    ]);
    expect(table.columns.slice(-3).map(({ total }) => total)).toEqual([103, undefined, 87]);
  });
});

test("an arrow that passes over a state clears that state's loop", () => {
  const states = ["Well", "Sick", "Dead"].map((label) => ({ label }));
  const moves = [
    [0, 1, "0.1"],
    [0, 2, "passing"],
    [1, 1, "loop"],
    [1, 2, "0.2"],
  ].map(([from, to, label]) => ({ from, to, label }));
  const texts = [...stateDiagram({ states, moves }, options).querySelectorAll("text")];
  const [passing, loop] = ["passing", "loop"].map((label) =>
    Number(texts.find(({ textContent }) => textContent === label).getAttribute("y")),
  );
  // Both are 10 pixels high.
  expect(Math.abs(passing - loop)).toBeGreaterThan(12);
});

test("a large tree is cut into parts that each fit, and that join up to the whole tree", () => {
  const room = { width: 780, height: 600 };
  const steps = fc.array(fc.constantFrom(1, 1, 1, 0, -1, -2), {
    minLength: 1,
    maxLength: 45,
    size: "max",
  });
  let cut = 0;
  const property = fc.property(steps, (all) => {
    let depth = 0;
    const nodes = [0, ...all.map((step) => (depth = Math.max(1, depth + step)))].map(
      (level, at) => ({
        depth: level,
        label: `A branch of the tree, ${at}`,
        notes: ["p 0.5"],
        result: "0.1",
      }),
    );
    // One node's branches stay together, and the room holds 17 rows.
    const parents = layOutTree(nodes).nodes.map(({ parent }) => parent);
    fc.pre(parents.every((parent) => parents.filter((other) => other === parent).length <= 17));
    const parts = treeParts(nodes, room);
    cut += Number(parts.length > 1);
    for (const { width, height } of parts.map(layOutTree)) {
      expect(width).toBeLessThanOrEqual(room.width);
      expect(height).toBeLessThanOrEqual(room.height);
    }
    const joined = (part, base) =>
      part.flatMap((node) =>
        node.continued
          ? joined(parts[Number(node.result.replace("See part ", "")) - 1], base + node.depth)
          : { ...node, depth: base + node.depth },
      );
    expect(joined(parts[0], 0)).toEqual(nodes);
  });
  fc.assert(property, { seed: 8, numRuns: 40 });
  expect(cut).toBeGreaterThan(10);
});

test("a density keeps the axes that a drag holds, until its base case leaves them", () => {
  const domains = { x: [0, 10], y: [0, 1] };
  const [inside, outside] = [5, 20].map((mean) => {
    const input = { distribution: { family: "normal", mean, sd: 1 }, base: mean };
    return domainsOf(densityChart(input, "price", display, { ...options, domains })).x;
  });
  expect(inside).toEqual([0, 10]);
  expect(outside[0]).toBeGreaterThan(10);
  expect(outside[1]).toBeGreaterThan(22);
});
