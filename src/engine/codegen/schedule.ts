// Sorts nodes into straight runs and loops, so that nothing is computed inside a loop it does not
// vary in, and a trace and its outcomes share one pass over the cycles.
import { BY_CYCLE, BY_STEP, inOrder, isImplicit, isTransient, type Node } from "../../ir/node";

/** How a program reads the graph. */
export interface Wiring {
  /** An input reads its base case, its sampler, or nothing if it is set from outside. */
  argsOf(node: Node): readonly Node[];
  /** Whether the node's value is put in memory from outside. */
  isGiven(node: Node): boolean;
  /** An earlier node that is sure to have the same value, and which is then all that `argsOf` gives. */
  twinOf?(node: Node): Node | undefined;
  /** A name for the numbers of a given series or list, if they are the same in every row. */
  readonly contentOf?: (node: Node) => string | undefined;
  /** A loop over cycles as loops to run one after another. */
  divide?(nodes: readonly Node[]): (readonly Node[])[];
}

export interface Block {
  /** 0 for a straight run; else what the loop runs over. */
  readonly varies: number;
  /** Each after its arguments. */
  readonly nodes: readonly Node[];
}

/** V8 stops optimising a function that is much larger than this many nodes. */
export const MOST_NODES = 600;

export function schedule(roots: readonly Node[], { argsOf, isGiven, divide }: Wiring): Block[] {
  const order = inOrder(
    roots,
    (node) => (isGiven(node) ? [] : argsOf(node)),
    (node) => (isGiven(node) ? [] : node.next),
  ).filter((node) => !isGiven(node));

  // Searching a series, or reading it at a chosen cycle, must wait for a stage after the loop that makes it.
  const stages = new Map<Node, number>();
  for (const node of order) {
    const readsSeries = (node.op === "at" || node.op === "scan") && node.args[0].varies;
    let stage = readsSeries ? (stages.get(node.args[0]) ?? -1) + 1 : 0;
    for (const arg of argsOf(node)) stage = Math.max(stage, stages.get(arg) ?? 0);
    stages.set(node, stage);
  }

  const computed = order.filter((node) => !isImplicit(node));
  const loopOf = connect(computed, stages);
  const byStage: Map<Node | number, Node[]>[] = [];
  for (const node of computed) {
    if (isTransient(node)) continue;
    const groups = (byStage[stages.get(node) ?? 0] ??= new Map([
      [0, []],
      [BY_STEP, []],
    ]));
    const key = node.varies === BY_CYCLE ? loopOf(node) : node.varies;
    if (!groups.get(key)?.push(node)) groups.set(key, [node]);
  }

  const position = new Map(order.map((node, index) => [node, index]));
  return byStage
    .flatMap((groups) => [...groups.values()])
    .flatMap((nodes): Block[] => {
      const varies = nodes[0]?.varies;
      if (varies !== BY_CYCLE) return straightRuns(nodes).map((run) => ({ varies, nodes: run }));
      const transientsOf = (node: Node): Node[] =>
        [...node.args, ...(node.next ?? [])].filter(isTransient);
      const all = inOrder(nodes, transientsOf);
      all.sort((a, b) => (position.get(a) ?? 0) - (position.get(b) ?? 0));
      return (divide?.(all) ?? [all]).map((loop) => ({ varies, nodes: loop }));
    });
}

/** A list that a loop fills has a run to itself, so that V8 optimises that loop alone. */
function straightRuns(nodes: readonly Node[]): Node[][] {
  const runs: Node[][] = [[]];
  for (const node of nodes) {
    if (node.op === "tabulate") runs.push([node], []);
    else runs[runs.length - 1].push(node);
  }
  return runs.flatMap((run) => inPieces(run, MOST_NODES));
}

/** Nodes of one stage that read each other share a loop; this names each loop by one member. */
function connect(nodes: readonly Node[], stages: ReadonlyMap<Node, number>): (node: Node) => Node {
  const parents = new Map(
    nodes.filter(({ varies }) => varies & BY_CYCLE).map((node) => [node, node]),
  );
  function find(start: Node): Node {
    let node = start;
    for (let parent = parents.get(node); parent && parent !== node; parent = parents.get(node)) {
      const above = parents.get(parent) ?? parent;
      parents.set(node, above);
      node = above;
    }
    return node;
  }
  for (const node of parents.keys()) {
    for (const read of [...node.args, ...(node.next ?? [])]) {
      if (parents.has(read) && stages.get(read) === stages.get(node))
        parents.set(find(read), find(node));
    }
  }
  return find;
}

export function inPieces<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}
