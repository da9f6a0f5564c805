import type { KernelMatrix } from "@hushstat/numeric";

/** `target -= Σ weights[k] * columns[k]`, four columns to a pass. */
function subtractCombination(target: Float64Array, weights: number[], columns: readonly Float64Array[]): void {
  let next = 0;
  for (; next + 4 <= columns.length; next += 4) {
    const [first, second, third, fourth] = columns.slice(next, next + 4);
    const [a, b, c, d] = weights.slice(next, next + 4);
    for (let row = 0; row < target.length; row++) {
      target[row] -= a * first[row] + b * second[row] + c * third[row] + d * fourth[row];
    }
  }
  for (; next < columns.length; next++) {
    const [column, weight] = [columns[next], weights[next]];
    for (let row = 0; row < target.length; row++) target[row] -= weight * column[row];
  }
}

/** The largest L1 norm, over the points, of the weights w with Lᵀw = F[i], where L is the pivots' rows of F. */
function largestWeight(factor: readonly Float64Array[], pivots: readonly number[], size: number): number {
  const lower = factor.map((column, rank) => pivots.slice(rank + 1).map((pivot) => column[pivot]));
  let largest = 0;
  for (let first = 0; first < size; first += 512) {
    const weights = factor.map((column) => column.slice(first, first + 512));
    const norms = new Float64Array(Math.min(512, size - first));
    for (let rank = factor.length - 1; rank >= 0; rank--) {
      const [current, diagonal] = [weights[rank], factor[rank][pivots[rank]]];
      subtractCombination(current, lower[rank], weights.slice(rank + 1));
      for (let row = 0; row < norms.length; row++) norms[row] += Math.abs((current[row] /= diagonal));
    }
    largest = Math.max(largest, ...norms);
  }
  return largest;
}

/**
 * The columns of an F for which every entry of F Fᵀ is within `tolerance` of a positive semidefinite matrix, rounding
 * included; or `undefined` if pivoted Cholesky cannot show that with `mostRank` columns.
 *
 * The computed rows satisfy K[pivots, i] = L F[i] + E[i] with |E| ≤ γ. For any weights with Lᵀw[i] = F[i], the features
 * less their w-combination of the pivots' features have the Gram matrix K - F Fᵀ, up to γ(2W + W²) in each entry, where W
 * bounds ‖w‖₁. A Gram matrix is largest on its diagonal, which is the residual.
 */
export function lowRankFactor(matrix: KernelMatrix, tolerance: number, mostRank: number): Float64Array[] | undefined {
  const { size } = matrix;
  const residual = Float64Array.from({ length: size }, (_, point) => matrix.entry(point, point));
  const factor: Float64Array[] = [];
  const pivots: number[] = [];
  for (;;) {
    let pivot = 0;
    for (let point = 1; point < size; point++) if (residual[point] > residual[pivot]) pivot = point;
    if (residual[pivot] <= tolerance / 4) break;
    if (factor.length >= mostRank) return undefined;

    const column = new Float64Array(size);
    for (let point = 0; point < size; point++) column[point] = matrix.entry(point, pivot);
    const weights = factor.map((earlier) => earlier[pivot]);
    subtractCombination(column, weights, factor);
    for (const earlier of pivots) column[earlier] = 0;
    const root = Math.sqrt(column[pivot]);
    for (let point = 0; point < size; point++) residual[point] -= (column[point] /= root) ** 2;
    residual[pivot] = 0;
    factor.push(column);
    pivots.push(pivot);
  }
  const rounding = matrix.error + ((factor.length + 4) * Number.EPSILON) / 2;
  const weight = largestWeight(factor, pivots, size);
  // The spare quarter of the tolerance covers the second-order terms. A NaN anywhere fails the comparison.
  const isProven =
    2 * rounding * (weight + 2) ** 2 <= tolerance / 2 && residual.every((rest) => rest >= -tolerance / 4);
  return isProven ? factor : undefined;
}
