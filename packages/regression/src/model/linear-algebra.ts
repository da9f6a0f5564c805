import {
  addScaled,
  cholesky,
  invertLower,
  multiply,
  multiplyVector,
  transpose,
  zeros,
  type Rows,
  type Vector,
} from "@hushstat/numeric";

/** A multiple of the identity matrix. */
export function identity(size: number, factor = 1): Float64Array[] {
  return zeros(size).map((row, index) => row.fill(factor, index, index + 1));
}

/** `matrix += factor * vector vectorᵀ`, in place. */
export function addOuter(matrix: readonly Float64Array[], factor: number, vector: Vector): void {
  matrix.forEach((row, index) => addScaled(row, factor * vector[index], vector));
}

/** Solves a positive definite system. The answer is zero if rounding has left the matrix singular. */
export function solvePositive(matrix: Rows, vector: Vector): Float64Array {
  const factor = cholesky(matrix);
  if (!factor) return new Float64Array(vector.length);
  const inverse = invertLower(factor);
  return multiplyVector(transpose(inverse), multiplyVector(inverse, vector));
}

/** The inverse of AᵀA + I. Rotating the rows of A into a triangular factor avoids squaring its condition number. */
export function regularizedInverse(root: Rows): Float64Array[] {
  const upper = identity(root.length);
  for (const given of root) {
    const row = Float64Array.from(given);
    upper.forEach((pivot, index) => {
      const length = Math.hypot(pivot[index], row[index]);
      const [cosine, sine] = [pivot[index] / length, row[index] / length];
      for (let column = index; column < row.length; column++) {
        const kept = cosine * pivot[column] + sine * row[column];
        row[column] = cosine * row[column] - sine * pivot[column];
        pivot[column] = kept;
      }
    });
  }
  const inverse = invertLower(transpose(upper));
  return multiply(transpose(inverse), inverse);
}
