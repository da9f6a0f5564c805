import { defineMethod, type Cells, type Estimator } from "@hushstat/core";
import { option, requireCells, toNumber } from "@hushstat/mechanisms";
import * as z from "zod";
import { roundedCount } from "./rounded-count.js";

/** How many values exceed a public limit. One row changes that by at most 1 under either relation. */
export const countAbove = defineMethod({
  id: "count-above",
  kind: "estimator",
  summary: "How many values exceed a limit, to the nearest five.",
  options: z.strictObject({
    limit: z.number().describe("the public value to exceed."),
    epsilon: option.epsilon,
    neighbours: option.neighbours,
  }),
  create({ limit, epsilon, neighbours }): Estimator<Cells, number> {
    const noise = roundedCount({ epsilon });
    return {
      cost: { ...noise.cost, neighbours, notes: ["blanks are skipped"] },
      check: (cells) => requireCells(cells),
      estimate(cells, context) {
        // A blank or junk cell is NaN, which exceeds nothing.
        const exact = Array.from(cells, toNumber).filter((value) => value > limit).length;
        return { value: context.release(noise, exact) };
      },
    };
  },
  plan: {
    roles: { x: { types: ["numeric"], unbounded: true } },
    skipsBlanks: true,
    options: () => ({}),
    data: ({ x }) => x[0],
  },
  audit: (epsilon) =>
    (["replace-one", "add-remove"] as const).map((neighbours) => ({
      options: { limit: 0, epsilon, neighbours },
      table: { domains: [{ type: "numeric", bounds: [-1, 1] }], rows: 6, data: ([cells]) => cells },
    })),
});
