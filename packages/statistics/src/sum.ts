import { defineMethod, type Estimator } from "@hushstat/core";
import { measure } from "@hushstat/mechanisms";
import { around, boundedBy, numericAudit, numericOptions, numericPlan } from "./column-options.js";
import type { Records } from "./records.js";
import { oneDraw, statistic } from "./statistic.js";

/**
 * The sum of values clamped to [L, U]. Adding a row moves it by at most max(|L|, |U|). Replacing one moves it by at
 * most U - L, where the range includes 0 if blanks are skipped or rows may vanish. A person moves it `maxRows` times
 * as far.
 */
export const sum = defineMethod({
  id: "sum",
  kind: "estimator",
  summary: "The sum of a bounded column.",
  options: numericOptions,
  create: (options): Estimator<Records, number> =>
    statistic(options, {
      ...oneDraw("sums"),
      types: ["numeric"],
      *run([column]) {
        const { groups, noise } = yield* measure({ sums: [boundedBy(column, options)] });
        const [value] = groups[0].sums;
        return { value, interval: around(value, noise[0].errorBound(options.confidence)), covers: "noise" };
      },
    }),
  plan: numericPlan,
  audit: (epsilon) => numericAudit(epsilon, {}),
});
