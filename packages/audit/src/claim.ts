import { statedPoint } from "@hushstat/accounting";
import { InputError, type Cost, type EpsilonDelta, type Estimator } from "@hushstat/core";

/** A cost with no stated point is audited at this delta, which is large enough for runs to resolve. */
const AUDIT_DELTA = 1e-3;

/** Whether a cost is one of differential privacy. */
export const claimsDp = (cost: Cost | null): cost is Cost => cost !== null && cost.randomDpGamma === undefined;

/** The cost that an audit tests. Refuses an estimator that does not claim differential privacy. */
export function claimedCost({ cost }: Pick<Estimator<unknown, unknown>, "cost">): Cost {
  if (!claimsDp(cost)) {
    throw new InputError("", "this method does not claim differential privacy, so there is nothing to audit.");
  }
  return cost;
}

export function claimedPoint(cost: Cost): EpsilonDelta {
  return statedPoint(cost, AUDIT_DELTA);
}
