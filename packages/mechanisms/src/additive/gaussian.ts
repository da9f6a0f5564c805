import { defineMethod } from "@hushstat/core";
import * as z from "zod";
import { option } from "../option.js";
import { gaussianNoise } from "./gaussian-noise.js";
import { gaussianStrength } from "./strength.js";

/** The options of plain Gaussian noise, which the mechanisms built on it extend. */
export const gaussianOptions = z.strictObject({ sensitivity: option.sensitivity, ...gaussianStrength });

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
