import { InputError, parseWith, type Cost, type Mechanism, type RandomSource } from "@hushstat/core";
import { clamp } from "@hushstat/data/internal";
import type { Vector } from "@hushstat/numeric";
import * as z from "zod";
import { bareCost, requireVector, vectorDistance } from "../additive/shared.js";
import { NoisyScore } from "../exact/noisy-score.js";
import { addGaussian } from "../exact/rounded-gaussian.js";
import { WIDEN } from "../margin.js";
import { option } from "../option.js";

/** The settings of a private permutation test. Give `epsilon`, with an optional `delta`, or `mu`. */
export interface PermutationDecisionOptions {
  /** How far neighbours can move the statistic, under any permutation. */
  readonly sensitivity: number;
  readonly epsilon?: number;
  readonly delta?: number;
  readonly mu?: number;
  readonly alpha?: number;
  readonly permutations: number;
}

const decisionOptions = z.strictObject({
  sensitivity: option.sensitivity,
  epsilon: option.epsilon.optional(),
  delta: option.optionalDelta,
  mu: option.mu.min(1e-4).optional(),
  alpha: option.alpha,
  permutations: z.int().positive(),
});

/**
 * The worst rank among `resamples` + 1 statistics at which a test of level `alpha` rejects. It refuses too few
 * resamples, at `path`, with the least number that works.
 */
export function rejectionRank(resamples: number, alpha: number, path = "permutations"): number {
  // The slack keeps 20 * 0.05 from rounding down to 0.
  const rankAt = (count: number): number => Math.floor((count + 1) * alpha * (1 + 1e-15));
  if (rankAt(resamples) >= 1) return rankAt(resamples);
  const least = Math.floor(1 / alpha) - 1;
  const fix = `Use at least ${rankAt(least) >= 1 ? least : least + 1}.`;
  throw new InputError(path, `${resamples} can never reject at level ${alpha}. ${fix}`);
}

interface Ranking {
  readonly cost: Cost;
  /** 1 plus the number of noisy statistics that the first one does not beat. */
  rank(statistics: Vector, random: RandomSource): number;
}

function rankAmong(length: number, isAhead: (index: number) => boolean): number {
  let rank = 1;
  for (let index = 1; index < length; index++) if (isAhead(index)) rank++;
  return rank;
}

const plainRank = (statistics: Vector): number =>
  rankAmong(statistics.length, (index) => statistics[index] >= statistics[0]);

function laplaceRanking(shift: number, epsilon: number, delta: number): Ranking {
  // Continuous Laplace noise at this loss has delta = 1 - exp((epsilon - loss) / 2).
  const loss = delta > 0 ? epsilon - 2 * Math.log1p(-delta) * (1 - 1e-4) : epsilon;
  const scale = (shift / loss) * WIDEN;
  return {
    cost: bareCost({ mechanism: "laplace", noiseMultiplier: 1 / loss }, { epsilon, delta }),
    rank(statistics, random) {
      const noisy = (index: number): NoisyScore => new NoisyScore(statistics[index], scale, "laplace", random);
      const observed = noisy(0);
      return rankAmong(statistics.length, (index) => noisy(index).exceeds(observed));
    },
  };
}

/** These scores are compared on the noise's grid, so the threshold moves by one more step: 2^-20 of the scale. */
function gaussianRanking(shift: number, mu: number): Ranking {
  const scale = (shift / (mu - 2 ** -20)) * WIDEN;
  // Within this range a double holds every point of the grid.
  const range = [-(2 ** 30) * scale, 2 ** 30 * scale] as const;
  const bounded = (statistics: Vector): Vector => Float64Array.from(statistics, (value) => clamp(value, range));
  return {
    cost: bareCost({ mechanism: "gaussian", noiseMultiplier: 1 / mu }),
    rank: (statistics, random) => plainRank(addGaussian(bounded(statistics), scale, random)),
  };
}

function onStatistics<Output>(
  name: string,
  { sensitivity, permutations }: PermutationDecisionOptions,
  ranking: Ranking,
  ofRank: (rank: number) => Output,
): Mechanism<Vector, Output> {
  return {
    name,
    cost: ranking.cost,
    sensitivity,
    distance: (first, second) => vectorDistance(first, second, "max"),
    check: (statistics) => requireVector(statistics, permutations + 1),
    sample: (statistics, random) => ofRank(ranking.rank(statistics, random)),
    withoutNoise: (statistics) => ofRank(plainRank(statistics)),
  };
}

/**
 * Takes the observed statistic followed by the permuted ones, and releases only whether to reject, at exact level.
 * Given the others' noise, the first is compared with an order statistic that moves by at most the sensitivity, so
 * the decision post-processes one Laplace or Gaussian release of twice that. Kim and Schrab, "Differentially Private
 * Permutation Tests: Applications to Kernel Methods", 2024.
 */
export function permutationDecision(options: PermutationDecisionOptions): Mechanism<Vector, boolean> {
  const { sensitivity, epsilon, delta, mu, alpha, permutations } = parseWith(decisionOptions, options);
  if ((epsilon === undefined) === (mu === undefined)) {
    throw new InputError("epsilon", "give exactly one of epsilon, such as 0.5, and mu.");
  }
  if (mu !== undefined && delta > 0) throw new InputError("delta", "goes with epsilon only. Remove it.");
  const worstRank = rejectionRank(permutations, alpha);
  const shift = 2 * sensitivity;
  const ranking = epsilon ? laplaceRanking(shift, epsilon, delta) : gaussianRanking(shift, Number(mu));
  return onStatistics("permutation decision", options, ranking, (rank) => rank <= worstRank);
}

/**
 * Releases the permutation p-value. That takes Laplace noise for the whole list of statistics, whose L1 sensitivity is
 * their number times the sensitivity of one.
 */
export function permutationPValue(
  options: Omit<PermutationDecisionOptions, "mu" | "alpha"> & { readonly epsilon: number },
): Mechanism<Vector, number> {
  const schema = decisionOptions.omit({ mu: true, alpha: true }).extend({ epsilon: option.epsilon });
  const { sensitivity, epsilon, delta, permutations } = parseWith(schema, options);
  const ranking = laplaceRanking((permutations + 1) * sensitivity, epsilon, delta);
  return onStatistics("permutation p-value", options, ranking, (rank) => rank / (permutations + 1));
}
