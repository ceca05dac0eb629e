import { BY_STEP, inOrder, isImplicit, type Node, sizeOf } from "../ir/node";
import { OPERATIONS } from "../ir/operations";
import { groupedBy } from "../stats/lists";
import { type Sampler, SAMPLERS } from "../stats/random";
import { Program } from "./codegen/program";
import { BASE_CASE } from "./evaluation";
import { MOST_PAIRED_NUMBERS } from "./pairs/link-pair";
import { dividedForPairs } from "./pairs/operations";
import { DRAWN, Identities, isSingle } from "./reuse/identities";
import type { Kernel } from "./run-kernel";

export interface KernelRequest {
  /** Each is one number. */
  readonly outputs: readonly Node[];
  /** Whether uncertain inputs are drawn, or stay at their base values. */
  readonly sampling: boolean;
  /** Inputs that each row of a batch sets: a row's value goes to every node of its group. */
  readonly settings?: readonly (readonly Node[])[];
  /** Groups of equal nodes that an earlier run computed, and whose values each batch brings. */
  readonly given?: readonly (readonly Node[])[];
  /** Numbers or series to give back after the outputs, just as they are. */
  readonly kept?: readonly Node[];
}

let lastId = 0;

/** For each node that repeats an earlier one, as two outcomes' sums over one trace do: that one. */
function twinsAmong(nodes: readonly Node[], identities: Identities): Map<Node, Node> {
  const [firsts, twins] = [new Map<string, Node>(), new Map<Node, Node>()];
  for (const node of nodes) {
    if (!isSingle(node) && (node.varies !== BY_STEP || isImplicit(node))) continue;
    const key = identities.keyOf(node);
    const first = firsts.get(key);
    if (first) twins.set(node, first);
    else firsts.set(key, node);
  }
  return twins;
}

/** Of a sampler, whose other arguments are the seed and the draw. */
const parametersOf = ([, key, , ...shapes]: readonly Node[]): Node[] => [key, ...shapes];

/** Compiles only what differs from row to row. All else is the base case's own numbers. */
export function compileKernel(request: KernelRequest): Kernel {
  const { outputs, sampling, settings = [], given = [], kept = [] } = request;
  const identities = sampling && settings.length === 0 ? DRAWN : new Identities(sampling, settings);
  const roots = [...outputs, ...kept];
  identities.learn(roots);
  const brought = new Set([...settings.flat(), ...given.flat()]);
  /** A sampler whose shapes are the same in every row, so that a batch draws its column first. */
  const isDrawn = ({ callee, args }: Node): boolean =>
    !!callee &&
    callee in SAMPLERS &&
    args[2].op === "draw" &&
    parametersOf(args).every(
      (arg) => arg.value !== undefined || (!arg.varies && identities.isFixed(arg)),
    );
  const isGiven = (node: Node): boolean =>
    brought.has(node) || identities.isFixed(node) || isDrawn(node);

  let twins = new Map<Node, Node>();
  function argsOf(node: Node): readonly Node[] {
    const twin = twins.get(node);
    return twin ? [twin] : identities.argsOf(node);
  }
  const behind = (nodes: readonly Node[]): Node[] =>
    inOrder(
      nodes,
      (node) => (isGiven(node) ? [] : argsOf(node)),
      (node) => (isGiven(node) ? [] : node.next),
    );
  twins = twinsAmong(
    behind(roots).filter((node) => !isGiven(node)),
    identities,
  );

  const program = new Program(roots, {
    argsOf,
    isGiven,
    twinOf: (node) => twins.get(node),
    // Every state may have its own copy of a life table, and together they would fill the cache.
    contentOf: (node) =>
      sizeOf(node) > 1 && !brought.has(node) ? identities.keyIfFixed(node) : undefined,
    divide: dividedForPairs,
  });
  const { layout } = program;
  const sources = program.sources();
  const addressOf = (node: Node): number => layout.addressOf(node);
  const addresses = settings.map((group) => group.map(addressOf));
  const drawn = program.given().filter((node) => !brought.has(node) && isDrawn(node));
  for (const node of drawn) brought.add(node);
  BASE_CASE.prepare([
    ...program.given().filter((node) => !brought.has(node)),
    ...drawn.flatMap(({ args }) => parametersOf(args)),
  ]);

  // Behind whatever can turn an error into a number, a weighing must not make a needless one.
  const computed = program.blocks.flatMap(({ nodes }) => nodes);
  const watched = new Set(behind(computed.filter(({ op }) => OPERATIONS[op].catches)));
  const products = new Set(computed.filter((node) => node.op === "weigh" && !watched.has(node)));
  const isFixed = (node: Node): boolean =>
    node.value !== undefined || (isGiven(node) && !brought.has(node));
  const paired = layout.size <= MOST_PAIRED_NUMBERS ? program.pairedLoops(products, isFixed) : [];
  return {
    id: ++lastId,
    identity: outputs.map((node) => identities.keyOf(node)).join(""),
    sources,
    speculative: products.size > 0 ? program.sources(products) : undefined,
    paired: paired.some(Boolean) ? paired : undefined,
    memory: program.memory((node) => (brought.has(node) ? 0 : BASE_CASE.numbers(node))),
    isShared: layout.isShared,
    outputs: outputs.map(addressOf),
    settings: addresses,
    drawn: [...groupedBy(drawn, (node) => identities.keyOf(node)).values()].map((nodes) => ({
      sampler: nodes[0].callee as Sampler,
      parameters: parametersOf(nodes[0].args).map((node) => BASE_CASE.value(node)),
      addresses: nodes.map(addressOf),
      width: 1,
    })),
    given: given.flatMap((nodes, group) => {
      const read = nodes.filter((node) => layout.values.has(node));
      return read.length > 0
        ? { group, addresses: read.map(addressOf), width: sizeOf(read[0]) }
        : [];
    }),
    kept: kept.map((node) => ({ addresses: [addressOf(node)], width: sizeOf(node) })),
  };
}
