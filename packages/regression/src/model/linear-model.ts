import { type Coefficient } from "@hushstat/core";
import {
  attempt,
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
import {
  brief,
  coefficientLines,
  formulaScoring,
  jointTest,
  matrixOfModel,
  predictorOfModel,
  requireCovariance,
  requireModelInput,
  storedCoefficient,
  valuesOnRows,
  type JointTest,
} from "@hushstat/mechanisms/internal";
import { sigmoid } from "@hushstat/numeric";
import * as z from "zod";
import { featureCells, openColumn } from "./columns.js";
import { defineModelKind, type Model } from "./model.js";

/** How the linear predictor becomes a prediction: as it is, as a probability, or as a rate. */
export type Link = "identity" | "logit" | "log";

/** A fitted linear or generalised linear model, in the columns' own units. */
export interface LinearModel extends Model<number> {
  readonly link: Link;
  /** The formula, if the model was fitted from one. Its predictions still take the raw columns. */
  readonly formula?: string;
  /** The left side of that formula. */
  readonly outcome?: string;
  /** What each coefficient's `ratio` is, if it has one. */
  readonly ratioName?: "odds ratio" | "rate ratio";
  /** The intercept, then one for each numeric term and for each level but the reference. */
  readonly coefficients: readonly Coefficient[];
  /** The covariance of the coefficients, privacy noise included, if the fit paid for it. */
  readonly covariance?: readonly (readonly number[])[];
  /** The scale of the residuals, if the fit estimated it. */
  readonly scale?: number;
  /** One prediction for each row. It is NaN where a column that is unbounded, or in a formula, is blank and has no `missing`. */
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

const TITLES = { identity: "Linear model", logit: "Logistic model, in log odds", log: "Poisson model, in log rates" };

const linearFields = z.strictObject({
  coefficients: z.array(storedCoefficient).readonly(),
  link: z.enum(["identity", "logit", "log"]),
  formula: z.string().optional(),
  outcome: z.string().optional(),
  ratioName: z.enum(["odds ratio", "rate ratio"]).optional(),
  columns: z.array(openColumn).min(1).readonly(),
  covariance: z.array(z.array(z.number())).optional(),
  confidence: option.confidence.unwrap().optional(),
  scale: z.number().positive().optional(),
});
type LinearState = z.output<typeof linearFields>;

function hasItsCoefficients({ coefficients, columns, formula }: LinearState): boolean {
  const given = JSON.stringify(coefficients.map(({ name }) => name));
  const matches = (terms: readonly { name: string }[], hasIntercept: boolean): boolean =>
    given === JSON.stringify([...(hasIntercept ? [INTERCEPT] : []), ...terms.map(({ name }) => name)]);
  if (formula === undefined) return [false, true].some((lead) => matches(createEncoder(columns).features, lead));
  const matrix = attempt(() => matrixOfModel({ columns, formula }));
  return matrix !== undefined && matches(matrix.regressors, matrix.hasIntercept);
}

const linearState = linearFields
  .refine(hasItsCoefficients, {
    path: ["coefficients"],
    message: "do not match the columns. The model is damaged: store it again.",
  })
  .superRefine(requireCovariance);

/** The linear predictor of each row. Without a formula, a blank is encoded as the methods that fill blanks encode it. */
function predictorsOf({ coefficients, columns, formula }: LinearState): (rows: Points) => Float64Array {
  if (formula !== undefined) {
    const predictor = predictorOfModel(matrixOfModel({ columns, formula }), coefficients);
    return (rows) => valuesOnRows(predictor, columns, rows);
  }
  const { features, encode } = createEncoder(columns);
  const lead = coefficients.length - features.length;
  return (rows) => {
    const predictors = new Float64Array(countPoints(rows, "rows")).fill(lead ? coefficients[0].estimate : 0);
    requireModelInput(rows, columns, "rows");
    encode(featureCells(rows, columns)).forEach((encoded, at) => {
      const [{ estimate }, { centre, radius }] = [coefficients[lead + at], features[at]];
      for (let row = 0; row < encoded.length; row++) predictors[row] += estimate * (centre + radius * encoded[row]);
    });
    return predictors;
  };
}

/** Linear models, from coefficients in the columns' own units. */
export const linearKind = defineModelKind("linear", linearState, (state) => {
  const { coefficients, link, formula, outcome, ratioName, covariance, scale } = state;
  const predictors = predictorsOf(state);
  const predictAll = (rows: Points): Float64Array => predictors(rows).map(INVERSE_LINKS[link]);
  return {
    link,
    ...(formula !== undefined && { formula, scoring: () => formulaScoring(state) }),
    ...(outcome !== undefined && { outcome }),
    ...(ratioName && { ratioName }),
    coefficients,
    ...(covariance && { covariance }),
    ...(scale !== undefined && { scale }),
    predict: (row: unknown) => predictAll([row])[0],
    predictAll,
    summary: () =>
      [
        TITLES[link] + (formula ? `: ${formula}` : ""),
        ...coefficientLines(state, ratioName),
        ...(scale ? [`Residual scale: ${brief(scale)}`] : []),
      ].join("\n"),
    test: (values: Readonly<Record<string, number>>): JointTest => jointTest(coefficients, covariance, values),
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
