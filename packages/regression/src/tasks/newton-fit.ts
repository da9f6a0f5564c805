// The three families that the shared fitter serves here, each from its outcome to its model.
import { InputError, type Estimate, type Estimator } from "@hushstat/core";
import { expr, inOwnUnits, type Feature, type Steps } from "@hushstat/mechanisms";
import {
  encodedOf,
  fitEstimator,
  fitModel,
  fitOptions,
  fitPlan,
  linearLikelihood,
  logisticLikelihood,
  poissonLikelihood,
  requireLabel,
  requireWidth,
  withTests,
  type Fitting,
  type Likelihood,
  type ReadModel,
} from "@hushstat/mechanisms/internal";
import * as z from "zod";
import { allCells, columnOptions, requireRows, type RegressionData } from "../model/columns.js";
import { linearKind, type LinearModel } from "../model/linear-model.js";

export type Family = "linear" | "logistic" | "poisson";

const RATIO_NAMES = { logistic: "odds ratio", poisson: "rate ratio" } as const;

/** The options of every regression task of this package. */
export const taskOptions = { ...columnOptions, ...fitOptions };
export type TaskOptions = z.output<z.ZodObject<typeof taskOptions>> & { readonly clipResiduals?: boolean };

/** The option of fits with unbounded residuals that trades width for safety against rare, extreme responses. */
export const clipResiduals = z
  .boolean()
  .default(true)
  .describe("false: assume that any residual may span the response's bounds, for wider intervals.");

export const taskPlan = <Options>(): ReturnType<typeof fitPlan<Options, RegressionData>> =>
  fitPlan(["target"], ({ x, y }) => ({ x: { columns: x }, y: y[0] }));

/** A family's loss on a model's outcome, and for least squares the way in which that outcome is encoded. */
function likelihoodOf(
  family: Family,
  { matrix, outcomes: [outcome] }: ReadModel,
  path: string,
): { likelihood: Likelihood; response?: Feature } {
  const { value, bounds, levels } = outcome;
  const offset = matrix.offset && { value: matrix.offset.value, most: matrix.offset.bounds[1] };
  if (family === "logistic") requireLabel(outcome, path);
  if (levels && levels.length !== 2) throw new InputError(path, "must be numeric or have two levels.");
  if (family === "logistic") return { likelihood: logisticLikelihood(value, offset) };
  if (family === "poisson") {
    if (bounds[0] < 0) throw new InputError(path, "is a count, so its bounds cannot start below 0.");
    return { likelihood: poissonLikelihood(value, bounds[1], offset) };
  }
  const [low, high] = matrix.offset?.bounds ?? [0, 0];
  if (low === -Infinity) throw new InputError("formula", "the offset has no lower bound. Narrow its columns' bounds.");
  const rest = offset
    ? {
        name: outcome.name,
        value: expr.subtract(value, offset.value),
        bounds: [bounds[0] - high, bounds[1] - low] as const,
      }
    : outcome;
  const { feature, entry } = encodedOf({ ...rest, isLevel: false }, matrix.hasIntercept);
  return { likelihood: linearLikelihood(entry), response: feature };
}

/** Fits by noisy Newton steps on whitened rows. */
export function* newtonFit(family: Family, options: TaskOptions, fitting: Fitting): Steps<Estimate<LinearModel>> {
  const { confidence, formula, clipResiduals } = options;
  const { likelihood, response } = likelihoodOf(family, fitting, "target");
  const {
    features,
    weights,
    covariance: encoded,
    warnings,
  } = yield* fitModel({ ...fitting, likelihood, clipResiduals });
  const { coefficients, covariance } = inOwnUnits(features, { weights, covariance: encoded, response, confidence });
  const value = linearKind({
    coefficients: withTests(coefficients, family !== "linear"),
    link: likelihood.link,
    ...(formula !== undefined && { formula, outcome: fitting.outcomes[0].name }),
    ...(family !== "linear" && { ratioName: RATIO_NAMES[family] }),
    columns: fitting.inputs,
    ...(covariance && { covariance, confidence }),
  });
  return { value, warnings };
}

/** The estimator of a family, which leaves out the rows with a blank. */
export function familyEstimator(
  family: Family,
  options: TaskOptions,
  fit = (fitting: Fitting) => newtonFit(family, options, fitting),
): Estimator<RegressionData, LinearModel> {
  const { features, target, formula } = options;
  return fitEstimator<RegressionData, LinearModel>(options, {
    features,
    outcomes: [target],
    check: (data, least) => void requireRows(data, features, least),
    cellsOf: (data) => allCells(data, options),
    requireModel(model) {
      if (model.inputs.length === 0) throw new InputError("features", "give no term. Add a column.");
      requireWidth(model.matrix.regressors.length + Number(model.matrix.hasIntercept));
      likelihoodOf(family, model, formula === undefined ? "target" : model.outcomes[0].name);
    },
    fit,
  });
}
