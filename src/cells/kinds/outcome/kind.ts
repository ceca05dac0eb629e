import { type Path, QalyxError } from "../../../diagnostics/diagnostic";
import { lowerExpression } from "../../../formula/lower";
import { numberValue } from "../../../formula/values";
import { TRACES } from "../../../ir/hints";
import { linearAt, linearTotal, type Payoff } from "../../../ir/linear";
import type { Builder } from "../../../ir/builder";
import { BY_CYCLE, BY_STEP, type Node } from "../../../ir/node";
import { type Cohort, cohortOf, counted, type Flow, groupsOf, stateFinder } from "../../cohort";
import { lowerDiscountFactor } from "../../discounting";
import type { Kind } from "../../kind";
import type { Lowering } from "../../lowering";
import type { Entries, Formula } from "../../shapes";
import type { Counting } from "../../timing";
import { breakdownOf, type LoweredOutcome, type StateTerms } from "./breakdown";
import { Blocked } from "../../scope";
import { type Outcome, OUTCOME } from "./content";
import { simpsonPoints, type TimePoints } from "./simpson";

function lowerCohort(lowering: Lowering, of: Formula): Cohort | undefined {
  const value = lowering.value(["of"], of, (expression) => {
    const read = lowerExpression(lowering.scope, expression);
    if (cohortOf(read)) return read;
    throw new QalyxError({
      code: "not-a-cohort",
      message: `"${of}" is not a Markov or partition cell.`,
      remedy: "Name the cell whose states this outcome values.",
    });
  });
  return cohortOf(value);
}

/** One for being in a state has that state's place. Any other is for a move. */
interface StatePayoff extends Payoff {
  readonly heldIn?: number;
}

function lowerTerms(
  lowering: Lowering,
  outcome: Outcome,
  cohort: Cohort,
  counting: Counting,
): { terms: StateTerms[]; payoffs: StatePayoff[]; onJoining: Payoff[] } {
  const { builder, scope } = lowering;
  const groups = groupsOf(cohort);
  const find = stateFinder(
    lowering,
    groups.map(({ name }) => name),
  );
  const zeros = (): Node[] => groups.map(() => builder.node(0));

  function each(
    path: Path,
    entries: Entries<Formula> | undefined,
    use: (state: number, value: Node, path: Path) => void,
    mayVary?: number,
  ): void {
    for (const [name, formula] of entries ?? []) {
      const place = [...path, name];
      const [state, value] = [find(name, place), lowering.number(place, formula, mayVary)];
      if (state !== undefined) lowering.attempt(place, () => use(state, value, place));
    }
  }

  const [values, flows, atStart] = [zeros(), zeros(), zeros()];
  const places: Path[] = [];
  for (const key of ["per_year", "per_cycle"] as const) {
    each([key], outcome[key], (state, value, path) => {
      values[state] = builder.add(
        values[state],
        key === "per_year" ? builder.multiply(value, scope.cycleLength()) : value,
      );
      if (value.varies & BY_STEP) places[state] = path;
    });
  }

  const payoffs: StatePayoff[] = [];
  /** The amount in each cycle. */
  function pay(value: Node, weigh: Payoff["weigh"], heldIn?: number): Node {
    if (value.value === 0) return value;
    const amount = weigh(value);
    payoffs.push({ value, weigh, heldIn });
    // A partition's amounts follow at once from its curves, which it marks itself.
    if (cohort.kind !== "partition") TRACES.add(weigh(builder.node(1)));
    return amount;
  }
  const charge = (state: number, flow: Flow, value: Node): void => {
    const amount = pay(value, (part) => cohort.weighFlow(builder, flow, part));
    flows[state] = builder.add(flows[state], amount);
  };
  each(["on_entry"], outcome.on_entry, (to, value) => charge(to, { to }, value));
  each(["on_exit"], outcome.on_exit, (from, value) => charge(from, { from }, value));
  for (const [name, targets] of outcome.on_transition ?? []) {
    const from = find(name, ["on_transition", name]);
    each(["on_transition", name], targets, (to, value) => {
      if (from === to && value.value !== 0) {
        throw new QalyxError({
          code: "unknown-flow",
          message: `Staying in ${name} is not a transition.`,
          remedy: "Use per_cycle for a value of being in the state.",
        });
      }
      if (from !== undefined) charge(from, { from, to }, value);
    });
  }

  const [joins, onJoining] = [zeros(), [] as Payoff[]];
  function begin(state: number, value: Node): void {
    const first = value.varies ? builder.at(value, 0) : value;
    atStart[state] = builder.weigh(groups[state].initial, first);
    const inflow = cohort.inflow?.[state];
    if (!inflow || inflow.value === 0 || value.value === 0) return;
    joins[state] = builder.weigh(inflow, value);
    onJoining.push({ value, weigh: (part) => builder.weigh(inflow, part) });
  }
  const mayVary = cohort.inflow ? BY_CYCLE : 0;
  if (typeof outcome.at_start !== "string") each(["at_start"], outcome.at_start, begin, mayVary);
  else {
    const value = lowering.number(["at_start"], outcome.at_start, mayVary);
    cohort.states.forEach((_, state) => begin(state, value));
  }

  const terms = groups.map(({ name, start, end }, state) => {
    const value = values[state];
    // A stop is a jump, which Simpson's rule must end at and not cross.
    const stop =
      counting === "simpson" ? cohort.overlays?.[state - cohort.states.length]?.stop : undefined;
    const occupancy = counted(
      builder,
      counting,
      () => stop?.atPoints ?? start,
      () => end,
    );
    const weigh = (part: Node): Node =>
      part.varies & BY_STEP
        ? cohort.weighSteps(builder, state, counting, part)
        : builder.weigh(occupancy, part);
    const held =
      value.varies & BY_STEP
        ? (lowering.attempt(places[state], () => pay(value, weigh, state)) ?? lowering.broken())
        : pay(value, weigh, state);
    return {
      state: name,
      occupancy,
      value,
      held,
      flows: flows[state],
      atStart: atStart[state],
      joins: joins[state],
      points: stop && simpsonPoints(builder, scope.cycles(), stop.cycles),
    };
  });
  return { terms, payoffs, onJoining };
}

/** Terms at the start of each cycle, as terms for each time point. Nobody moves at the last. */
function atPoints(builder: Builder, terms: StateTerms[], whole: TimePoints): StateTerms[] {
  const isCycle = builder.less(builder.cycle(whole.weight.cycles), whole.last);
  return terms.map(({ occupancy, held, flows, points = whole, ...others }) => ({
    ...others,
    points,
    occupancy: builder.multiply(points.weight, occupancy),
    atPoint: held,
    held: held.value === 0 ? held : builder.multiply(points.weight, held),
    flows: flows.value === 0 ? flows : builder.if(isCycle, flows, 0),
  }));
}

function heldAtPoints(builder: Builder, payoffs: StatePayoff[], terms: StateTerms[]): Payoff[] {
  return payoffs.flatMap(({ value, weigh, heldIn }) => {
    const weight = terms[heldIn ?? -1]?.points?.weight;
    return weight ? { value, weigh: (part: Node) => builder.multiply(weight, weigh(part)) } : [];
  });
}

export const outcomeKind: Kind<Outcome, LoweredOutcome> = {
  ...OUTCOME,
  timed: true,
  lower(outcome, lowering) {
    const { builder, scope } = lowering;
    const cohort = lowerCohort(lowering, outcome.of);
    if (!cohort) throw new Blocked(outcome.of);
    const clock = scope.clock();
    const [counting, discountAt] = [
      outcome.counting ?? clock.counting,
      outcome.discount_at ?? clock.discountAt,
    ];
    const points = counting === "simpson" ? simpsonPoints(builder, clock.cycles) : undefined;
    const { terms: ofCycles, payoffs, onJoining } = lowerTerms(lowering, outcome, cohort, counting);
    const terms = points ? atPoints(builder, ofCycles, points) : ofCycles;
    const flowFactor = lowerDiscountFactor(lowering, outcome.discount, discountAt);
    const factor =
      points && discountAt !== "start"
        ? lowerDiscountFactor(lowering, outcome.discount, "start")
        : flowFactor;

    const joinFactor =
      onJoining.length === 0
        ? undefined
        : discountAt === "start"
          ? flowFactor
          : lowerDiscountFactor(lowering, outcome.discount, "start");

    const inStates =
      factor === flowFactor
        ? builder.multiply(factor, builder.sum(terms.flatMap(({ held, flows }) => [held, flows])))
        : builder.add(
            builder.multiply(factor, builder.sum(terms.map(({ held }) => held))),
            builder.multiply(flowFactor, builder.sum(terms.map(({ flows }) => flows))),
          );
    const joined =
      joinFactor && builder.multiply(joinFactor, builder.sum(terms.map(({ joins }) => joins)));
    const byCycle = builder.add(inStates, joined ?? 0);
    const atStart = builder.sum(terms.map((term) => term.atStart));
    const held = { factor, payoffs: points ? heldAtPoints(builder, payoffs, terms) : payoffs };
    const moves = points ? payoffs.filter(({ heldIn }) => heldIn === undefined) : [];
    const moved = { factor: flowFactor, payoffs: moves };
    const inCycles = linearTotal(builder, clock.cycles, inStates, held, moved);
    const atHorizon = points ? linearAt(builder, points.last, byCycle, held) : 0;
    const ofJoiners = joined
      ? linearTotal(builder, clock.cycles, joined, { factor: joinFactor, payoffs: onJoining })
      : 0;
    const total = builder.guard(
      builder.sum([atStart, ofJoiners, inCycles, atHorizon]),
      cohort.validity,
    );
    const cycle = builder.cycle(clock.cycles);
    // The last cycle takes the horizon's term too, so that the cycles add up to the total.
    const closing = points
      ? builder.if(builder.equal(builder.add(cycle, 1), points.last), atHorizon, 0)
      : 0;
    // Reading the cycle makes it a series even where every term is 0.
    const series = builder.guard(
      builder.guard(builder.add(byCycle, closing), cycle),
      cohort.validity,
    );
    const parts = new Map([["by_cycle", numberValue(series)]]);
    const value = { type: "parts", noun: "an outcome", parts, whole: numberValue(total) } as const;
    return {
      value,
      checks: [total],
      of: outcome.of,
      cohort,
      counting,
      discountAt,
      terms,
      rows: clock.cycles + (points ? 1 : 0),
      weight: points?.weight,
      factor,
      flowFactor,
      joinFactor,
      byCycle,
      atStart,
      total,
    };
  },
  preview: (results, show) => ({
    type: "number",
    values: results.map(({ total }) => show.number(total)),
  }),
  detail(results, show) {
    const [{ of, counting, discountAt }] = results;
    return {
      outcome: {
        of,
        counting,
        discountAt,
        breakdown: results.map((result) => breakdownOf(result, show)),
      },
    };
  },
};
