import { defineMethod, type Cells, type Estimator } from "@hushstat/core";
import { discreteLaplace, isBlank, pluck, requireCells } from "@hushstat/mechanisms";
import * as z from "zod";
import { around, columnOptions, statisticCost } from "./column-options.js";

export const allowNegative = z
  .boolean()
  .default(false)
  .describe("keep counts below 0, so that sums of counts stay unbiased.");

/** The number of cells that are not blank. One row changes it by at most 1 under either relation. */
export const count = defineMethod({
  id: "count",
  kind: "estimator",
  summary: "The number of rows, or of the cells of x that are not blank.",
  options: columnOptions.extend({ allowNegative }),
  create(options): Estimator<Cells, number> {
    const noise = discreteLaplace({ sensitivity: 1, epsilon: options.epsilon });
    return {
      cost: statisticCost(options, noise.cost.events),
      check: (data) => requireCells(data),
      estimate(data, context) {
        const cells = pluck(data, options.accessor);
        let present = 0;
        for (let row = 0; row < cells.length; row++) if (!isBlank(cells[row])) present++;
        const noisy = context.release(noise, present);
        const possible = [options.allowNegative ? -Infinity : 0, Infinity] as const;
        return {
          value: Math.max(noisy, possible[0]),
          interval: around(noisy, noise.errorBound(options.confidence), possible),
        };
      },
    };
  },
  plan: {
    roles: { x: { types: ["numeric", "categorical", "text"], optional: true, unbounded: true } },
    skipsBlanks: true,
    options: () => ({}),
    data: ({ x, rows }) => x[0] ?? rows,
  },
  audit: (epsilon) =>
    (["replace-one", "add-remove"] as const).map((neighbours) => ({
      options: { epsilon, neighbours },
      table: { domains: [{ type: "text" }], rows: 5, data: ([cells]) => cells },
    })),
});
