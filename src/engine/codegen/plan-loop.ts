// What a loop over cycles does, in what order, and which values outlive the statement that makes them.
import { isTransient, type Node } from "../../ir/node";
import { isReduction } from "../../ir/operations";
import { entrantsOf, type Sweep, sweepsOf } from "../tunnels/sweeps";
import { closeTogether } from "./locality";
import { inPieces, MOST_NODES } from "./schedule";

/**
 * `steps` is an inner loop; `exit` ends the last cycle; `advance` moves a carry on to the next, and
 * `admit` a sweep's tunnel.
 */
export interface Statement {
  readonly kind: "value" | "steps" | "exit" | "advance" | "admit";
  readonly nodes: readonly Node[];
  readonly sweep?: Sweep;
}

export interface LoopPlan {
  /** One cycle's statements, cut into parts that V8 can optimise. */
  readonly parts: readonly (readonly Statement[])[];
  readonly carries: readonly Node[];
  readonly sweeps: readonly Sweep[];
  /** Values that a later part reads. */
  readonly passed: ReadonlySet<Node>;
  /** Values by step that are read outside their inner loop. */
  readonly keptByStep: ReadonlySet<Node>;
}

/** What reads a sum over steps waits for the inner loop to end. */
function statementsOf(nodes: readonly Node[], carries: readonly Node[]): Statement[] {
  const known = new Map<Node, number>();
  const levelOf = (node: Node): number => known.get(node) ?? 0;
  const levels: Statement[][] = [];
  for (const node of nodes) {
    let level = 0;
    for (const arg of node.args)
      if (known.has(arg)) level = Math.max(level, levelOf(arg) + Number(isReduction(arg)));
    known.set(node, level);
    if (!isTransient(node) && !isReduction(node))
      (levels[level] ??= []).push({ kind: "value", nodes: [node] });
  }
  const sums = nodes.filter(isReduction);
  const sweeps = sums.length > 0 ? sweepsOf(nodes, sums, levelOf) : [];
  for (const sweep of sweeps)
    (levels[sweep.level] ??= []).push({ kind: "steps", nodes: sweep.nodes, sweep });
  return [
    ...levels.flat(),
    ...inPieces(carries, MOST_NODES).map((piece): Statement => ({ kind: "exit", nodes: piece })),
    ...carries.map((carry): Statement => ({ kind: "advance", nodes: [carry] })),
    ...sweeps.flatMap((sweep): Statement[] =>
      sweep.track && sweep.updates ? [{ kind: "admit", nodes: [sweep.track.tunnel], sweep }] : [],
    ),
  ];
}

function readsOf({ kind }: Statement, node: Node): readonly Node[] {
  if (kind === "admit") return [entrantsOf(node)];
  return kind === "exit" ? [] : (kind === "advance" && node.next) || node.args;
}

/** A kernel prints each loop in several forms. */
const plans = new WeakMap<readonly Node[], LoopPlan>();

export function planLoop(nodes: readonly Node[]): LoopPlan {
  if (!plans.has(nodes)) plans.set(nodes, planOf(nodes));
  return plans.get(nodes) as LoopPlan;
}

function planOf(nodes: readonly Node[]): LoopPlan {
  const parts: Statement[][] = [[]];
  const [passed, keptByStep] = [new Set<Node>(), new Set<Node>()];
  const homes = new Map<Node, { part: number; statement: Statement }>();
  const ordered = nodes.length > MOST_NODES ? closeTogether(nodes, ({ args }) => args) : nodes;
  const carries = ordered.filter(({ op }) => op === "carry");
  const sweeps: Sweep[] = [];
  let size = 0;
  for (const statement of statementsOf(ordered, carries)) {
    if (size > 0 && size + statement.nodes.length > MOST_NODES) {
      parts.push([]);
      size = 0;
    }
    const { kind, sweep } = statement;
    const part = parts.length - 1;
    parts[part].push(statement);
    size += statement.nodes.length;
    if (sweep && kind === "steps") sweeps.push(sweep);
    for (const node of statement.nodes) {
      for (const read of readsOf(statement, node)) {
        const home = homes.get(read);
        if (!home || home.statement === statement) continue;
        if (isTransient(read)) keptByStep.add(read);
        else if (home.part !== part) passed.add(read);
      }
      if (kind === "value" || kind === "steps") homes.set(node, { part, statement });
    }
  }
  return { parts, carries, sweeps, passed, keptByStep };
}
