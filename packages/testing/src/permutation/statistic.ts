import type { Context, Estimator, Scope } from "@hushstat/core";
import { option, permutationDecision, rejectionRank } from "@hushstat/mechanisms";
import { requireWork, workOptions } from "@hushstat/mechanisms/internal";
import * as z from "zod";
import type { TestResult, TwoSamples } from "../two-samples.js";

export const PERMUTATION_CITATION =
  'Kim and Schrab, "Differentially Private Permutation Tests: Applications to Kernel Methods", 2024';

/** How to ask for less work. */
export const FEWER = "Lower permutations";

/** The observed statistic followed by the permuted ones. */
export interface Permuted {
  readonly values: Float64Array;
  /** How far one record moves any of them, rounding included. It depends on public facts alone. */
  readonly sensitivity: number;
}

/** What a statistic may use of a run: coins, and the controls for long work. */
export type Work = Pick<Context, "random" | "signal" | "onProgress">;

/** A statistic of two samples, or of pairs, under random permutations. */
export interface PermutedStatistic {
  readonly scope: Pick<Scope, "public" | "notes">;
  /** Refuses what cannot work, and gives a rough count of the nanoseconds that `compute` will take. */
  check(data: TwoSamples, permutations: number): number;
  compute(data: TwoSamples, permutations: number, work: Work): Permuted;
}

/** Reports progress, and throws if the caller has aborted. */
export function advance({ signal, onProgress }: Work, done: number, total: number): void {
  signal?.throwIfAborted();
  onProgress?.({ done, total });
}

/** The schema of a number of permutations. */
export function permutationsOption(fallback: number): z.ZodDefault<z.ZodInt> {
  return z.int().positive().max(1e6).default(fallback).describe("how many permutations to draw.");
}

/** The options of every test that releases a decision alone. */
export const decisionOptions = z.strictObject({
  epsilon: option.epsilon.optional(),
  delta: option.optionalDelta,
  mu: option.mu.optional().describe("Gaussian noise at this Gaussian DP parameter, in place of epsilon."),
  alpha: option.alpha,
  permutations: permutationsOption(2000),
  exactLevel: z.boolean().default(false).describe("also reject at random, just enough to bring the level up to alpha."),
  ...workOptions,
});

/** The private permutation test of a statistic. */
export function permutationTest(
  statistic: PermutedStatistic,
  { epsilon, delta, mu, alpha, permutations, exactLevel, maxHours }: z.output<typeof decisionOptions>,
): Estimator<TwoSamples, TestResult> {
  const settings = { epsilon, delta, mu, alpha, permutations };
  const { cost } = permutationDecision({ ...settings, sensitivity: 1 });
  const level = rejectionRank(permutations, alpha) / (permutations + 1);
  return {
    cost: { ...cost, neighbours: "replace-one", ...statistic.scope },
    check: (data) => requireWork(statistic.check(data, permutations), { maxHours }, FEWER),
    estimate(data, context) {
      const { values, sensitivity } = statistic.compute(data, permutations, context);
      const reject = context.release(permutationDecision({ ...settings, sensitivity }), values);
      return { value: { reject: reject || (exactLevel && context.random.uniform() < (alpha - level) / (1 - level)) } };
    },
  };
}

/** The result of a test whose p-value is covered. */
export function withPValue(pValue: number, alpha: number): Required<TestResult> {
  return { reject: pValue <= alpha * (1 + 1e-15), pValue };
}
