import { defineMethod, InputError, type Estimator } from "@hushstat/core";
import { noisyMajority, type MajorityMechanism } from "@hushstat/mechanisms";
import { bisect, incompleteBeta } from "@hushstat/numeric";
import * as z from "zod";
import { eitherDesignPlan } from "../permutation/design.js";
import type { TestResult } from "../two-samples.js";
import { votersFor, votingAudits, votingOptions, type Samples } from "./votes.js";

const MOST_HALF = 2 ** 20;
const LEAST_PART_ALPHA = 0.0025;

/** The fewest parts whose flipped majority can hold level `alpha`, and the highest level on a part that keeps it. */
export function calibrateSarrm(
  epsilon: number,
  alpha: number,
  leastPartAlpha = LEAST_PART_ALPHA,
): { parts: number; majority: MajorityMechanism; partAlpha: number } {
  const majorityOf = (half: number): MajorityMechanism => noisyMajority({ voters: 2 * half + 1, epsilon });
  const holdsLevel = (half: number, flip: number, partAlpha: number): boolean =>
    incompleteBeta((1 - flip) * partAlpha + flip * (1 - partAlpha), half + 1, half + 1) <= alpha;
  const suffices = (half: number): boolean => holdsLevel(half, majorityOf(half).flip, leastPartAlpha);

  let [tooFew, half] = [0, 1];
  for (; !suffices(half); [tooFew, half] = [half, 2 * half]) {
    if (half >= MOST_HALF) {
      throw new InputError("epsilon", "is too small for this level: it needs millions of parts. Use test-of-tests.");
    }
  }
  while (half - tooFew > 1) {
    const middle = (tooFew + half) >> 1;
    if (suffices(middle)) half = middle;
    else tooFew = middle;
  }
  const majority = majorityOf(half);
  const partAlpha = bisect((level) => holdsLevel(half, majority.flip, level), leastPartAlpha, 1);
  return { parts: 2 * half + 1, majority, partAlpha };
}

/**
 * Makes any test private: it runs the test on disjoint random parts, flips each vote at random, and releases the
 * majority alone. Neighbours replace one record, which changes one vote at most, provided that the test keeps nothing
 * from one part to the next.
 */
export const sarrm = defineMethod({
  id: "sarrm",
  kind: "estimator",
  summary: "Makes any test private by a randomised majority of its decisions on disjoint parts.",
  citation:
    'Peña and Barrientos, "Differentially Private Hypothesis Testing with the Subsampled and Aggregated Randomized Response Mechanism", 2022',
  options: votingOptions.extend({
    leastPartAlpha: z.number().gt(0).lt(0.5).default(LEAST_PART_ALPHA).describe("the lowest level allowed on a part."),
  }),
  create(options): Estimator<Samples, TestResult> {
    const { parts, majority, partAlpha } = calibrateSarrm(options.epsilon, options.alpha, options.leastPartAlpha);
    const voters = votersFor(options, partAlpha);
    return {
      cost: { ...majority.cost, ...voters.scope },
      check: (data) => voters.check(data, parts),
      estimate: (data, context) => ({
        value: { reject: context.release(majority, voters.vote(data, parts, context)) },
      }),
    };
  },
  plan: eitherDesignPlan,
  audit: (epsilon) => votingAudits(epsilon, calibrateSarrm(epsilon, 0.3).parts),
});
