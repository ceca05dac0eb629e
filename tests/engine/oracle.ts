// A plan's results by other routes than the engine's own.
import {
  formulaOf,
  modelFrom,
  type OutcomePlan,
  type Plan,
  type Term,
  timingOf,
} from "../support/random-models";

/** The format's formula for an outcome, in plain loops over cycles, states and steps. */
export function plainTotal(
  plan: Plan,
  outcome: OutcomePlan,
  strategy: number,
  inputOf = (term: Term) => term.mean,
) {
  const { states, cycles, cycleLength } = plan;
  const atEnd = { start: 0, half_cycle: 0.5, end: 1 }[outcome.counting];
  const wait = { start: 0, mid: 0.5, end: 1 }[outcome.discountAt];
  const empty = () => states.map(() => new Array<number>(cycles + 2).fill(0));
  let now = empty();
  let [total, factor] = [0, 1];
  plan.start.forEach((amount, state) => {
    now[state][1] = amount;
    total += amount * outcome.atStart[state];
  });

  for (let cycle = 1; cycle <= cycles; cycle++) {
    const value = (term: Term | undefined, step: number) =>
      !term
        ? 0
        : inputOf(term) *
          (term.treated ? plan.ratios[strategy] : 1) *
          (term.byCycle ? 1 / (1 + (cycle - 1) * cycleLength) : 1) *
          (term.byStep ? (1 + 1 / step) / 2 : 1);
    const held = (state: number, step: number) =>
      value(outcome.perYear[state], step) * cycleLength + value(outcome.perCycle[state], step);
    const next = empty();
    let sum = 0;
    for (let from = 0; from < states.length; from++) {
      for (let step = 1; step <= cycle; step++) {
        let staying = now[from][step];
        sum += (1 - atEnd) * staying * held(from, step);
        for (let to = 0; to < states.length; to++) {
          const flow = (now[from][step] * value(plan.moves[from][to], step)) / states.length;
          staying -= flow;
          next[to][1] += flow;
          sum +=
            flow *
            (value(outcome.onEntry[to], step) +
              value(outcome.onExit[from], step) +
              value(outcome.onTransition[from][to], step));
        }
        next[from][step + 1] = staying;
      }
    }
    next.forEach((steps, state) =>
      steps.forEach(
        (amount, step) => (sum += step && atEnd * amount * held(state, Math.min(step, cycle))),
      ),
    );
    const growth = (1 + outcome.rate / (outcome.rateFalls ? cycle : 1)) ** cycleLength;
    total += (factor / growth ** wait) * sum;
    factor /= growth;
    now = next;
  }
  return total;
}

/** The plan's model with a state for each tunnel step, and no use of `state_cycle`. */
export function writtenOut(plan: Plan) {
  const { states, cycles } = plan;
  const steps = states.flatMap((_, state) =>
    Array.from({ length: cycles }, (_, index) => ({ state, step: index + 1 })),
  );
  const nameOf = (state: number, step: number) => `${states[state]}${Math.min(step, cycles)}`;
  const each = (content: (state: number, step: number) => unknown) =>
    Object.fromEntries(steps.map(({ state, step }) => [nameOf(state, step), content(state, step)]));
  const toOthers = (from: number, content: (to: number) => string) =>
    Object.fromEntries(
      states.flatMap((_, to) => (plan.moves[from][to] ? [[nameOf(to, 1), content(to)]] : [])),
    );
  const at = (term: Term | undefined, step: number | string) =>
    term ? formulaOf(term, String(step)) : "0";
  const outcome = (values: OutcomePlan) => ({
    outcome: {
      ...timingOf(values),
      at_start: each((state) => values.atStart[state]),
      per_year: each((state, step) => at(values.perYear[state], `MIN(${step}, cycle)`)),
      per_cycle: each((state, step) => at(values.perCycle[state], `MIN(${step}, cycle)`)),
      on_transition: each((from, step) =>
        toOthers(from, (to) =>
          [values.onEntry[to], values.onExit[from], values.onTransition[from][to]]
            .map((term) => at(term, step))
            .join(" + "),
        ),
      ),
    },
  });
  const markov = {
    start: each((state, step) => (step === 1 ? plan.start[state] : 0)),
    transitions: each((from, step) => ({
      [nameOf(from, step + 1)]: "rest",
      ...toOthers(from, (to) => `${at(plan.moves[from][to], step)} / ${states.length}`),
    })),
  };
  const model = modelFrom(plan);
  return {
    ...model,
    cells: {
      ...model.cells,
      chain: { markov },
      cost: outcome(plan.cost),
      effect: outcome(plan.effect),
    },
  };
}
