// The code for a formula that varies by patient. Unlike a cohort's, it skips branches not taken.
import { inOrder, type Leaf, type Node, type Plan, sizeOf } from "../../ir/node";
import { codeOf, NAN } from "../../ir/operations";
import { uniformCode } from "../../stats/patient-random";
import { MOST_SITES_AHEAD } from "./draw-ahead";

/** The functions that have a form in place, and that a patient calls often. */
const IN_PLACE = new Set(["normalQuantile", "poissonQuantile"]);

/** Defines `name` from the locals of the code that emit-patients.ts writes. */
function leafCode(name: string, leaf: Leaf): string {
  switch (leaf.type) {
    case "slot":
      return `const ${name}=s${leaf.index};`;
    case "pending":
      return `const ${name}=e${leaf.index};`;
    case "uniform":
      return uniformCode(
        name,
        "key0",
        "key1",
        `${leaf.site}`,
        leaf.event === undefined ? "0" : `n${leaf.event}`,
      );
    default:
      return `const ${name}=${leaf.type};`;
  }
}

/** The whole formula, a branch of an `if`, or the body of a numerical method. */
interface Block {
  readonly outer?: Block;
  readonly depth: number;
  /** Each before its arguments. */
  readonly nodes: Node[];
}

function enclosing(a: Block, b: Block): Block {
  while (a !== b) {
    if (a.depth >= b.depth) a = a.outer as Block;
    else b = b.outer as Block;
  }
  return a;
}

/** The values that a node computes in blocks of their own. */
function innerResults({ op, args, bodies = [] }: Node): readonly Node[] {
  return op === "if" ? args.slice(1) : bodies.map(({ result }) => result);
}

/** Puts each node once, in the innermost block that holds all its readers. */
function blocksOf(root: Node): { whole: Block; inner: Map<Node, Block[]> } {
  const whole: Block = { depth: 0, nodes: [] };
  const [homes, inner] = [new Map([[root, whole]]), new Map<Node, Block[]>()];
  const use = (node: Node, block: Block): unknown =>
    homes.set(node, enclosing(homes.get(node) ?? block, block));
  const reads = (node: Node): Node[] => (node.varies ? [...node.args, ...innerResults(node)] : []);
  for (const node of inOrder([root], reads).reverse()) {
    if (node.varies === 0) continue;
    const home = homes.get(node) as Block;
    home.nodes.push(node);
    for (const arg of node.op === "if" ? [node.args[0]] : node.args) use(arg, home);
    const blocks = innerResults(node).map((result) => {
      const block = { outer: home, depth: home.depth + 1, nodes: [] };
      use(result, block);
      return block;
    });
    inner.set(node, blocks);
  }
  return { whole, inner };
}

export class FormulaEmitter {
  readonly callees = new Set<string>();
  private readonly names: Map<Node, string>;

  /** The sites of the normal numbers that are drawn ahead, each with its place among a patient's. */
  readonly sitesAhead = new Map<number, number>();

  constructor(private readonly plan: Plan) {
    const atStart = plan.start.map(({ value }) => value);
    for (const node of inOrder(atStart, ({ args, varies }) => (varies ? args : []))) {
      const site = this.siteOfNormal(node);
      if (
        site !== undefined &&
        !this.sitesAhead.has(site) &&
        this.sitesAhead.size < MOST_SITES_AHEAD
      )
        this.sitesAhead.set(site, this.sitesAhead.size);
    }
    this.names = new Map([
      ...plan.scalars.map((node, index) => [node, `p${index}`] as const),
      ...plan.lists.map((node, index) => [node, `l${index}`] as const),
    ]);
  }

  /** A statement that leaves the formula's value in `target`. */
  assign(target: string, root: Node): string {
    const { whole, inner } = blocksOf(root);
    const code = ({ nodes }: Block): string =>
      nodes
        .toReversed()
        .map((node) => this.definition(node, inner.get(node)?.map(code) ?? []))
        .join("");
    return `{${code(whole)}${target}=${this.nameOf(root)}}`;
  }

  /** Constants other than 0 and 1 stay out of the code, so that an edit finds it already warm. */
  nameOf(node: Node): string {
    if (node.value === 0 || node.value === 1) return String(node.value);
    if (!this.names.has(node)) this.names.set(node, `v${this.names.size}`);
    return this.names.get(node) as string;
  }

  /** For a normal number that a patient draws only once. */
  private siteOfNormal({ callee, args }: Node): number | undefined {
    const leaf = callee === "normalQuantile" ? this.plan.leaves.get(args[0]) : undefined;
    return leaf?.type === "uniform" && leaf.event === undefined ? leaf.site : undefined;
  }

  /** `blocks` is the code of its inner blocks. */
  private definition(node: Node, blocks: readonly string[]): string {
    if (node.op === "variable") return "";
    const name = this.nameOf(node);
    const leaf = this.plan.leaves.get(node);
    if (leaf) return leafCode(name, leaf);
    const place = this.sitesAhead.get(this.siteOfNormal(node) ?? NaN);
    if (place !== undefined)
      return `const ${name}=patientNormals[ahead*${this.sitesAhead.size}+${place}];`;
    if (IN_PLACE.has(node.callee ?? "")) {
      this.callees.add(`${node.callee}InPlace`);
      const passed = node.args.map((arg, at) => `inPlace[${at}]=${this.nameOf(arg)};`);
      return `${passed.join("")}${node.callee}InPlace();const ${name}=inPlace[0];`;
    }
    if (node.op !== "if") return `const ${name}=${this.expression(node, blocks)};`;
    const [test, then, otherwise] = node.args.map((arg) => this.nameOf(arg));
    return `let ${name}=${NAN};if(${test}===0){${blocks[1]}${name}=${otherwise}}else if(${test}===${test}){${blocks[0]}${name}=${then}}`;
  }

  private expression(node: Node, blocks: readonly string[]): string {
    const operands = node.args.map((arg) => this.nameOf(arg));
    const [first, ...rest] = operands;
    if (node.callee) this.callees.add(node.callee);
    if (node.op === "scan") return codeOf(node, ["m", first, `${sizeOf(node.args[0])}`, ...rest]);
    if (!node.bodies) return codeOf(node, operands);
    const functions = node.bodies.map(
      ({ variable, result }, index) =>
        `${this.nameOf(variable)}=>{${blocks[index]}return ${this.nameOf(result)}}`,
    );
    return codeOf(node, [...functions, first]);
  }
}
