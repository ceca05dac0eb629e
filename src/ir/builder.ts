import {
  BY_CYCLE,
  BY_STEP,
  type Explanation,
  type Fault,
  isList,
  type Node,
  type Site,
} from "./node";
import { type Operation, OPERATIONS } from "./operations";
import type { RuntimeFunction } from "./runtime";

export type Operand = Node | number;
type Extras = Partial<
  Pick<
    Node,
    | "varies"
    | "cycles"
    | "value"
    | "numbers"
    | "callee"
    | "bodies"
    | "plan"
    | "fault"
    | "strategy"
    | "looksUp"
  >
>;

const DIVISION_BY_ZERO: Fault = {
  explain: () => ({
    code: "division-by-zero",
    message: "This divides by zero.",
    remedy: "Check the divisor, or guard the division with IF.",
  }),
};

/** Set while the text being lowered is not simply that of the formula at the builder's site. */
export interface Detour {
  /** Tells its nodes from those made at the same site by another way. */
  readonly key: string;
  place(site: Site): Site;
  explain(explanation: Explanation, span: Site["span"]): Explanation;
}

const isSameSite = (a: Site, b: Site): boolean =>
  a.span?.from === b.span?.from &&
  a.span?.to === b.span?.to &&
  a.path.length === b.path.length &&
  a.path.every((key, at) => key === b.path[at]);

let lastId = 0;

/** Makes the nodes of one cell. Equal nodes are made once, so strategies share what they can. */
export class Builder {
  /** Where in the model the next nodes come from. */
  site: Site = { path: [] };
  detour: Detour | undefined;
  /** Told of each node asked for, shared or not, and of the numbers that a list holds. */
  charge: ((terms: number, numbers: number) => void) | undefined;
  /** Whether each row of a curve's table is a node of its own, as a worksheet needs. */
  unrolls = false;
  /** What the same formulas made before an edit to something that they read. */
  earlier: ReadonlyMap<string, Node> | undefined;
  readonly made = new Map<string, Node>();

  /** Makes a node that is never shared. */
  fresh(op: Operation, args: readonly Node[], extras: Extras = {}): Node {
    this.charge?.(1, extras.numbers?.length ?? args.length);
    let [varies, cycles, looksUp] = [0, 0, extras.fault?.notFound ?? false];
    for (const arg of args) {
      varies |= arg.varies;
      cycles = Math.max(cycles, arg.cycles);
      looksUp ||= arg.looksUp;
    }
    varies = extras.varies ?? varies;
    const [{ site, detour }, { fault }] = [this, extras];
    // Every node has the same shape, which keeps the compiler's passes fast.
    return {
      id: ++lastId,
      op,
      args,
      varies,
      cycles: varies === 0 ? 0 : (extras.cycles ?? cycles),
      site: detour ? detour.place(site) : site,
      value: extras.value,
      numbers: extras.numbers,
      callee: extras.callee,
      bodies: extras.bodies,
      plan: extras.plan,
      fault:
        detour && fault
          ? {
              ...fault,
              explain: (...values) => detour.explain(fault.explain(...values), site.span),
            }
          : fault,
      strategy: extras.strategy,
      // An error that has passed through a simulation is no longer one look-up's.
      looksUp: extras.looksUp ?? (looksUp && !extras.plan),
      next: undefined,
      limits: undefined,
    };
  }

  make(op: Operation, operands: readonly Operand[], extras: Extras = {}): Node {
    const args = operands.map((operand) => this.node(operand));
    let key = `${op} ${extras.value ?? extras.callee ?? extras.strategy ?? ""}`;
    for (const arg of args) key += ` ${arg.id}`;
    for (const { result } of extras.bodies ?? []) key += ` ${result.id}`;
    // An error must be reported at its own place, and each input is set on its own.
    if (extras.fault || op === "input")
      key += ` ${this.detour?.key} ${this.site.span?.from} ${this.site.path.join("\n")}`;
    let node = this.made.get(key);
    if (node) this.charge?.(1, 0);
    else this.made.set(key, (node = this.takenOver(key, extras) ?? this.fresh(op, args, extras)));
    return node;
  }

  /** Makes only once what `build` would make afresh. `key` names all that it reads. */
  once(key: string, terms: number, build: () => Node): Node {
    const { charge, made } = this;
    charge?.(terms, 0);
    this.charge = undefined;
    const node = made.get(key) ?? this.takenOver(key, {}) ?? build();
    this.charge = charge;
    made.set(key, node);
    return node;
  }

  /** The earlier node, if a new one would be just the same. Its values and its identity are then known. */
  private takenOver(key: string, { fault, varies, cycles }: Extras): Node | undefined {
    const node = this.detour ? undefined : this.earlier?.get(key);
    if (!node || node.fault !== fault || !isSameSite(node.site, this.site)) return undefined;
    if ((varies ?? node.varies) !== node.varies || (cycles ?? node.cycles) !== node.cycles)
      return undefined;
    this.charge?.(1, node.args.length);
    return node;
  }

  node(operand: Operand): Node {
    return typeof operand === "number" ? this.make("constant", [], { value: operand }) : operand;
  }

  /** Runs `build` with its nodes placed at `site`. */
  within<T>(site: Site, build: () => T): T {
    const outer = this.site;
    this.site = site;
    try {
      return build();
    } finally {
      this.site = outer;
    }
  }

  add(a: Operand, b: Operand): Node {
    if (constantOf(a) === 0) return this.node(b);
    return constantOf(b) === 0 ? this.node(a) : this.folded("add", a, b);
  }

  subtract(a: Operand, b: Operand): Node {
    return constantOf(b) === 0 ? this.node(a) : this.folded("subtract", a, b);
  }

  multiply(a: Operand, b: Operand): Node {
    if (constantOf(a) === 1) return this.node(b);
    return constantOf(b) === 1 ? this.node(a) : this.folded("multiply", a, b);
  }

  divide(a: Operand, b: Operand): Node {
    if (constantOf(b) === 1) return this.node(a);
    return this.folded("divide", a, b, DIVISION_BY_ZERO);
  }

  negate(a: Operand): Node {
    const known = constantOf(a);
    return known === undefined ? this.make("negate", [a]) : this.node(0 - known);
  }

  sum(terms: readonly Operand[]): Node {
    return terms.reduce<Node>((total, term) => this.add(total, term), this.node(0));
  }

  min(a: Operand, b: Operand): Node {
    return this.folded("min", a, b);
  }

  max(a: Operand, b: Operand): Node {
    return this.folded("max", a, b);
  }

  equal(a: Operand, b: Operand): Node {
    return this.folded("equal", a, b);
  }

  less(a: Operand, b: Operand): Node {
    return this.folded("less", a, b);
  }

  atMost(a: Operand, b: Operand): Node {
    return this.not(this.less(b, a));
  }

  not(a: Operand): Node {
    return this.if(a, 0, 1);
  }

  /** For tests that give 0 or 1. */
  all(...tests: Operand[]): Node {
    return tests.reduce<Node>((so, test) => this.multiply(so, test), this.node(1));
  }

  if(test: Operand, then: Operand, otherwise: Operand): Node {
    const known = constantOf(test);
    if (known !== undefined) return this.node(known === 0 ? otherwise : then);
    return this.make("if", [test, then, otherwise]);
  }

  isError(a: Operand): Node {
    return constantOf(a) === undefined ? this.make("isError", [a]) : this.node(0);
  }

  weigh(amount: Operand, value: Operand): Node {
    return constantOf(value) === 1 ? this.node(amount) : this.make("weigh", [amount, value]);
  }

  guard(value: Operand, other: Operand): Node {
    return constantOf(other) === undefined ? this.make("guard", [value, other]) : this.node(value);
  }

  require(value: Operand, test: Operand, fault: Fault): Node {
    return constantOf(test) ? this.node(value) : this.make("require", [value, test], { fault });
  }

  /** An error wherever it is used. */
  failure(explanation: Explanation, kind: Pick<Fault, "notFound" | "isLimit"> = {}): Node {
    return this.fresh("require", [this.node(0), this.node(0)], {
      fault: { explain: () => explanation, ...kind },
    });
  }

  call(callee: RuntimeFunction, args: readonly Operand[], fault?: Fault): Node {
    return this.make("call", args, { callee, fault });
  }

  input(base: Operand, sampler?: Node): Node {
    return this.make("input", sampler ? [base, sampler] : [base]);
  }

  cycle(cycles: number): Node {
    return this.make("cycle", [], { varies: BY_CYCLE, cycles });
  }

  step(cycles: number): Node {
    return this.make("step", [], { varies: BY_STEP, cycles });
  }

  /** Entries must not vary by cycle or step. */
  list(entries: readonly Node[]): Node {
    const numbers = entries.map(constantOf);
    if (numbers.includes(undefined)) return this.make("list", entries);
    return this.fresh("list", [], { numbers: Float64Array.from(numbers as number[]) });
  }

  /** The position must be in range or an error. A source that does not vary is its own value. */
  at(source: Node, position: Operand): Node {
    if (!isList(source) && source.varies === 0) return this.guard(source, position);
    const { varies, cycles } = this.node(position);
    return this.make("at", [source, position], { varies, cycles });
  }

  /** The entry at a position from 0, which must be in range or an error. Others may be errors. */
  pick(position: Operand, entries: readonly Node[]): Node {
    const known = constantOf(position);
    if (known !== undefined) return entries[known];
    if (entries.length > 2 && entries.every(({ varies }) => varies === 0)) {
      return this.at(this.list(entries), position);
    }
    if (entries.length === 1) return this.guard(entries[0], position);
    return entries.reduceRight((later, entry, index) =>
      this.if(this.equal(position, index), entry, later),
    );
  }

  stepSum(term: Node, cycles: number, last?: Node): Node {
    return this.make("stepSum", last ? [term, last] : [term], { varies: BY_CYCLE, cycles });
  }

  /** A value at one tunnel step, in each cycle that has reached that step. */
  atStep(node: Node, step: number): Node {
    if (!(node.varies & BY_STEP)) return node;
    return this.stepSum(this.if(this.equal(this.step(node.cycles), step), node, 0), node.cycles);
  }

  private folded(op: Operation, a: Operand, b: Operand, fault?: Fault): Node {
    const [x, y] = [constantOf(a), constantOf(b)];
    const { fold } = OPERATIONS[op];
    const value = x === undefined || y === undefined || !fold ? NaN : fold(x, y);
    return Number.isFinite(value) ? this.node(value) : this.make(op, [a, b], { fault });
  }
}

export function constantOf(operand: Operand): number | undefined {
  return typeof operand === "number" ? operand : operand.value;
}
