import { defineMethod, type Estimator } from "@hushstat/core";
import { measurePolynomials } from "@hushstat/mechanisms";
import * as z from "zod";
import { relationAudit } from "./audit-tables.js";
import { rowWise, taskOptions, wholeCount } from "./column-options.js";
import type { Records } from "./records.js";
import { oneDraw, statistic } from "./statistic.js";

export const allowNegative = z
  .boolean()
  .default(false)
  .describe("keep counts below 0, so that sums of counts stay unbiased.");

/** The number of cells that are not blank. A row changes it by at most 1, and a person by `maxRows`. */
export const count = defineMethod({
  id: "count",
  kind: "estimator",
  summary: "The number of rows, or of the cells of x that are not blank.",
  options: taskOptions.extend({ allowNegative }),
  create: (options): Estimator<Records, number> =>
    statistic(options, {
      ...oneDraw("counts"),
      types: ["text"],
      takesNoColumn: true,
      *run(columns) {
        const {
          totals: [noisy],
          noise,
        } = yield* measurePolynomials({ rows: [{ complete: columns }] });
        const { count: value, interval } = wholeCount(noisy, noise.errorBound(options.confidence), options);
        return { value, interval, covers: "noise" };
      },
    }),
  plan: {
    roles: { x: { types: ["numeric", "categorical", "text"], optional: true, unbounded: true } },
    ...rowWise,
    options: () => ({}),
    data: ({ x, rows, unit }) => ({ x: x[0] ?? rows, unit }),
  },
  audit: (epsilon) => relationAudit({ epsilon }, [{ type: "text" }]),
});
