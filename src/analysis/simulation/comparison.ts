import { type CompiledModel, decisionNodes } from "../../engine/compiled-model";
import { SETTINGS } from "../../engine/definitions";
import { Builder } from "../../ir/builder";
import type { Node } from "../../ir/node";
import { optionalWtp } from "../run-results";

export interface Measures<T> {
  readonly cost: T;
  readonly effect: T;
  readonly nmb: T;
  readonly icer: T;
}

export interface Decided {
  readonly strategies: readonly string[];
  readonly cost: readonly Node[];
  readonly effect: readonly Node[];
  readonly wtp: number | null;
  /** A strategy less another, by their places; with no other, its own totals. */
  compare(index: number, versus?: number): Measures<Node>;
}

/** The decision as nodes. Without a threshold, net benefits are errors. */
export function decidedOf(compiledModel: CompiledModel): Decided {
  const { model, compiled } = compiledModel;
  const strategies = [...model.strategies.keys()];
  const totals = decisionNodes(
    strategies,
    compiled.get(SETTINGS.cost),
    compiled.get(SETTINGS.effect),
  );
  const wtp = optionalWtp(compiledModel);
  const builder = new Builder();
  function compare(index: number, versus?: number): Measures<Node> {
    const [cost, effect] = [totals.cost, totals.effect].map((nodes) =>
      builder.subtract(nodes[index], versus === undefined ? 0 : nodes[versus]),
    );
    const nmb = builder.subtract(builder.multiply(wtp ?? NaN, effect), cost);
    return { cost, effect, nmb, icer: builder.divide(cost, effect) };
  }
  return { strategies, ...totals, wtp, compare };
}
