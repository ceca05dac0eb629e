// Code computes both branches of an `if`, which is quickest for arithmetic. A call is skipped where
// its branch is not taken, as one of two joined curves is in each cycle.
import type { Node } from "../../ir/node";
import { NAN } from "../../ir/operations";

interface Branch {
  readonly test: Node;
  /** Whether it is the one for a test that holds. */
  readonly holds: boolean;
}

const MOST_NESTED = 4;

export class Branches {
  /** For each node, those that all its readers lie in. */
  private readonly within = new Map<Node, readonly Branch[]>();
  private readonly places: ReadonlyMap<Node, number>;

  /** `nodes` are in the order of their code. Those that `isWanted` must always be computed. */
  constructor(nodes: readonly Node[], isWanted: (node: Node) => boolean) {
    const { within } = this;
    this.places = new Map(nodes.map((node, place) => [node, place]));
    if (!nodes.some(({ op }) => op === "if") || !nodes.some(({ callee }) => callee)) return;
    for (const node of nodes.flatMap(({ next = [] }) => next)) within.set(node, []);
    for (const node of nodes.toReversed()) {
      if (isWanted(node) || !within.has(node)) within.set(node, []);
      const own = within.get(node) as readonly Branch[];
      node.args.forEach((arg, at) => {
        const isBranch = node.op === "if" && at > 0 && own.length < MOST_NESTED;
        const here = isBranch ? [...own, { test: node.args[0], holds: at === 1 }] : own;
        const isHere = ({ test, holds }: Branch): boolean =>
          here.some((branch) => branch.test === test && branch.holds === holds);
        within.set(arg, within.get(arg)?.filter(isHere) ?? here);
      });
    }
  }

  /** A node's code, which gives an error, unread, where it is not needed. */
  skipping(node: Node, code: string, read: (node: Node) => string): string {
    const isKnown = ({ test }: Branch): boolean =>
      (this.places.get(test) ?? -1) < (this.places.get(node) as number);
    const tests = (node.op === "call" ? (this.within.get(node) ?? []) : [])
      .filter(isKnown)
      .map(({ test, holds }) => `${read(test)}${holds ? "===" : "!=="}0`);
    return tests.length > 0 ? `${tests.join("||")}?${NAN}:${code}` : code;
  }
}
