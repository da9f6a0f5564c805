import { defineMethod, InputError, parseWith, type Mechanism } from "@hushstat/core";
import type { Vector } from "@hushstat/numeric";
import * as z from "zod";
import { postProcess } from "../additive/shared.js";
import { option } from "../option.js";
import { exactTop, pickBest, type SelectionOptions } from "./pick-best.js";

export type { SelectionOptions };

const selectionOptions = z.strictObject({
  sensitivity: option.sensitivity,
  epsilon: option.epsilon,
  monotone: z.boolean().default(false).describe("neighbours move all scores the same way, which halves the noise."),
});

const OPPOSED: [Vector, Vector] = [
  [0, 1, 1, 1, 1, 1],
  [1, 0, 0, 0, 0, 0],
];
const ONE_WAY: [Vector, Vector] = [
  [0, 0, 0, 0, 0, 0],
  [0, 1, 1, 1, 1, 1],
];

/**
 * Picks index i with probability proportional to weight(i) exp(epsilon score(i) / (2 sensitivity)), exactly. It is
 * epsilon-DP and epsilon²/8-zCDP.
 */
export const exponential = defineMethod({
  id: "exponential",
  kind: "mechanism",
  summary: "Picks a candidate with a high score.",
  citation: 'McSherry and Talwar, "Mechanism Design via Differential Privacy", 2007',
  options: selectionOptions.extend({
    weights: option.vector
      .refine((list) => Array.from(list).every((weight) => weight >= 0), "must not be negative.")
      .refine((list) => Array.from(list).some((weight) => weight > 0), "must not all be 0.")
      .optional()
      .describe("a public base measure."),
  }),
  create: (options) => postProcess(pickBest(options, "gumbel", 1, options.weights), ([index]) => index),
  audit: (epsilon) => [
    { options: { sensitivity: 1, epsilon }, pairs: [OPPOSED] },
    { options: { sensitivity: 1, epsilon, monotone: true, weights: [1, 2, 3, 0, 1, 1] }, pairs: [ONE_WAY] },
  ],
});

/** Picks a candidate with never more expected regret than {@link exponential}. It equals noisy max with exponential noise. */
export const permuteAndFlip = defineMethod({
  id: "permute-and-flip",
  kind: "mechanism",
  summary: "Picks a candidate with a high score; never worse than the exponential mechanism under pure DP.",
  citation: 'McKenna and Sheldon, "Permute-and-Flip: A New Mechanism for Differentially Private Selection", 2020',
  options: selectionOptions,
  create: (options) => postProcess(pickBest(options, "exponential", 1), ([index]) => index),
  audit: (epsilon) => [{ options: { sensitivity: 1, epsilon }, pairs: [OPPOSED] }],
});

/**
 * Releases only the index of the largest noisy score. To `minimize`, the scores are negated and the noise is still
 * added: subtracting exponential noise would not be private. `rho` buys epsilon = √(8 rho) with Gumbel noise and
 * √(2 rho) with the others.
 */
export const noisyMax = defineMethod({
  id: "noisy-max",
  kind: "mechanism",
  summary: "The index of the best score under Gumbel, exponential or Laplace noise.",
  citation:
    'Lee and Kifer, "Concentrated Differentially Private Gradient Descent with Adaptive per-Iteration Privacy Budget", 2018',
  options: selectionOptions.partial({ epsilon: true }).extend({
    rho: option.rho.optional(),
    noise: z.enum(["gumbel", "exponential", "laplace"]).default("gumbel").describe("the law added to each score."),
    minimize: z.boolean().default(false).describe("pick the least score."),
  }),
  create({ rho, noise, minimize, ...options }): Mechanism<Vector, number> {
    if ((rho === undefined) === (options.epsilon === undefined)) {
      throw new InputError("epsilon", "give exactly one of epsilon and rho.");
    }
    const epsilon = options.epsilon ?? Math.sqrt((noise === "gumbel" ? 8 : 2) * Number(rho));
    const best = pickBest({ ...options, epsilon }, noise, 1);
    const oriented = (scores: Vector): Vector => (minimize ? Array.from(scores, (score) => -score) : scores);
    return {
      ...best,
      sample: (scores, random) => best.sample(oriented(scores), random)[0],
      withoutNoise: (scores) => exactTop(oriented(scores), 1)[0],
      exPostEpsilon: undefined,
    };
  },
  audit: (epsilon) =>
    (["gumbel", "exponential", "laplace"] as const).map((noise) => ({
      options: { sensitivity: 1, epsilon, noise, monotone: true, minimize: true },
      pairs: [
        [
          [0, 0, 0, 0, 0, 0],
          [1, 0, 0, 0, 0, 0],
        ],
        ONE_WAY,
      ],
    })),
});

/**
 * The indices of `count` high scores, best first. One round of Gumbel noise equals `count` exponential mechanisms at
 * `epsilon / count`. Durfee and Rogers, "Practical Differentially Private Top-k Selection with Pay-what-you-get
 * Composition", 2019.
 */
export function noisyTopK(options: SelectionOptions & { readonly count: number }): Mechanism<Vector, number[]> {
  const { count, ...selection } = parseWith(selectionOptions.extend({ count: z.int().positive() }), options);
  return pickBest(selection, "gumbel", count);
}
