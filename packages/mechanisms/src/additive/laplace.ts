import { defineMethod } from "@hushstat/core";
import * as z from "zod";
import { option } from "../option.js";
import { laplaceNoise } from "./laplace-noise.js";
import { bareCost } from "./shared.js";

/**
 * Adds Laplace noise of scale `sensitivity / epsilon` to a number, or to each coordinate of a vector of that L1
 * sensitivity. It is epsilon-DP under whichever relation the sensitivity holds.
 */
export const laplace = defineMethod({
  id: "laplace",
  kind: "mechanism",
  summary: "Laplace noise for a number or vector of known L1 sensitivity.",
  citation: 'Dwork, McSherry, Nissim and Smith, "Calibrating Noise to Sensitivity in Private Data Analysis", 2006',
  options: z.strictObject({ sensitivity: option.sensitivity, epsilon: option.epsilon }),
  create: ({ sensitivity, epsilon }) =>
    laplaceNoise(
      sensitivity / epsilon,
      sensitivity,
      bareCost({ mechanism: "laplace", noiseMultiplier: 1 / epsilon }, { epsilon, delta: 0 }),
    ),
  audit: (epsilon) => [
    { options: { sensitivity: 1, epsilon }, pairs: [[0, 1]] },
    {
      options: { sensitivity: 0.3, epsilon },
      pairs: [
        [
          [0, 0],
          [0.1, -0.2],
        ],
      ],
    },
  ],
});
