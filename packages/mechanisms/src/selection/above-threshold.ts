import { defineMethod, interactive, InputError, type InteractiveMechanism, type Session } from "@hushstat/core";
import * as z from "zod";
import { bareCost, requireVector } from "../additive/shared.js";
import { NoisyScore } from "../exact/noisy-score.js";
import { WIDEN } from "../margin.js";
import { option } from "../option.js";
import { scoreDistance } from "./pick-best.js";

const thresholdOptions = z.strictObject({
  threshold: z.number().describe("the public bar that a query must pass."),
  sensitivity: option.sensitivity,
  epsilon: option.epsilon,
});

/** Turns a noisy comparison into a session. */
type Start<Answer> = (passes: (query: number) => boolean) => Session<number, Answer>;

/** Half of epsilon hides the threshold; the other half is shared by the queries that pass. */
function sparseVector<Answer>(
  { threshold, sensitivity, epsilon }: z.output<typeof thresholdOptions>,
  cutoff: number,
  monotone: boolean,
  start: Start<Answer>,
): Omit<InteractiveMechanism<number, Answer>, "sample" | "name" | "cost"> {
  const thresholdScale = ((2 * sensitivity) / epsilon) * WIDEN;
  const queryScale = thresholdScale * cutoff * (monotone ? 1 : 2);
  return {
    sensitivity,
    distance: (first, second) => scoreDistance(first, second, monotone),
    check: (queries) => requireVector(queries),
    open(random) {
      const bar = new NoisyScore(threshold, thresholdScale, "laplace", random);
      return start((query) => new NoisyScore(query, queryScale, "laplace", random).exceeds(bar));
    },
    openWithoutNoise: () => start((query) => query >= threshold),
  };
}

/**
 * The sparse vector technique: says of each query whether it passes a threshold, and stops after `cutoff` have. Both
 * sides of the comparison are noisy, and neither is ever released.
 */
export const aboveThreshold = defineMethod({
  id: "above-threshold",
  kind: "mechanism",
  summary: "Answers any number of threshold queries and pays only for those that pass.",
  citation: 'Lyu, Su and Li, "Understanding the Sparse Vector Technique for Differential Privacy", 2017',
  options: thresholdOptions.extend({
    cutoff: z.int().positive().default(1).describe("how many queries may pass."),
    monotone: z.boolean().default(false).describe("neighbours move all queries the same way."),
  }),
  create: ({ cutoff, monotone, ...options }) =>
    interactive<number, boolean>({
      name: "above-threshold",
      cost: bareCost({ mechanism: "pure", epsilon: options.epsilon }),
      ...sparseVector(options, cutoff, monotone, (passes) => {
        let left = cutoff;
        return {
          get done() {
            return left === 0;
          },
          ask(query) {
            const passed = passes(query);
            if (passed) left--;
            return passed;
          },
        };
      }),
    }),
  audit: (epsilon) =>
    [1, 2].map((cutoff) => ({
      options: { threshold: 0, sensitivity: 1, epsilon, cutoff },
      pairs: [
        [
          [0, 0, 0, 0, 1, 1],
          [1, 1, 1, 1, 0, 0],
        ],
      ],
    })),
});

/** An answer of {@link interactiveAboveThreshold}. */
export interface ThresholdAnswer {
  /** The query's place, from 0. */
  readonly index: number;
  readonly passed: boolean;
}

/**
 * Finds the first query that passes, where the queries may themselves be built from private releases. If the first t
 * of those cost `prefixEpsilons[t - 1]` together, stopping at t has an ex-post loss of `epsilon` plus that; the charge
 * is the worst case. Leave `prefixEpsilons` out when those releases are charged on their own.
 */
export const interactiveAboveThreshold = defineMethod({
  id: "interactive-above-threshold",
  kind: "mechanism",
  summary: "The first of a stream of private queries to pass a threshold, with an ex-post guarantee.",
  citation:
    'Ligett, Neel, Roth, Waggoner and Wu, "Accuracy First: Selecting a Differential Privacy Level for Accuracy-Constrained ERM", 2017',
  options: thresholdOptions.extend({
    prefixEpsilons: z.array(option.epsilon).min(1).optional().describe("the cost of each prefix of the queries."),
  }),
  create({ prefixEpsilons, ...options }) {
    if (prefixEpsilons?.some((epsilon, index) => epsilon < (prefixEpsilons[index - 1] ?? 0))) {
      throw new InputError("prefixEpsilons", "must not fall: a longer prefix cannot cost less.");
    }
    const lossAfter = (asked: number): number => options.epsilon + (prefixEpsilons?.[asked - 1] ?? 0);
    return interactive<number, ThresholdAnswer>({
      name: "interactive-above-threshold",
      cost: bareCost({ mechanism: "pure", epsilon: lossAfter(prefixEpsilons?.length ?? 0) }),
      ...(prefixEpsilons && { exPostEpsilon: (answers) => lossAfter(answers.length) }),
      ...sparseVector(options, 1, false, (passes) => {
        let [asked, passed] = [0, false];
        return {
          get done() {
            return passed || asked === prefixEpsilons?.length;
          },
          ask: (query) => ({ index: asked++, passed: (passed = passes(query)) }),
        };
      }),
    });
  },
  audit: (epsilon) => [
    {
      options: { threshold: 0, sensitivity: 1, epsilon },
      pairs: [
        [
          [0, 0, 0, 0, 1],
          [1, 1, 1, 1, 0],
        ],
      ],
    },
  ],
});
