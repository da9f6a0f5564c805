import { defineMethod, type Estimator } from "@hushstat/core";
import { namedForm } from "@hushstat/mechanisms";
import type { ColumnPair } from "./columns.js";
import { micrLap } from "./micr.js";
import { scalarAudit, uicLap, uicLapOptions } from "./uic/uic-lap.js";
import { isScalar } from "./uic/uniform-matrix.js";
import {
  cellsOf,
  publicColumns,
  requirePublicWidth,
  variablePlan,
  variableSize,
  type VariablePair,
} from "./uic/variables.js";

function naming<Data>(
  method: string,
  chosen: Estimator<Data, number>,
  adapt: (data: VariablePair) => Data,
): Estimator<VariablePair, number> {
  return {
    cost: chosen.cost,
    check: (data) => chosen.check?.(adapt(data)),
    estimate: async (data, context) => ({ ...(await chosen.estimate(adapt(data), context)), method }),
    fromTotals: namedForm(method, chosen.fromTotals),
  };
}

/**
 * How strongly x and y depend on each other, from 0 to 1, under replace-one. The declared domains choose the method:
 * {@link micrLap} for two numeric columns, and {@link uicLap} for categories, mixed columns and vectors.
 */
export const dependence = defineMethod({
  id: "dependence",
  kind: "estimator",
  summary: "Scores from 0 to 1 how strongly numeric or categorical columns depend on each other.",
  options: uicLapOptions,
  create(options): Estimator<VariablePair, number> {
    const [x, y] = [publicColumns("x", options), publicColumns("y", options)];
    if (!isScalar(x) || !isScalar(y)) return naming(uicLap.id, uicLap(options), (data) => data);

    const { epsilon, confidence, maxCells, exponent, maxHours } = options;
    const ranges = { xBounds: x[0].bounds, yBounds: y[0].bounds, xMissing: x[0].missing, yMissing: y[0].missing };
    const chosen = micrLap({ epsilon, confidence, maxCells, exponent, maxHours, ...ranges } as Parameters<
      typeof micrLap
    >[0]);
    return naming(micrLap.id, chosen, (data): ColumnPair => {
      variableSize(data);
      requirePublicWidth("x", data, x);
      requirePublicWidth("y", data, y);
      return { x: cellsOf(data.x, x)[0], y: cellsOf(data.y, y)[0] };
    });
  },
  plan: variablePlan,
  audit: scalarAudit,
});
