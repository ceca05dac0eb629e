import { QalyxError } from "../../diagnostics/diagnostic";
import { requireName } from "../../model/naming";
import type { Model } from "../../model/types";
import { type Pair, pairOf } from "../result-settings";

export interface PairChoice {
  readonly strategy?: string;
  readonly comparator?: string;
}

/** The saved pair, but for what is asked. */
export function chosenPair(model: Model, asked: PairChoice): Pair {
  const names = [...model.strategies.keys()];
  const [strategy, comparator] = [asked.strategy, asked.comparator].map(
    (name) => name && requireName("strategy", name, names, []),
  );
  if (strategy && strategy === comparator) {
    const message = `${strategy} is compared with itself.`;
    throw new QalyxError({ code: "no-pair", message, remedy: "Name two different strategies." });
  }
  const saved = pairOf(model);
  const usual = [names[saved.comparator], ...names].find((name) => name !== strategy);
  const analysis = { strategy: strategy ?? names[saved.strategy], comparator: comparator ?? usual };
  return pairOf({ ...model, analysis });
}
