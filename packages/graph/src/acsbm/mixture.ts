import {
  addScaled,
  cholesky,
  dot,
  invertLower,
  multiplyVector,
  subtract,
  total,
  zeros,
  type Rows,
} from "@hushstat/numeric";

const MOST_ROUNDS = 50;

/** The weighted covariance about a mean, as if one more point had added `prior` to each variance. */
function covarianceOf(points: Rows, weights: Float64Array, mean: Float64Array, prior: number): Float64Array[] {
  const [covariance, mass] = [zeros(mean.length), total(weights) + 1];
  points.forEach((point, index) => {
    const offset = subtract(point, mean);
    covariance.forEach((row, axis) => addScaled(row, (weights[index] * offset[axis]) / mass, offset));
  });
  covariance.forEach((row, axis) => (row[axis] += prior / mass));
  return covariance;
}

function meanOf(points: Rows, weights: Float64Array): Float64Array {
  const [mean, mass] = [new Float64Array(points[0].length), total(weights) || 1];
  points.forEach((point, index) => addScaled(mean, weights[index] / mass, point));
  return mean;
}

/** The log of one component's share times its density at each point, up to a common constant. */
function logScores(points: Rows, weights: Float64Array, prior: number): Float64Array {
  const mean = meanOf(points, weights);
  const factor = cholesky(covarianceOf(points, weights, mean, prior));
  if (!factor) return new Float64Array(points.length).fill(-Infinity);
  const whitening = invertLower(factor);
  const offset = Math.log(total(weights)) - total(factor.map((row, axis) => Math.log(row[axis])));
  return Float64Array.from(points, (point) => {
    const whitened = multiplyVector(whitening, subtract(point, mean));
    return offset - dot(whitened, whitened) / 2;
  });
}

/** Refines labels by expectation-maximisation of a Gaussian mixture with full covariances. `spread` is the k-means cost. */
export function refineByMixture(points: Rows, start: Int32Array, clusters: number, spread: number): Int32Array {
  const prior = spread / (points.length * points[0].length);
  if (!(prior > 1e-18)) return start;
  const labels = start.slice();
  const weights = zeros(clusters, points.length);
  labels.forEach((label, index) => (weights[label][index] = 1));
  for (let round = 0, moved = Infinity; round < MOST_ROUNDS && moved > 1e-4 * points.length; round++) {
    const scores = weights.map((own) => logScores(points, own, prior));
    moved = 0;
    for (let index = 0; index < points.length; index++) {
      const own = scores.map((score) => score[index]);
      const best = Math.max(...own);
      const odds = own.map((score) => Math.exp(score - best));
      const sum = total(odds);
      labels[index] = own.indexOf(best);
      for (let cluster = 0; cluster < clusters; cluster++) {
        moved += Math.abs(odds[cluster] / sum - weights[cluster][index]);
        weights[cluster][index] = odds[cluster] / sum;
      }
    }
  }
  return labels;
}
