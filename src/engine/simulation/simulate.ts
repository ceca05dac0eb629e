// What generated code calls to run a simulation.
import { LIMITS } from "../../diagnostics/limits";
import { RESULT, SETTING } from "../../ir/simulation";
import { keyPatient, patientUniform } from "../../stats/patient-random";
import { words } from "../../stats/threefry";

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
 * `simulate` node's arguments. Gives 0, or the number of the first patient to fail.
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
export const CHUNK = 256;

let rows = new Float64Array(0);

function simulate(
  loop: PatientLoop,
  memory: Float64Array,
  addresses: readonly number[],
  result: number,
  width: number,
): void {
  const patients = memory[addresses[0] + SETTING.patients];
  const means = result + RESULT.means;
  memory.fill(NaN, result, means + 2 * width);
  if (!(patients <= LIMITS.patients && memory[addresses[0] + SETTING.horizon] > 0)) return;
  if (rows.length < (CHUNK + 3) * width) rows = new Float64Array((CHUNK + 3) * width);
  // Sums are taken from the first patient's totals, so that the variance keeps its digits.
  const [origins, sums, squares] = [CHUNK * width, (CHUNK + 1) * width, (CHUNK + 2) * width];
  rows.fill(0, origins);

  for (let first = 1; first <= patients; first += CHUNK) {
    const last = Math.min(patients, first + CHUNK - 1) | 0;
    memory[result + RESULT.failed] = loop(memory, addresses, first, last, rows);
    if (memory[result + RESULT.failed] > 0) return;
    if (first === 1) rows.copyWithin(origins, 0, width);
    for (let outcome = 0; outcome < width; outcome++) {
      const origin = rows[origins + outcome];
      let sum = rows[sums + outcome];
      let square = rows[squares + outcome];
      for (let at = outcome; at < (last - first + 1) * width; at += width) {
        const gap = rows[at] - origin;
        sum += gap;
        square += gap * gap;
      }
      rows[sums + outcome] = sum;
      rows[squares + outcome] = square;
    }
  }

  memory[result + RESULT.soundness] = 0;
  for (let outcome = 0; outcome < width; outcome++) {
    const shift = rows[sums + outcome] / patients;
    const variance = Math.max(0, rows[squares + outcome] / patients - shift * shift);
    memory[means + 2 * outcome] = rows[origins + outcome] + shift;
    memory[means + 2 * outcome + 1] = Math.sqrt(variance / (patients - 1));
  }
}

export const SIMULATION_RUNTIME = { simulate, keyPatient, patientUniform, words };
