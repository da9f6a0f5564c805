// Fits a linear model to standardised rows, and reports it in the columns' own units.
import type { Estimator } from "@hushstat/core";
import { clipFactor, createEncoder } from "@hushstat/mechanisms";
import {
  isTooWide,
  mayStandardise,
  standardised,
  standardRows,
  weightMap,
  type EncodedTable,
  type Frame,
  type StandardFit,
  type Standardising,
} from "@hushstat/mechanisms/internal";
import { addScaled, multiply, multiplyVector, sigmoid, transpose, type Vector } from "@hushstat/numeric";
import type { RegressionColumns, RegressionData } from "../model/columns.js";
import { linearModel, type LinearModel, type Link } from "../model/linear-model.js";

/** The options that every standardised linear fit has. */
export interface LinearColumns extends RegressionColumns {
  readonly intercept: boolean;
  readonly standardise?: boolean;
}

/** Whether the rows may be whitened, given the options that are stated on the encoded scale. */
export function mayWhiten(options: LinearColumns, obstacles: Readonly<Record<string, unknown>>): boolean {
  const { standardise, intercept, features } = options;
  return mayStandardise(standardise, {
    ...obstacles,
    intercept: !intercept,
    "number of features": isTooWide(features),
  });
}

/** The response's mean and spread, in its own units. */
export function responseSpread(
  { target }: RegressionColumns,
  { spreads }: Frame,
): { mean: number; spread: number; rate: number } {
  const [[encoded], own] = [createEncoder([target]).features, spreads[spreads.length - 1]];
  const [mean, spread] = [encoded.centre + encoded.radius * own.centre, encoded.radius * own.radius];
  // A count's mean distance from its mean is at most twice that mean, which bounds a noisy mean from below.
  return { mean, spread, rate: Math.max(mean, spread / 2.5) };
}

/** A regression on standardised rows. It has no intercept of its own: its first column is the constant. */
export interface WhitenedProblem {
  readonly columns: RegressionColumns & { readonly intercept: false };
  readonly data: { readonly x: { readonly columns: Float64Array[] }; readonly y: RegressionData["y"] };
  /** The response's own units in one of this problem's. */
  readonly unit: number;
  /** The spread of this problem's response. */
  readonly spread: number;
  restore(fit: LinearModel, confidence?: number): LinearModel;
}

/**
 * The rows are multiplied by `rowFactor`. A response that is read by the identity link is centred and divided by `width`
 * spreads, a count is divided by its mean, and a label stays as it is.
 */
export function whitenedProblem(
  options: RegressionColumns,
  { data, table, frame }: StandardFit<RegressionData>,
  { link, rowFactor = 1, width = 1 }: { link: Link; rowFactor?: number; width?: number },
): WhitenedProblem {
  const { features, target } = options;
  const [[encoded], { mean, spread, rate }] = [createEncoder([target]).features, responseSpread(options, frame)];
  const [origin, unit] = { identity: [mean, width * spread], log: [0, rate], logit: [0, 1] }[link];
  const responses = table.columns[table.columns.length - 1];
  const y =
    link === "logit" ? data.y : responses.map((each) => (encoded.centre + encoded.radius * each - origin) / unit);
  const columns = standardRows(frame, table, rowFactor);
  return {
    columns: { features: columns.map(() => ({})), target: link === "logit" ? target : {}, intercept: false },
    data: { x: { columns }, y },
    unit,
    spread: spread / unit,
    restore(fit, confidence) {
      const map = weightMap(frame).map((row) => row.map((entry) => entry * rowFactor));
      const weights = multiplyVector(
        map,
        fit.coefficients.map(({ estimate }) => estimate),
      );
      if (link === "log") weights[0] += Math.log(unit);
      return linearModel(features, {
        weights,
        link: fit.link,
        ...(link === "identity" && { response: { centre: origin, radius: unit } }),
        covariance: fit.covariance && multiply(multiply(map, fit.covariance), transpose(map)),
        confidence,
        scale: fit.scale,
      });
    },
  };
}

/**
 * The same problem with every row in the unit ball of this norm, and a response within ±1. A long row is shrunk together
 * with a numeric response, which only gives it less weight in least squares.
 */
export function withinBall(problem: WhitenedProblem, norm: 1 | 2): WhitenedProblem {
  const [{ columns }, { features, target }] = [problem.data.x, problem.columns];
  const shrunk = target.levels ? columns : [...columns, problem.data.y as Float64Array];
  const row = new Float64Array(columns.length);
  for (let index = 0; index < columns[0].length; index++) {
    for (let axis = 0; axis < row.length; axis++) row[axis] = columns[axis][index];
    const factor = clipFactor(row, 1, norm);
    if (factor < 1) for (const column of shrunk) column[index] *= factor;
  }
  const unit = { bounds: [-1, 1] } as const;
  return {
    ...problem,
    columns: { features: features.map(() => unit), target: target.levels ? target : unit, intercept: false },
  };
}

/** The prediction that each link makes of a linear predictor. */
export const MEANS = { identity: (predictor: number) => predictor, logit: sigmoid, log: Math.exp };

/** A model's prediction for each encoded row. Unlike `predictAll`, it refuses no input. */
export function linearPredictions(
  { link, coefficients }: LinearModel,
  { features }: RegressionColumns,
  { columns, counted }: EncodedTable,
): Float64Array {
  const coordinates = createEncoder(features).features;
  const lead = coefficients.length - coordinates.length;
  const predictors = new Float64Array(counted.length);
  let constant = lead ? coefficients[0].estimate : 0;
  coordinates.forEach(({ centre, radius }, axis) => {
    const { estimate } = coefficients[lead + axis];
    constant += estimate * centre;
    addScaled(predictors, estimate * radius, columns[axis]);
  });
  return predictors.map((predictor) => MEANS[link](constant + predictor));
}

type Parts<Value> = Pick<
  Standardising<RegressionData, Value>,
  "plain" | "whole" | "events" | "fit" | "isRobust" | "isExPost" | "givesLabels" | "failed"
> & {
  /** The linear model in a result, if it has one. */
  modelOf(value: Value): LinearModel | undefined;
};

/** A linear method under replace-one, which whitens its rows where it can afford to. */
export function whitened<Value>(options: LinearColumns, parts: Parts<Value>): Estimator<RegressionData, Value> {
  const { features, target, standardise } = options;
  return standardised({
    ...parts,
    features,
    target,
    extent: "rows",
    isReplaced: true,
    isForced: standardise,
    predict(value, { table }): Vector | undefined {
      const model = parts.modelOf(value);
      const predictions = model && linearPredictions(model, options, table);
      return parts.givesLabels ? predictions?.map((score) => Number(score > 0)) : predictions;
    },
  });
}

/** Clears the options that state a cost, so that a part of it can be given in their place. */
export const NO_COST = { epsilon: undefined, delta: undefined, mu: undefined, rho: undefined } as const;
