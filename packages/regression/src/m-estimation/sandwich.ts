import {
  addOuter,
  addScaled,
  identity,
  mapEigenvalues,
  multiply,
  multiplyVector,
  subtract,
  transpose,
  zeros,
  type Rows,
  type Vector,
} from "@hushstat/numeric";
import type { Objective } from "./objective.js";
import { outerNoise, type Step } from "./optimizers.js";

/** How the optimiser's noise enters the covariance. */
export type Correction = "propagated" | "paper" | "none";

/** A finished run. The fit is the mean of the last `averaged` steps. */
export interface Run {
  readonly start: Vector;
  readonly fit: Float64Array;
  readonly steps: readonly Step[];
  readonly averaged: number;
}

/** The variance given to a run whose steps were unstable. */
const UNSTABLE = 1e100;
/** How many further runs the estimate of the remaining distance looks ahead. */
const REPEATS = 20;

const asMatrix = ({ preconditioner, point }: Step): Rows =>
  typeof preconditioner === "number" ? identity(point.length, preconditioner) : preconditioner;

function addMatrix(target: readonly Float64Array[], factor: number, matrix: Rows): void {
  target.forEach((row, index) => addScaled(row, factor, matrix[index]));
}

/**
 * Adds the variance that every step's noise leaves in the fit. Going backwards, `effect` is the derivative of the fit
 * in the current point, with the Hessian taken as constant.
 */
function addPropagated(covariance: readonly Float64Array[], { steps, averaged, start, fit }: Run, hessian: Rows): void {
  const effect = zeros(hessian.length);
  steps.toReversed().forEach((step, age) => {
    if (age < averaged) addMatrix(effect, 1 / averaged, identity(hessian.length, 1));
    const ofNoise = multiply(effect, asMatrix(step));
    addMatrix(covariance, step.deviation ** 2, multiply(ofNoise, transpose(ofNoise)));
    addMatrix(effect, -1, multiply(ofNoise, hessian));
    addMatrix(effect, -step.ridge, ofNoise);
  });
  // If the start still has an effect, the run has not converged. Running on would move the fit by about this much.
  const ahead = new Float64Array(fit.length);
  for (let again = 0, move = subtract(fit, start); again < REPEATS; again++) {
    move = multiplyVector(effect, move);
    addScaled(ahead, 1, move);
  }
  addOuter(covariance, 1, ahead);
}

/** The paper counts the last step alone, twice for gradient descent. Its intervals are too narrow for small steps. */
function addLastStep(covariance: readonly Float64Array[], { steps }: Run): void {
  const last = steps[steps.length - 1];
  const times = typeof last.preconditioner === "number" ? 2 : 1;
  addMatrix(covariance, times * last.deviation ** 2, multiply(asMatrix(last), asMatrix(last)));
}

/** M⁻¹ Q M⁻¹ / n from a noisy mean Hessian M and a noisy mean squared score Q, each at `partMu`, plus the correction. */
export function sandwich(
  objective: Objective,
  run: Run,
  rows: number,
  partMu: number,
  correction: Correction,
): Float64Array[] {
  const noise = outerNoise(partMu, 1);
  const [bread, meat] = [objective.hessian(run.fit, noise), objective.scoreMoments(run.fit, noise)];
  const most = objective.hessianBound(run.fit);
  const repair = (value: number): number => Math.min(most, Math.max(value, bread.deviation));
  const inverse = mapEigenvalues(bread.mean, (value) => 1 / repair(value));
  const filling = mapEigenvalues(meat.mean, (value) => Math.max(value, meat.deviation) / rows);
  const covariance = multiply(multiply(inverse, filling), inverse);
  if (correction === "propagated") addPropagated(covariance, run, mapEigenvalues(bread.mean, repair));
  if (correction === "paper") addLastStep(covariance, run);
  return covariance.every((row, index) => row[index] < UNSTABLE) ? covariance : identity(covariance.length, UNSTABLE);
}
