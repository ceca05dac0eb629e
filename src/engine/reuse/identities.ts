// Names a node by what it computes, whichever cell, strategy or edit made it. Two nodes with one
// key have the same value, to the bit, in every row of a run.
import { inOrder, isImplicit, isList, isTransient, type Node } from "../../ir/node";
import { literalOf } from "../codegen/program";
import { argsWhen, BASE_CASE } from "../evaluation";
import { patientSource } from "../simulation/emit-patients";
import { stronglyConnected } from "../../ir/components";
import { type Digest, Hasher, keyOf } from "./digest";

/** A field that is added to `Node` must be listed here, and be hashed if it can change a value. */
void ({
  op: "hashed",
  args: "hashed",
  next: "hashed",
  varies: "hashed",
  cycles: "hashed",
  value: "hashed",
  numbers: "hashed",
  callee: "hashed",
  bodies: "hashed",
  plan: "hashed",
  id: "no matter",
  site: "no matter",
  fault: "no matter",
  strategy: "no matter",
  looksUp: "no matter",
  limits: "no matter",
} satisfies Record<keyof Node, "hashed" | "no matter">);

/** What the next words stand for. */
const [FIXED, SET, COMPUTED, OUTSIDE, INSIDE] = [1, 2, 3, 4, 5];

interface Known {
  readonly moves: boolean;
  digest?: Digest;
}

const hasher = new Hasher();

/** Whether it is one number that takes computing. */
export const isSingle = (node: Node): boolean =>
  node.varies === 0 && !isList(node) && !node.plan && !isImplicit(node);

/** The nodes of its bodies, and of theirs. */
function innerNodes({ bodies = [] }: Node): Node[] {
  return bodies.flatMap(({ variable, nodes }) => [
    variable,
    ...nodes.flatMap((node) => [node, ...innerNodes(node)]),
  ]);
}

export class Identities {
  private readonly known = new WeakMap<Node, Known>();
  private readonly settings = new Map<Node, number>();

  /** As in a `KernelRequest`. */
  constructor(
    private readonly sampling: boolean,
    settings: readonly (readonly Node[])[] = [],
  ) {
    settings.forEach((group, index) => group.forEach((node) => this.settings.set(node, index)));
  }

  argsOf(node: Node): readonly Node[] {
    return this.settings.has(node) ? [] : argsWhen(this.sampling, node);
  }

  /** Whether every row has the base case's own numbers for it. */
  isFixed(node: Node): boolean {
    return !(this.known.get(node)?.moves || isTransient(node) || isImplicit(node));
  }

  keyOf(node: Node): string {
    return keyOf(this.digestOf(node));
  }

  /** Nothing, too, for a node that no moving one reads. */
  keyIfFixed(node: Node): string | undefined {
    return this.isFixed(node) && this.digestOf(node) ? this.keyOf(node) : undefined;
  }

  /** Call before asking about the roots or what they read. Only new nodes take time. */
  learn(roots: readonly Node[]): void {
    const { known, sampling } = this;
    const unknown = inOrder(
      roots,
      (node) => (known.has(node) ? [] : this.argsOf(node)),
      (node) => (known.has(node) ? undefined : node.next),
    );
    const named = [...roots];
    for (const node of unknown) {
      if (known.has(node)) continue;
      // A sampler need not read the draw to differ from the base case.
      const isDrawn =
        node.op === "draw" || (sampling && node.op === "input" && node.args.length > 1);
      const moves =
        isDrawn ||
        this.settings.has(node) ||
        this.argsOf(node).some((arg) => known.get(arg)?.moves);
      known.set(node, { moves, digest: undefined });
      // A kernel also computes what only a carry's fellows read.
      if (moves && node.op !== "recurrence") named.push(node);
    }

    const isNew = (node: Node): boolean => !known.get(node)?.digest;
    const groups = stronglyConnected(named.filter(isNew), (node) =>
      this.readsOf(node).filter(isNew),
    );
    BASE_CASE.prepare(groups.flatMap(([node]) => (this.isFixed(node) ? node : [])));
    for (const group of groups) this.name(group);
  }

  private digestOf(node: Node): Digest {
    return this.known.get(node)?.digest as Digest;
  }

  /** A recurrence only orders the work, and would tie each carry to all that its fellows read. */
  private operandsOf(node: Node): readonly Node[] {
    const args = this.argsOf(node);
    return node.next ? [...args.filter(({ op }) => op !== "recurrence"), ...node.next] : args;
  }

  private readsOf(node: Node): readonly Node[] {
    if (this.isFixed(node)) return [];
    if (!node.bodies) return this.operandsOf(node);
    const inner = new Set(innerNodes(node));
    return [node, ...inner].flatMap(({ args }) => args.filter((arg) => !inner.has(arg)));
  }

  /** A loop is hashed whole, and each of its nodes is known by its place in that. */
  private name(group: Node[]): void {
    const entryOf = (node: Node): Known => this.known.get(node) as Known;
    const [first] = group;
    if (group.length === 1 && (!(first.next || first.bodies) || this.isFixed(first))) {
      entryOf(first).digest = this.digestAlone(first);
      return;
    }
    group.sort((a, b) => a.id - b.id);
    const all = [...group, ...group.flatMap(innerNodes)];
    const places = new Map(all.map((node, place) => [node, place]));
    for (const node of all) this.describe(node, places);
    const whole = hasher.finish();
    group.forEach((node, place) => {
      entryOf(node).digest = hasher.digest(whole).word(place).finish();
    });
  }

  /** What is fixed is known by its numbers, so that it does not matter how a formula came by them. */
  private digestAlone(node: Node): Digest {
    const setting = this.settings.get(node);
    if (setting !== undefined) return hasher.word(SET).word(setting).finish();
    const numbers = this.isFixed(node) ? BASE_CASE.numbers(node) : literalOf(node);
    if (numbers !== undefined) {
      const all = typeof numbers === "number" ? [numbers] : numbers;
      return hasher.word(FIXED).word(node.varies).numbers(all).finish();
    }
    if (node.op === "input" || node.op === "ofStrategy") return this.digestOf(this.argsOf(node)[0]);
    this.describe(node);
    return hasher.finish();
  }

  private describe(node: Node, places?: ReadonlyMap<Node, number>): void {
    const { op, callee = "", varies, cycles, bodies = [], plan } = node;
    const reads = [
      ...this.operandsOf(node),
      ...bodies.flatMap(({ variable, result }) => [variable, result]),
    ];
    hasher.word(COMPUTED).text(op).text(callee).word(varies).word(cycles).word(reads.length);
    if (plan) hasher.text(patientSource(plan));
    for (const read of reads) {
      const place = places?.get(read);
      if (place === undefined) hasher.word(OUTSIDE).digest(this.digestOf(read));
      else hasher.word(INSIDE).word(place);
    }
  }
}

/** Those of every PSA. Nodes never change, so what is learnt of them holds from one edit to the next. */
export const DRAWN = new Identities(true);
