import { finiteOrNull, mean, summarise, type Summary } from "../../stats/summary";
import { decisionCurves } from "./decision-curves";
import { difference, incrementOf, netBenefitOver, quadrantOf } from "../decision/increment";
import type { Sample, Totals } from "./sample";

export interface StrategySummary {
  readonly name: string;
  readonly cost: Summary;
  readonly effect: Summary;
  readonly probability_best: number | null;
}

/** A strategy against the comparator. */
export interface IncrementalSummary {
  readonly name: string;
  readonly cost: Summary;
  readonly effect: Summary;
  readonly nmb: Summary;
  /** Of each draw's ratio, which is unstable: lead with `icer_of_means`. */
  readonly icer: Summary;
  readonly icer_of_means: number | null;
  readonly probability_cost_effective: number | null;
  readonly probability_dominant: number | null;
}

export interface PsaSummary {
  /** In the units of the totals: for as many people as they are for. */
  readonly evpi: number | null;
  readonly strategies: readonly StrategySummary[];
  readonly incremental: readonly IncrementalSummary[];
  /** By cell, then by strategy. */
  readonly tracked: ReadonlyMap<string, ReadonlyMap<string, Summary>>;
}

/** `comparator` is a strategy's place in the file. */
export function summarisePsa(sample: Sample, wtp: number, comparator = 0): PsaSummary {
  const scratch = new Float64Array(sample.draw.length);
  const { probability, expectedLoss } = decisionCurves(sample, [wtp]);
  const strategies = sample.strategies.map((name, s) => ({
    name,
    cost: summarise(sample.cost[s], scratch),
    effect: summarise(sample.effect[s], scratch),
    probability_best: finiteOrNull(probability[s][0]),
  }));
  const incremental = sample.strategies.flatMap((_, s) =>
    s === comparator ? [] : [summariseIncrement(sample, s, comparator, wtp, scratch)],
  );
  const tracked = new Map(
    [...sample.tracked].map(([cell, columns]) => [
      cell,
      new Map(sample.strategies.map((name, s) => [name, summarise(columns[s], scratch)])),
    ]),
  );
  return { evpi: finiteOrNull(Math.min(...expectedLoss.flat())), strategies, incremental, tracked };
}

/** Mean cost and effect by strategy. The sample must have a draw. */
export function meanTotals(sample: Sample): Totals[] {
  return sample.strategies.map((name, s) => ({
    name,
    cost: mean(sample.cost[s]),
    effect: mean(sample.effect[s]),
  }));
}

/** Each draw's net benefit of one strategy over another, both given by place in the file. */
export function incrementalNetBenefits(
  { cost, effect, draw }: Sample,
  strategy: number,
  comparator: number,
  wtp: number,
  into: Float64Array = new Float64Array(draw.length),
): Float64Array {
  const [c, e, c0, e0] = [cost[strategy], effect[strategy], cost[comparator], effect[comparator]];
  for (let i = 0; i < into.length; i++) into[i] = netBenefitOver(c[i], e[i], c0[i], e0[i], wtp);
  return into;
}

/** Each draw's ICER; not finite where the effects are equal. */
export function incrementalRatios(
  { cost, effect, draw }: Sample,
  strategy: number,
  comparator: number,
  into: Float64Array = new Float64Array(draw.length),
): Float64Array {
  const [c, e, c0, e0] = [cost[strategy], effect[strategy], cost[comparator], effect[comparator]];
  for (let i = 0; i < into.length; i++) into[i] = difference(c[i], c0[i]) / difference(e[i], e0[i]);
  return into;
}

/** One column less another, free of rounding noise. */
export function differences(
  column: Float64Array,
  base: Float64Array,
  into: Float64Array = new Float64Array(column.length),
): Float64Array {
  for (let i = 0; i < into.length; i++) into[i] = difference(column[i], base[i]);
  return into;
}

function countPositive(values: Float64Array): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) count += +(values[i] > 0);
  return count;
}

function countDominant(
  c: Float64Array,
  e: Float64Array,
  c0: Float64Array,
  e0: Float64Array,
): number {
  let count = 0;
  for (let i = 0; i < c.length; i++)
    if (quadrantOf(difference(c[i], c0[i]), difference(e[i], e0[i])) === "dominant") count++;
  return count;
}

function summariseIncrement(
  sample: Sample,
  strategy: number,
  comparator: number,
  wtp: number,
  scratch: Float64Array,
): IncrementalSummary {
  const [c, c0] = [sample.cost[strategy], sample.cost[comparator]];
  const [e, e0] = [sample.effect[strategy], sample.effect[comparator]];
  const draws = scratch.length;
  const benefits = incrementalNetBenefits(sample, strategy, comparator, wtp, scratch);
  const [costEffective, dominant] = [countPositive(benefits), countDominant(c, e, c0, e0)];
  const nmb = summarise(benefits, scratch);
  const name = sample.strategies[strategy];
  const means = { name, cost: mean(c), effect: mean(e) };
  return {
    name,
    cost: summarise(differences(c, c0, scratch), scratch),
    effect: summarise(differences(e, e0, scratch), scratch),
    nmb,
    icer: summarise(incrementalRatios(sample, strategy, comparator, scratch), scratch),
    icer_of_means: incrementOf(means, { name, cost: mean(c0), effect: mean(e0) }, wtp).icer,
    probability_cost_effective: finiteOrNull(costEffective / draws),
    probability_dominant: finiteOrNull(dominant / draws),
  };
}
