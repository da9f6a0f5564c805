import { defineMethod, type Estimator } from "@hushstat/core";
import { clamp, measurePolynomials } from "@hushstat/mechanisms";
import { around, boundedBy, numericAudit, numericOptions, numericPlan } from "./column-options.js";
import { DESIGNS, plausibleShares, UNIT } from "./ratio.js";
import type { Records } from "./records.js";
import { oneDraw, statistic } from "./statistic.js";

/**
 * The mean of values clamped to the bounds. With a fill value under replace-one the size is public, and only the sum is
 * noisy. Otherwise it measures two totals that a row moves by 1 together, from which the sum and the count both follow. The add-remove form is from
 * Kulesza, Suresh and Wang, "Mean Estimation in the Add-Remove Model of Differential Privacy", 2024.
 */
export const mean = defineMethod({
  id: "mean",
  kind: "estimator",
  summary: "The mean of a bounded column.",
  options: numericOptions,
  create: (options): Estimator<Records, number> =>
    statistic(options, {
      ...oneDraw("sums"),
      types: ["numeric"],
      *run([column], { keepsEveryRow }) {
        const { bounds, confidence, missing } = options;
        const values = [boundedBy(column, options)];
        const toUnits = (share: number): number => clamp(bounds[0] + share * (bounds[1] - bounds[0]), bounds);
        if (keepsEveryRow && missing !== "skip") {
          const { totals, noise, sizes: [rows] = [0] } = yield* measurePolynomials({ values, totals: [[[1, 0]]] });
          const [low, high] = rows > 0 ? around(totals[0] / rows, noise.errorBound(confidence) / rows) : UNIT;
          return {
            value: toUnits(rows > 0 ? totals[0] / rows : 0.5),
            interval: [toUnits(low), toUnits(high)],
            covers: "noise",
          };
        }
        const design = DESIGNS[options.neighbours];
        const { totals, noise } = yield* measurePolynomials({ values, totals: design.totals });
        const { total, count } = design.decode(totals);
        const [low, high] = plausibleShares(design, totals, noise, confidence);
        return {
          value: toUnits(clamp(count > 0 ? total / count : 0.5, UNIT)),
          interval: [toUnits(low), toUnits(high)],
          covers: "noise",
        };
      },
    }),
  plan: numericPlan,
  audit: (epsilon) => numericAudit(epsilon, {}),
});
