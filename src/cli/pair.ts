import { requireName } from "../model/naming";
import type { OpenModel } from "./model-file";

export interface PairOptions {
  readonly comparator?: string;
  readonly strategy?: string;
}

/** Puts the flags in place of the model's saved pair, for the queries that follow. */
export function choosePair({ model, live }: OpenModel, options: PairOptions): void {
  const analysis = { ...model.analysis };
  for (const key of ["comparator", "strategy"] as const) {
    const name = options[key];
    if (name !== undefined)
      analysis[key] = requireName("strategy", name, model.strategies.keys(), []);
  }
  live.setModel({ ...model, analysis });
}
