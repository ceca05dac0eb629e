import { RESULT } from "../../ir/simulation";

/** Running sums of patients' totals. They do not depend on how the patients are cut into pieces. */
export class Tally {
  patients = 0;
  /** By outcome: the first patient's total, then sums taken from it, so the variance keeps its digits. */
  private readonly sums: number[];

  constructor(private readonly width: number) {
    this.sums = new Array<number>(3 * width).fill(0);
  }

  add(rows: Float64Array, count: number): void {
    const { sums, width } = this;
    for (let outcome = 0; outcome < width; outcome++) {
      if (this.patients === 0) sums[3 * outcome] = rows[outcome];
      const origin = sums[3 * outcome];
      let sum = sums[3 * outcome + 1];
      let square = sums[3 * outcome + 2];
      for (let at = outcome; at < count * width; at += width) {
        const gap = rows[at] - origin;
        sum += gap;
        square += gap * gap;
      }
      sums[3 * outcome + 1] = sum;
      sums[3 * outcome + 2] = square;
    }
    this.patients += count;
  }

  /** Writes the value of a `simulate` node, for the patients so far. */
  write(memory: Float64Array, result: number): void {
    const { sums, width, patients } = this;
    const means = result + RESULT.means;
    memory[result + RESULT.soundness] = memory[result + RESULT.failed] = 0;
    for (let outcome = 0; outcome < width; outcome++) {
      const shift = sums[3 * outcome + 1] / patients;
      const variance = Math.max(0, sums[3 * outcome + 2] / patients - shift * shift);
      memory[means + 2 * outcome] = sums[3 * outcome] + shift;
      memory[means + 2 * outcome + 1] = Math.sqrt(variance / (patients - 1));
    }
  }
}
