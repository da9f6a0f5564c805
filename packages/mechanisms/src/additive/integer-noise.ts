import { InputError } from "@hushstat/core";
import type { Vector } from "@hushstat/numeric";
import { sampleDiscreteLaplace } from "../exact/discrete.js";
import { finite } from "../exact/grid.js";
import { WIDEN } from "../margin.js";
import { additive, bareCost, type AdditiveMechanism } from "./shared.js";

// A fraction would pass through integer noise untouched.
export const toIntegers = (values: Vector): Float64Array =>
  new Float64Array(values).map((value) => Math.round(finite(value)));

/** Rounding can stretch a number's move to the next whole one, as it takes 0.45 and 0.55 to 0 and 1. */
export const wholeMove = Math.ceil;

/** Keeps the noise far inside the integers that a double holds exactly. */
export function requireIntegerScale(scale: number): number {
  if (scale > 2 ** 46) throw new InputError("epsilon", "is too small for exact integer noise. Raise it.");
  return scale;
}

/** Two-sided geometric noise for integers of a whole L1 sensitivity. */
export function integerLaplace(sensitivity: number, epsilon: number): AdditiveMechanism {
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
}
