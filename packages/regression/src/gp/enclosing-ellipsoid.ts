import {
  cholesky,
  dot,
  forwardSubstitute,
  mapEigenvalues,
  norm,
  total,
  transpose,
  zeros,
  type Rows,
} from "@hushstat/numeric";

const CONVERGED = 1.001;

function scatter(points: Rows, weights: Float64Array): Float64Array[] {
  const sum = zeros(points[0].length);
  for (let index = 0; index < points.length; index++) {
    const point = points[index];
    for (let row = 0; weights[index] > 1e-30 && row < point.length; row++) {
      const entries = sum[row];
      const factor = weights[index] * point[row];
      for (let column = 0; column <= row; column++) entries[column] += factor * point[column];
    }
  }
  sum.forEach((entries, row) => entries.subarray(0, row).forEach((entry, column) => (sum[column][row] = entry)));
  return sum;
}

/**
 * The shape of a small centred ellipsoid around points that span their space: a lower triangular L for which the
 * largest |L⁻¹ point| is 1, up to rounding. It minimises the trace or the determinant of L Lᵀ by multiplicative
 * updates, and stopping after `steps` costs only optimality.
 */
export function enclosingEllipsoid(points: Rows, objective: "trace" | "logdet", steps: number): Float64Array[] {
  // The least volume does not depend on the scale of the axes, so they are balanced first.
  const scales = transpose(points).map((entries) => (objective === "logdet" ? norm(entries) : 1));
  const balanced = points.map((point) => Float64Array.from(point, (entry, axis) => entry / scales[axis]));
  let weights = new Float64Array(points.length).fill(1 / points.length);
  let factor = zeros(scales.length).map((row, axis) => row.fill(1, axis, axis + 1));
  const reachesOf = (lower: Rows): number[] => balanced.map((point) => norm(forwardSubstitute(lower, point)) ** 2);
  let reaches = reachesOf(factor);
  const farthest = (): number => reaches.reduce((most, reach) => Math.max(most, reach));

  for (let step = 0; step < steps; step++) {
    const spread = scatter(balanced, weights);
    const next = cholesky(objective === "logdet" ? spread : mapEigenvalues(spread, Math.sqrt));
    if (!next) break;
    [factor, reaches] = [next, reachesOf(next)];
    if (farthest() < CONVERGED * dot(weights, reaches)) break;
    const raised = weights.map((weight, index) => weight * reaches[index]);
    const sum = total(raised);
    weights = raised.map((weight) => weight / sum);
  }
  const stretch = Math.sqrt(farthest());
  return factor.map((row, axis) => row.map((entry) => entry * stretch * scales[axis]));
}
