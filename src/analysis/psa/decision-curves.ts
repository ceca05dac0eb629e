import { difference, netBenefitNoise, netBenefitOver } from "../decision/increment";
import type { Sample } from "./sample";

/** By strategy, then threshold. NaN if there are no draws. */
export interface DecisionCurves {
  /** The share of draws won. Ties share. */
  readonly probability: readonly number[][];
  /** The mean shortfall from each draw's winner. */
  readonly expectedLoss: readonly number[][];
}

/** Several views of one sample ask for the same curves: at the threshold, and over the whole range. */
const recent = new WeakMap<Sample, Map<string, DecisionCurves>>();
const MOST_RECENT = 8;

/** Thresholds must ascend. */
export function decisionCurves(sample: Sample, thresholds: readonly number[]): DecisionCurves {
  const known = recent.get(sample) ?? new Map<string, DecisionCurves>();
  const key = thresholds.join();
  const curves = known.get(key) ?? curvesOf(sample, thresholds);
  if (known.size >= MOST_RECENT) known.clear();
  recent.set(sample, known.set(key, curves));
  // A caller of the library may change what it is given.
  return structuredClone(curves);
}

/** By strategy, then threshold and one more: by how much each sum steps up there. */
type Steps = Record<"wins" | "defeats" | "lostEffect" | "savedCost", Float64Array>;

/** One draw's costs and effects, and which strategies tie for the best at the threshold in hand. */
interface Draw {
  readonly c: Float64Array;
  readonly e: Float64Array;
  readonly tied: Uint8Array;
}

/**
 * A draw's winner changes at only a few thresholds, so each run of them with one winner is recorded
 * as a step up at its start and a step down at its end. Gives the end of the run that starts at `from`.
 */
function recordRun(steps: Steps, { c, e, tied }: Draw, grid: Float64Array, from: number): number {
  const count = c.length;
  const size = grid.length;
  const wtp = grid[from];
  let best = 0;
  for (let s = 1; s < count; s++) if (wtp * (e[s] - e[best]) > c[s] - c[best]) best = s;
  let winners = 1;
  tied[best] = 1;
  let holdsUntil = Infinity;
  for (let s = 0; s < count; s++) {
    if (s === best) continue;
    tied[s] = +(netBenefitOver(c[best], e[best], c[s], e[s], wtp) <= 0);
    winners += tied[s];
    if (from === size - 1) continue;
    const extra = difference(e[s], e[best]);
    if (extra === 0) continue;
    if (tied[s]) holdsUntil = -Infinity;
    else if (extra > 0) {
      const top = grid[size - 1];
      const margin =
        2 * (netBenefitNoise(c[s], e[s], top) + netBenefitNoise(c[best], e[best], top));
      holdsUntil = Math.min(holdsUntil, (c[s] - c[best] - margin) / extra);
    }
  }
  const to = firstAtLeast(grid, holdsUntil, from + 1);
  for (let s = 0; s < count; s++) {
    const start = s * (size + 1) + from;
    const end = s * (size + 1) + to;
    if (tied[s]) step(steps.wins, start, end, 1 / winners);
    else {
      step(steps.defeats, start, end, 1);
      step(steps.lostEffect, start, end, difference(e[best], e[s]));
      step(steps.savedCost, start, end, difference(c[best], c[s]));
    }
  }
  return to;
}

/** Nothing follows its loop, since V8 would optimise the loop without it and then start again. */
function recordDraws(steps: Steps, { cost, effect }: Sample, grid: Float64Array): void {
  const count = cost.length;
  const [c, e] = [new Float64Array(count), new Float64Array(count)];
  const draw = { c, e, tied: new Uint8Array(count) };
  for (let i = 0, draws = cost[0]?.length ?? 0; i < draws; i++) {
    for (let s = 0; s < count; s++) {
      c[s] = cost[s][i];
      e[s] = effect[s][i];
    }
    for (let from = 0; from < grid.length;) from = recordRun(steps, draw, grid, from);
  }
}

function curvesOf(sample: Sample, thresholds: readonly number[]): DecisionCurves {
  const { cost } = sample;
  const [draws, size] = [sample.draw.length, thresholds.length];
  const [wins, defeats, lostEffect, savedCost] = Array.from(
    { length: 4 },
    () => new Float64Array(cost.length * (size + 1)),
  );
  recordDraws({ wins, defeats, lostEffect, savedCost }, sample, Float64Array.from(thresholds));
  for (const steps of [wins, defeats, lostEffect, savedCost]) {
    for (let at = 1; at < steps.length; at++) if (at % (size + 1) > 0) steps[at] += steps[at - 1];
  }
  const curves = (value: (at: number, wtp: number) => number): number[][] =>
    cost.map((_, s) => thresholds.map((wtp, t) => value(s * (size + 1) + t, wtp) / draws));
  // Defeats are whole numbers, so they say exactly where the other sums hold only rounding.
  return {
    probability: curves((at) => (defeats[at] === draws ? 0 : Math.min(wins[at], draws))),
    expectedLoss: curves((at, wtp) =>
      defeats[at] === 0 ? 0 : Math.max(wtp * lostEffect[at] - savedCost[at], 0),
    ),
  };
}

function step(steps: Float64Array, start: number, end: number, height: number): void {
  steps[start] += height;
  steps[end] -= height;
}

/** No branch asks which half holds it, since the processor would guess wrong half the time. */
function firstAtLeast(ascending: Float64Array, value: number, from: number): number {
  let left = ascending.length - from;
  if (left === 0 || ascending[ascending.length - 1] < value) return ascending.length;
  for (let half = left >> 1; half > 0; half = (left -= half) >> 1)
    from += half * +(ascending[from + half - 1] < value);
  return from;
}
