import type { Coefficient, FittedModel } from "@hushstat/core";
import { createEncoder, toColumns, type ColumnOption, type Feature } from "@hushstat/mechanisms";
import type { Vector } from "@hushstat/numeric";

/** A fitted linear model, in the columns' own units. */
export interface LinearModel extends FittedModel<unknown, number> {
  /** The intercept, then one for each numeric column and for each level but the first. */
  readonly coefficients: readonly Coefficient[];
}

/** Turns weights on the encoded scale, the intercept first, into a model in the columns' own units. */
export function linearModel(columns: readonly ColumnOption[], target: Feature, weights: Vector): LinearModel {
  const { features, encode } = createEncoder(columns);
  const slopes = features.map(({ name, radius }, index) => ({
    name,
    estimate: (target.radius * weights[index + 1]) / radius,
  }));
  const atCentre = target.centre + target.radius * weights[0];
  const intercept = slopes.reduce((rest, { estimate }, index) => rest - estimate * features[index].centre, atCentre);
  const coefficients = [{ name: "(intercept)", estimate: intercept }, ...slopes];
  return {
    coefficients,
    predict: (row) =>
      encode(
        toColumns(
          [row],
          columns.map(({ name }) => name),
        ),
      ).reduce((sum, [encoded], index) => sum + target.radius * weights[index + 1] * encoded, atCentre),
    toJSON: () => ({ format: "hushstat.linear-model", version: 1, coefficients, columns }),
  };
}
