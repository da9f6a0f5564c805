import { defineMethod } from "@hushstat/core";
import { normalQuantile } from "@hushstat/numeric";
import * as z from "zod";
import { gridStep } from "../exact/grid.js";
import { addGaussian, type Shortcuts } from "../exact/rounded-gaussian.js";
import { WIDEN } from "../margin.js";
import { option } from "../option.js";
import { additive, bareCost, type AdditiveMechanism } from "./shared.js";
import { gaussianStrength, resolveMu, type GaussianStrength } from "./strength.js";

/** The options of plain Gaussian noise, which the mechanisms built on it extend. */
export const gaussianOptions = z.strictObject({ sensitivity: option.sensitivity, ...gaussianStrength });

export function gaussianNoise(
  sensitivity: number,
  strength: GaussianStrength,
  shortcuts?: Shortcuts,
): AdditiveMechanism {
  const { mu, stated } = resolveMu(strength);
  const scale = (sensitivity / mu) * WIDEN;
  const cost = bareCost({ mechanism: "gaussian", noiseMultiplier: 1 / mu }, stated);
  const errorBound = (confidence: number): number => -scale * normalQuantile((1 - confidence) / 2) + gridStep(scale);
  const parts = { name: "gaussian", cost, sensitivity, scale, variance: scale ** 2, errorBound };
  return additive(parts, 2, (values, random) => addGaussian(values, scale, random, shortcuts));
}

/**
 * Adds the least Gaussian noise that meets `epsilon` and `delta` (or `mu`, or `rho`) to a number or a vector of the
 * given L2 sensitivity.
 */
export const gaussian = defineMethod({
  id: "gaussian",
  kind: "mechanism",
  summary: "Analytically calibrated Gaussian noise for a number or vector of known L2 sensitivity.",
  citation: 'Balle and Wang, "Improving the Gaussian Mechanism for Differential Privacy", 2018',
  options: gaussianOptions,
  create: ({ sensitivity, ...strength }) => gaussianNoise(sensitivity, strength),
  audit: (epsilon) => [
    { options: { sensitivity: 1, epsilon, delta: 1e-3 }, pairs: [[0, 1]] },
    {
      options: { sensitivity: 5, epsilon, delta: 1e-3 },
      pairs: [
        [
          [0, 0, 0],
          [3, 0, -4],
        ],
      ],
    },
  ],
});
