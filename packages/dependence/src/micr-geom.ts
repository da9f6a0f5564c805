import { defineMethod, type Estimator, type TotalsForm } from "@hushstat/core";
import {
  cellCounts,
  cellTerm,
  clamp,
  discreteLaplace,
  estimateInMemory,
  option,
  soleColumn,
} from "@hushstat/mechanisms";
import { projectOntoSimplex, total } from "@hushstat/numeric";
import * as z from "zod";
import { CITATIONS } from "./citations.js";
import { pairSize, rangeOptions, rangePlan, UNIT, unitSquare, type ColumnPair } from "./columns.js";
import { sizeOptions, tunedCells } from "./grid-size.js";
import { bestInformation } from "./information.js";
import { rangeNote, requireSize } from "./micr.js";

/** The best score with one axis of a square table merged into even rows, and the other cut freely. */
function bestScore(countAt: (fixed: number, free: number) => number, bins: number, maxCells: number): number {
  let best = 0;
  for (let rows = 2; rows <= Math.min(bins, maxCells / 2); rows++) {
    const merged = new Float64Array(bins * rows);
    for (let fixed = 0, row = 0; fixed < bins; fixed++) {
      if (fixed >= Math.floor(((row + 1) * bins) / rows)) row++;
      for (let free = 0; free < bins; free++) merged[free * rows + row] += countAt(fixed, free);
    }
    const information = bestInformation(merged, rows, Math.min(rows, Math.floor(maxCells / rows)));
    for (let runs = 2; runs < information.length; runs++) best = Math.max(best, information[runs] / Math.log2(runs));
  }
  return best;
}

/**
 * MICr of one noisy histogram, under replace-one: a point leaves one cell and enters another, so the L1 sensitivity is 2,
 * and every grid is post-processing. The published form draws fresh noise for each grid, which is not private. The noise
 * blurs the table, so strong dependence scores too low.
 */
export const micrGeom = defineMethod({
  id: "micr-geom",
  kind: "estimator",
  summary: "Scores dependence between two numeric columns from a noisy histogram. It understates strong dependence.",
  citation: CITATIONS.privateMic,
  options: rangeOptions.extend({
    epsilon: option.epsilon,
    maxCells: sizeOptions.maxCells,
    bins: z
      .int()
      .min(2)
      .max(100)
      .optional()
      .describe("bins on each axis; 12, or 6 if rows times epsilon is below 1000."),
  }),
  create({ epsilon, ...options }): Estimator<ColumnPair, number> {
    const noise = discreteLaplace({ sensitivity: 2, epsilon });
    const fromTotals: TotalsForm<number> = {
      needsSize: true,
      query(input) {
        const size = requireSize(input);
        const { bins = size * epsilon < 1000 ? 6 : 12, maxCells = tunedCells("noisyCounts", size, epsilon) } = options;
        const keys = [
          cellTerm(soleColumn(input, "x"), { bounds: options.xBounds, missing: options.xMissing }, bins),
          cellTerm(soleColumn(input, "y"), { bounds: options.yBounds, missing: options.yMissing }, bins),
        ];
        return {
          aggregations: [{ keys }],
          estimate([totals], context) {
            const exact = cellCounts(totals, [bins, bins]);
            const counts = projectOntoSimplex(context.release(noise, exact), total(exact));
            const fixingX = bestScore((fixed, free) => counts[fixed * bins + free], bins, maxCells);
            const fixingY = bestScore((fixed, free) => counts[free * bins + fixed], bins, maxCells);
            return { value: clamp(Math.max(fixingX, fixingY), UNIT) };
          },
        };
      },
    };
    return {
      cost: { ...noise.cost, neighbours: "replace-one", notes: [rangeNote(options)] },
      check: (data) => void pairSize(data),
      estimate: ({ x, y }, context) =>
        estimateInMemory(
          fromTotals,
          { x: [{ type: "numeric", cells: x }], y: [{ type: "numeric", cells: y }] },
          context,
        ),
      fromTotals,
    };
  },
  plan: rangePlan,
  audit: (epsilon) => [{ options: { xBounds: UNIT, yBounds: UNIT, bins: 3, epsilon }, table: unitSquare() }],
});
