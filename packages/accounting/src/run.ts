import {
  asEstimator,
  createContext,
  secureRandom,
  type Cost,
  type EpsilonDelta,
  type Estimator,
  type Guarantee,
  type Release,
  type Runnable,
  type RunOptions,
} from "@hushstat/core";
import { carryGuarantee } from "@hushstat/core/internal";
import { statedPoint } from "./point.js";

/** The delta at which a guarantee is quoted when neither the method nor a budget names one. */
export const QUOTED_DELTA = 1e-9;

/** What a release of this cost promises. A cost with no stated point is quoted at `fallbackDelta`. */
export function guaranteeOf(cost: Cost, fallbackDelta = QUOTED_DELTA, exPostEpsilon?: number): Guarantee {
  return guaranteeAt(cost, statedPoint(cost, fallbackDelta), exPostEpsilon);
}

/** The guarantee of a cost whose point is known. */
export function guaranteeAt(cost: Cost, { epsilon, delta }: EpsilonDelta, exPostEpsilon?: number): Guarantee {
  const { events, stated, randomDpGamma, idColumn, ...scope } = cost;
  if (randomDpGamma !== undefined) return { type: "random-dp", epsilon, delta, gamma: randomDpGamma, ...scope };
  if (exPostEpsilon === undefined) return { type: "dp", epsilon, delta, ...scope };
  return { type: "ex-post", epsilon: exPostEpsilon, delta, worstCaseEpsilon: epsilon, ...scope };
}

/** Runs an estimator that has been checked and paid for. */
export async function runCharged<Data, Value>(
  estimator: Estimator<Data, Value>,
  data: Data,
  options: RunOptions | undefined,
  guaranteeFor: (exPostEpsilon?: number) => Guarantee | null,
): Promise<Release<Value>> {
  const { exPostEpsilon, ...estimate } = await estimator.estimate(data, createContext(secureRandom(), options));
  return carryGuarantee({ ...estimate, guarantee: guaranteeFor(exPostEpsilon) });
}

/**
 * Runs with secure noise and counts the cost nowhere. It serves what no budget takes (methods that are not private,
 * random DP) and callers who do their own accounting.
 */
export async function runWithoutBudget<Data, Value>(
  runnable: Runnable<Data, Value>,
  data: NoInfer<Data>,
  options?: RunOptions,
): Promise<Release<Value>> {
  const estimator = asEstimator(runnable);
  estimator.check?.(data);
  const { cost } = estimator;
  return runCharged(estimator, data, options, (loss) => cost && guaranteeOf(cost, QUOTED_DELTA, loss));
}
