import { defineMethod, type Estimator } from "@hushstat/core";
import { discreteLaplace } from "@hushstat/mechanisms";
import { logChoose } from "@hushstat/numeric";
import * as z from "zod";
import { eitherDesignPlan } from "../permutation/design.js";
import { withPValue } from "../permutation/statistic.js";
import type { TestResult } from "../two-samples.js";
import { votersFor, votingAudits, votingOptions, type Samples } from "./votes.js";

/** The CDF of two-sided geometric noise of this ratio plus a uniform number in (-1/2, 1/2). */
function tulapCdf(x: number, ratio: number): number {
  if (x > 0) return 1 - tulapCdf(-x, ratio);
  const nearest = Math.round(x);
  return (ratio ** -nearest * (ratio + (x - nearest + 0.5) * (1 - ratio))) / (1 + ratio);
}

/** The chance that a binomial count of rejections, with that noise, reaches `noisy`. */
export function noisyCountPValue(noisy: number, parts: number, level: number, epsilon: number): number {
  let pValue = 0;
  for (let count = 0; count <= parts; count++) {
    const logChance = logChoose(parts, count) + count * Math.log(level) + (parts - count) * Math.log1p(-level);
    pValue += Math.exp(logChance) * tulapCdf(count - noisy, Math.exp(-epsilon));
  }
  return Math.min(1, pValue);
}

/**
 * Makes any test private, p-value included. It runs the test on disjoint random parts and releases the number of
 * rejections with integer Laplace noise. Neighbours replace one record, which moves that number by at most 1, provided
 * that the test keeps nothing from one part to the next.
 */
export const testOfTests = defineMethod({
  id: "test-of-tests",
  kind: "estimator",
  summary: "Makes any test private by counting its rejections on disjoint parts; it gives a p-value.",
  citation:
    'Kazan, Shi, Groce and Bray, "The Test of Tests: A Framework for Differentially Private Hypothesis Testing", 2023',
  options: votingOptions.extend({
    parts: z.int().positive().optional().describe("the number of parts; by default the root of the smaller size."),
    partAlpha: z.number().gt(0).lt(1).optional().describe("the level on each part; by default 5 alpha, up to 0.5."),
  }),
  create(options): Estimator<Samples, Required<TestResult>> {
    const { epsilon, alpha, partAlpha = Math.min(5 * alpha, 0.5) } = options;
    const voters = votersFor(options, partAlpha);
    const noise = discreteLaplace({ sensitivity: 1, epsilon });
    const partsOf = (data: Samples): number => options.parts ?? Math.max(1, Math.round(Math.sqrt(voters.sizeOf(data))));
    return {
      cost: { ...noise.cost, ...voters.scope },
      check: (data) => voters.check(data, partsOf(data)),
      estimate(data, context) {
        const votes = voters.vote(data, partsOf(data), context);
        const noisy = context.release(noise, votes.filter(Boolean).length) + context.random.uniform() - 0.5;
        return { value: withPValue(noisyCountPValue(noisy, votes.length, partAlpha, epsilon), alpha) };
      },
    };
  },
  plan: eitherDesignPlan,
  audit: (epsilon) => votingAudits(epsilon, 3),
});
