// Columns whose bounds the plan finds. The plan is accounted for before they are known, which is valid only if they
// change no cost.
import { InputError, type EpsilonDelta, type Estimator, type Interval } from "@hushstat/core";
import type { Analysis } from "./analysis.js";

/** Differs from the usual stand-in in sign, offset and width. */
const OTHER_STAND_IN: Interval = [-4096, 32];

type AnyEstimator = Estimator<unknown, unknown>;

/** The analysis and its estimator under other bounds. Refuses if they would change what `planned` costs. */
export function rebound(
  analysis: Analysis,
  boundsOf: (column: string) => Interval,
  allowance: EpsilonDelta | undefined,
  planned: AnyEstimator,
): { analysis: Analysis; estimator: AnyEstimator } {
  const other = analysis.withBounds(new Map(analysis.awaitsBounds.map((name) => [name, boundsOf(name)])));
  const estimator = other.create(allowance);
  const priceOf = ({ cost }: AnyEstimator): string => JSON.stringify([cost?.events, cost?.stated, cost?.randomDpGamma]);
  // Random DP composes only over releases that are fixed in advance.
  if (priceOf(estimator) !== priceOf(planned) || planned.cost?.randomDpGamma !== undefined) {
    throw new InputError(
      `columns.${analysis.awaitsBounds[0]}.bounds`,
      `cannot be "auto", because the cost of ${analysis.method.id} depends on them. Declare [low, high].`,
    );
  }
  return { analysis: other, estimator };
}

/** Refuses, before any data is read, an analysis whose cost is seen to depend on the bounds. */
export function requireFixedCost(analysis: Analysis, allowance: EpsilonDelta | undefined, planned: AnyEstimator): void {
  if (analysis.awaitsBounds.length > 0) rebound(analysis, () => OTHER_STAND_IN, allowance, planned);
}
