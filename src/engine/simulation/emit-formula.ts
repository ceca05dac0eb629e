// The code for a formula that varies by patient. Unlike a cohort's, it skips branches not taken.
import { QalyxError } from "../../diagnostics/diagnostic";
import { type Body, type Node, sizeOf } from "../../ir/node";
import type { Leaf, Plan } from "../../ir/simulation";
import { arithmetic } from "../expressions";

const MOST_VALUES = 200_000;

/** The locals of the code that emit-patients.ts writes. */
function leafCode(leaf: Leaf): string {
  switch (leaf.type) {
    case "slot":
      return `s${leaf.index}`;
    case "pending":
      return `e${leaf.index}`;
    case "uniform":
      return `patientUniform(key0,key1,${leaf.site},${leaf.event === undefined ? 0 : `n${leaf.event}`})`;
    default:
      return leaf.type;
  }
}

export class FormulaEmitter {
  readonly callees = new Set<string>();
  private readonly shared: ReadonlyMap<Node, string>;
  private count = 0;

  constructor(private readonly plan: Plan) {
    this.shared = new Map([
      ...plan.scalars.map((node, index) => [node, `p${index}`] as const),
      ...plan.lists.map((node, index) => [node, `l${index}`] as const),
    ]);
  }

  /** Statements that leave the formula's value in `target`. */
  assign(target: string, node: Node, known: ReadonlyMap<Node, string> = new Map()): string {
    const lines: string[] = [];
    const value = this.read(node, new Map(known), lines);
    return `${lines.join("")}${target}=${value};`;
  }

  /** Constants other than 0 and 1 stay out of the code, so that an edit finds it already warm. */
  sharedName(node: Node): string {
    return node.value === 0 || node.value === 1
      ? String(node.value)
      : (this.shared.get(node) as string);
  }

  private read(node: Node, known: Map<Node, string>, lines: string[]): string {
    if (node.varies === 0) return this.sharedName(node);
    const leaf = this.plan.leaves.get(node);
    if (leaf && leaf.type !== "uniform") return leafCode(leaf);
    if (known.has(node)) return known.get(node) as string;
    const name = this.nextName(node);
    if (leaf) lines.push(`const ${name}=${leafCode(leaf)};`);
    else if (node.op === "if") {
      const test = this.read(node.args[0], known, lines);
      const [then, otherwise] = [1, 2].map((arg) => this.assign(name, node.args[arg], known));
      lines.push(
        `let ${name}=NaN;if(${test}===0){${otherwise}}else if(${test}===${test}){${then}}`,
      );
    } else if (node.bodies) {
      lines.push(this.numerical(name, node, node.bodies, known, lines));
    } else {
      const operands = node.args.map((arg) => this.read(arg, known, lines));
      lines.push(`const ${name}=${this.expression(node, operands)};`);
    }
    known.set(node, name);
    return name;
  }

  private numerical(
    name: string,
    node: Node,
    bodies: readonly Body[],
    known: Map<Node, string>,
    lines: string[],
  ): string {
    const operands = node.args.map((arg) => this.read(arg, known, lines));
    const inner = new Map(node.args.map((arg, index) => [arg, operands[index]]));
    const functions = bodies.map(({ variable, result }) => {
      const [argument, value] = [this.nextName(node), this.nextName(node)];
      const code = this.assign(value, result, new Map(inner).set(variable, argument));
      return `${argument}=>{let ${value};${code}return ${value}}`;
    });
    this.callees.add(node.callee as string);
    return `const ${name}=${node.callee}(${[...functions, operands[0]]});`;
  }

  private expression(node: Node, operands: readonly string[]): string {
    const [list, ...rest] = operands;
    if (node.callee) this.callees.add(node.callee);
    if (node.op === "scan") return `${node.callee}(m,${[list, sizeOf(node.args[0]), ...rest]})`;
    if (node.op === "at") return `${rest[0]}>=0?m[${list}+(${rest[0]}|0)]:NaN`;
    return arithmetic(node, operands, false);
  }

  private nextName({ site }: Node): string {
    if (this.count < MOST_VALUES) return `v${this.count++}`;
    throw new QalyxError({
      code: "limit",
      message: "The simulation's formulas are too large.",
      remedy: "Keep values that are used many times in attributes or variables.",
      path: site.path,
    });
  }
}
