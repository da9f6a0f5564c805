import { defineMethod, type Estimator, type Interval } from "@hushstat/core";
import { relationAudit } from "./audit-tables.js";
import { BOUNDED_SQL } from "./citations.js";
import { rowWise, taskOptions, type Neighbourhood } from "./column-options.js";
import type { Spending } from "@hushstat/mechanisms/internal";
import { findBounds } from "./ranges/find-bounds.js";
import type { Records } from "./records.js";
import { eitherForm, statistic } from "./statistic.js";

const finder = (options: Neighbourhood & Spending, hasRounds: boolean): Estimator<Records, Interval | null> =>
  statistic(options, {
    selects: true,
    hasRounds,
    types: ["numeric"],
    run: ([column]) => findBounds(column, hasRounds),
  });

/**
 * Bounds that hold nearly all values, for a column whose range is not known. It looks for a thin tail by noisy counts of the
 * rows beyond its bounds, and warns if it still cuts some off. The value is `null` if too few rows stand out from the noise.
 * Declared bounds are free, so prefer those.
 *
 * @example
 * const range = bounds({ epsilon: 0.3 });
 */
export const bounds = defineMethod({
  id: "bounds",
  kind: "estimator",
  summary: "A range [low, high] to clamp a column to, when none is known.",
  citation: BOUNDED_SQL,
  options: taskOptions.omit({ confidence: true }),
  create(options): Estimator<Records, Interval | null> {
    const estimator = finder(options, true);
    return { ...estimator, fromTotals: eitherForm(finder(options, false).fromTotals, estimator.fromTotals) };
  },
  plan: {
    roles: { x: { types: ["numeric"], unbounded: true } },
    ...rowWise,
    options: () => ({}),
    data: ({ x, unit }) => ({ x: x[0], unit }),
  },
  audit: (epsilon) => relationAudit({ epsilon }, [{ type: "numeric" }]),
});
