// Columns whose bounds the plan finds. The plan is accounted for before they are known, which is valid only if they
// change no cost.
import { InputError, isHushstatError, type Estimate, type Interval } from "@hushstat/core";
import type { Analysis, PlannedEstimator } from "./analysis.js";
import type { Step } from "./feeds.js";
import { withGrant, type Grant } from "./grants.js";

/** Differs from the usual stand-in in sign, offset and width. */
const OTHER_STAND_IN: Interval = [-4096, 32];

/** The analysis and its estimator under other bounds. Refuses if they would change what `planned` costs. */
function rebound(
  analysis: Analysis,
  boundsOf: (column: string) => Interval,
  allowance: Grant | undefined,
  planned: PlannedEstimator,
): Step {
  const other = analysis.withBounds(new Map(analysis.awaitsBounds.map((name) => [name, boundsOf(name)])));
  const estimator = withGrant(other, allowance);
  const priceOf = ({ cost }: PlannedEstimator): string =>
    JSON.stringify([cost?.events, cost?.stated, cost?.randomDpGamma]);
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
export function requireFixedCost(analysis: Analysis, allowance: Grant | undefined, planned: PlannedEstimator): void {
  if (analysis.awaitsBounds.length > 0) rebound(analysis, () => OTHER_STAND_IN, allowance, planned);
}

function boundsNote(column: string, bounds?: Interval): string {
  return bounds
    ? `the bounds of "${column}" are [${bounds.join(", ")}], found at a cost of their own`
    : `no value, as too few rows showed bounds for "${column}"; declare them or raise its boundsEpsilon`;
}

/**
 * A step under the bounds that were released, and what its result says of them. There is no step if some are missing or
 * the method refuses them. The plan has been paid for by then, so its other analyses must still run.
 */
export function underFoundBounds(
  { analysis, estimator }: Step,
  found: ReadonlyMap<string, Interval>,
  allowance: Grant | undefined,
): { step?: Step; notes: string[] } {
  const notes = analysis.awaitsBounds.map((name) => boundsNote(name, found.get(name)));
  if (!analysis.awaitsBounds.every((name) => found.has(name))) return { notes };
  try {
    return { step: rebound(analysis, (name) => found.get(name) as Interval, allowance, estimator), notes };
  } catch (error) {
    if (!isHushstatError(error) || error.code !== "input") throw error;
    return { notes: [...notes, `no value, as the method refuses those bounds: ${error.message}`] };
  }
}

/** A result with the warnings of the searches for its columns' bounds, such as that they cut rows off. */
export function withBoundsWarnings<Result extends Pick<Estimate<unknown>, "warnings">>(
  result: Result,
  { awaitsBounds }: Analysis,
  searches: ReadonlyMap<string, readonly string[] | undefined>,
): Result {
  const added = awaitsBounds.flatMap((name) => searches.get(name)?.map((text) => `In "${name}": ${text}`) ?? []);
  return added.length > 0 ? { ...result, warnings: [...added, ...(result.warnings ?? [])] } : result;
}
