import type { Rows } from "./matrix.js";
import type { Vector } from "./vector.js";

/** Solves L x = `vector` for a lower triangular L. Leading zeros cost nothing. */
export function forwardSubstitute(lower: Rows, vector: Vector): Float64Array {
  const solution = new Float64Array(vector);
  let first = 0;
  while (solution[first] === 0) first++;
  for (let row = first; row < solution.length; row++) {
    const entries = lower[row];
    let rest = solution[row];
    for (let column = first; column < row; column++) rest -= entries[column] * solution[column];
    solution[row] = rest / entries[row];
  }
  return solution;
}

/** Solves Lᵀ x = `vector` for a lower triangular L. */
export function backSubstitute(lower: Rows, vector: Vector): Float64Array {
  const solution = new Float64Array(vector);
  for (let row = solution.length - 1; row >= 0; row--) {
    const entries = lower[row];
    const found = (solution[row] /= entries[row]);
    for (let column = 0; column < row; column++) solution[column] -= entries[column] * found;
  }
  return solution;
}

/** Solves L Lᵀ x = `vector`, given the Cholesky factor L. */
export function solveFactored(lower: Rows, vector: Vector): Float64Array {
  return backSubstitute(lower, forwardSubstitute(lower, vector));
}
