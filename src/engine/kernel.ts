import { inOrder, type Node } from "../ir/node";
import { argsWhen, BASE_CASE } from "./evaluation";
import { Program } from "./program";
import type { Kernel } from "./run-kernel";
import { isImplicit, isTransient } from "./schedule";

export interface KernelRequest {
  /** Each is one number. */
  readonly outputs: readonly Node[];
  /** Whether uncertain inputs are drawn, or stay at their base values. */
  readonly sampling: boolean;
  /** Inputs that each row of a batch sets: a row's value goes to every node of its group. */
  readonly settings?: readonly (readonly Node[])[];
}

let lastId = 0;

/** Compiles only what differs from row to row. All else is the base case's own numbers. */
export function compileKernel({ outputs, sampling, settings = [] }: KernelRequest): Kernel {
  const set = new Set(settings.flat());
  const argsOf = (node: Node): readonly Node[] => (set.has(node) ? [] : argsWhen(sampling, node));
  const moving = new Set<Node>();
  for (const node of inOrder(outputs, argsOf, ({ next }) => next)) {
    // A sampler need not read the draw to differ from the base case.
    const isDrawn = node.op === "draw" || (sampling && node.op === "input" && node.args.length > 1);
    if (set.has(node) || isDrawn || argsOf(node).some((arg) => moving.has(arg))) moving.add(node);
  }
  const isGiven = (node: Node): boolean =>
    set.has(node) || !(moving.has(node) || isTransient(node) || isImplicit(node));

  const program = new Program(outputs, { argsOf, isGiven });
  const careful = program.sources(false);
  const addresses = settings.map((group) => group.map((node) => program.layout.addressOf(node)));
  BASE_CASE.prepare(program.given());

  // A formula that catches errors could turn a hasty weighing's needless error into a number.
  const ops = new Set(program.blocks.flatMap(({ nodes }) => nodes.map(({ op }) => op)));
  const hasty = ops.has("weigh") && !ops.has("isError") ? program.sources(true) : undefined;
  return {
    id: ++lastId,
    careful,
    hasty,
    memory: program.memory((node) => BASE_CASE.numbers(node)),
    outputs: outputs.map((node) => program.layout.addressOf(node)),
    settings: addresses,
  };
}
