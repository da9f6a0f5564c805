import { cholesky, type Rows } from "@hushstat/numeric";

/**
 * The least eigenvalue of a symmetric matrix of size p, or 0 if that is negative. If the diagonal has no negative entry
 * and the trace is T, the answer is off by at most (p + 2)² ε T, which no bound on an iterative solver promises.
 *
 * It bisects on whether the Cholesky factorisation of A - t I completes. If it does, it has factored a matrix within
 * (p + 1) ε T of that one, and if not, that one has an eigenvalue below p (p + 1) ε T. Higham, "Accuracy and Stability
 * of Numerical Algorithms", 2002, Theorems 10.3 and 10.7. The shift and the last bracket add ε T each.
 */
export function leastEigenvalue(matrix: Rows): number {
  const shifted = matrix.map((row) => Float64Array.from(row));
  let [low, high] = [0, Math.min(...matrix.map((row, axis) => row[axis]))];
  for (let halving = 0; halving < 53; halving++) {
    const middle = (low + high) / 2;
    shifted.forEach((row, axis) => (row[axis] = matrix[axis][axis] - middle));
    if (cholesky(shifted)) low = middle;
    else high = middle;
  }
  return low;
}
