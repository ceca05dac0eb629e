// Where a loop's tunnels lie in memory. A track lies by cycle of entry, newest first, so that those
// who stay move on a step without being copied.
import type { Layout } from "../codegen/layout";
import type { Track } from "./sweeps";

export class Places {
  private readonly addresses = new Map<object, number>();

  constructor(
    private readonly layout: Layout,
    readonly cycles: number,
  ) {}

  /** Room for a number at each step and the next, and for one before them. */
  addressOf(owner: object): number {
    return this.layout.reserveIn(this.addresses, owner, this.cycles + 3) + 1;
  }

  /** The address of step 0 in the first cycle. It falls by one in each cycle. */
  newest(track: Track): number {
    return this.addressOf(track) + this.cycles;
  }

  /** Holds the latest cycle at whose start somebody was at step 0. */
  latestEntry(track: Track): number {
    return this.newest(track) + 1;
  }
}
