import { defineMethod } from "@hushstat/core";
import { normalQuantile } from "@hushstat/numeric";
import { sampleDiscreteGaussian } from "../exact/discrete.js";
import { WIDEN } from "../margin.js";
import { gaussianOptions } from "./gaussian.js";
import { requireIntegerScale, toIntegers, wholeMove } from "./integer-noise.js";
import { additive, bareCost, type AdditiveMechanism } from "./shared.js";
import { resolveRho, type GaussianStrength } from "./strength.js";

/** An L2 sensitivity after rounding. The root of a whole number is kept, since vectors of integers move by just such amounts. */
function wholeNorm(sensitivity: number): number {
  const square = sensitivity ** 2;
  return square >= 1 && Math.abs(square - Math.round(square)) <= 1e-9 * square ? sensitivity : wholeMove(sensitivity);
}

function discreteGaussianVariance(parameter: number): number {
  if (parameter > 4) return parameter;
  const weights = Array.from({ length: 30 }, (_, index) => Math.exp(-((index + 1) ** 2) / (2 * parameter)));
  const moment = weights.reduce((sum, weight, index) => sum + weight * (index + 1) ** 2, 0);
  return moment / weights.reduce((sum, weight) => sum + weight, 0.5);
}

function integerGaussian(sensitivity: number, strength: Omit<GaussianStrength, "mu">): AdditiveMechanism {
  const { rho, stated } = resolveRho(strength);
  const scale = requireIntegerScale((sensitivity / Math.sqrt(2 * rho)) * WIDEN);
  return additive(
    {
      name: "discrete-gaussian",
      cost: bareCost({ mechanism: "zcdp", rho }, stated),
      sensitivity,
      scale,
      variance: discreteGaussianVariance(scale ** 2),
      // The tail beyond an integer is at most the continuous one.
      errorBound: (confidence) => Math.ceil(-scale * normalQuantile((1 - confidence) / 2)),
    },
    2,
    (values, random) => (values as Float64Array).map((value) => value + sampleDiscreteGaussian(scale ** 2, random) + 0),
    toIntegers,
  );
}

/**
 * Adds discrete Gaussian noise to an integer or a vector of integers, accounted as zCDP. Inputs are rounded first, and
 * `sensitivity` is rounded up as for `discreteLaplace`, unless it is the root of a whole number. For a vector it must
 * be the L2 sensitivity of the rounded entries.
 */
export const discreteGaussian = defineMethod({
  id: "discrete-gaussian",
  kind: "mechanism",
  summary: "Integer Gaussian noise for counts of known L2 sensitivity.",
  citation: 'Canonne, Kamath and Steinke, "The Discrete Gaussian for Differential Privacy", 2020',
  options: gaussianOptions.omit({ mu: true }),
  create({ sensitivity, ...strength }): AdditiveMechanism {
    const [onVectors, onNumbers] = [wholeNorm, wholeMove].map((round) => integerGaussian(round(sensitivity), strength));
    if (onVectors.sensitivity === onNumbers.sensitivity) return onVectors;
    const shrink = onVectors.sensitivity / onNumbers.sensitivity;
    // A number cannot move by a root, so it gets the wider noise, and the bound on the error is for that.
    return {
      ...onVectors,
      errorBound: onNumbers.errorBound,
      distance: (first, second) => onVectors.distance(first, second) * (typeof first === "number" ? shrink : 1),
      sample: (value, random) => (typeof value === "number" ? onNumbers : onVectors).sample(value, random),
    };
  },
  audit: (epsilon) => [
    { options: { sensitivity: 1, epsilon, delta: 1e-3 }, pairs: [[0, 1]] },
    { options: { sensitivity: 0.1, epsilon, delta: 1e-3 }, pairs: [[0.45, 0.55]] },
    { options: { sensitivity: Math.SQRT2, epsilon, delta: 1e-3 }, pairs: [[0.45, 1.85]] },
  ],
});
