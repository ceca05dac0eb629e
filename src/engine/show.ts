import type { Show } from "../cells/kind";
import { Builder } from "../ir/builder";
import { BY_CYCLE_AND_STEP, type Node } from "../ir/node";
import { finiteOrNull } from "../stats/summary";
import { BASE_CASE } from "./evaluation";

const firstSteps = new WeakMap<Node, Node>();

/** What varies by both cycle and step is shown at its first step. */
function showable(node: Node): Node {
  if (node.varies !== BY_CYCLE_AND_STEP) return node;
  if (!firstSteps.has(node)) firstSteps.set(node, new Builder().atStep(node, 0));
  return firstSteps.get(node) as Node;
}

export const SHOW_BASE_CASE: Show = {
  prepare: (nodes) => BASE_CASE.prepare(nodes.map(showable)),
  number: (node, cycle = 0) =>
    finiteOrNull(BASE_CASE.value(showable(node), Math.min(cycle, node.cycles))),
  series(node, count) {
    const numbers = BASE_CASE.numbers(showable(node));
    return Array.from({ length: count }, (_, index) =>
      finiteOrNull(typeof numbers === "number" ? numbers : numbers[index]),
    );
  },
};
