// A total over cycles is linear in its prices, so each price is taken outside the sum. The sums then
// read no price: costs and effects share them, and an edit to a price leaves them as they were.
import type { Builder } from "./builder";
import { PLAIN_FORMS } from "./hints";
import { BY_CYCLE, isTransient, type Node } from "./node";
import { totalOf } from "./recurrence";
import { NOISE } from "./rounding";

/** A value, and the way to take it, or any part of it, for all to whom it applies in a cycle. */
export interface Payoff {
  readonly value: Node;
  weigh(value: Node): Node;
}

/** One number times one that may vary. */
interface Term {
  readonly price: Node;
  readonly weight: Node;
}

/** A value as a sum of terms. */
interface Expansion {
  readonly terms: readonly Term[];
  /** Each number in the prices, with a weight of 1 wherever the value's IFs lead to it, else 0. */
  readonly reads: readonly Term[];
}

/** Each term costs a sum of its own. Past these limits, a value is one weight. */
const [TERMS_EACH, TERMS_IN_ALL, READS_A_TERM, DEEPEST] = [8, 32, 4, 48];
/** What a sum counts towards the limit on terms. */
const TERMS_A_SUM = 4;

const isPriced = ({ terms }: Expansion): boolean =>
  terms.some(({ price }) => price.value === undefined);

function expander(builder: Builder, mostTerms: number): (value: Node) => Expansion {
  const [one, known] = [builder.node(1), new Map<Node, Expansion>()];

  function join(terms: readonly Term[], ...parts: Expansion[]): Expansion {
    const prices = new Map<Node, Node>();
    for (const { price, weight } of terms)
      prices.set(weight, builder.add(prices.get(weight) ?? 0, price));
    return {
      terms: [...prices].map(([weight, price]) => ({ price, weight })),
      reads: parts.flatMap(({ reads }) => reads),
    };
  }

  function quotient({ args: [, divisor], site, fault }: Node, a: Expansion): Expansion {
    const over = (node: Node): Node =>
      builder.within(site, () => builder.make("divide", [node, divisor], { fault }));
    if (divisor.varies)
      return { ...a, terms: a.terms.map((term) => ({ ...term, weight: over(term.weight) })) };
    return {
      terms: a.terms.map((term) => ({ ...term, price: over(term.price) })),
      reads: divisor.value ? a.reads : [...a.reads, { price: over(one), weight: one }],
    };
  }

  function choice([test, ...branches]: readonly Node[], of: (node: Node) => Expansion): Expansion {
    const parts = branches.flatMap((branch, side) => {
      if (branch.value === 0) return [];
      const taken = ({ price, weight }: Term): Term => ({
        price,
        weight: side === 0 ? builder.if(test, weight, 0) : builder.if(test, 0, weight),
      });
      return { terms: of(branch).terms.map(taken), reads: of(branch).reads.map(taken) };
    });
    return join(
      parts.flatMap(({ terms }) => terms),
      ...parts,
    );
  }

  function split(node: Node, of: (node: Node) => Expansion): Expansion | undefined {
    const negated = ({ terms }: Expansion): Term[] =>
      terms.map((term) => ({ ...term, price: builder.negate(term.price) }));
    if (node.op === "if") return choice(node.args, of);
    if (node.op === "divide") return quotient(node, of(node.args[0]));
    if (node.op === "negate") return join(negated(of(node.args[0])), of(node.args[0]));
    if (node.op !== "add" && node.op !== "subtract" && node.op !== "multiply") return undefined;
    const [a, b] = node.args.map(of);
    if (node.op === "add") return join([...a.terms, ...b.terms], a, b);
    // The like of 1 − share is left whole, since two sums that nearly cancel would lose its digits.
    if (node.op === "subtract")
      return isPriced(a) && isPriced(b) ? join([...a.terms, ...negated(b)], a, b) : undefined;
    if (a.terms.length * b.terms.length > mostTerms) return undefined;
    const products = a.terms.flatMap((x) =>
      b.terms.map((y) => ({
        price: builder.multiply(x.price, y.price),
        weight: builder.multiply(x.weight, y.weight),
      })),
    );
    return join(products, a, b);
  }

  function expand(node: Node, depth: number): Expansion {
    if (node.varies === 0) {
      const terms = [{ price: node, weight: one }];
      return { terms, reads: node.value === undefined ? terms : [] };
    }
    let expansion = known.get(node);
    if (expansion) return expansion;
    expansion = depth < DEEPEST ? split(node, (arg) => expand(arg, depth + 1)) : undefined;
    if (
      !expansion ||
      !isPriced(expansion) ||
      expansion.terms.length > mostTerms ||
      expansion.reads.length > READS_A_TERM * mostTerms
    )
      expansion = { terms: [{ price: one, weight: node }], reads: [] };
    known.set(node, expansion);
    return expansion;
  }
  return (value) => expand(value, 0);
}

/**
 * Takes what varies by cycle out of a product with what varies by step, as inflation or ageing out of a
 * value by time in state. The sum over steps can then be a convolution.
 */
function weighedApart(builder: Builder, payoff: Payoff, weight: Node): Node {
  if (!isTransient(weight)) return payoff.weigh(weight);
  const [waiting, factors]: Node[][] = [[weight], []];
  for (let node = waiting.pop(); node && factors.length < DEEPEST; node = waiting.pop()) {
    if (node.op === "multiply" && isTransient(node)) waiting.push(...node.args);
    else factors.push(node);
  }
  if (factors.length === DEEPEST || factors.some(isTransient)) return payoff.weigh(weight);
  const [byCycle, others] = [true, false].map((side) =>
    factors
      .filter(({ varies }) => (varies === BY_CYCLE) === side)
      .reduce((product, factor) => builder.multiply(product, factor)),
  );
  // An error by cycle counts for all who are there, though their steps' values be 0.
  return builder.guard(builder.weigh(payoff.weigh(others), byCycle), payoff.weigh(byCycle));
}

/** Their sum, or 0 where they cancel to rounding noise, as a price and its full rebate do in each cycle. */
function netOf(builder: Builder, amounts: readonly Node[]): Node {
  const net = builder.sum(amounts);
  if (amounts.length < 2) return net;
  const sizeOf = (amount: Node): Node => builder.max(amount, builder.negate(amount));
  const noise = builder.multiply(NOISE, builder.sum(amounts.map(sizeOf)));
  return builder.if(builder.less(sizeOf(net), noise), 0, net);
}

/** Payoffs, and what all of them are multiplied by in each cycle. */
export interface Discounted {
  readonly factor: Node;
  readonly payoffs: readonly Payoff[];
}

/** `plain` is what `gather` makes of the sum of all the payoffs, each weighed and discounted. */
function regrouped(
  builder: Builder,
  plain: Node,
  groups: readonly Discounted[],
  gather: (amount: Node) => Node,
): Node {
  const all = groups.flatMap(({ factor, payoffs }) =>
    payoffs.map((payoff) => ({ factor, payoff })),
  );
  const expand = expander(builder, Math.max(TERMS_EACH, TERMS_IN_ALL / all.length));
  const parts = all.map(({ factor, payoff }) => {
    const priced = ({ price, weight }: Term): Node =>
      builder.weigh(gather(builder.multiply(factor, weighedApart(builder, payoff, weight))), price);
    const { terms, reads } = expand(payoff.value);
    const amounts = terms.map(priced);
    // A price that is an error counts as one even where its weight is 0.
    const checks = reads.map(priced).filter((check) => !amounts.includes(check));
    return checks.reduce((sum, check) => builder.guard(sum, check), netOf(builder, amounts));
  });
  // An error that has passed through a total is no longer one look-up's.
  const total = builder.fresh("guard", [builder.sum(parts), builder.node(0)], { looksUp: false });
  PLAIN_FORMS.set(total, plain);
  return total;
}

/**
 * The total of `byCycle`, which must be the sum of the payoffs, each weighed and discounted. It differs
 * from the plain sum by rounding alone, and is an error wherever that is one.
 */
export function linearTotal(
  builder: Builder,
  cycles: number,
  byCycle: Node,
  ...groups: readonly Discounted[]
): Node {
  const plain = totalOf(builder, cycles, byCycle);
  if (groups.every(({ payoffs }) => payoffs.length === 0)) return plain;
  return regrouped(builder, plain, groups, (amount) =>
    builder.once(`total ${amount.id} ${cycles}`, TERMS_A_SUM, () =>
      totalOf(builder, cycles, amount),
    ),
  );
}

/** The same for its value in one cycle, at a position from 0. */
export function linearAt(builder: Builder, position: Node, byCycle: Node, group: Discounted): Node {
  return regrouped(builder, builder.at(byCycle, position), [group], (amount) =>
    builder.at(amount, position),
  );
}
