import { mapEigenvalues, multiplyVector, type Rows, type Vector } from "@hushstat/numeric";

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
