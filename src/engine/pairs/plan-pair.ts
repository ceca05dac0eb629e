// The order of a paired loop. Each carry moves on as soon as nothing more reads it, so that few
// values are alive at once: there are only sixteen registers.
import type { Node } from "../../ir/node";
import { closeTogether } from "../codegen/locality";
import { inPieces, MOST_NODES } from "../codegen/schedule";

/** Computes a node, or moves a carry on to the next cycle. */
export interface Step {
  readonly node: Node;
  readonly advances: boolean;
}

export interface PairPlan {
  readonly nodes: readonly Node[];
  readonly parts: readonly (readonly Step[])[];
  /** Values that a later part reads. */
  readonly passed: ReadonlySet<Node>;
  /** Carries that are read where they are kept, with no step to copy them. */
  readonly inPlace: ReadonlySet<Node>;
  /** Carries that only gather a sum. */
  readonly sums: ReadonlySet<Node>;
}

export const nextOf = ({ next }: Node): Node => (next as readonly Node[])[0];

export function planPair(nodes: readonly Node[], isStored: (node: Node) => boolean): PairPlan {
  const ordered = closeTogether(nodes, ({ args }) => args);
  const carries = ordered.filter(({ op }) => op === "carry");
  const followed = new Set(carries.map(nextOf));
  const inPlace = new Set(carries.filter((carry) => !followed.has(carry) && !isStored(carry)));
  const computed = ordered.filter((node) => !inPlace.has(node));

  const positions = new Map(computed.map((node, position) => [node, position]));
  const [lastReads, reads] = [new Map<Node, number>(), new Map<Node, number>()];
  computed.forEach(({ args }, position) => {
    for (const arg of args.filter((read) => inPlace.has(read))) {
      lastReads.set(arg, position);
      reads.set(arg, (reads.get(arg) ?? 0) + 1);
    }
  });
  const steps = computed.map((node): Step[] => [{ node, advances: false }]);
  for (const carry of carries) {
    const after = [lastReads.get(carry), positions.get(carry), positions.get(nextOf(carry))];
    (steps[Math.max(...after.map((position) => position ?? 0))] ??= []).push({
      node: carry,
      advances: true,
    });
  }

  const parts = inPieces(steps.flat(), MOST_NODES);
  const [passed, homes] = [new Set<Node>(), new Map<Node, number>()];
  parts.forEach((part, index) => {
    for (const { node, advances } of part) {
      for (const read of advances ? [nextOf(node)] : node.args)
        if ((homes.get(read) ?? index) !== index) passed.add(read);
      if (!advances) homes.set(node, index);
    }
  });
  const isSum = (carry: Node): boolean =>
    reads.get(carry) === 1 && nextOf(carry).op === "add" && nextOf(carry).args[0] === carry;
  return { nodes, parts, passed, inPlace, sums: new Set(carries.filter(isSum)) };
}
