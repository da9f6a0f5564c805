import { defineMethod } from "@hushstat/core";
import * as z from "zod";
import { option } from "../option.js";
import { integerLaplace, wholeMove } from "./integer-noise.js";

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
  create: ({ sensitivity, epsilon }) => integerLaplace(wholeMove(sensitivity), epsilon),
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
