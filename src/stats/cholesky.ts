/** A published matrix is rounded, so a variance this small beside its diagonal entry counts as 0. */
const NEGLIGIBLE = 1e-10;

/**
 * The lower triangle L with L × Lᵀ = covariance, or undefined if no variables can have it.
 * Unlike a library's, it accepts a variance of 0 and perfect correlation.
 */
export function cholesky(covariance: readonly (readonly number[])[]): number[][] | undefined {
  const factor: number[][] = [];
  for (const [row, entries] of covariance.entries()) {
    const line: number[] = [];
    factor.push(line);
    for (let column = 0; column <= row; column++) {
      let left = entries[column];
      for (let earlier = 0; earlier < column; earlier++)
        left -= line[earlier] * factor[column][earlier];
      const size = Math.sqrt(Math.abs(entries[row] * covariance[column][column]));
      if (column === row) {
        if (!(left >= -NEGLIGIBLE * size)) return undefined;
        line.push(left > NEGLIGIBLE * size ? Math.sqrt(left) : 0);
      } else if (factor[column][column] > 0) line.push(left / factor[column][column]);
      else if (Math.abs(left) <= Math.sqrt(NEGLIGIBLE) * size) line.push(0);
      else return undefined;
    }
  }
  return factor;
}
