// A bold loop leaves probabilities as they are, and only tells whether any was at or past a bound.
import type { Node } from "../../ir/node";
import { RESIDUE } from "../../ir/rounding";
import { type Code, LANES } from "../wasm/assembly";
import type { Slot, Slots } from "./slots";

export const isBounded = ({ op }: Node): boolean => op === "probability" || op === "remainder";

/** Whether a check would change any value from `least` to `most`. A remainder has no upper bound. */
export function strays({ op }: Pick<Node, "op">, least: Code, most: Code): Code {
  if (op === "remainder") return LANES.not(LANES.less(LANES.of(RESIDUE), least));
  return LANES.or(
    LANES.not(LANES.atMost(LANES.of(0), least)),
    LANES.not(LANES.atMost(most, LANES.of(1))),
  );
}

/** With one argument held, each of these only rises or only falls with the other, rounding and all. */
const MONOTONE: ReadonlySet<string> = new Set(["add", "subtract", "multiply", "negate"]);
const LONGEST_DESCENT = 8;

/** A series, and the nodes that lead from it to a probability, in order. */
export interface Descent {
  readonly series: Node;
  readonly steps: readonly Node[];
}

/**
 * For a probability that follows one fixed series, as what a life table leaves does. Its extremes
 * are at those of the series, so it is checked before the loop and not in each cycle.
 */
export function descentOf(
  bounded: Node,
  loop: ReadonlySet<Node>,
  isFixed: (node: Node) => boolean,
): Descent | undefined {
  const steps: Node[] = [];
  for (let [node] = bounded.args; steps.length < LONGEST_DESCENT;) {
    if (!loop.has(node))
      return isFixed(node)
        ? { series: node, steps: steps.filter((step) => !isBounded(step)) }
        : undefined;
    const varying = node.args.filter(({ varies }) => varies);
    if (varying.length !== 1 || !(MONOTONE.has(node.op) || isBounded(node))) break;
    steps.unshift(node);
    [node] = varying;
  }
  return undefined;
}

/** Notes how far the other probabilities go, in locals of the routine in hand. */
export class Watch {
  private readonly watchers = new Map<string, { op: Node["op"]; least: Slot; most?: Slot }>();
  private watched = 0;
  private readonly strayed: Slot;

  /** Each bound is watched by `turns` values in turn, so that no one chain of them sets the pace. */
  constructor(
    private readonly slots: Slots,
    private readonly turns: number,
  ) {
    this.strayed = slots.byKey(
      () => LANES.of(0),
      () => false,
    )("any");
  }

  note({ op }: Node, p: Code): Code {
    const { watchers, slots } = this;
    const key = `${op} ${this.watched++ % this.turns}`;
    const watcher = watchers.get(key) ?? {
      op,
      least: slots.local(),
      most: op === "probability" ? slots.local() : undefined,
    };
    watchers.set(key, watcher);
    const { least, most } = watcher;
    return [least.write(LANES.lower(least.read, p)), most?.write(LANES.higher(most.read, p)) ?? []];
  }

  /** A routine's body, which as it ends adds what its watchers saw to what the others' did. */
  around(body: Code): Code {
    const all = [...this.watchers.values()];
    this.watchers.clear();
    if (all.length === 0) return body;
    const half = LANES.of(0.5);
    const seen = all.map((one) => strays(one, one.least.read, one.most?.read ?? half));
    return [
      all.map(({ least, most }) => [least.write(half), most?.write(half) ?? []]),
      body,
      this.strayed.write(seen.reduce((a, b) => LANES.or(a, b), this.strayed.read)),
    ];
  }

  /** 1 if any strayed. */
  verdict(): Code {
    return LANES.any(this.strayed.read);
  }
}
