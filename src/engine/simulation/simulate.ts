// What generated code calls to run a simulation.
import { LIMITS } from "../../diagnostics/limits";
import { RESULT, SETTING } from "../../ir/simulation";
import { inPlace } from "../../stats/in-place";
import { normalQuantileInPlace } from "../../stats/normal";
import { poissonQuantileInPlace } from "../../stats/patient-random";
import { AHEAD_RUNTIME } from "./draw-ahead";
import { Tally } from "./tally";

/** `index` is a step's for `test` and `value`, and an outcome's for `rate`. */
export type Failure = "test" | "value" | "rate" | "endless" | "runaway";

export interface Watcher {
  begin(patient: number): void;
  /** After the time up to it has been counted. The event is -1 at the horizon. */
  event(event: number, time: number, totals: readonly number[]): void;
  step(index: number, value: number): void;
  end(totals: readonly number[]): void;
  fail(why: Failure, index: number, value: number): void;
}

/**
 * Writes a row of totals for each patient from `first` to `last`. `addresses` are those of the
 * `simulate` node's arguments. Gives 0, or the number of the first patient to fail, which is negative
 * if they had too many events.
 */
export type PatientLoop = (
  memory: Float64Array,
  addresses: readonly number[],
  first: number,
  last: number,
  rows: Float64Array,
  watcher?: Watcher,
) => number;

/** Patients in one call of the loop, which bounds the memory. No result depends on it. */
const CHUNK = 256;

let rows = new Float64Array(0);

function simulate(
  loop: PatientLoop,
  memory: Float64Array,
  addresses: readonly number[],
  result: number,
  width: number,
): void {
  const patients = memory[addresses[0] + SETTING.patients];
  memory.fill(NaN, result, result + RESULT.means + 2 * width);
  if (!(patients <= LIMITS.patients && memory[addresses[0] + SETTING.horizon] > 0)) return;
  if (rows.length < CHUNK * width) rows = new Float64Array(CHUNK * width);
  const tally = new Tally(width);
  for (let first = 1; first <= patients; first += CHUNK) {
    const last = Math.min(patients, first + CHUNK - 1) | 0;
    memory[result + RESULT.failed] = loop(memory, addresses, first, last, rows);
    if (memory[result + RESULT.failed] !== 0) return;
    tally.add(rows, last - first + 1);
  }
  tally.write(memory, result);
}

export const SIMULATION_RUNTIME = {
  simulate,
  ...AHEAD_RUNTIME,
  inPlace,
  normalQuantileInPlace,
  poissonQuantileInPlace,
};
