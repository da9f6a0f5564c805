import type { Coefficient } from "@hushstat/core";
import { dot, multiply, normalQuantile, transpose, type Rows, type Vector } from "@hushstat/numeric";
import type { Feature } from "./encoder.js";

/** A linear fit on the encoded scale. */
export interface EncodedFit {
  /** The intercept, if the model has one, then one weight for each feature. */
  readonly weights: Vector;
  /** How the response was encoded. Leave it out where the prediction is log odds or a log rate. */
  readonly response?: Pick<Feature, "centre" | "radius">;
  /** The covariance of the weights. It adds standard errors and intervals. */
  readonly covariance?: Rows;
  /** The coverage of the intervals, 0.95 by default. */
  readonly confidence?: number;
}

/** A linear fit in the columns' own units. */
export interface CoefficientTable {
  readonly coefficients: Coefficient[];
  readonly covariance?: number[][];
}

/** The name of the constant term in a coefficient table. */
export const INTERCEPT = "(intercept)";

/**
 * Undoes the encoding of `features`. The table has an intercept if the weights do, or if centring implies one.
 * This is post-processing.
 */
export function inOwnUnits(features: readonly Feature[], fit: EncodedFit): CoefficientTable {
  const { weights, response = { centre: 0, radius: 1 }, confidence = 0.95 } = fit;
  const lead = weights.length - features.length;
  const factors = features.map(({ radius }) => response.radius / radius);
  const offsets = [...(lead ? [response.radius] : []), ...features.map(({ centre }, at) => -centre * factors[at])];
  const hasIntercept = response.centre !== 0 || offsets.some((offset) => offset !== 0);
  const coefficients = [
    ...(hasIntercept ? [{ name: INTERCEPT, estimate: response.centre + dot(offsets, weights) }] : []),
    ...features.map(({ name }, at) => ({ name, estimate: factors[at] * weights[lead + at] })),
  ];
  if (!fit.covariance) return { coefficients };

  const map = [
    ...(hasIntercept ? [offsets] : []),
    ...factors.map((factor, at) => new Float64Array(weights.length).fill(factor, lead + at, lead + at + 1)),
  ];
  const covariance = multiply(map, transpose(multiply(map, fit.covariance))).map((row) => Array.from(row));
  // Rounding can take a variance of 0 just below it.
  covariance.forEach((row, at) => (row[at] = Math.max(0, row[at])));
  const reach = -normalQuantile((1 - confidence) / 2);
  return {
    covariance,
    coefficients: coefficients.map(({ name, estimate }, at) => {
      const standardError = Math.sqrt(covariance[at][at]);
      const margin = reach * standardError;
      return { name, estimate, standardError, interval: [estimate - margin, estimate + margin] };
    }),
  };
}
