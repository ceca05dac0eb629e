import { QalyxError } from "../../diagnostics/diagnostic";
import { LIMITS } from "../../diagnostics/limits";
import { type Node, sizeOf } from "../../ir/node";

const count = (number: number): string => number.toLocaleString("en");

export const SEED_ADDRESS = 0;
export const DRAW_ADDRESS = 1;

/**
 * Where values lie in a program's memory. Asking for an address reserves it, and code is written
 * last block first, so a value is stored only if something later reads it.
 */
export class Layout {
  size = 2;
  /** Whether the code is faster on memory that it shares with WebAssembly. */
  isShared = false;
  private longest = 0;
  /** A whole value: a number, a list or a series. */
  readonly values = new Map<Node, number>();
  /** A carry at the horizon, where the rest of its series is not wanted. */
  readonly finals = new Map<Node, number>();
  /** The least and the greatest value of a given series. */
  readonly extents = new Map<Node, number>();
  private readonly alike = new Map<string, number>();

  /** Values to which `contentOf` gives one name are never written, and so share their place. */
  constructor(private readonly contentOf?: (node: Node) => string | undefined) {}

  addressOf(node: Node): number {
    const content = this.values.has(node) ? undefined : this.contentOf?.(node);
    if (content) this.values.set(node, this.reserveIn(this.alike, content, sizeOf(node)));
    return this.reserveIn(this.values, node, sizeOf(node));
  }

  reserveIn<Owner>(addresses: Map<Owner, number>, owner: Owner, size: number): number {
    let address = addresses.get(owner);
    if (address === undefined) {
      addresses.set(owner, (address = this.size));
      this.size += size;
      this.longest = Math.max(this.longest, size - 1);
      if (this.size > LIMITS.storedNumbers) {
        throw new QalyxError({
          code: "limit",
          message: `The model needs more than 1 GB of memory for one calculation. It keeps over ${count(this.values.size)} values, of up to ${count(this.longest)} cycles or rows each.`,
          remedy: "Use fewer cycles, states or strategies.",
        });
      }
    }
    return address;
  }
}
