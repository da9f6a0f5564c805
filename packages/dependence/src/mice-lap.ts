import { defineMethod } from "@hushstat/core";
import { characteristicMatrix, countUp, rankValues, type GridSearch } from "@hushstat/numeric";
import * as z from "zod";
import { CITATIONS } from "./citations.js";
import { pairSize, rankPlan, toNumbers, UNIT, unitSquare, type ColumnPair } from "./columns.js";
import { largestScore } from "./entries.js";
import { askedCells, gridSearch, searchOptions } from "./grid-size.js";
import { laplaceOptions, laplaceScore } from "./private-score.js";
import { rankGridSensitivity, withRounding } from "./sensitivity.js";

const NOTES = [
  "blanks rank last, and ties are broken at random",
  "with default grids the noise is over 0.09 / epsilon below 100,000 rows, so prefer micr-lap where bounds are known",
];

/**
 * MICr of the ranks plus Laplace noise, under replace-one. It needs no bounds, but one point can move a point across
 * every cut, so its sensitivity is about maxCells log2(n) / 2n. Ties are broken by a random order for each axis; the
 * published form keeps ties together, and one point can then move the score far beyond its bound.
 */
export const miceLap = defineMethod({
  id: "mice-lap",
  kind: "estimator",
  summary: "Scores any dependence between two numeric columns without bounds. Much noisier than micr-lap.",
  citation: CITATIONS.privateMic,
  options: z.strictObject({ ...searchOptions, ...laplaceOptions }),
  create(options) {
    const searchOf = (size: number): GridSearch =>
      gridSearch("range", size, {
        maxCells: askedCells(size, options),
        clumpFactor: options.clumpFactor ?? 15,
        maxHours: options.maxHours,
      });
    return laplaceScore<ColumnPair>(options, {
      notes: NOTES,
      sensitivity(data) {
        const size = pairSize(data);
        const { maxCells } = searchOf(size);
        return withRounding(rankGridSensitivity(size, maxCells), size, maxCells);
      },
      score(data, { random }) {
        const size = data.x.length;
        const evenly = rankValues(Float64Array.from(countUp(size), (rank) => (rank + 0.5) / size));
        const [x, y] = [data.x, data.y].map((cells) => {
          const { order } = rankValues(toNumbers(cells), random.shuffle(countUp(size)));
          return { ...evenly, order, bounds: UNIT };
        });
        return largestScore(characteristicMatrix(x, y, searchOf(size)));
      },
    });
  },
  plan: rankPlan,
  audit: (epsilon) => [{ options: { maxCells: 4, clumpFactor: 2, epsilon }, table: unitSquare(30) }],
});
