// Which nodes a run takes from earlier runs, and which of those that it computes are worth keeping.
import { TRACES } from "../../ir/hints";
import { inOrder, isImplicit, isList, isTransient, type Node, sizeOf } from "../../ir/node";
import { OPERATIONS } from "../../ir/operations";
import type { RuntimeFunction } from "../../ir/runtime";
import { SAMPLERS } from "../../stats/random";
import { DRAWN, isSingle } from "./identities";
import type { Column, Kept } from "./kept";

export interface Draws {
  readonly seed: number;
  /** They are numbered from 1. */
  readonly rows: number;
}

export interface Found {
  /** All have one identity. */
  readonly nodes: Node[];
  readonly column: Column;
}

export interface Computed {
  readonly node: Node;
  /** Absent for an output that cannot be kept. */
  readonly column?: Column;
}

/** For the draws from the one asked for, up to `to`. Both maps are by identity. */
export interface ReusePlan {
  readonly to: number;
  readonly found: ReadonlyMap<string, Found>;
  readonly computed: ReadonlyMap<string, Computed>;
  /** Roughly, the additions that a draw takes. */
  readonly work: number;
}

interface Candidate {
  readonly key: string;
  readonly node: Node;
  readonly worth: number;
}

/** A shorter stretch of kept draws does not pay for a kernel of its own. */
const FEWEST_ROWS = 32;
/** In additions. To keep a number and read it back takes about ten. */
const [WORTH_KEEPING, WORTH_A_TRACE] = [100, 24];
const WORK = { call: 25, whole: 1e6 };
const CALLS_OF_A_BODY = 50;
/** Functions that iterate, or draw until they are satisfied. */
const COSTLY: ReadonlySet<string> = new Set<RuntimeFunction>([
  "sampleNormal",
  "sampleGamma",
  "sampleLogGamma",
  "sampleBeta",
  "betaCdf",
  "betaQuantile",
  "gammaCdf",
  "gammaQuantile",
]);

function workOf(node: Node): number {
  const { op, callee, bodies, cycles } = node;
  // A simulation or a workbook.
  if (OPERATIONS[op].form === "nested" && !bodies) return WORK.whole;
  if (isImplicit(node)) return 0;
  const times = isTransient(node) ? (cycles * cycles) / 2 : sizeOf(node);
  if (bodies) {
    const once = bodies.flatMap(({ nodes }) => nodes).reduce((sum, one) => sum + workOf(one), 0);
    return times * once * (isList(node) ? 1 : CALLS_OF_A_BODY);
  }
  return times * (callee ? (COSTLY.has(callee) ? WORTH_KEEPING : WORK.call) : 1);
}

const isTrace = (node: Node): boolean => TRACES.has(node) && !!node.varies && !isTransient(node);

/**
 * Those that only lead to one more number of the same recurrence, as each state's last occupancy
 * leads to the soundness of a trace. No edit can spare them and reach that one.
 */
function mereSteps(order: readonly Node[]): Set<Node> {
  const sources = new Map<Node, Node>();
  const [steps, readElsewhere] = [new Set<Node>(), new Set<Node>()];
  for (const node of order) {
    const args = DRAWN.argsOf(node);
    const shared = sources.get(args[0]);
    const isStep = shared && isSingle(node) && args.every((arg) => sources.get(arg) === shared);
    for (const arg of args) (isStep ? steps : readElsewhere).add(arg);
    if (isStep) sources.set(node, shared);
    else if (isSingle(node) && args[0]?.op === "carry") sources.set(node, args[0].args[1]);
  }
  return new Set([...steps].filter((node) => !readElsewhere.has(node)));
}

/** The outputs, and each number that took much work since the last such: the costliest first. */
function worthKeeping(
  order: readonly Node[],
  outputs: ReadonlySet<Node>,
  work: number,
): Candidate[] {
  const [unkept, steps] = [new Map<Node, number>(), mereSteps(order)];
  const chosen = new Map<string, Candidate>();
  for (const node of order) {
    let worth = workOf(node);
    for (const arg of DRAWN.argsOf(node)) worth += unkept.get(arg) ?? 0;
    // What is read by several paths has been counted on each.
    worth = Math.min(worth, work);
    // However short the loop, whatever is read from it spares the whole of it.
    if (isSingle(node) && node.args[0]?.varies) worth = Math.max(worth, WORTH_KEEPING);
    // An input is kept, so to keep its sampler too would only spare one that has been edited.
    const isStep = steps.has(node) || (node.callee ?? "") in SAMPLERS;
    if (outputs.has(node) || (isSingle(node) && worth >= WORTH_KEEPING && !isStep)) {
      const key = DRAWN.keyOf(node);
      if (!chosen.has(key)) chosen.set(key, { key, node, worth });
    } else unkept.set(node, worth);
  }
  return [...chosen.values()].sort((a, b) => b.worth - a.worth);
}

/** All of them or none, since one that is missing takes the whole loop to make. */
function tracesWorthKeeping(order: readonly Node[], work: number): Candidate[] {
  const traces = new Map(order.filter(isTrace).map((node) => [DRAWN.keyOf(node), node]));
  const worth = work / [...traces.values()].reduce((sum, node) => sum + sizeOf(node), 0);
  return worth < WORTH_A_TRACE ? [] : [...traces].map(([key, node]) => ({ key, node, worth }));
}

/** `from` counts from 0. `DRAWN` must have learnt the outputs. */
export function planReuse(
  kept: Kept,
  outputs: readonly Node[],
  { seed, rows }: Draws,
  from: number,
): ReusePlan {
  const wanted = new Set(outputs);
  const found = new Map<string, Found>();
  const stops = new Set<Node>();
  let to = rows;

  function argsOf(node: Node): readonly Node[] {
    const isFixed = DRAWN.isFixed(node);
    if (wanted.has(node) || (!isFixed && (isSingle(node) || isTrace(node)))) {
      const key = DRAWN.keyOf(node);
      const column = kept.find(key + seed);
      const filled = Math.floor((column?.filled ?? 0) / sizeOf(node));
      if (column && filled >= Math.min(rows, from + FEWEST_ROWS)) {
        to = Math.min(to, filled);
        if (!found.get(key)?.nodes.push(node)) found.set(key, { nodes: [node], column });
        stops.add(node);
      }
    }
    if (isFixed && !wanted.has(node)) stops.add(node);
    return isFixed || stops.has(node) ? [] : DRAWN.argsOf(node);
  }
  const order = inOrder(outputs, argsOf, (node) => (stops.has(node) ? [] : node.next)).filter(
    (node) => !stops.has(node),
  );

  const work = order.reduce((sum, node) => sum + workOf(node), 0);
  const hasNoGap = ({ key, node }: Candidate): boolean =>
    (kept.find(key + seed)?.filled ?? 0) >= from * sizeOf(node);
  const sizeIn = ({ node }: Candidate): number => rows * sizeOf(node);
  const singles = worthKeeping(order, wanted, work);
  const chosen = singles.filter(hasNoGap).filter((_, at) => kept.allows((at + 1) * rows, at + 1));
  const all = [...chosen, ...tracesWorthKeeping(order, work).filter(hasNoGap)];
  const size = all.reduce((sum, one) => sum + sizeIn(one), 0);
  const keeping = kept.allows(size, all.length) ? all : chosen;
  const columns = kept.reserve(
    keeping.map((one) => ({ key: one.key + seed, size: sizeIn(one), worth: one.worth })),
  );

  const computed = new Map<string, Computed>(
    keeping.map(({ key, node }, at) => [key, { node, column: columns[at] }]),
  );
  for (const node of outputs) {
    const key = DRAWN.keyOf(node);
    if (!found.has(key) && !computed.has(key)) computed.set(key, { node });
  }
  return { to, found, computed, work };
}
