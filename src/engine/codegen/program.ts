import { BY_CYCLE, type Node } from "../../ir/node";
import { extent } from "../../stats/summary";
import { emitPair, type PairedLoop } from "../pairs/emit-pair";
import { isPairable } from "../pairs/operations";
import { emitStraight, importsOf, lastFirst } from "./emit";
import { emitLoop } from "./emit-loop";
import { Layout } from "./layout";
import { type Block, schedule, type Wiring } from "./schedule";

export type Numbers = number | Float64Array;

/** The one compiler: the base case, the tornado and the PSA all run what it writes. */
export class Program {
  readonly layout: Layout;
  readonly blocks: readonly Block[];

  constructor(
    roots: readonly Node[],
    private readonly wiring: Wiring,
  ) {
    this.layout = new Layout(wiring.contentOf);
    this.blocks = schedule(roots, wiring);
    for (const root of roots) this.layout.addressOf(root);
  }

  /** The source of each block, in running order. */
  sources(products: ReadonlySet<Node> = new Set()): string[] {
    const emitter = { layout: this.layout, wiring: this.wiring, products };
    return lastFirst(
      this.blocks,
      (block) =>
        importsOf(block) + (block.varies === BY_CYCLE ? emitLoop : emitStraight)(emitter, block),
    );
  }

  /** Each block's form for two rows at once, if it has one. Call after `sources`, which gives addresses. */
  pairedLoops(
    products: ReadonlySet<Node>,
    isFixed: (node: Node) => boolean,
  ): (PairedLoop | undefined)[] {
    const emitter = { layout: this.layout, wiring: this.wiring, products };
    return this.blocks.map(({ varies, nodes }) =>
      varies === BY_CYCLE && isPairable(nodes) ? emitPair(emitter, nodes, isFixed) : undefined,
    );
  }

  /** The nodes that the sources expect to find in memory. */
  given(): Node[] {
    return [...this.layout.values.keys()].filter((node) => this.wiring.isGiven(node));
  }

  /** Memory as it must be before the sources run. */
  memory(valueOf: (given: Node) => Numbers): Float64Array {
    const memory = new Float64Array(this.layout.size);
    for (const [node, address] of this.layout.values) {
      const value = literalOf(node) ?? (this.wiring.isGiven(node) ? valueOf(node) : undefined);
      if (typeof value === "number") memory[address] = value;
      else if (value) memory.set(value, address);
    }
    for (const [node, address] of this.layout.extents)
      memory.set(extent(valueOf(node) as Float64Array), address);
    return memory;
  }
}

/** The value of a node that needs no computing. */
export function literalOf(node: Node): Numbers | undefined {
  if (node.op !== "cycle" && node.op !== "step") return node.value ?? node.numbers;
  return Float64Array.from({ length: node.cycles + 1 }, (_, index) => index);
}
