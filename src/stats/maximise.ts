// Newton's method with Levenberg's damping, for smooth functions of a few variables near size 1.
import { CholeskyDecomposition, Matrix } from "ml-matrix";

export interface Slopes {
  readonly gradient: number[];
  readonly hessian: number[][];
}

export interface Objective {
  value(point: readonly number[]): number;
  slopes(point: readonly number[]): Slopes;
}

export interface Maximum {
  readonly point: readonly number[];
  readonly value: number;
  /** The inverse of minus the Hessian. */
  readonly covariance: number[][];
}

const DIFFERENCE = 2e-4;
const MOST_STEPS = 150;
const LONGEST_STEP = 2;
const MOST_DAMPING = 1e14;
/** A step this short is taken on trust: its gain is lost in the rounding of a long sum. */
const TRUSTED_STEP = 1e-4;

/** By central differences. */
export function slopesOf(f: Objective["value"], point: readonly number[]): Slopes {
  const moved = (by: number, ...axes: number[]): number =>
    f(point.map((x, axis) => (axes.includes(axis) ? x + by * DIFFERENCE : x)));
  const centre = f(point);
  const [up, down] = [1, -1].map((by) => point.map((_, axis) => moved(by, axis)));
  const bends = point.map((_, axis) => up[axis] + down[axis] - 2 * centre);
  const hessian = point.map((_, axis) => point.map(() => bends[axis] / DIFFERENCE ** 2));
  for (let row = 1; row < point.length; row++) {
    for (let column = 0; column < row; column++) {
      const both = moved(1, row, column) + moved(-1, row, column) - 2 * centre;
      const mixed = (both - bends[row] - bends[column]) / (2 * DIFFERENCE ** 2);
      hessian[row][column] = hessian[column][row] = mixed;
    }
  }
  return { gradient: up.map((above, axis) => (above - down[axis]) / (2 * DIFFERENCE)), hessian };
}

/** Of minus the Hessian with `damping` on its diagonal, if that is positive definite. */
function inverseOf(hessian: number[][], damping: number): Matrix | undefined {
  const identity = Matrix.eye(hessian.length);
  const factor = new CholeskyDecomposition(Matrix.mul(identity, damping).sub(hessian));
  return factor.isPositiveDefinite() ? factor.solve(identity) : undefined;
}

const lengthOf = (step: readonly number[]): number => Math.max(...step.map(Math.abs));

/**
 * Undefined if there is no peak to be found. A function that only levels off has a vanishing
 * gradient too, so it is Newton's step that must vanish.
 */
export function maximise(objective: Objective, start: readonly number[]): Maximum | undefined {
  let point = start;
  let value = objective.value(point);
  let wasClose = false;
  for (let count = 0; count < MOST_STEPS; count++) {
    const { gradient, hessian } = objective.slopes(point);
    if (![value, ...gradient, ...hessian.flat()].every(Number.isFinite)) return undefined;
    const least = 1e-6 * (1 + lengthOf(hessian.map((row, axis) => row[axis])));
    for (let damping = 0; ; damping = Math.max(least, 4 * damping)) {
      if (damping > MOST_DAMPING) return undefined;
      const inverse = inverseOf(hessian, damping);
      if (!inverse) continue;
      const step = inverse.mmul(Matrix.columnVector(gradient)).to1DArray();
      const isClose: boolean = damping === 0 && lengthOf(step) < TRUSTED_STEP;
      if (isClose && wasClose) return { point, value, covariance: inverse.to2DArray() };
      const share = Math.min(1, LONGEST_STEP / lengthOf(step));
      const next = point.map((x, axis) => x + share * step[axis]);
      const reached = objective.value(next);
      if (!isClose && !(reached > value)) continue;
      [point, value, wasClose] = [next, reached, isClose];
      break;
    }
  }
  return undefined;
}
