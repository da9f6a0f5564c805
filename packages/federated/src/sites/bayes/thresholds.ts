// Chooses how hard to clip from synthetic data, which costs no privacy.
import { insecureSeededRandom } from "@hushstat/core";
import { addScaled, dot, norm, normalVariate, subtract, zeros } from "@hushstat/numeric";
import { posteriorSolver } from "./posterior.js";

/** The clipping bounds of the features and of the response, in standard deviations. */
export interface Thresholds {
  readonly features: number;
  readonly target: number;
}

const CANDIDATES = Array.from({ length: 20 }, (_, at) => 0.1 + (2 * at) / 19);
const DATA_SETS = 10;
/** Beyond this many rows, a synthetic row stands for several. */
const MOST_ROWS = 3000;

const project = (values: Float64Array, bound: number): Float64Array =>
  values.map((value) => Math.max(-1, Math.min(1, value / bound)));

/**
 * The thresholds with the least mean absolute error on fresh rows, when features, coefficients and residuals are
 * standard normal. There the error of a fit b is proportional to √(1 + |b - β|²). It takes public facts alone.
 */
export function chooseThresholds(allRows: number, width: number, priorRatio: number, noiseScale: number): Thresholds {
  const random = insecureSeededRandom(1);
  const normals = (length: number): Float64Array => new Float64Array(length).map(() => normalVariate(random));
  const rows = Math.min(allRows, MOST_ROWS);
  const noisyProduct = (first: Float64Array, second: Float64Array): number =>
    (allRows / rows) * dot(first, second) + (first === second ? Math.SQRT2 : 1) * noiseScale * normalVariate(random);

  const errors = new Float64Array(CANDIDATES.length ** 2);
  for (let set = 0; set < DATA_SETS; set++) {
    const [truth, y] = [normals(width), normals(rows)];
    const x = Array.from(truth, () => normals(rows));
    x.forEach((column, at) => addScaled(y, truth[at], column));
    const spread = Math.hypot(1, norm(truth));
    const responses = CANDIDATES.map((threshold) => project(y, threshold * spread));

    CANDIDATES.forEach((bound, first) => {
      const columns = x.map((column) => project(column, bound));
      const gram = zeros(width);
      for (let row = 0; row < width; row++) {
        for (let at = 0; at <= row; at++) gram[row][at] = gram[at][row] = noisyProduct(columns[row], columns[at]);
      }
      const { mean } = posteriorSolver(gram, new Float64Array(width).fill(priorRatio / bound ** 2), noiseScale);
      responses.forEach((response, second) => {
        const weights = mean(columns.map((column) => noisyProduct(column, response)));
        const fit = weights.map((weight) => (weight * CANDIDATES[second] * spread) / bound);
        errors[first * CANDIDATES.length + second] += Math.hypot(1, norm(subtract(fit, truth)));
      });
    });
  }
  const best = errors.reduce((least, error, at) => (error < errors[least] ? at : least), 0);
  return { features: CANDIDATES[Math.floor(best / CANDIDATES.length)], target: CANDIDATES[best % CANDIDATES.length] };
}
