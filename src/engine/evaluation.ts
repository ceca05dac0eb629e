import { isImplicit, isList, type Node, sizeOf } from "../ir/node";
import { DRAW_ADDRESS, SEED_ADDRESS } from "./codegen/layout";
import { link } from "./link";
import { literalOf, type Numbers, Program } from "./codegen/program";
import { shared } from "./wasm/shared-memory";

export interface Circumstances {
  /** The PSA draw to replay; without one, inputs are at their base values. */
  readonly sampling?: { readonly seed: number; readonly draw: number };
  /** Inputs held at a value. */
  readonly held?: ReadonlyMap<Node, number>;
}

/** What an input reads: its sampler in a draw, if it has one, else its base case. BASE reads nothing in a draw. */
export function argsWhen(sampling: boolean, node: Node): readonly Node[] {
  if (sampling && node.op === "base") return [];
  return node.op === "input" ? [(sampling && node.args[1]) || node.args[0]] : node.args;
}

/** The values of nodes in one run of the model, each computed once, when first asked for. */
export class Evaluation {
  private readonly known: WeakMap<Node, Numbers>;

  constructor(private readonly circumstances: Circumstances = {}) {
    this.known = new WeakMap<Node, Numbers>(circumstances.held);
  }

  argsOf(node: Node): readonly Node[] {
    return argsWhen(this.circumstances.sampling !== undefined, node);
  }

  /**
   * Computes many nodes in one pass. None may vary by both cycle and step. `reserve` hears first
   * how many numbers will be kept, and may refuse by throwing.
   */
  prepare(nodes: readonly Node[], reserve?: (numbers: number) => void): void {
    const { known, circumstances } = this;
    const isGiven = (node: Node): boolean => {
      if (circumstances.sampling && node.op === "base") known.set(node, BASE_CASE.numbers(node));
      return known.has(node);
    };
    const roots = nodes.filter((node) => !isGiven(node) && !isImplicit(node));
    if (roots.length === 0) return;
    const program = new Program(roots, {
      argsOf: (node) => this.argsOf(node),
      isGiven,
    });
    // A sum over cycles is kept, so that a new price for it runs no loop.
    for (const block of program.blocks)
      for (const node of block.varies ? [] : block.nodes)
        if (node.op === "at" && node.args[0].varies) program.layout.addressOf(node);
    const sources = program.sources();
    const kept = [...program.layout.values].filter(
      ([node]) => !known.has(node) && !isImplicit(node),
    );
    reserve?.(kept.reduce((sum, [node]) => sum + sizeOf(node), 0));
    const start = program.memory((node) => known.get(node) as Numbers);
    const memory = program.layout.isShared ? shared(start) : start;
    memory[SEED_ADDRESS] = circumstances.sampling?.seed ?? 0;
    memory[DRAW_ADDRESS] = circumstances.sampling?.draw ?? 0;
    for (const source of sources) link(source)(memory);
    for (const [node, address] of kept) {
      const single = node.varies === 0 && !isList(node) && !node.plan;
      known.set(node, single ? memory[address] : memory.slice(address, address + sizeOf(node)));
    }
  }

  /** Takes a value that was computed elsewhere. Nothing may have read the node yet. */
  adopt(node: Node, numbers: Numbers): void {
    this.known.set(node, numbers);
  }

  numbers(node: Node): Numbers {
    if (node.op === "seed" || node.op === "draw")
      return this.circumstances.sampling?.[node.op] ?? 0;
    this.prepare([node]);
    return this.known.get(node) ?? (literalOf(node) as Numbers);
  }

  /** A node's value; for a series or list, that at a position from 0. */
  value(node: Node, position = 0): number {
    const numbers = this.numbers(node);
    return typeof numbers === "number" ? numbers : numbers[position];
  }
}

/** Nodes never change, so their base-case values hold for every model that shares them. */
export const BASE_CASE = new Evaluation();
