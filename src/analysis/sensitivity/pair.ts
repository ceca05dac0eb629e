import { QalyxError } from "../../diagnostics/diagnostic";
import { requireName } from "../../model/naming";
import type { Model } from "../../model/types";

export interface PairChoice {
  readonly strategy?: string;
  readonly comparator?: string;
}

/** The places of a strategy and its comparator: as asked, else as saved, else second and first. */
export function pairOf(
  { strategies, analysis }: Model,
  asked: PairChoice = {},
): { strategy: number; comparator: number } {
  const names = [...strategies.keys()];
  const place = (key: keyof PairChoice): number | undefined => {
    const name = asked[key] ?? analysis?.[key];
    const path = asked[key] === undefined ? ["analysis", key] : [];
    return name === undefined ? name : names.indexOf(requireName("strategy", name, names, path));
  };
  let [strategy, comparator] = [place("strategy"), place("comparator") ?? 0];
  if (strategy === comparator && asked.comparator === undefined && asked.strategy !== undefined)
    comparator = strategy === 0 ? 1 : 0;
  if (strategy === undefined || (strategy === comparator && asked.strategy === undefined))
    strategy = comparator === 0 ? 1 : 0;
  if (names.length > 1 && strategy !== comparator) return { strategy, comparator };
  throw new QalyxError({
    code: "no-pair",
    message: "This analysis compares two different strategies.",
    remedy: names.length > 1 ? "Choose another comparator." : "Add a second strategy.",
  });
}
