// What a plan gives an analysis that has a share, and how much noise that buys.
import { statedPoint } from "@hushstat/accounting";
import { InputError, isHushstatError, type EpsilonDelta } from "@hushstat/core";
import type { WeighedForm } from "@hushstat/mechanisms/internal";
import type { Analysis, PlannedEstimator } from "./analysis.js";

/** An epsilon and a delta to spend. With `rho` the analysis spends that instead, and its guarantee is quoted at the delta. */
export interface Grant extends EpsilonDelta {
  readonly rho?: number;
}

/** A refusal of a granted epsilon names the keys that the user wrote, since the analysis itself states none. */
function created(analysis: Analysis, grant?: Grant): PlannedEstimator {
  try {
    return analysis.create(grant);
  } catch (error) {
    if (!grant || !isHushstatError(error) || (error as InputError).path !== `${analysis.path}.epsilon`) throw error;
    const [part, { problem }] = [Number(grant.epsilon.toPrecision(3)), error as InputError];
    throw new InputError(
      "budget.epsilon",
      `and the shares give ${analysis.path} an epsilon of ${part}, which ${problem}`,
    );
  }
}

/** The estimator of an analysis under a grant, or at its own cost. */
export function withGrant(analysis: Analysis, grant?: Grant): PlannedEstimator {
  const estimator = created(analysis, grant);
  const { cost, ownCost } = estimator;
  if (!grant?.rho || !cost || !ownCost) return estimator;
  const stated = statedPoint(cost, grant.delta);
  return { ...estimator, cost: { ...cost, stated }, ownCost: { ...ownCost, stated } };
}

const formOf = ({ fromTotals }: PlannedEstimator): WeighedForm<unknown> | undefined => fromTotals;

/** The variance of a task's noise, on a scale of its own. It is NaN for a method that does not tell. */
export const varianceOf = (estimator: PlannedEstimator): number => formOf(estimator)?.noiseVariance?.() ?? NaN;

/** Whether a grant of rho would give the analysis Gaussian noise that a plan composes exactly. */
export const takesGaussian = (estimator: PlannedEstimator): boolean => Boolean(formOf(estimator)?.takesGaussian);
