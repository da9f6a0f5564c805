import { EigenvalueDecomposition } from "ml-matrix";
import { addScaled, dot, type Vector } from "./vector.js";

/** A matrix as a list of rows. */
export type Rows = readonly Vector[];

/** A matrix of zeros. */
export function zeros(rows: number, columns = rows): Float64Array[] {
  return Array.from({ length: rows }, () => new Float64Array(columns));
}

/** A multiple of the identity matrix. */
export function identity(size: number, factor = 1): Float64Array[] {
  return zeros(size).map((row, index) => row.fill(factor, index, index + 1));
}

/** `matrix += factor * vector vectorᵀ`, in place. */
export function addOuter(matrix: readonly Float64Array[], factor: number, vector: Vector): void {
  matrix.forEach((row, index) => addScaled(row, factor * vector[index], vector));
}

/** The transpose. */
export function transpose(matrix: Rows): Float64Array[] {
  const flipped = zeros(matrix[0]?.length ?? 0, matrix.length);
  matrix.forEach((entries, row) => {
    for (let column = 0; column < flipped.length; column++) flipped[column][row] = entries[column];
  });
  return flipped;
}

/** The product of a matrix and a vector. */
export function multiplyVector(matrix: Rows, vector: Vector): Float64Array {
  return Float64Array.from(matrix, (row) => dot(row, vector));
}

/** The product of two matrices. */
export function multiply(left: Rows, right: Rows): Float64Array[] {
  return left.map((row) => {
    const product = new Float64Array(right[0]?.length ?? 0);
    for (let inner = 0; inner < row.length; inner++) if (row[inner] !== 0) addScaled(product, row[inner], right[inner]);
    return product;
  });
}

/** The lower triangular L with L Lᵀ = `matrix`, or `undefined` if that is not positive definite. */
export function cholesky(matrix: Rows): Float64Array[] | undefined {
  const factor = zeros(matrix.length);
  for (let row = 0; row < matrix.length; row++) {
    const current = factor[row];
    for (let column = 0; column <= row; column++) {
      const earlier = factor[column];
      let rest = matrix[row][column];
      for (let inner = 0; inner < column; inner++) rest -= current[inner] * earlier[inner];
      if (column === row && !(rest > 0)) return undefined;
      current[column] = column === row ? Math.sqrt(rest) : rest / earlier[column];
    }
  }
  return factor;
}

/** The inverse of a lower triangular matrix. */
export function invertLower(lower: Rows): Float64Array[] {
  const inverse = zeros(lower.length);
  inverse.forEach((current, row) => {
    current[row] = 1 / lower[row][row];
    for (let inner = 0; inner < row; inner++) {
      addScaled(current, -lower[row][inner] / lower[row][row], inverse[inner].subarray(0, inner + 1));
    }
  });
  return inverse;
}

/** The eigenvalues of a symmetric matrix, ascending, with one unit eigenvector for each. */
export function symmetricEigen(matrix: Rows): { values: number[]; vectors: Float64Array[] } {
  const rows = matrix.map((row) => Array.from(row));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(rows, { assumeSymmetric: true });
  return { values: realEigenvalues, vectors: transpose(eigenvectorMatrix.to2DArray()) };
}

/** Applies `change` to the eigenvalues of a symmetric matrix: a floor, an inverse, a square root. */
export function mapEigenvalues(matrix: Rows, change: (eigenvalue: number) => number): Float64Array[] {
  const { values, vectors } = symmetricEigen(matrix);
  const scaled = values.map(change).map((value, index) => vectors[index].map((entry) => entry * value));
  return multiply(transpose(vectors), scaled);
}

/** The symmetric matrix whose upper triangle, row by row, is `packed`. */
export function unpackSymmetric(packed: Vector, size: number): Float64Array[] {
  const matrix = zeros(size);
  for (let row = 0, next = 0; row < size; row++) {
    for (let column = row; column < size; column++) matrix[row][column] = matrix[column][row] = packed[next++];
  }
  return matrix;
}
