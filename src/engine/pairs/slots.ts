// Where a paired routine keeps its values: in locals, which V8 tries to hold in registers, or in memory.
import { type Code, get, INTEGER, LANES, type Routine, set } from "../wasm/assembly";

/**
 * The integer locals. The first two are byte addresses: of the second row's memory, and of the slots.
 * The rest are the cycle's place in the first row's memory, in the second's, and in a series of pairs.
 */
export const [SECOND, SLOTS, NOW, NOW_SECOND, NOW_PAIRED] = [0, 1, 2, 3, 4];
const FIRST_LANES = 5;

export const FOLLOW_NOW: Code = [
  set(NOW_SECOND, INTEGER.add(get(SECOND), get(NOW))),
  set(NOW_PAIRED, INTEGER.add(get(SLOTS), INTEGER.shiftLeft(get(NOW), INTEGER.of(1)))),
];

export interface Slot {
  readonly read: Code;
  write(value: Code): Code;
}

export class Slots {
  /** What gives each slot its first value. */
  readonly opening: Code[] = [];
  private locals = 0;

  /** `count` slots are taken already. Locals last for the whole loop only if it `isWhole`, one routine. */
  constructor(
    public count: number,
    private readonly isWhole: boolean,
  ) {}

  local(): Slot {
    const index = FIRST_LANES + this.locals++;
    return { read: get(index), write: (value) => set(index, value) };
  }

  /** A slot for each key, which lasts for the whole loop. */
  byKey<Key>(
    first: (key: Key) => Code | undefined,
    isHot: (key: Key) => boolean,
  ): (key: Key) => Slot {
    const known = new Map<Key, Slot>();
    return (key) => {
      if (!known.has(key)) {
        const [slot, value] = [
          this.isWhole && isHot(key) ? this.local() : this.inMemory(),
          first(key),
        ];
        known.set(key, slot);
        if (value) this.opening.push(slot.write(value));
      }
      return known.get(key) as Slot;
    };
  }

  /** Ends a routine, which has all the locals made since the last. */
  routine(body: Code): Routine {
    const made = { integers: FIRST_LANES - 3, lanes: this.locals, body };
    this.locals = 0;
    return made;
  }

  private inMemory(): Slot {
    const offset = 16 * this.count++;
    return {
      read: LANES.load(get(SLOTS), offset),
      write: (value) => LANES.store(get(SLOTS), offset, value),
    };
  }
}
