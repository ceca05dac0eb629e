// What one cycle does to those who start it in a state, from probabilities or from rates.
import type { Path } from "../../../diagnostics/diagnostic";
import type { Node } from "../../../ir/node";
import { sumOf } from "../../../stats/lists";
import type { Lowering } from "../../lowering";
import type { Entries, Formula } from "../../shapes";
import { lowerShares } from "../../shares";

export type Arrow = readonly [from: number, to: number];
export type StateFinder = (name: string, path: Path) => number | undefined;

/** All is for one person, and may vary by time in the state. */
export interface Row {
  /** The other states that the row names. */
  readonly targets: readonly number[];
  /** The chance of ending the cycle in each state that can be reached. */
  readonly chances: ReadonlyMap<number, Node>;
  /** No two steps of a tunnel differ unless one of these does. */
  readonly stated: readonly Node[];
  /** The chance of ending the cycle in the state, for those who never left and those who came back. */
  stays(): { readonly stayed?: Node; readonly returned?: Node };
  /** Terms of the expected number of moves along some arrows. */
  moves(arrows: readonly Arrow[]): Node[];
  /** The same, with the move that ends the stay in hand apart from any that follow in the cycle. */
  movesApart(arrows: readonly Arrow[]): { readonly first: Node[]; readonly later: Node[] };
}

/** A row from which nobody moves twice in a cycle. */
export function rowOfChances(own: number, chances: Row["chances"], stated: readonly Node[]): Row {
  const moves: Row["moves"] = (arrows) =>
    arrows.flatMap(([from, to]) => (from === own ? (chances.get(to) as Node) : []));
  return {
    targets: [...chances.keys()].filter((to) => to !== own),
    chances,
    stated,
    stays: () => ({ stayed: chances.get(own) }),
    moves,
    movesApart: (arrows) => ({ first: moves(arrows), later: [] }),
  };
}

/** At the least: its probability, those who take it, and their part in a sum. */
const TERMS_A_TRANSITION = 3;

export function rowsOfProbabilities(
  lowering: Lowering,
  transitions: Entries<Entries<Formula>>,
  find: StateFinder,
): Row[] {
  const size = sumOf([...transitions.values()].map((entries) => entries.size - 1));
  return [...transitions].map(([state, entries], own) => {
    lowering.foretell(TERMS_A_TRANSITION * size);
    const path = ["transitions", state];
    if (entries.size === 0) {
      lowering.fail(path, {
        code: "empty-row",
        message: `The state ${state} has no transitions.`,
        remedy: "If nobody leaves it, give it a transition of 1 to itself.",
      });
    }
    const shares = [...entries].map(([to, formula]) => ({
      path: [...path, to],
      formula,
      to: find(to, [...path, to]),
    }));
    const stated = lowerShares(lowering, path, `The transitions from ${state}`, shares);
    const chances = new Map(
      shares.flatMap(({ to }, index) => (to === undefined ? [] : [[to, stated[index]] as const])),
    );
    return rowOfChances(own, chances, stated);
  });
}
