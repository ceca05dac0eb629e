// Seeded random Markov models. A plan is plain numbers, so that a test can work out its results
// without the engine; `modelFrom` writes it as a model.
import type { Counting, DiscountAt } from "../../src/model/types";

export function randomStream(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1) >>> 0;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return ((state ^ (state >>> 15)) >>> 0) / 2 ** 32;
  };
  const below = (count: number) => Math.floor(next() * count);
  return {
    next,
    below,
    chance: (p: number) => next() < p,
    pick: <T>(items: readonly T[]) => items[below(items.length)],
  };
}

/** An input cell from 0 to 1, times factors that fall with the cycle, the step and treatment. */
export interface Term {
  readonly cell: string;
  readonly mean: number;
  readonly byCycle: boolean;
  readonly byStep: boolean;
  readonly treated: boolean;
}

export type Terms = readonly (Term | undefined)[];

export interface OutcomePlan {
  readonly counting: Counting;
  readonly discountAt: DiscountAt;
  readonly rate: number;
  /** Whether the rate is divided by the cycle's number. */
  readonly rateFalls: boolean;
  readonly atStart: readonly number[];
  readonly perYear: Terms;
  readonly perCycle: Terms;
  readonly onEntry: Terms;
  readonly onExit: Terms;
  readonly onTransition: readonly Terms[];
}

export interface Plan {
  readonly states: readonly string[];
  readonly cycles: number;
  readonly cycleLength: number;
  readonly start: readonly number[];
  /** Each is divided by the number of states, so that a row never exceeds 1. */
  readonly moves: readonly Terms[];
  /** The treatment's factor under each strategy. */
  readonly ratios: readonly number[];
  readonly cost: OutcomePlan;
  readonly effect: OutcomePlan;
  readonly terms: readonly Term[];
}

export function randomPlan(seed: number, size: { states?: number; cycles?: number } = {}): Plan {
  const { next, below, chance, pick } = randomStream(seed);
  const count = size.states ?? 2 + below(4);
  const states = Array.from({ length: count }, (_, index) =>
    index === count - 1 ? "dead" : `s${index}_`,
  );
  const terms: Term[] = [];
  function term(p: number) {
    if (!chance(p)) return undefined;
    const mean = (5 + below(90)) / 100;
    terms.push({
      cell: `x_${terms.length}`,
      mean,
      byCycle: chance(0.3),
      byStep: chance(0.3),
      treated: chance(0.4),
    });
    return terms.at(-1);
  }
  const matrix = (p: number) =>
    states.map((_, from) =>
      states.map((_, to) => (from === to || from === count - 1 ? undefined : term(p))),
    );
  const outcome = (): OutcomePlan => ({
    counting: pick(["half_cycle", "start", "end"] as const),
    discountAt: pick(["start", "mid", "end"] as const),
    rate: pick([0, 0.035, 0.2]),
    rateFalls: chance(0.3),
    atStart: states.map(() => below(3)),
    perYear: states.map(() => term(0.7)),
    perCycle: states.map(() => term(0.3)),
    onEntry: states.map(() => term(0.3)),
    onExit: states.map(() => term(0.3)),
    onTransition: matrix(0.2),
  });
  return {
    states,
    cycles: size.cycles ?? 1 + below(7),
    cycleLength: pick([1, 0.5, 1 / 12, 2]),
    start: states.map((_, index) => (index === 0 || chance(0.3) ? 1 + below(100) : 0)),
    moves: matrix(0.7),
    ratios: [1, 0.5 + next() / 2, next()].slice(0, 2 + below(2)),
    cost: outcome(),
    effect: outcome(),
    terms,
  };
}

/** `step` is what stands for the cycle since entering the state. */
export function formulaOf({ cell, byCycle, byStep, treated }: Term, step = "state_cycle") {
  return [cell, treated && "ratio", byCycle && "1 / (1 + time)", byStep && `(1 + 1 / ${step}) / 2`]
    .filter(Boolean)
    .join(" * ");
}

export function timingOf({ counting, discountAt, rate, rateFalls }: OutcomePlan) {
  return {
    of: "chain",
    counting,
    discount_at: discountAt,
    discount: rateFalls ? `${rate} / cycle` : rate,
  };
}

/** As an object for `modelOf`. Its cells are `chain`, `cost`, `effect`, `ratio` and the inputs. */
export function modelFrom(plan: Plan, { se = 0.02 } = {}) {
  const { states, ratios } = plan;
  const byState = <T>(values: readonly T[]) =>
    Object.fromEntries(
      states.flatMap((state, index) =>
        values[index] === undefined ? [] : [[state, values[index]]],
      ),
    );
  const formulas = (terms: Terms, suffix = "") =>
    byState(terms.map((term) => term && formulaOf(term) + suffix));
  const outcome = (values: OutcomePlan) => ({
    outcome: {
      ...timingOf(values),
      at_start: byState(values.atStart),
      per_year: formulas(values.perYear),
      per_cycle: formulas(values.perCycle),
      on_entry: formulas(values.onEntry),
      on_exit: formulas(values.onExit),
      on_transition: byState(values.onTransition.map((row) => formulas(row))),
    },
  });
  const rows = plan.moves.map((row, from) => ({
    ...formulas(row, ` / ${states.length}`),
    [states[from]]: "rest",
  }));
  return {
    strategies: ratios.map((_, index) => `arm_${index}`),
    timeline: { horizon: plan.cycles * plan.cycleLength, cycle_length: plan.cycleLength },
    decision: { cost: "cost", effect: "effect", wtp: 2 },
    cells: {
      ...Object.fromEntries(
        plan.terms.map(({ cell, mean }) => [cell, `BETA(mean=${mean}, se=${se})`]),
      ),
      ratio: {
        by_strategy: Object.fromEntries(ratios.map((ratio, index) => [`arm_${index}`, ratio])),
      },
      chain: { markov: { start: byState(plan.start), transitions: byState(rows) } },
      cost: outcome(plan.cost),
      effect: outcome(plan.effect),
    } as Record<string, unknown>,
  };
}
