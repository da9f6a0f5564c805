import { defineMethod, type Estimator } from "@hushstat/core";
import { clamp, laplace, quantizer, READ_ROUNDING } from "@hushstat/mechanisms";
import {
  around,
  fillOf,
  hasPublicSize,
  numericAudit,
  numericOptions,
  numericPlan,
  statisticCost,
} from "./column-options.js";
import { DESIGNS, plausibleShares, UNIT } from "./ratio.js";
import { rowsPerUnit, type Records } from "./records.js";
import { overall, summed } from "./summed.js";

/**
 * The mean of values clamped to the bounds. With a fill value under replace-one the size is public, and only the sum is
 * noisy. Otherwise one release of sensitivity 1 a row carries both the sum and the count. The add-remove form is from
 * Kulesza, Suresh and Wang, "Mean Estimation in the Add-Remove Model of Differential Privacy", 2024.
 */
export const mean = defineMethod({
  id: "mean",
  kind: "estimator",
  summary: "The mean of a bounded column.",
  options: numericOptions,
  create(options): Estimator<Records, number> {
    const { bounds, confidence } = options;
    const { step, steps, term } = quantizer(bounds, 40);
    const design = DESIGNS[options.neighbours];
    const noise = laplace({ sensitivity: rowsPerUnit(options) * READ_ROUNDING ** 4, epsilon: options.epsilon });
    const toUnits = (share: number): number => clamp(bounds[0] + share * (steps * step), bounds);
    return {
      cost: statisticCost(options, noise.cost.events),
      ...summed(options, {
        types: ["numeric"],
        aggregation: ([column]) => ({ values: [term(column, fillOf(options))], sums: [[0]] }),
        estimate(totals, context) {
          const { rows, sums } = overall(totals);
          const total = Number(sums[0]) / steps;
          if (hasPublicSize(options)) {
            const share = context.release(noise, total) / rows;
            const [low, high] = rows > 0 ? around(share, noise.errorBound(confidence) / rows) : UNIT;
            return { value: toUnits(rows > 0 ? share : 0.5), interval: [toUnits(low), toUnits(high)] };
          }
          const noisy = context.release(noise, design.encode(total, rows));
          const released = design.decode(noisy);
          const [low, high] = plausibleShares(design, noisy, noise.scale, confidence);
          return {
            value: toUnits(clamp(released.count > 0 ? released.total / released.count : 0.5, UNIT)),
            interval: [toUnits(low), toUnits(high)],
          };
        },
      }),
    };
  },
  plan: numericPlan,
  audit: (epsilon) => numericAudit(epsilon, {}),
});
