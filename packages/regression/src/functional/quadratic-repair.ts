import { cholesky, mapEigenvalues, multiplyVector, type Rows, type Vector } from "@hushstat/numeric";

/** Solves M w = b after raising every eigenvalue of M to `floor`. */
export function solveWithFloor(matrix: Rows, vector: Vector, floor: number): Float64Array {
  return multiplyVector(
    mapEigenvalues(matrix, (value) => 1 / Math.max(value, floor)),
    vector,
  );
}

/** The least-norm solution of (M + ridge I) w = b over the directions whose eigenvalue is positive. */
export function solveTrimmed(matrix: Rows, vector: Vector, ridge: number): Float64Array {
  return multiplyVector(
    mapEigenvalues(matrix, (value) => (value + ridge > 0 ? 1 / (value + ridge) : 0)),
    vector,
  );
}

/** The ways to give a noisy quadratic a minimum. */
export const REPAIRS = ["floor", "ridge", "spectral-trim", "resample"] as const;

/** A way to give a noisy quadratic a minimum. */
export type Repair = (typeof REPAIRS)[number];

/**
 * Solves M w = b for an M whose entries have noise of the given deviation. The noise matrix has a norm of about 2√d
 * deviations, so `floor` raises smaller eigenvalues to that; it also serves `resample` when the noise stayed bad.
 * `ridge` adds the paper's 4 deviations and then trims. `penalty` is a further ridge.
 */
export function solveRepaired(
  matrix: Rows,
  vector: Vector,
  repair: Repair,
  deviation: number,
  penalty = 0,
): Float64Array {
  if (repair === "ridge") return solveTrimmed(matrix, vector, 4 * deviation + penalty);
  if (repair === "spectral-trim" || (repair === "resample" && cholesky(matrix)))
    return solveTrimmed(matrix, vector, penalty);
  const penalized = matrix.map((row, index) =>
    Float64Array.from(row, (entry, at) => entry + (at === index ? penalty : 0)),
  );
  return solveWithFloor(penalized, vector, 2 * Math.sqrt(matrix.length) * deviation);
}
