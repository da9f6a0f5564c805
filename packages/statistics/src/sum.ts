import { defineMethod, type Estimator } from "@hushstat/core";
import { laplace, quantizer, READ_ROUNDING } from "@hushstat/mechanisms";
import {
  around,
  fillOf,
  hasPublicSize,
  numericAudit,
  numericOptions,
  numericPlan,
  statisticCost,
} from "./column-options.js";
import { rowsPerUnit, type Records } from "./records.js";
import { overall, summed } from "./summed.js";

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
  create(options): Estimator<Records, number> {
    const [low] = options.bounds;
    const { step, steps, term } = quantizer(options.bounds, 40);
    const width = steps * step;
    const [least, most] = [Math.min(0, low), Math.max(0, low + width)];
    const reach = options.neighbours === "add-remove" ? Math.max(-least, most) : most - least;
    const isSized = hasPublicSize(options);
    // Where the size is secret, the offset is added before the noise, with three more roundings.
    const noise = laplace({
      sensitivity: isSized ? width * READ_ROUNDING : rowsPerUnit(options) * reach * READ_ROUNDING ** 4,
      epsilon: options.epsilon,
    });
    return {
      cost: statisticCost(options, noise.cost.events),
      ...summed(options, {
        types: ["numeric"],
        aggregation: ([column]) => ({ values: [term(column, fillOf(options))], sums: [[0]] }),
        estimate(totals, context) {
          const { rows, sums } = overall(totals);
          const excess = Number(sums[0]) * step;
          const value = isSized
            ? context.release(noise, excess) + rows * low
            : context.release(noise, excess + rows * low);
          return { value, interval: around(value, noise.errorBound(options.confidence)) };
        },
      }),
    };
  },
  plan: numericPlan,
  audit: (epsilon) => numericAudit(epsilon, {}),
});
