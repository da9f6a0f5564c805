import { defineMethod, type AuditCase } from "@hushstat/core";
import { fillNote } from "@hushstat/mechanisms";
import * as z from "zod";
import { CITATIONS } from "../citations.js";
import { UNIT, unitSquare } from "../columns.js";
import { largestScore } from "../entries.js";
import { sizeOptions } from "../grid-size.js";
import { laplaceOptions, laplaceScore } from "../private-score.js";
import { fixedGridSensitivity, withRounding } from "../sensitivity.js";
import { fewestCells, uniformCells, uniformMatrix } from "./uniform-matrix.js";
import {
  cellsOf,
  publicColumns,
  requirePublicWidth,
  SIDES,
  toCoordinate,
  variableOptions,
  variablePlan,
  variableSize,
  type VariablePair,
} from "./variables.js";

export const uicLapOptions = z.strictObject({ ...variableOptions, ...sizeOptions, ...laplaceOptions });

/** Two numbers, and a category against a number. */
export function scalarAudit(epsilon: number): AuditCase<z.input<typeof uicLapOptions>, VariablePair>[] {
  const levels = ["a", "b", "c"];
  const [numeric] = unitSquare().domains;
  return [
    { options: { xBounds: UNIT, yBounds: UNIT, maxCells: 9, epsilon }, table: unitSquare() },
    {
      options: { xLevels: levels, yBounds: UNIT, maxCells: 9, epsilon },
      table: { ...unitSquare(), domains: [{ type: "categorical", levels }, numeric] },
    },
  ];
}

/**
 * The uniform information coefficient on public domains plus Laplace noise, under replace-one. Its grids are fixed, so in
 * any dimension one row moves it by at most about 1.3 log2(n) / n, and by less if no grid has a side below four cells.
 */
export const uicLap = defineMethod({
  id: "uic-lap",
  kind: "estimator",
  summary: "Scores any dependence between two groups of numeric or categorical columns from 0 to 1.",
  citation: CITATIONS.uic,
  options: uicLapOptions,
  create(options) {
    const columns = SIDES.map((side) => publicColumns(side, options));
    const named = SIDES.flatMap((side, at) =>
      columns[at].map((column, index, { length }) => ({
        ...column,
        name: column.name ?? (length > 1 ? `${side}${index + 1}` : side),
      })),
    );
    return laplaceScore<VariablePair>(options, {
      notes: [fillNote(named)],
      sensitivity(data) {
        const size = variableSize(data);
        SIDES.forEach((side, at) => requirePublicWidth(side, data, columns[at]));
        const narrowest = Math.min(...columns.map(fewestCells));
        return withRounding(fixedGridSensitivity(size, narrowest), size, uniformCells(size, columns, options));
      },
      score(data) {
        const [x, y] = SIDES.map((side, at) =>
          cellsOf(data[side], columns[at]).map((cells, index) => toCoordinate(cells, columns[at][index])),
        );
        return largestScore(uniformMatrix(x, y, uniformCells(variableSize(data), columns, options)));
      },
    });
  },
  plan: variablePlan,
  audit: (epsilon) => [
    ...scalarAudit(epsilon),
    {
      options: { xBounds: [UNIT, UNIT], yBounds: [UNIT, UNIT], maxCells: 16, epsilon },
      table: {
        domains: [...unitSquare().domains, ...unitSquare().domains],
        rows: 7,
        data: (columns) => ({ x: { columns: columns.slice(0, 2) }, y: { columns: columns.slice(2) } }),
      },
    },
  ],
});
