import type { CompiledModel } from "../engine/compiled-model";
import { type BaseCase, baseCaseOf } from "./base-case";
import { type Increment, incrementOf } from "./increment";
import { netHealthBenefit, type Pairwise, pairwise } from "./pairwise";
import { pairOf } from "./result-settings";

/** The base case, with each strategy set against the chosen comparator. */
export interface Comparisons extends BaseCase {
  /** Net health benefit, in file order. */
  readonly nhb: readonly (number | null)[];
  readonly pairwise: readonly Pairwise[];
  /** The strategy that the verdict is about, and its step from the one that it must beat. */
  readonly subject: string;
  readonly step: (Increment & { readonly versus: string }) | null;
}

export function comparisonsOf(compiledModel: CompiledModel): Comparisons {
  const base = baseCaseOf(compiledModel);
  const { strategies, wtp, verdict } = base;
  const isPair = strategies.length === 2;
  const subject = isPair ? strategies[1] : strategies.find(({ name }) => name === verdict.best)!;
  const versus = isPair ? strategies[0] : strategies.find(({ name }) => name === subject.versus);
  return {
    ...base,
    nhb: strategies.map((totals) => netHealthBenefit(totals, wtp)),
    pairwise: pairwise(strategies, wtp, pairOf(compiledModel.model).comparator),
    subject: subject.name,
    step: versus ? { ...incrementOf(subject, versus, wtp), versus: versus.name } : null,
  };
}
