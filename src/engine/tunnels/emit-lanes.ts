// A sweep's loop for two steps at once, in WebAssembly SIMD, for a long tunnel that is no convolution.
// The JavaScript too sums the even and the odd steps apart, so the two give the same bits.
import { BY_STEP, isTransient, type Node } from "../../ir/node";
import type { Emitter, Read } from "../codegen/emit";
import { isBounded, strays } from "../pairs/bounds";
import { IN_LANES } from "../pairs/operations";
import {
  assemble,
  type Code,
  get,
  INTEGER,
  LANES,
  repeat,
  returning,
  type Routine,
  set,
} from "../wasm/assembly";
import type { Places } from "./places";
import { stayOf, type Sweep } from "./sweeps";

/** Fewer steps do not repay the call. */
const FEWEST_IN_LANES = 24;
const OF_A_SWEEP: ReadonlySet<string> = new Set(["tunnel", "tunnelEnd", "stepSum"]);

const hasLanes = ({ nodes }: Sweep): boolean =>
  nodes.every(
    ({ op, args }) =>
      (op in IN_LANES || OF_A_SWEEP.has(op)) && args.every((arg) => arg.op !== "step"),
  );

/** Addresses in the program's memory. */
interface Addresses {
  /** Of a value by cycle and step that another sweep makes or reads. */
  ofSteps(node: Node): number | undefined;
  /** Of a number that is handed in, or of the two lanes of a sum that is handed back. */
  ofHanded(node: Node): number;
  /** For a bold routine: where it saves the track, step by step. */
  readonly saved?: number;
}

/**
 * It takes the byte address of the program's memory, and then, in numbers: the address of the track's
 * step 0, the first step, and an even count of them. A tunnel's end is handed those who come to the first
 * step, and hands back those who come to the next. A bold one gives 1 if a probability strayed.
 */
function routineOf(
  { layout, products }: Emitter,
  { nodes, track, updates }: Sweep,
  places: Addresses,
): Routine {
  const [memory, onTrack, atStep, count] = [0, 1, 2, 3];
  const { of: integer, add, subtract, shiftLeft } = INTEGER;
  const [before, within, after]: Code[][] = [[], [], []];
  const values = new Map<Node | number, Code>();
  let lanes = 0;

  function local(code: Code[], value: Code): number {
    code.push(set(4 + lanes, value));
    return 4 + lanes++;
  }
  function kept(key: Node | number, code: Code[], value: () => Code): Code {
    if (!values.has(key)) values.set(key, get(local(code, value())));
    return values.get(key) as Code;
  }
  const of = (value: number): Code => kept(value, before, () => LANES.of(value));
  const handed = (node: Node): Code => LANES.loadOne(get(memory), 8 * places.ofHanded(node));
  function read(node: Node): Code {
    if (!(node.varies & BY_STEP)) return kept(node, before, () => handed(node));
    return kept(node, within, () => {
      const address = isTransient(node) ? places.ofSteps(node) : layout.addressOf(node);
      return LANES.load(get(atStep), 8 * (address as number));
    });
  }

  const strayed: Code[] = [];
  function watched(node: Node): Code {
    const p = read(node.args[0]);
    const [least, most] = [0, 1].map(() => local(before, of(0.5)));
    within.push(set(least, LANES.lower(get(least), p)));
    if (node.op === "probability") within.push(set(most, LANES.higher(get(most), p)));
    strayed.push(strays(node, get(least), get(most)));
    return p;
  }

  function compute(node: Node): Code {
    if (places.saved !== undefined && isBounded(node)) return watched(node);
    if (node.op === "tunnel") return LANES.load(get(onTrack), 0);
    if (node.op !== "tunnelEnd")
      return IN_LANES[products.has(node) ? "multiply" : node.op]?.(
        of,
        ...node.args.map(read),
      ) as Code;
    const [earlier, stay] = [local(before, handed(node)), read(node.args[0])];
    const end = get(local(within, LANES.pick(get(earlier), 1, stay, 0)));
    within.push(set(earlier, stay));
    after.push(LANES.storeLane(get(memory), 8 * places.ofHanded(node), get(earlier), 1));
    return end;
  }

  for (const node of nodes) {
    if (node.op === "stepSum") {
      const [sum, term] = [local(before, LANES.of(0)), read(node.args[0])];
      within.push(set(sum, LANES.add(get(sum), term)));
      after.push(LANES.store(get(memory), 8 * places.ofHanded(node), get(sum)));
      continue;
    }
    const [value, address] = [kept(node, within, () => compute(node)), places.ofSteps(node)];
    if (address !== undefined) within.push(LANES.store(get(atStep), 8 * address, value));
  }
  if (track && updates) {
    const stay = read(stayOf(track.tunnel));
    if (places.saved !== undefined)
      within.push(LANES.store(get(atStep), 8 * places.saved, read(track.tunnel)));
    within.push(LANES.store(get(onTrack), 0, stay));
  }

  const onwards = [onTrack, atStep].map((address) => set(address, add(get(address), integer(16))));
  const body = [
    set(atStep, add(get(memory), shiftLeft(get(atStep), integer(3)))),
    set(onTrack, add(get(atStep), shiftLeft(get(onTrack), integer(3)))),
    before,
    repeat([within, onwards, set(count, subtract(get(count), integer(2)))], get(count)),
    after,
    strayed.length > 0 ? returning(LANES.any(strayed.reduce((a, b) => LANES.or(a, b)))) : [],
  ];
  return { parameters: 4, integers: 0, lanes, body };
}

export class LaneEmitter {
  private readonly handed = new Map<Node, number>();
  private readonly routines: Routine[] = [];

  constructor(
    private readonly emitter: Emitter,
    private readonly places: Places,
    private readonly nameOf: (node: Node) => string,
    private readonly kept: ReadonlySet<Node>,
  ) {}

  /** Takes most of the steps of a long sweep, two at a time, and leaves the last to JavaScript. */
  sweep(sweep: Sweep, read: Read): string {
    if (!hasLanes(sweep)) return "";
    const { emitter, nameOf } = this;
    const own = new Set<Node>();
    const slotOf = (node: Node): number => emitter.layout.reserveIn(this.handed, node, 2);
    const addresses: Addresses = {
      ofSteps: (node) => (this.kept.has(node) ? this.places.addressOf(node) : undefined),
      ofHanded(node) {
        own.add(node);
        return slotOf(node);
      },
    };
    const callOf = (saved?: number): string => {
      const place = this.routines.push(routineOf(emitter, sweep, { ...addresses, saved })) - 1;
      return `lanes[${place}](m.byteOffset,${sweep.track ? "at" : 0},j,count)`;
    };
    const exact = callOf();
    const [before, after]: string[][] = [[], []];
    for (const node of own) {
      const slot = slotOf(node);
      if (node.op === "tunnelEnd") {
        before.push(`m[${slot}]=before;`);
        after.push(`before=m[${slot}];`);
      } else if (sweep.nodes.includes(node))
        after.push(`${nameOf(node)}=m[${slot}];${nameOf(node)}_=m[${slot + 1}];`);
      else before.push(`m[${slot}]=${read(node)};`);
    }
    const handing = before.join("");
    let calls = `${handing}${exact};`;
    if (sweep.nodes.some(isBounded)) {
      // Once a probability has strayed, the sweep is undone, and the row's later cycles are not risked.
      const [saved, strayed] = [this.places.addressOf(this), `strayed[${this.routines.length}]`];
      const undo = sweep.updates ? `m.copyWithin(at+j,${saved}+j,${saved}+j+count);` : "";
      calls = `if(${strayed}===0){${handing}if(${callOf(saved)}!==0){${strayed}=1;${undo}}}if(${strayed}!==0){${calls}}`;
    }
    const run = `const count=(last-j)&-2;${calls}${after.join("")}j+=count`;
    return `if(last-j>=${FEWEST_IN_LANES}&&lanes){${run}}`;
  }

  /** Call last. What precedes the loop's functions, and what its first does, to link the sweeps in lanes. */
  linking(): [string, string] {
    if (this.routines.length === 0) return ["", ""];
    this.emitter.layout.isShared = true;
    const linker = `const lanesOn=runtime.linkLanes([${assemble(this.routines)}]),strayed=new Uint8Array(${this.routines.length});let lanes;`;
    return [linker, "lanes=lanesOn(m);strayed.fill(0);"];
  }
}
