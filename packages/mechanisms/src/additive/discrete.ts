import { defineMethod, InputError } from "@hushstat/core";
import { normalQuantile, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { sampleDiscreteGaussian, sampleDiscreteLaplace } from "../exact/discrete.js";
import { finite } from "../exact/grid.js";
import { WIDEN } from "../margin.js";
import { option } from "../option.js";
import { gaussianOptions } from "./gaussian.js";
import { additive, bareCost, type AdditiveMechanism } from "./shared.js";
import { resolveRho, type GaussianStrength } from "./strength.js";

// A fraction would pass through integer noise untouched.
const toIntegers = (values: Vector): Float64Array => new Float64Array(values).map((value) => Math.round(finite(value)));

/** Rounding can stretch a number's move to the next whole one, as it takes 0.45 and 0.55 to 0 and 1. */
const wholeMove = Math.ceil;

/** The same for an L2 norm. The root of a whole number is kept, since vectors of integers move by just such amounts. */
function wholeNorm(sensitivity: number): number {
  const square = sensitivity ** 2;
  return square >= 1 && Math.abs(square - Math.round(square)) <= 1e-9 * square ? sensitivity : wholeMove(sensitivity);
}

/** Keeps the noise far inside the integers that a double holds exactly. */
export function requireIntegerScale(scale: number): number {
  if (scale > 2 ** 46) throw new InputError("epsilon", "is too small for exact integer noise. Raise it.");
  return scale;
}

/**
 * Adds two-sided geometric noise to an integer or a vector of integers. Inputs are rounded first, and a
 * fractional `sensitivity` is rounded up, which covers that for a number. Each entry of a vector is rounded by itself, so
 * there `sensitivity` must be the L1 sensitivity of the rounded entries.
 */
export const discreteLaplace = defineMethod({
  id: "discrete-laplace",
  kind: "mechanism",
  summary: "Integer Laplace noise for counts of known L1 sensitivity.",
  citation: 'Ghosh, Roughgarden and Sundararajan, "Universally Utility-Maximizing Privacy Mechanisms", 2009',
  options: z.strictObject({ sensitivity: option.sensitivity, epsilon: option.epsilon }),
  create({ sensitivity: given, epsilon }) {
    const sensitivity = wholeMove(given);
    const scale = requireIntegerScale((sensitivity / epsilon) * WIDEN);
    const ratio = Math.exp(-1 / scale);
    return additive(
      {
        name: "discrete-laplace",
        cost: bareCost({ mechanism: "pure", epsilon }, { epsilon, delta: 0 }),
        sensitivity,
        scale,
        variance: (2 * ratio) / Math.expm1(-1 / scale) ** 2,
        // P(|noise| > k) = 2 ratio^(k + 1) / (1 + ratio).
        errorBound: (confidence) => Math.max(0, Math.ceil(-scale * Math.log(((1 - confidence) * (1 + ratio)) / 2)) - 1),
      },
      1,
      (values, random) => (values as Float64Array).map((value) => value + sampleDiscreteLaplace(scale, random) + 0),
      toIntegers,
    );
  },
  audit: (epsilon) => [
    { options: { sensitivity: 0.1, epsilon }, pairs: [[0.45, 0.55]] },
    {
      options: { sensitivity: 2, epsilon },
      pairs: [
        [0, 2.4],
        [
          [1, 0],
          [0, 1],
        ],
      ],
    },
  ],
});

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
 * `sensitivity` is rounded up as for {@link discreteLaplace}, unless it is the root of a whole number. For a vector it must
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
