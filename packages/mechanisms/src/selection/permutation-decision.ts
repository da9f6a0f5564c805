import { InputError, parseWith, type Mechanism } from "@hushstat/core";
import type { Vector } from "@hushstat/numeric";
import * as z from "zod";
import { bareCost, requireVector, vectorDistance } from "../additive/shared.js";
import { NoisyScore } from "../exact/noisy-score.js";
import { WIDEN } from "../margin.js";
import { option } from "../option.js";

/** The settings of a private permutation test. */
export interface PermutationDecisionOptions {
  /** How far neighbours can move the statistic, under any permutation. */
  readonly sensitivity: number;
  readonly epsilon: number;
  readonly delta?: number;
  readonly alpha?: number;
  readonly permutations: number;
}

const decisionOptions = z.strictObject({
  sensitivity: option.sensitivity,
  epsilon: option.epsilon,
  delta: option.optionalDelta,
  alpha: option.alpha,
  permutations: z.int().positive(),
});

/**
 * Takes the observed statistic followed by the permuted ones, and releases only whether to reject, at exact level.
 * Given the others' noise, the first is compared with an order statistic that moves by at most the sensitivity, so
 * the decision post-processes one Laplace release of twice that. Kim and Schrab, "Differentially Private Permutation
 * Tests: Applications to Kernel Methods", 2024.
 */
export function permutationDecision(options: PermutationDecisionOptions): Mechanism<Vector, boolean> {
  const { sensitivity, epsilon, delta, alpha, permutations } = parseWith(decisionOptions, options);
  // The slack keeps 20 * 0.05 from rounding down to 0.
  const worstRank = Math.floor((permutations + 1) * alpha * (1 + 1e-15));
  if (worstRank < 1) {
    const least = Math.ceil(1 / alpha - 1e-9) - 1;
    throw new InputError("permutations", `${permutations} can never reject at level ${alpha}. Use at least ${least}.`);
  }
  // Continuous Laplace noise at this loss has delta = 1 - exp((epsilon - loss) / 2).
  const loss = delta > 0 ? epsilon - 2 * Math.log1p(-delta) * (1 - 1e-4) : epsilon;
  const scale = ((2 * sensitivity) / loss) * WIDEN;
  const rejects = (isAhead: (index: number) => boolean): boolean => {
    let rank = 1;
    for (let index = 1; index <= permutations; index++) if (isAhead(index)) rank++;
    return rank <= worstRank;
  };
  return {
    name: "permutation decision",
    cost: bareCost({ mechanism: "laplace", noiseMultiplier: 1 / loss }, { epsilon, delta }),
    sensitivity,
    distance: (first, second) => vectorDistance(first, second, "max"),
    check: (statistics) => requireVector(statistics, permutations + 1),
    sample(statistics, random) {
      const observed = new NoisyScore(statistics[0], scale, "laplace", random);
      return rejects((index) => new NoisyScore(statistics[index], scale, "laplace", random).exceeds(observed));
    },
    withoutNoise: (statistics) => rejects((index) => statistics[index] >= statistics[0]),
  };
}
