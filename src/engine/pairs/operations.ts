// The operations in two lanes. Each gives the same bits as its JavaScript in src/ir/operations.ts.
import type { Node } from "../../ir/node";
import { passesOf } from "../codegen/passes";
import { type Operation, WRITTEN_OUT } from "../../ir/operations";
import { PROBABILITY_SLACK, RESIDUE } from "../../ir/rounding";
import { type Code, LANES } from "../wasm/assembly";

const { andNot, atMost, differ, equal, higher, less, lower, not, or, select } = LANES;

/** `of` gives a number in both lanes. */
type InLanes = (of: (value: number) => Code, ...operands: Code[]) => Code;

export const IN_LANES: Partial<Record<Operation, InLanes>> = {
  add: (_, a, b) => LANES.add(a, b),
  subtract: (_, a, b) => LANES.subtract(a, b),
  multiply: (_, a, b) => LANES.multiply(a, b),
  divide: (of, a, b) => or(LANES.divide(a, b), equal(b, of(0))),
  negate: (of, a) => LANES.subtract(of(0), a),
  min: (_, a, b) => LANES.min(a, b),
  max: (_, a, b) => LANES.max(a, b),
  if: (of, test, then, otherwise) =>
    or(select(equal(test, of(0)), otherwise, then), differ(test, test)),
  isError: (of, a) => andNot(of(1), equal(a, a)),
  weigh: (of, amount, value) => andNot(LANES.multiply(amount, value), equal(amount, of(0))),
  guard: (_, value, other) => or(value, differ(other, other)),
  require: (of, value, test) => or(value, not(less(of(0), test))),
  probability: (of, p) =>
    or(
      lower(higher(p, of(0)), of(1)),
      or(less(p, of(-PROBABILITY_SLACK)), less(of(1 + PROBABILITY_SLACK), p)),
    ),
  remainder: (of, p) => or(andNot(p, atMost(p, of(RESIDUE))), less(p, of(-PROBABILITY_SLACK))),
  ofStrategy: (_, a) => a,
  input: (_, a) => a,
};

const hasLanes = ({ op }: Node): boolean => op === "carry" || op in IN_LANES;

/** A smaller loop does not repay its compiling. */
const [FEWEST_NODES, FEWEST_STEPS] = [8, 1000];
const MOST_HOISTED_NUMBERS = 1_000_000;

/** Whether a loop over cycles can run for two rows at once, and is worth it. */
export function isPairable(nodes: readonly Node[]): boolean {
  return (
    nodes.length >= FEWEST_NODES &&
    nodes.length * nodes[0].cycles >= FEWEST_STEPS &&
    nodes.every(hasLanes)
  );
}

/** V8 inlines about five calls in one function, and any other puts its numbers on the heap. */
const loadOfCall = ({ callee }: Node): number => (callee && !(callee in WRITTEN_OUT) ? 4 : 0);

/** A loop as several, if taking what has no form in lanes first leaves a loop that is pairable. */
export function dividedForPairs(nodes: readonly Node[]): (readonly Node[])[] {
  const early = new Set(nodes.filter((node) => !hasLanes(node)));
  if (early.size === 0) return [nodes];
  for (const node of nodes.toReversed())
    if (early.has(node)) node.args.forEach((arg) => early.add(arg));
  const [first, rest] = [true, false].map((side) =>
    nodes.filter((node) => early.has(node) === side),
  );
  const passed = new Set(
    rest.flatMap(({ args }) => args).filter((arg) => arg.varies && early.has(arg)),
  );
  if (first.some(({ next }) => next) || !isPairable(rest)) return [nodes];
  const { passes, handed } = passesOf(first, loadOfCall);
  const isWorthIt = (passed.size + handed.size) * nodes[0].cycles <= MOST_HOISTED_NUMBERS;
  return isWorthIt ? [...passes, rest] : [nodes];
}
