import type { Contrast, Responses } from "./regression";
import { addScaled, dot } from "./spline-basis";

/** A term must explain this share of a contrast's variance, however small the noise. */
const LEAST_GAIN = 2e-6;

/** Least squares that grows a column at a time, keeping the Cholesky factor of its Gram matrix. */
export class StepwiseFit {
  private readonly columns: Float64Array[] = [];
  private readonly factor: number[][] = [];
  /** By term, then response: the coefficients on the orthonormalised columns. */
  private readonly scores: number[][] = [];
  private readonly unexplained: number[];
  private readonly rows: number;

  constructor(private readonly responses: Responses) {
    this.rows = responses.centred[0].length;
    this.unexplained = responses.contrasts.map(({ squares }) => squares);
    this.offer(new Float64Array(this.rows).fill(1), -Infinity);
  }

  /** Keeps the column if its F statistic, for some contrast, passes the threshold. */
  offer(column: Float64Array, threshold: number): boolean {
    const row: number[] = [];
    this.columns.forEach((earlier, j) => {
      let value = dot(earlier, column);
      for (let m = 0; m < j; m++) value -= this.factor[j][m] * row[m];
      row.push(value / this.factor[j][j]);
    });
    const squares = dot(column, column);
    const remainder = row.reduce((left, value) => left - value * value, squares);
    if (!(remainder > 1e-8 * squares)) return false;
    const length = Math.sqrt(remainder);
    const score = this.responses.centred.map(
      (y, s) =>
        row.reduce((left, value, j) => left - value * this.scores[j][s], dot(y, column)) / length,
    );
    if (this.statistic(score) < threshold) return false;

    this.columns.push(column);
    this.factor.push([...row, length]);
    this.scores.push(score);
    this.responses.contrasts.forEach((contrast, c) => {
      this.unexplained[c] -= gainOf(score, contrast);
    });
    return true;
  }

  /** The greatest F statistic among the contrasts, for a unit column with these coefficients. */
  statistic(score: readonly number[]): number {
    const freedom = this.rows - this.columns.length - 1;
    return this.responses.contrasts.reduce((most, contrast, c) => {
      const gain = gainOf(score, contrast);
      if (gain < LEAST_GAIN * contrast.squares) return most;
      return Math.max(most, (gain * freedom) / Math.max(this.unexplained[c] - gain, 0));
    }, 0);
  }

  /** By response: the intercept of the centred response, then a coefficient per column kept. */
  coefficients(): number[][] {
    return this.responses.centred.map((_, s) => {
      const solution = this.scores.map((score) => score[s]);
      for (let j = solution.length - 1; j >= 0; j--) {
        solution[j] /= this.factor[j][j];
        for (let m = 0; m < j; m++) solution[m] -= this.factor[j][m] * solution[j];
      }
      return solution;
    });
  }

  residuals(): Float64Array[] {
    return this.coefficients().map((solution, s) => {
      const residual = this.responses.centred[s].slice();
      solution.forEach((value, j) => addScaled(residual, this.columns[j], -value));
      return residual;
    });
  }
}

function gainOf(score: readonly number[], { a, b }: Contrast): number {
  return (score[a] - score[b]) ** 2;
}
