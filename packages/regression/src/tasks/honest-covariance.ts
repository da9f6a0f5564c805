import {
  addOuter,
  addScaled,
  dot,
  identity,
  invertLower,
  mapEigenvalues,
  multiply,
  multiplyVector,
  subtract,
  transpose,
  type Rows,
  type Vector,
} from "@hushstat/numeric";
import { noiseEdge, type Noisy } from "./measuring.js";
import type { LastStep } from "./newton-steps.js";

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
function gradientVariance({ step, gradient, hessian }: LastStep, scoreMoments: Noisy<Rows>): Float64Array[] {
  const noise = gradient.deviation ** 2 + hessian.deviation ** 2 * dot(step, step);
  // One deviation more makes up for the doubt about the moments themselves, as Student's t does.
  const variance = mapEigenvalues(scoreMoments.value, (value) => Math.max(0, value + scoreMoments.deviation) + noise);
  addOuter(variance, hessian.deviation ** 2, step);
  addOuter(variance, 1, subtract(gradient.value, multiplyVector(hessian.value, step)));
  return variance;
}

/**
 * A low estimate of the Hessian. An eigenvalue that noise alone could give counts as 0. One far above the noise loses
 * little, since its error then only blurs the width, without shrinking it on average.
 */
function cautiousHessian(hessian: Noisy<Float64Array[]>): Float64Array[] {
  const edge = noiseEdge(hessian) + hessian.deviation;
  return mapEigenvalues(hessian.value, (value) => (value > edge ? value - edge ** 2 / value : 0));
}

/**
 * The covariance of the fit on the encoded scale, where `map` whitened the rows. It is the sandwich, except that a
 * direction which the releases say nothing of gets the spread of `plausible`, the size that each weight could have.
 */
export function honestCovariance(
  last: LastStep,
  scoreMoments: Noisy<Rows>,
  map: Rows,
  plausible: Vector,
  isLogistic: boolean,
): Float64Array[] {
  const inverseRoot = mapEigenvalues(gradientVariance(last, scoreMoments), (value) => Math.abs(value) ** -0.5);
  // In units of `plausible` the prior is the identity, and the information from the releases is AᵀA.
  const unmap = invertLower(map).map((row, index) => row.map((entry) => entry * plausible[index]));
  const root = multiply(multiply(inverseRoot, cautiousHessian(last.hessian)), transpose(unmap));
  const covariance = regularizedInverse(root).map((row, first) =>
    row.map((entry, second) => entry * plausible[first] * plausible[second]),
  );
  // That spread is around zero, so the fit's own distance from zero in such directions adds to it.
  const encoded = multiplyVector(transpose(map), last.weights);
  const pull = encoded.map((weight, axis) => weight / plausible[axis] ** 2);
  addOuter(covariance, 1, multiplyVector(covariance, pull));
  if (isLogistic) {
    // A Newton step misses by about its length squared, in log odds: along itself, and in the scale of the fit.
    // The Hessian was also taken before the step, which makes every variance less sure.
    const { step, hessian } = last;
    const curvature = Math.max(hessian.value[0][0], noiseEdge(hessian)) / map[0][0] ** 2;
    const squaredLength = Math.abs(dot(step, multiplyVector(hessian.value, step))) / curvature;
    covariance.forEach((row) => addScaled(row, Math.min(1, squaredLength), row));
    addOuter(covariance, squaredLength / 4, multiplyVector(transpose(map), step));
    addOuter(covariance, (squaredLength / 4) ** 2, encoded);
  }
  return covariance;
}
