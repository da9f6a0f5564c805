import { defineMethod, type Estimator } from "@hushstat/core";
import { discreteLaplace } from "@hushstat/mechanisms";
import * as z from "zod";
import { relationAudit } from "./audit-tables.js";
import { around, columnOptions, rowWise, statisticCost } from "./column-options.js";
import { presence } from "./presence.js";
import { rowsPerUnit, type Records } from "./records.js";
import { overall, summed } from "./summed.js";

export const allowNegative = z
  .boolean()
  .default(false)
  .describe("keep counts below 0, so that sums of counts stay unbiased.");

/** The number of cells that are not blank. A row changes it by at most 1, and a person by `maxRows`. */
export const count = defineMethod({
  id: "count",
  kind: "estimator",
  summary: "The number of rows, or of the cells of x that are not blank.",
  options: columnOptions.extend({ allowNegative }),
  create(options): Estimator<Records, number> {
    const noise = discreteLaplace({ sensitivity: rowsPerUnit(options), epsilon: options.epsilon });
    return {
      cost: statisticCost(options, noise.cost.events),
      ...summed(options, {
        types: ["text"],
        takesNoColumn: true,
        aggregation: ([column]) => (column ? { where: [[presence(column)]] } : {}),
        estimate(totals, context) {
          const noisy = context.release(noise, overall(totals).rows);
          const possible = [options.allowNegative ? -Infinity : 0, Infinity] as const;
          return {
            value: Math.max(noisy, possible[0]),
            interval: around(noisy, noise.errorBound(options.confidence), possible),
          };
        },
      }),
    };
  },
  plan: {
    roles: { x: { types: ["numeric", "categorical", "text"], optional: true, unbounded: true } },
    ...rowWise,
    options: () => ({}),
    data: ({ x, rows, unit }) => ({ x: x[0] ?? rows, unit }),
  },
  audit: (epsilon) => relationAudit({ epsilon }, [{ type: "text" }]),
});
