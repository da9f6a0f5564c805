// The simulations of the two papers on noisy optimisation.
import { insecureSeededRandom } from "@hushstat/core";
import { norm, normalVariate, sigmoid, zeros } from "@hushstat/numeric";

/** Three normal features of deviation 2, coefficients of 1, and normal errors of deviation 2. */
export function robustModel(rows: number, seed: number): { x: { columns: Float64Array[] }; y: Float64Array } {
  const random = insecureSeededRandom(seed);
  const [errors, ...columns] = zeros(4, rows).map((column) => column.map(() => 2 * normalVariate(random)));
  return {
    x: { columns },
    y: errors.map((error, row) => columns.reduce((sum, column) => sum + column[row], 1 + error)),
  };
}

/** Uniform features in [-1, 1], and logistic labels from a unit vector on the first `active` of them. */
export function logisticModel(
  rows: number,
  width: number,
  active: number,
  seed: number,
): { x: { columns: Float32Array[] }; y: Float64Array; truth: number[] } {
  const random = insecureSeededRandom(seed);
  const direction = Array.from({ length: width }, (_, axis) => (axis < active ? normalVariate(random) : 0));
  const length = norm(direction);
  const truth = direction.map((entry) => entry / length);
  const predictors = new Float64Array(rows);
  const columns = truth.map((weight) => {
    const column = new Float32Array(rows);
    for (let row = 0; row < rows; row++) {
      column[row] = random.uint32() * 2 ** -31 - 1;
      predictors[row] += weight * column[row];
    }
    return column;
  });
  return { x: { columns }, y: predictors.map((predictor) => +(random.uniform() < sigmoid(predictor))), truth };
}
