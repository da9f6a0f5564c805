import { defineMethod, InputError, type Mechanism } from "@hushstat/core";
import type { Vector } from "@hushstat/numeric";
import * as z from "zod";
import { gaussianNoise } from "../additive/gaussian-noise.js";
import { gaussianOptions } from "../additive/gaussian.js";
import { laplace } from "../additive/laplace.js";
import { onVectors, postProcess } from "../additive/shared.js";
import { THESIS_CITATION } from "../multivariate/shaped-noise.js";
import { diagonalWhitening, maxNormOption, whitened } from "../multivariate/whitening.js";
import { option } from "../option.js";

/** A function given by noisy coefficients. It holds no data, so it can be published and evaluated anywhere. */
export interface BasisFunction {
  readonly coefficients: Float64Array;
  evaluate(...point: number[]): number;
}

/**
 * Releases a function by its first coefficients in a public basis. `epsilon` alone gives Laplace noise for an L1
 * sensitivity; otherwise the noise is Gaussian and the sensitivity L2. With a kernel's `eigenvalues`, the sensitivity
 * is in that kernel's RKHS, and coefficient i gets noise in proportion to the root of eigenvalue i.
 */
export const basisRelease = defineMethod({
  id: "basis-release",
  kind: "mechanism",
  summary: "A function by its noisy coefficients in a public basis.",
  citation: THESIS_CITATION,
  options: gaussianOptions.extend({
    basis: z.array(option.callback<(...point: number[]) => number>()).min(1).describe("the public basis functions."),
    eigenvalues: z.array(z.number().positive()).optional().describe("one for each function of a kernel's eigenbasis."),
    maxNorm: maxNormOption,
  }),
  create({ basis, eigenvalues, ...options }): Mechanism<Vector, BasisFunction> {
    if (eigenvalues && eigenvalues.length !== basis.length) {
      throw new InputError(
        "eigenvalues",
        `has ${eigenvalues.length} entries. Give one for each of ${basis.length} functions.`,
      );
    }
    const { epsilon, delta, mu, rho } = options;
    const isPure = epsilon !== undefined && !eigenvalues && (delta ?? mu ?? rho) === undefined;
    const round = (sensitivity: number): Mechanism<Vector, Float64Array> =>
      onVectors(isPure ? laplace({ sensitivity, epsilon }) : gaussianNoise(sensitivity, options), basis.length);
    const noise = eigenvalues ? whitened(diagonalWhitening(eigenvalues), options, round) : round(options.sensitivity);
    return postProcess(noise, (coefficients) => ({
      coefficients,
      evaluate: (...point) => basis.reduce((sum, member, index) => sum + coefficients[index] * member(...point), 0),
    }));
  },
  audit: (epsilon) => [
    {
      options: { basis: [Math.cos, Math.sin], sensitivity: 1, epsilon },
      pairs: [
        [
          [0, 0],
          [0.5, 0.5],
        ],
      ],
    },
    {
      options: { basis: [Math.cos, Math.sin], eigenvalues: [1, 0.25], sensitivity: 1, epsilon, delta: 1e-3 },
      pairs: [
        [
          [0, 0],
          [0, 0.5],
        ],
      ],
    },
  ],
});
