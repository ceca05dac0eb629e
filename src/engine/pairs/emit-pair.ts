// A loop over cycles for two rows at once, one in each lane. The first row's memory is at address 0.
import type { Node } from "../../ir/node";
import type { Emitter } from "../codegen/emit";
import { assemble, call, get, INTEGER, returning, type Routine, when } from "../wasm/assembly";
import { isBounded } from "./bounds";
import { emitPass } from "./emit-pass";
import { passesOf } from "../codegen/passes";
import { planPair } from "./plan-pair";
import { SECOND, SLOTS } from "./slots";

/** Its first routine runs the loop, given the byte addresses of the second row's memory and of the slots. */
export interface PairedLoop {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** How many numbers its slots take. */
  readonly slots: number;
  /**
   * The place of a routine that is the same but faster, if there is one. It leaves probabilities as
   * they are, and gives 1 if any was at or past a bound, when the first must be run after all.
   */
  readonly bold?: number;
}

/** `isFixed` tells whether a stored node is the same in every row. */
export function emitPair(
  emitter: Emitter,
  nodes: readonly Node[],
  isFixed: (node: Node) => boolean,
): PairedLoop {
  const passes = passesOf(nodes, ({ next }) => (next ? 1 : 0));
  const loop = { ...passes, nodes: new Set(nodes), emitter, isFixed };
  const isWanted = (node: Node): boolean =>
    emitter.layout.values.has(node) || loop.handed.has(node);
  const plans = loop.passes.map((pass) => planPair(pass, isWanted));
  const routines: Routine[] = [];
  let slots = 0;

  /** Gives the place of a routine that runs each pass in turn. */
  function form(isBold: boolean): number {
    const own = routines.length++;
    const body = plans.map((plan) => {
      const run = call(routines.length, get(SECOND), get(SLOTS), INTEGER.of(0));
      const pass = emitPass(loop, plan, isBold, routines.length);
      routines.push(...pass.routines);
      slots = Math.max(slots, pass.slots);
      return when(run, returning(INTEGER.of(1)));
    });
    routines[own] = { integers: 0, lanes: 0, body };
    return own;
  }
  form(false);
  const bold = nodes.some(isBounded) ? form(true) : undefined;
  return { bytes: assemble(routines), slots: 2 * slots, bold };
}
