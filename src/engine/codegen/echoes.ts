// A cycle's chance of an event reads a curve at both ends, and one cycle's end is the next one's start.
// So a loop remembers the later reading. It compares the two times, which rounding may set apart.
import type { Node } from "../../ir/node";
import { NAN } from "../../ir/operations";
import { groupedBy } from "../../stats/lists";

type Read = (node: Node) => string;

const isCostlyReading = ({ callee, args: [, ...parameters] }: Node): boolean =>
  !!callee?.endsWith("_cumulativeHazard") &&
  callee !== "exponential_cumulativeHazard" &&
  parameters.every(({ varies }) => varies === 0);

export class Echoes {
  /** For each reading at a start, that at the end. */
  private readonly ends = new Map<Node, Node>();
  /** For each reading at an end, where its time and its value are kept. */
  private readonly slots = new Map<Node, readonly [string, string]>();

  constructor(nodes: readonly Node[], newSlot: () => string) {
    const curves = groupedBy(nodes.filter(isCostlyReading), ({ callee, args }) =>
      [callee, ...args.slice(1).map(({ id }) => id)].join(),
    );
    for (const readings of curves.values()) {
      if (readings.length !== 2) continue;
      const [start, end] = readings.sort((a, b) => a.id - b.id);
      this.ends.set(start, end);
      this.slots.set(end, [newSlot(), newSlot()]);
    }
  }

  /** What runs before the loop. `declare` precedes each slot's name. */
  opening(declare: string): string {
    return [...this.slots.values()]
      .flatMap((pair) => pair.map((slot) => `${declare}${slot}=${NAN};`))
      .join("");
  }

  isRemembered(node: Node): boolean {
    return this.slots.has(node);
  }

  /** A node's code, which is skipped if its value is remembered. */
  recalling(node: Node, code: string, read: Read): string {
    const slots = this.slots.get(this.ends.get(node) as Node);
    return slots ? `${read(node.args[0])}===${slots[0]}?${slots[1]}:${code}` : code;
  }

  /** What follows a node's statement. */
  remembering(node: Node, read: Read): string {
    const slots = this.slots.get(node);
    return slots ? `${slots[0]}=${read(node.args[0])};${slots[1]}=${read(node)};` : "";
  }
}
