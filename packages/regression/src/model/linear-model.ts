import { InputError, type Coefficient } from "@hushstat/core";
import {
  countPoints,
  createEncoder,
  inOwnUnits,
  INTERCEPT,
  option,
  type ColumnOption,
  type EncodedFit,
  type Feature,
  type Points,
} from "@hushstat/mechanisms";
import { requireModelInput } from "@hushstat/mechanisms/internal";
import { sigmoid } from "@hushstat/numeric";
import * as z from "zod";
import { featureCells, openColumn } from "./columns.js";
import { formatCoefficients, jointTest, type JointTest } from "./inference.js";
import { defineModelKind, type Model } from "./model.js";

/** How the linear predictor becomes a prediction: as it is, as a probability, or as a rate. */
export type Link = "identity" | "logit" | "log";

/** A fitted linear or generalised linear model, in the columns' own units. */
export interface LinearModel extends Model<number> {
  readonly link: Link;
  /** The intercept, then one for each numeric column and for each level but the first. */
  readonly coefficients: readonly Coefficient[];
  /** The covariance of the coefficients, privacy noise included, if the fit paid for it. */
  readonly covariance?: readonly (readonly number[])[];
  /** The scale of the residuals, if the fit estimated it. */
  readonly scale?: number;
  /** One prediction for each row. It is NaN where an unbounded column is blank and has no `missing`. */
  predictAll(rows: Points): Float64Array;
  /**
   * Tests that the named coefficients have the given values. The values that it does not reject at level alpha form
   * the confidence ellipsoid. It needs the covariance, and costs no privacy.
   */
  test(values: Readonly<Record<string, number>>): JointTest;
}

const INVERSE_LINKS: Record<Link, (predictor: number) => number> = {
  identity: (predictor) => predictor,
  logit: sigmoid,
  log: (predictor) => Math.exp(Math.min(predictor, 700)),
};

const coefficient = z.strictObject({
  name: z.string(),
  estimate: z.number(),
  standardError: z.number().nonnegative().optional(),
  interval: z.tuple([z.number(), z.number()]).readonly().optional(),
});

const linearState = z
  .strictObject({
    coefficients: z.array(coefficient).readonly(),
    link: z.enum(["identity", "logit", "log"]),
    columns: z.array(openColumn).min(1).readonly(),
    covariance: z.array(z.array(z.number())).optional(),
    confidence: option.confidence.unwrap().optional(),
    scale: z.number().positive().optional(),
  })
  .refine(
    ({ coefficients, columns }) => {
      const names = createEncoder(columns).features.map(({ name }) => name);
      const given = JSON.stringify(coefficients.map(({ name }) => name));
      return given === JSON.stringify(names) || given === JSON.stringify([INTERCEPT, ...names]);
    },
    { path: ["coefficients"], message: "do not match the columns. The model is damaged: store it again." },
  )
  .refine(
    ({ coefficients, covariance }) =>
      !covariance || [covariance, ...covariance].every(({ length }) => length === coefficients.length),
    { path: ["covariance"], message: "does not match the coefficients. The model is damaged: store it again." },
  )
  .refine(({ covariance = [] }) => covariance.every((row, at) => !(row[at] < 0)), {
    path: ["covariance"],
    message: "has a negative variance. The model is damaged: store it again.",
  });

/** Linear models, from coefficients in the columns' own units. */
export const linearKind = defineModelKind("linear", linearState, (state) => {
  const { coefficients, link, columns, covariance, scale } = state;
  const { features, encode } = createEncoder(columns);
  const lead = coefficients.length - features.length;
  const predictAll = (rows: Points): Float64Array => {
    const predictors = new Float64Array(countPoints(rows, "rows")).fill(lead ? coefficients[0].estimate : 0);
    requireModelInput(rows, columns, "rows");
    encode(featureCells(rows, columns)).forEach((encoded, at) => {
      const [{ estimate }, { centre, radius }] = [coefficients[lead + at], features[at]];
      for (let row = 0; row < encoded.length; row++) predictors[row] += estimate * (centre + radius * encoded[row]);
    });
    return predictors.map(INVERSE_LINKS[link]);
  };
  return {
    link,
    coefficients,
    ...(covariance && { covariance }),
    ...(scale !== undefined && { scale }),
    predict: (row: unknown) => predictAll([row])[0],
    predictAll,
    summary: () => formatCoefficients(state),
    test(values: Readonly<Record<string, number>>): JointTest {
      if (!covariance) throw new InputError("", "This model has no covariance. Fit one with intervals to test it.");
      return jointTest(coefficients, covariance, values);
    },
  };
});

/** A fit on the encoded scale, with what a model needs besides. */
export interface LinearFit extends EncodedFit {
  /** `identity` by default. */
  readonly link?: Link;
  /** The coordinates that the weights refer to, if they are not those of `createEncoder(columns)`. */
  readonly features?: readonly Feature[];
  /** The scale of the residuals, on the encoded scale. */
  readonly scale?: number;
}

/** Turns weights on the encoded scale into a model in the columns' own units. */
export function linearModel(columns: readonly ColumnOption[], fit: LinearFit): LinearModel {
  const { link = "identity", features = createEncoder(columns).features, confidence = 0.95, scale } = fit;
  const { coefficients, covariance } = inOwnUnits(features, fit);
  return linearKind({
    coefficients,
    link,
    columns,
    ...(covariance && { covariance, confidence }),
    ...(scale !== undefined && { scale: scale * (fit.response?.radius ?? 1) }),
  });
}
