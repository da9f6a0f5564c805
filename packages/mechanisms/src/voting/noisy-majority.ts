import { parseWith, type Mechanism } from "@hushstat/core";
import { bisect } from "@hushstat/numeric";
import * as z from "zod";
import { bareCost, requireVector } from "../additive/shared.js";
import { sampleBernoulli } from "../exact/discrete.js";
import { option } from "../option.js";

/** The majority of votes that were each flipped with probability `flip`. */
export interface MajorityMechanism extends Mechanism<readonly boolean[], boolean> {
  readonly flip: number;
}

const majorityOptions = z.strictObject({
  voters: z
    .int()
    .positive()
    .max(1e7)
    .refine((voters) => voters % 2 === 1, "must be odd, so that there is a majority."),
  epsilon: option.epsilon,
});

/** The loss when all 2k other votes are no, which is the worst case because their flipped sum is then least. */
function majorityLoss(half: number, flip: number): number {
  const keep = 1 - flip;
  // P(more than k of them flip) / P(exactly k do).
  let beyond = 0;
  for (let step = 1, term = 1; step <= half && term > beyond * 1e-18; step++) {
    term *= ((half - step + 1) / (half + step)) * (flip / keep);
    beyond += term;
  }
  return Math.log1p((1 - 2 * flip) / (flip + beyond));
}

/**
 * Flips each vote with the least probability that makes the majority alone epsilon-DP when one vote changes. Peña and
 * Barrientos, "Differentially Private Hypothesis Testing with the Subsampled and Aggregated Randomized Response
 * Mechanism", 2022.
 */
export function noisyMajority(options: { readonly voters: number; readonly epsilon: number }): MajorityMechanism {
  const { voters, epsilon } = parseWith(majorityOptions, options);
  const allowed = Math.min(epsilon, 100) * (1 - 1e-8);
  const flip = bisect((chance) => majorityLoss((voters - 1) / 2, chance) <= allowed, 0.5, 0);
  const carries = (votes: readonly boolean[]): boolean => 2 * votes.filter(Boolean).length > voters;
  return {
    name: "noisy majority",
    flip,
    cost: bareCost({ mechanism: "pure", epsilon }, { epsilon, delta: 0 }),
    sensitivity: 1,
    distance: (first, second) => first.filter((vote, index) => !vote !== !second[index]).length,
    check: (votes) => requireVector(votes, voters),
    sample: (votes, random) => carries(Array.from(votes, (vote) => Boolean(vote) !== sampleBernoulli(flip, random))),
    withoutNoise: carries,
  };
}
