// Correlated noise is plain noise added in whitened coordinates, so it inherits the exact samplers.
import { InputError, type Mechanism } from "@hushstat/core";
import { cholesky, invertLower, multiplyVector, norm, type Rows, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { requireVector } from "../additive/shared.js";
import { option } from "../option.js";
import { compensatedResidual } from "./compensated-residual.js";

export const maxNormOption = z
  .number()
  .positive()
  .optional()
  .describe("a public bound on the input's norm, which bounds rounding; 2^22 sensitivities by default.");

/** The rounding in a linear map grows with its input, so the caller vouches for a bound on that. */
export function normLimit({ sensitivity, maxNorm }: { sensitivity: number; maxNorm?: number }): number {
  return maxNorm ?? 2 ** 22 * sensitivity;
}

export const covarianceOption = z.array(option.vector).min(1).describe("the public shape of the noise.");

/** A change of coordinates that makes the sensitivity round. */
export interface Whitening {
  readonly dimension: number;
  /** Whitened neighbours are at most `stretch * sensitivity + rounding * maxNorm` apart. */
  readonly stretch: number;
  readonly rounding: number;
  whiten(vector: Vector): Float64Array;
  colour(whitened: Vector): Float64Array;
}

/** Whitening by the Cholesky factor L. With compensated sums, row i's residual is a few roundings of L_ii w_i. */
export function choleskyWhitening(covariance: Rows): Whitening {
  const dimension = covariance.length;
  const isSymmetric = covariance.every(
    (row, i) =>
      row.length === dimension &&
      covariance.every((other, j) => Math.abs(row[j] - other[i]) <= 1e-15 * Math.sqrt(row[i] * other[j])),
  );
  const factor = isSymmetric ? cholesky(covariance) : undefined;
  if (!factor) throw new InputError("covariance", "must be square, symmetric and positive definite.");
  // Scaling an axis changes no rounding, so the condition that counts is that of the correlations.
  const inverse = invertLower(factor.map((row, axis) => row.map((entry) => entry / Math.sqrt(covariance[axis][axis]))));
  const condition = norm(inverse.map((row) => norm(row)));
  const factorError = 4 * (dimension + 4) * dimension * Number.EPSILON * condition ** 2;
  if (!(factorError < 0.01)) throw new InputError("covariance", "is too close to singular. Add to its diagonal.");
  return {
    dimension,
    stretch: 1 + factorError,
    rounding: 8 * Number.EPSILON * condition,
    whiten(vector) {
      const whitened = new Float64Array(dimension);
      factor.forEach((row, axis) => {
        whitened[axis] = compensatedResidual(vector[axis], row, whitened, axis) / row[axis];
      });
      return whitened;
    },
    colour: (whitened) => multiplyVector(factor, whitened),
  };
}

/** Whitening for independent coordinates with these variances. */
export function diagonalWhitening(variances: Vector): Whitening {
  return {
    dimension: variances.length,
    stretch: 1 + 4 * Number.EPSILON,
    rounding: 2 * Number.EPSILON,
    whiten: (vector) => Float64Array.from(vector, (entry, axis) => entry / Math.sqrt(variances[axis])),
    colour: (whitened) => Float64Array.from(whitened, (entry, axis) => entry * Math.sqrt(variances[axis])),
  };
}

/** Applies round noise in whitened coordinates. An input beyond `maxNorm` is infinitely far from every other. */
export function whitened(
  whitening: Whitening,
  bounds: { sensitivity: number; maxNorm?: number },
  roundNoise: (sensitivity: number) => Mechanism<Vector, Float64Array>,
): Mechanism<Vector, Float64Array> {
  const limit = normLimit(bounds);
  const inner = roundNoise(whitening.stretch * bounds.sensitivity + whitening.rounding * limit);
  return {
    name: `whitened ${inner.name}`,
    cost: inner.cost,
    sensitivity: inner.sensitivity,
    distance(first, second) {
      const pair = [first, second].map(whitening.whiten);
      return pair.every((each) => norm(each) <= limit) ? inner.distance(pair[0], pair[1]) : Infinity;
    },
    check: (vector) => requireVector(vector, whitening.dimension),
    sample: (vector, random) => whitening.colour(inner.sample(whitening.whiten(vector), random)),
    withoutNoise: (vector) => Float64Array.from(vector),
  };
}
