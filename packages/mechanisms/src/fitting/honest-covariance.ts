import {
  addOuter,
  addScaled,
  dot,
  identity,
  invertLower,
  mapEigenvalues,
  multiply,
  multiplyVector,
  sigmoid,
  subtract,
  total,
  transpose,
  type Rows,
  type Vector,
} from "@hushstat/numeric";
import type { Step } from "./newton-steps.js";
import { noiseEdge, traceOf, withEigenvalues, type NoisyMatrix } from "./terms.js";

/** The inverse of AᵀA + I. Rotating the rows of A into a triangular factor avoids squaring its condition number. */
function regularizedInverse(root: Rows): Float64Array[] {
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

/**
 * The variance of the true gradient at the fit. Its parts are the sampling of rows, the noise on the last gradient,
 * the noise on the Hessian times the step, and what the floored step left undone.
 */
function gradientVariance({ step, gradient, hessian }: Step, scoreMoments: NoisyMatrix): Float64Array[] {
  const noise = gradient.deviation ** 2 + hessian.deviation ** 2 * dot(step, step);
  const { deviation } = scoreMoments;
  // Doubt about the moments themselves widens the variance, as it does in Student's t.
  const variance = mapEigenvalues(scoreMoments.value, (value) => {
    const whole = Math.max(0, value) + noise;
    return whole + deviation * Math.min(1, (3 * deviation) / whole);
  });
  addOuter(variance, hessian.deviation ** 2, step);
  // A Hessian that is noisy has also been clipped, which makes the step overshoot by up to about a fifth.
  const overshoot = Math.min(1 / 5, Math.abs((noiseEdge(hessian) * step.length) / traceOf(hessian)) || 0);
  addOuter(variance, overshoot ** 2, gradient.value);
  addOuter(variance, 1, subtract(gradient.value, multiplyVector(hessian.value, step)));
  return variance;
}

/**
 * A low estimate of the Hessian. An eigenvalue that noise alone could give counts as 0. One far above the noise loses
 * little, since its error then only blurs the width, without shrinking it on average.
 */
function cautiousHessian(hessian: NoisyMatrix): Float64Array[] {
  const edge = noiseEdge(hessian) + hessian.deviation;
  return withEigenvalues(hessian, (value) => (value > edge ? value - edge ** 2 / value : 0));
}

/**
 * The covariance of the fit on the encoded scale. It is the sandwich, except that a direction which the releases say
 * nothing of gets the spread of `plausible`, the size that each weight could have.
 */
export function honestCovariance(last: Step, scoreMoments: NoisyMatrix, plausible: Vector): Float64Array[] {
  const { map } = last.rows;
  const inverseRoot = mapEigenvalues(gradientVariance(last, scoreMoments), (value) => Math.abs(value) ** -0.5);
  // In units of `plausible` the prior is the identity, and the information from the releases is AᵀA.
  const unmap = invertLower(map).map((row, index) => row.map((entry) => entry * plausible[index]));
  const root = multiply(multiply(inverseRoot, cautiousHessian(last.hessian)), transpose(unmap));
  const covariance = regularizedInverse(root).map((row, first) =>
    row.map((entry, second) => entry * plausible[first] * plausible[second]),
  );
  // That spread is around zero, so the fit's own distance from zero in such directions adds to it.
  const pull = multiplyVector(transpose(map), last.weights).map((weight, axis) => weight / plausible[axis] ** 2);
  addOuter(covariance, 1, multiplyVector(covariance, pull));
  return covariance;
}

/**
 * How far a Newton step of this length falls short of the log odds that it aims at, where it starts from an outcome with
 * this chance and makes it likelier still. A rate that falls has the chance 1: its step of 1 aims at a rate of 0.
 */
function shortfall(length: number, chance = 1): number {
  const aim = Math.log1p(length * (1 - chance)) - Math.log(Math.max(1e-4, 1 - length * chance));
  return Math.abs(aim - Math.min(length, 1 / chance));
}

/** A step this long, on the scale of log odds or log rates, has not come near the fit. */
export const UNSETTLED = 0.7;

/** Widens a covariance for a loss that is not quadratic, and gives the last step's length on the scale of the predictor. */
export function allowForCurvature(
  covariance: Float64Array[],
  last: Step,
  isLevel: readonly boolean[],
  isLogistic: boolean,
): number {
  const { step, gradient, hessian, rows } = last;
  const unmap = transpose(rows.map);
  const [moved, encoded] = [multiplyVector(unmap, step), multiplyVector(unmap, last.weights)];
  const trace = traceOf(hessian);
  const curvature = Math.max(trace / rows.typicalNorm ** 2, noiseEdge(hessian));
  const floor = Math.max(noiseEdge(hessian), 1e-12 * Math.abs(trace));
  const inverse = withEigenvalues(hessian, (value) => 1 / Math.max(value, floor));
  // What counts is how far from the fit the step began, so the part of its length that is noise is taken off.
  const ofNoise = gradient.deviation ** 2 * total(inverse.map((row, axis) => row[axis]));
  const whole = Math.abs(dot(step, multiplyVector(hessian.value, step))) / curvature;
  const squaredLength = Math.max(0, whole - ofNoise / curvature);
  // A step misses by about its length squared: along itself, and in the scale of the fit. The Hessian was also taken
  // before the step, which makes every variance less sure.
  covariance.forEach((row) => addScaled(row, Math.min(1, squaredLength), row));
  addOuter(covariance, squaredLength / 4, moved);
  addOuter(covariance, (whole / 4) ** 2, encoded);
  const length = Math.sqrt(squaredLength);
  if (length > UNSETTLED) for (const row of rows.map) addOuter(covariance, shortfall(length) ** 2, row);

  const centre = Math.abs(last.weights[0] * rows.map[0][0]);
  // A level without events has scores that vanish, so the sandwich would call its weight exact while it still runs away.
  isLevel.forEach((level, axis) => {
    if (!level || moved[axis] * encoded[axis] >= 0) return;
    // The other weights follow it along this direction.
    const response = multiplyVector(inverse, unmap[axis]);
    const along = multiplyVector(unmap, response);
    const own = Math.sqrt(Math.max(0, moved[axis] ** 2 - gradient.deviation ** 2 * dot(response, response)));
    const began = Math.abs(encoded[axis] + moved[axis]);
    const chance = isLogistic ? sigmoid(began + centre) : encoded[axis] > 0 ? sigmoid(began) : 1;
    addOuter(covariance, (shortfall(own, chance) / along[axis]) ** 2, along);
  });
  return length;
}
