// One pass of a paired loop. As in JavaScript, a small one is one function, and a large one is cut into parts.
import type { Node } from "../../ir/node";
import type { Emitter } from "../codegen/emit";
import {
  call,
  type Code,
  get,
  INTEGER,
  LANES,
  repeat,
  returning,
  type Routine,
  set,
  when,
} from "../wasm/assembly";
import { type Descent, descentOf, isBounded, strays, Watch } from "./bounds";
import { IN_LANES } from "./operations";
import type { Passes } from "../codegen/passes";
import { nextOf, type PairPlan, type Step } from "./plan-pair";
import { FOLLOW_NOW, NOW, NOW_PAIRED, NOW_SECOND, SECOND, SLOTS, Slots } from "./slots";

export interface Loop extends Passes {
  readonly nodes: ReadonlySet<Node>;
  readonly emitter: Emitter;
  /** Whether a stored node is the same in every row. */
  readonly isFixed: (node: Node) => boolean;
}

const DROP = 0x1a;
/** For values that last the loop. V8 spills any more at a greater cost than that of keeping them in slots. */
const REGISTERS = 10;
const { of: integer } = INTEGER;

const store = (address: number, first: Code, second: Code, value: Code): Code =>
  [first, second].map((row, lane) => LANES.storeLane(row, 8 * address, value, lane));

/** `place` is that of its first routine in the module. A bold one gives 1 if a probability strayed. */
export function emitPass(
  loop: Loop,
  { nodes, parts, passed, inPlace, sums }: PairPlan,
  isBold: boolean,
  place: number,
): { routines: Routine[]; slots: number } {
  const { emitter, isFixed, handed } = loop;
  const { layout, products, wiring } = emitter;
  const [{ cycles }, own, isWhole] = [nodes[0], new Set(nodes), parts.length === 1];
  // The series that one pass hands to another come before the slots.
  const slots = new Slots(loop.series * (cycles + 1), isWhole);
  const seriesOf = (node: Node): number => 16 * (cycles + 1) * (handed.get(node) as number);

  function stored(node: Node): Code {
    if (node.value === 0 || node.value === 1) return LANES.of(node.value);
    if (handed.has(node)) return LANES.load(get(NOW_PAIRED), seriesOf(node));
    const offset = 8 * (layout.values.get(node) as number);
    const [first, second] = node.varies ? [get(NOW), get(NOW_SECOND)] : [integer(0), get(SECOND)];
    return isFixed(node) ? LANES.loadOne(first, offset) : LANES.loadTwo(first, second, offset);
  }

  const carries = nodes.filter(({ next }) => next).length;
  const allFit = carries < REGISTERS;
  let spare = allFit ? REGISTERS - carries : 0;
  const constant = slots.byKey(LANES.of, () => false);
  const of = (value: number): Code => constant(value).read;
  const invariant = slots.byKey(stored, () => spare-- > 0);
  const state = slots.byKey(
    ({ args }: Node) => stored(args[0]),
    (carry) => allFit || (carries - sums.size <= REGISTERS && !sums.has(carry)),
  );
  const passing = slots.byKey<Node>(
    () => undefined,
    () => false,
  );
  const readsCycle = nodes.some(({ args, next = [] }) =>
    [...args, ...next].some(({ op }) => op === "cycle"),
  );
  const counter = readsCycle && slots.byKey(LANES.of, () => true)(0);
  const watch = new Watch(slots, allFit ? 1 : 2);
  const foreseen: Code[] = [];

  function foresee(bounded: Node, { series, steps }: Descent): void {
    const address = layout.reserveIn(layout.extents, series, 2);
    const ends = [0, 1].map((end) => {
      const value = steps.reduce(
        (so, { op, args }) =>
          IN_LANES[op]?.(of, ...args.map((arg) => (arg.varies ? so : stored(arg)))) as Code,
        LANES.loadOne(integer(0), 8 * (address + end)),
      );
      return strays(bounded, value, value);
    });
    foreseen.push(when(LANES.any(LANES.or(ends[0], ends[1])), returning(integer(1))));
  }

  function bodyOf(part: readonly Step[]): Code {
    /** By node or, for a series that several nodes may share, by address. */
    const values = new Map<Node | number, Code>();
    const code: Code[] = [FOLLOW_NOW];
    function keep(key: Node | number, value: Code): Code {
      const local = slots.local();
      code.push(local.write(value));
      values.set(key, local.read);
      return local.read;
    }
    function read(node: Node): Code {
      if (values.has(node)) return values.get(node) as Code;
      if (inPlace.has(node)) return keep(node, state(node).read);
      if (own.has(node)) return passing(node).read;
      if (counter && node.op === "cycle") return counter.read;
      if (!node.varies) return invariant(node).read;
      const series = handed.has(node) ? node : (layout.values.get(node) as number);
      return values.get(series) ?? keep(series, stored(node));
    }
    function compute(node: Node): Code {
      if (node.op === "carry") return state(node).read;
      const operands = wiring.argsOf(node).map(read);
      if (!isBold || !isBounded(node))
        return IN_LANES[products.has(node) ? "multiply" : node.op]?.(of, ...operands) as Code;
      const descent = descentOf(node, loop.nodes, isFixed);
      if (descent) foresee(node, descent);
      else code.push(watch.note(node, operands[0]));
      return operands[0];
    }
    for (const { node, advances } of part) {
      if (advances) {
        const next = read(nextOf(node));
        code.push(state(node).write(next));
        continue;
      }
      const [value, address] = [keep(node, compute(node)), layout.values.get(node)];
      if (handed.has(node)) code.push(LANES.store(get(NOW_PAIRED), seriesOf(node), value));
      if (address !== undefined) code.push(store(address, get(NOW), get(NOW_SECOND), value));
      if (passed.has(node)) code.push(passing(node).write(value));
    }
    return code;
  }

  const called = isWhole ? [] : parts.map((part) => slots.routine(watch.around(bodyOf(part))));
  const finals = nodes.flatMap((carry) => {
    const address = layout.finals.get(carry);
    return address === undefined
      ? []
      : [store(address, integer(0), get(SECOND), state(carry).read)];
  });
  const cycle = [
    when(INTEGER.equal(get(NOW), integer(8 * cycles)), finals),
    isWhole
      ? bodyOf(parts[0])
      : called.map((_, index) => [
          call(place + index + 1, get(SECOND), get(SLOTS), get(NOW)),
          DROP,
        ]),
    counter ? counter.write(LANES.add(counter.read, of(1))) : [],
    set(NOW, INTEGER.add(get(NOW), integer(8))),
  ];
  const cycling = watch.around(repeat(cycle, INTEGER.atMost(get(NOW), integer(8 * cycles))));
  const whole = slots.routine([slots.opening, foreseen, cycling, returning(watch.verdict())]);
  return { routines: [whole, ...called], slots: slots.count };
}
