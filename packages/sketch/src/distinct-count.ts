import { defineMethod, type Context, type Estimate, type Estimator, type TotalsForm } from "@hushstat/core";
import { bitFlip, discreteLaplace, option, soleColumn } from "@hushstat/mechanisms";
import * as z from "zod";
import { sfmCardinality } from "./cardinality.js";
import {
  bitsPerNeighbour,
  checkItems,
  itemBinding,
  itemCost,
  itemOptions,
  itemsOf,
  type Items,
} from "./item-options.js";
import { countDistinct } from "./items.js";
import { RawSketch } from "./raw-sketch.js";
import { releaseSketch } from "./sfm-sketch.js";

/**
 * The number of distinct values, by the most accurate method that the form of the data allows.
 *
 * Given rows, it counts exactly and adds discrete Laplace noise. A row brings at most `itemsPerRow` new values, and
 * replacing it loses at most as many, so that is the sensitivity under both relations. The error is about 1 / epsilon
 * at any count. Given a `RawSketch`, it releases that as `sfmSketch` does and estimates from the release.
 */
export const distinctCount = defineMethod({
  id: "distinct-count",
  kind: "estimator",
  summary: "The number of different values in x.",
  options: itemOptions.extend({
    confidence: option.confidence,
    atMost: z.int().min(0).optional().describe("a public limit on the count, such as the number of levels."),
  }),
  create(options): Estimator<Items, number> {
    const { epsilon, confidence, itemsPerRow = 1, atMost = Infinity } = options;
    const noise = discreteLaplace({ sensitivity: itemsPerRow, epsilon });
    const flip = bitFlip({ epsilon, sensitivity: bitsPerNeighbour({ neighbours: options.neighbours }) });
    const possible = (count: number): number => Math.max(0, Math.min(count, atMost));
    const release = (distinct: number, context: Context): Estimate<number> => {
      const [noisy, margin] = [context.release(noise, distinct), noise.errorBound(confidence)];
      return {
        value: possible(noisy),
        interval: [possible(noisy - margin), possible(noisy + margin)],
        covers: "noise",
        method: "discrete-laplace",
      };
    };
    const fromTotals: TotalsForm<number> = {
      query: (input) => ({
        aggregations: [{ distinct: soleColumn(input, "x") }],
        estimate: ([{ distinct }], context) => release(distinct?.[0] ?? 0, context),
      }),
    };
    return {
      cost: itemCost(options),
      check: (data) => checkItems(data, options),
      estimate(data, context) {
        if (data instanceof RawSketch) {
          const { value, interval } = sfmCardinality(releaseSketch(data, flip, "symmetric", context), { confidence });
          return {
            value: possible(value),
            interval: [possible(interval[0]), possible(interval[1])],
            covers: "noise",
            method: "sfm-sketch",
          };
        }
        return release(countDistinct(itemsOf(data, options)), context);
      },
      ...(!options.accessor && !options.itemsPerRow && { fromTotals }),
    };
  },
  plan: {
    ...itemBinding,
    options: ({ x: [column] }) => (column.type === "categorical" ? { atMost: column.levels.length } : {}),
  },
  audit: (epsilon) => [
    ...(["replace-one", "add-remove"] as const).map((neighbours) => ({
      options: { epsilon, neighbours },
      table: { domains: [{ type: "text" as const }], rows: 4, data: ([cells]: unknown[][]) => cells },
    })),
    { options: { epsilon, itemsPerRow: 2 }, pairs: [[[[]], [[1, 2, 3, 4]]]] },
    {
      options: { epsilon },
      pairs: [
        [
          new RawSketch({ buckets: 2, precision: 1 }).addCell(0, 0),
          new RawSketch({ buckets: 2, precision: 1 }).addCell(1, 0),
        ],
      ],
    },
  ],
});
