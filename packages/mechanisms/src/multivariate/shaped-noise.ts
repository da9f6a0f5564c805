import { defineMethod, type Mechanism, type RandomSource } from "@hushstat/core";
import { floorPowerOfTwo, gammaVariate, norm, normalVariate, subtract, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { gaussianNoise } from "../additive/gaussian-noise.js";
import { gaussianOptions } from "../additive/gaussian.js";
import { bareCost, onVectors, requireVector } from "../additive/shared.js";
import { anchorOf, finite, gridPoint } from "../exact/grid.js";
import { WIDEN } from "../margin.js";
import { option } from "../option.js";
import { choleskyWhitening, covarianceOption, maxNormOption, whitened } from "./whitening.js";

export const THESIS_CITATION = 'Hall, "New Statistical Applications for Differential Privacy", 2012';

const INEXACT = "the noise is drawn in floating point and rounded to a coarse grid; its sampler is not exact";

/** Noise with density proportional to exp(-epsilon gauge / sensitivity). `unitNoise` draws it for a ratio of 1. */
function gaugeNoise(
  name: string,
  { sensitivity, epsilon, radius = 1 }: { sensitivity: number; epsilon: number; radius?: number },
  gauge: (vector: Vector) => number,
  unitNoise: (dimension: number, random: RandomSource) => Vector,
): Mechanism<Vector, Float64Array> {
  const scale = (sensitivity / epsilon) * WIDEN;
  // Rounding 36 bits above the sampler's own error hides its low bits.
  const step = floorPowerOfTwo(scale * radius) * 2 ** -16;
  return {
    name,
    cost: { ...bareCost({ mechanism: "pure", epsilon }), notes: [INEXACT] },
    sensitivity,
    // The body need not be symmetric, so both orders of a pair count.
    distance: (first, second) =>
      first.length === second.length
        ? Math.max(gauge(subtract(first, second)), gauge(subtract(second, first)))
        : Infinity,
    check: (vector) => requireVector(vector),
    sample(vector, random) {
      const noise = unitNoise(vector.length, random);
      return new Float64Array(vector).map(finite).map((value, axis) => {
        const anchor = anchorOf(value, step);
        return gridPoint(anchor, Math.round((value - anchor + scale * noise[axis]) / step), step);
      });
    },
    withoutNoise: (vector) => Float64Array.from(vector),
  };
}

/** Gaussian noise with the shape of `covariance`, for a vector whose sensitivity is in the norm of its inverse. */
export const mahalanobisGaussian = defineMethod({
  id: "mahalanobis-gaussian",
  kind: "mechanism",
  summary: "Correlated Gaussian noise for a vector of known Mahalanobis sensitivity.",
  citation: THESIS_CITATION,
  options: gaussianOptions.extend({ covariance: covarianceOption, maxNorm: maxNormOption }),
  create: (options) =>
    whitened(choleskyWhitening(options.covariance), options, (widened) => onVectors(gaussianNoise(widened, options))),
  audit: (epsilon) => [
    {
      options: {
        covariance: [
          [4, 2],
          [2, 2],
        ],
        sensitivity: 1,
        epsilon,
        delta: 1e-3,
      },
      pairs: [
        [
          [0, 0],
          [2, 1],
        ],
      ],
    },
  ],
});

/**
 * Pure-DP noise for a vector of known L2 sensitivity, or Mahalanobis sensitivity if `covariance` is given: a uniform
 * direction and a gamma length. Its sampler is not exact, and its guarantee says so.
 */
export const l2Gamma = defineMethod({
  id: "l2-gamma",
  kind: "mechanism",
  summary: "Pure-DP noise for a vector of known L2 sensitivity.",
  citation: THESIS_CITATION,
  options: z.strictObject({
    sensitivity: option.sensitivity,
    epsilon: option.epsilon,
    covariance: covarianceOption.optional(),
    maxNorm: maxNormOption,
  }),
  create({ covariance, ...options }) {
    const round = (sensitivity: number): Mechanism<Vector, Float64Array> =>
      gaugeNoise("l2-gamma", { ...options, sensitivity }, norm, (dimension, random) => {
        // This law is a Gaussian whose variance is chi-square on dimension + 1 degrees.
        const deviation = Math.sqrt(2 * gammaVariate(random, (dimension + 1) / 2));
        return Array.from({ length: dimension }, () => deviation * normalVariate(random));
      });
    return covariance ? whitened(choleskyWhitening(covariance), options, round) : round(options.sensitivity);
  },
  audit: (epsilon) => [
    {
      options: { sensitivity: 5, epsilon },
      pairs: [
        [
          [0, 0],
          [3, 4],
        ],
      ],
    },
    {
      options: {
        covariance: [
          [4, 2],
          [2, 2],
        ],
        sensitivity: 1,
        epsilon,
      },
      pairs: [
        [
          [0, 0],
          [0, 1],
        ],
      ],
    },
  ],
});

/**
 * Pure-DP noise shaped like a convex body around 0: a uniform point of the body times a gamma length. `sensitivity`
 * must bound the gauge of the difference of neighbours in both orders. `sampleBody` must be exactly uniform, which a
 * random walk is not. The sampler is not exact, and the guarantee says so.
 */
export const kNorm = defineMethod({
  id: "k-norm",
  kind: "mechanism",
  summary: "Pure-DP noise shaped like a convex body.",
  citation: 'Hardt and Talwar, "On the Geometry of Differential Privacy", 2010',
  options: z.strictObject({
    sensitivity: option.sensitivity,
    epsilon: option.epsilon,
    dimension: z.int().positive().describe("the length of the vector."),
    gauge: option.callback<(vector: Vector) => number>().describe("the least scaling of the body that holds a vector."),
    sampleBody: option.callback<(random: RandomSource) => Vector>().describe("a uniform point of the body."),
    radius: option.sensitivity.default(1).describe("the body's rough size, which sets the grid of the output."),
  }),
  create: ({ dimension, gauge, sampleBody, ...options }): Mechanism<Vector, Float64Array> => ({
    ...gaugeNoise("k-norm", options, gauge, (_, random) => {
      const length = gammaVariate(random, dimension + 1);
      return Array.from(sampleBody(random), (entry) => entry * length);
    }),
    check: (vector) => requireVector(vector, dimension),
  }),
  audit: (epsilon) => [
    {
      options: {
        sensitivity: 1,
        epsilon,
        dimension: 2,
        gauge: (vector) => norm(vector, "max"),
        sampleBody: (random) => [2 * random.uniform() - 1, 2 * random.uniform() - 1],
      },
      pairs: [
        [
          [0, 0],
          [1, -1],
        ],
      ],
    },
  ],
});
