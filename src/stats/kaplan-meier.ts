import { normalQuantile } from "./normal";

/** One patient, followed until the event or until censoring. */
export interface Observation {
  readonly time: number;
  readonly event: boolean;
}

/** All that happens at one time. */
export interface Tally {
  readonly time: number;
  readonly events: number;
  readonly censored: number;
}

export interface KaplanMeierStep extends Tally {
  /** Just before this time. */
  readonly atRisk: number;
  /** From this time on, with Greenwood's standard error and a 95% interval on the log scale. */
  readonly survival: number;
  readonly se: number;
  readonly low: number;
  readonly high: number;
}

/** In order of time, so that nothing depends on the order of the rows. */
export function tally(observations: readonly Observation[]): Tally[] {
  const tallies: { time: number; events: number; censored: number }[] = [];
  for (const { time, event } of observations.toSorted((a, b) => a.time - b.time)) {
    if (tallies.at(-1)?.time !== time) tallies.push({ time, events: 0, censored: 0 });
    tallies[tallies.length - 1][event ? "events" : "censored"]++;
  }
  return tallies;
}

/** A step for each distinct time. Someone censored at the time of an event was still at risk of it. */
export function kaplanMeier(observations: readonly Observation[]): KaplanMeierStep[] {
  const z = normalQuantile(0.975);
  let [left, survival, logVariance] = [observations.length, 1, 0];
  return tally(observations).map((here) => {
    const [atRisk, { events, censored }] = [left, here];
    left -= events + censored;
    survival *= 1 - events / atRisk;
    if (events < atRisk) logVariance += events / (atRisk * (atRisk - events));
    const logSe = Math.sqrt(logVariance);
    const [low, high] = [-z, z].map((side) => Math.min(1, survival * Math.exp(side * logSe)));
    return { ...here, atRisk, survival, se: survival * logSe, low, high };
  });
}

export function atRiskAt(steps: readonly KaplanMeierStep[], time: number): number {
  return steps.find((step) => step.time >= time)?.atRisk ?? 0;
}

/** As in R's survival: where the curve rests on a half, the middle of that stretch. */
export function kaplanMeierMedian(steps: readonly KaplanMeierStep[]): number | undefined {
  const reached = steps.find(({ survival }) => survival < 0.5 + 1e-12);
  const passed = steps.find(({ survival }) => survival < 0.5 - 1e-12) ?? reached;
  return reached && passed && (reached.time + passed.time) / 2;
}
