import {
  addScaled,
  cholesky,
  dot,
  invertLower,
  mapEigenvalues,
  multiply,
  transpose,
  zeros,
  type Rows,
  type Vector,
} from "@hushstat/numeric";

/** The inverse of a symmetric matrix that is positive definite, or would be but for rounding. */
export function invertSymmetric(matrix: Rows): Float64Array[] {
  const factor = cholesky(matrix);
  if (factor) {
    const inverse = invertLower(factor);
    return multiply(transpose(inverse), inverse);
  }
  const least = matrix.reduce((trace, row, at) => trace + Math.abs(row[at]), 1e-100) * Number.EPSILON;
  return mapEigenvalues(matrix, (value) => 1 / Math.max(value, least));
}

/** The sum of the matrices, each times its factor. */
export function weightedSum(terms: readonly (readonly [factor: number, matrix: Rows])[]): Float64Array[] {
  const sum = zeros(terms[0][1].length);
  for (const [factor, matrix] of terms) sum.forEach((row, at) => addScaled(row, factor, matrix[at]));
  return sum;
}

/** `target += factor * matrix vector`, in place. */
export function addProduct(target: Float64Array, factor: number, matrix: Rows, vector: Vector): void {
  matrix.forEach((row, at) => (target[at] += factor * dot(row, vector)));
}

/** A matrix as plain lists, for JSON. */
export function toLists(matrix: Rows): number[][] {
  return matrix.map((row) => Array.from(row));
}
