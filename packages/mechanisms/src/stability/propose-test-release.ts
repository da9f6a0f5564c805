import { analyticGaussianSigma } from "@hushstat/accounting";
import {
  defineMethod,
  InputError,
  type AuditCase,
  type Estimator,
  type Mechanism,
  type RandomSource,
} from "@hushstat/core";
import { attempt } from "@hushstat/data/internal";
import type { Vector } from "@hushstat/numeric";
import * as z from "zod";
import { vectorDistance } from "../additive/shared.js";
import { NoisyScore } from "../exact/noisy-score.js";
import { addGaussian } from "../exact/rounded-gaussian.js";
import { WIDEN } from "../margin.js";
import { option } from "../option.js";
import { eptrMidpoint, eptrMultiplier } from "./eptr-calibration.js";

/** An exact estimate, and a score of at least 0 for how stable it is. Neighbours' scores differ by at most 1. */
export interface Proposal {
  readonly score: number;
  readonly estimate: Vector;
}

/** A release or a refusal. Both spend the whole cost. */
export type Tested<Value> = { readonly released: true; readonly value: Value } | { readonly released: false };

/** An estimator that may refuse. */
export interface TestedEstimator extends Estimator<unknown, Tested<Float64Array>> {
  /** The standard deviation of the noise on a release. */
  readonly scale: number;
}

const stabilityOptions = z.strictObject({
  propose: option
    .callback<(data: never) => Proposal>()
    .describe("computes the exact estimate and its stability score."),
  dimension: z.int().positive().describe("the length of the estimate."),
  sensitivity: option.sensitivity.describe("how far stable neighbours' estimates can differ, in L2."),
  epsilon: option.epsilon,
  delta: option.delta,
  neighbours: option.neighbours,
});
type StabilityOptions = z.output<typeof stabilityOptions>;

/** An error or an undefined estimate would give the data away, so each becomes a zero estimate of score 0. */
function safelyPropose({ propose, dimension }: StabilityOptions, data: unknown): Proposal {
  const proposal = attempt(() => {
    const { score, estimate } = propose(data as never);
    const isDefined = estimate.length === dimension && Array.from(estimate).every(Number.isFinite);
    return isDefined ? { score: score > 0 ? Math.min(score, 1e300) : 0, estimate } : undefined;
  });
  return proposal ?? { score: 0, estimate: new Float64Array(dimension) };
}

interface StabilityTest {
  readonly name: string;
  readonly multiplier: number;
  /** Whether the caller promises that estimates with these two scores are close. */
  binds(first: number, second: number): boolean;
  passes(score: number, random: RandomSource): boolean;
}

function testedEstimator(
  options: StabilityOptions,
  { name, multiplier, binds, passes }: StabilityTest,
): TestedEstimator {
  const { sensitivity, epsilon, delta, neighbours } = options;
  const scale = sensitivity * multiplier * WIDEN;
  const mechanism: Mechanism<Proposal, Tested<Float64Array>> = {
    name: `${name} at scale ${scale}`,
    // The release is not a plain Gaussian mechanism, so only the point holds.
    cost: { events: [{ mechanism: "approximate", epsilon, delta }], neighbours, trust: "central" },
    sensitivity: 1,
    distance: (first, second) =>
      Math.max(
        Math.abs(first.score - second.score),
        binds(first.score, second.score) ? vectorDistance(first.estimate, second.estimate, 2) / sensitivity : 0,
      ),
    sample: ({ score, estimate }, random) =>
      passes(score, random) ? { released: true, value: addGaussian(estimate, scale, random) } : { released: false },
    withoutNoise: ({ score, estimate }) =>
      score > 0 ? { released: true, value: Float64Array.from(estimate) } : { released: false },
  };
  return {
    cost: mechanism.cost,
    scale,
    estimate: (data, context) => ({ value: context.release(mechanism, safelyPropose(options, data)) }),
  };
}

/** The data is the proposal itself: unstable, on the edge, in the middle of the test and far beyond it. */
function stabilityAudit(epsilon: number, jumpFrom: number): AuditCase<z.input<typeof stabilityOptions>, unknown>[] {
  const middle = Math.round(eptrMidpoint(epsilon, 0.01));
  const at = (score: number, estimate: number): Proposal => ({ score, estimate: [estimate] });
  return [
    {
      options: { propose: (data) => data, dimension: 1, sensitivity: 1, epsilon, delta: 0.01 },
      pairs: [
        [at(0, 1e6), at(jumpFrom, 0)],
        [at(middle - 1, 0), at(middle, 1)],
        [at(20 * middle, 0), at(20 * middle + 1, 1)],
      ],
    },
  ];
}

/**
 * Makes any estimator private where it is stable. `propose` must promise that neighbours which both score above 0 have
 * estimates within `sensitivity`. A score of 0 is always refused; others pass with a logistic probability. The default
 * noise is the least that is valid, at every epsilon.
 */
export const eptr = defineMethod({
  id: "eptr",
  kind: "estimator",
  summary: "Releases your estimator with little noise where a cheap score says it is stable, and refuses elsewhere.",
  citation: 'Shen, Tong and Wang, "Efficient Propose-Test-Release for Optimal Differentially Private Estimation", 2026',
  options: stabilityOptions.extend({
    calibration: z.enum(["default", "paper"]).default("default").describe("paper: the larger published noise."),
  }),
  create({ calibration, ...options }) {
    const { epsilon, delta } = options;
    const least = eptrMultiplier(epsilon, delta);
    const multiplier = calibration === "paper" ? (2 / epsilon) * Math.sqrt(2 * Math.log(1.25 / delta)) : least;
    if (multiplier < least)
      throw new InputError("calibration", '"paper" is not private at this epsilon. Use the default.');
    const [midpoint, scale] = [eptrMidpoint(epsilon, delta) * WIDEN, (2 / epsilon) * WIDEN];
    return testedEstimator(options, {
      name: "eptr",
      multiplier,
      binds: (first, second) => first > 0 && second > 0,
      // The difference of two Gumbel variables is logistic.
      passes: (score, random) =>
        score > 0 &&
        new NoisyScore(score, scale, "gumbel", random).exceeds(new NoisyScore(midpoint, scale, "gumbel", random)),
    });
  },
  audit: (epsilon) => stabilityAudit(epsilon, 1),
});

/**
 * Classical propose-test-release. The score is the number of rows to change before some neighbour's estimate is more
 * than `sensitivity` away, and so 0 on unstable data; an undefined estimate counts as zeros. Test and noise get half of
 * epsilon each.
 */
export const ptr = defineMethod({
  id: "ptr",
  kind: "estimator",
  summary: "Releases your estimator if its exact distance to instability passes a noisy test.",
  citation: 'Dwork and Lei, "Differential Privacy and Robust Statistics", 2009',
  options: stabilityOptions,
  create(options) {
    const scale = (2 / options.epsilon) * WIDEN;
    const threshold = -scale * Math.log(options.delta) * WIDEN;
    return testedEstimator(options, {
      name: "ptr",
      multiplier: analyticGaussianSigma(options.epsilon / 2, options.delta),
      binds: (first, second) => first > 0 || second > 0,
      passes: (score, random) =>
        new NoisyScore(score, scale, "laplace", random).exceeds(new NoisyScore(threshold, 0, "laplace", random)),
    });
  },
  audit: (epsilon) => stabilityAudit(epsilon, 0),
});
