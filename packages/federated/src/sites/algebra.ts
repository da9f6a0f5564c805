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

/** `target += factor * vector vectorᵀ`, in place. */
export function addOuter(target: readonly Float64Array[], factor: number, vector: Vector): void {
  target.forEach((row, at) => addScaled(row, factor * vector[at], vector));
}

/** The sum of the matrices, each times its factor. */
export function weightedSum(terms: readonly (readonly [factor: number, matrix: Rows])[]): Float64Array[] {
  const sum = zeros(terms[0][1].length);
  for (const [factor, matrix] of terms) sum.forEach((row, at) => addScaled(row, factor, matrix[at]));
  return sum;
}

/** A multiple of the identity. */
export function scaledIdentity(size: number, factor: number): Float64Array[] {
  return zeros(size).map((row, at) => row.fill(factor, at, at + 1));
}

/** `target += factor * matrix vector`, in place. */
export function addProduct(target: Float64Array, factor: number, matrix: Rows, vector: Vector): void {
  matrix.forEach((row, at) => (target[at] += factor * dot(row, vector)));
}

/** A matrix as plain lists, for JSON. */
export function toLists(matrix: Rows): number[][] {
  return matrix.map((row) => Array.from(row));
}
