import { defineMethod, InputError, type Cells, type Estimate, type Estimator } from "@hushstat/core";
import {
  expr,
  inOwnUnits,
  option,
  requirePaired,
  requireShape,
  toColumns,
  type Points,
  type Steps,
} from "@hushstat/mechanisms";
import {
  fitEstimator,
  fitModel,
  fitOptions,
  fitPlan,
  requireWidth,
  withTests,
  type Fitting,
  type ReadModel,
} from "@hushstat/mechanisms/internal";
import * as z from "zod";
import { coxModel, parseCoxModel, type CoxModel } from "./cox-model.js";
import { coxLikelihood, type CoxLoss } from "./likelihood.js";

/** The covariates, how long each row was followed, and whether that ended in the event. */
export interface CoxData {
  readonly x: Points;
  readonly time: Cells;
  readonly event: Cells;
  /** Whose each row is, with the option `unit`. */
  readonly unit?: Cells;
}

const coxOptions = z.strictObject({
  features: z.array(option.column).min(1).readonly().describe("each covariate's name and its bounds or levels."),
  time: option.column.describe("the bounds of the time for which a row was followed."),
  event: option.column.describe("the two levels of the event, of which the second is that it happened."),
  cuts: z
    .array(z.number().positive())
    .max(50)
    .refine((cuts) => cuts.every((cut, at) => !(cut <= cuts[at - 1])), "must rise. Sort them, and list each once.")
    .readonly()
    .optional()
    .describe("the times at which the baseline hazard may change; by default, noisy quantiles of the events' times."),
  ...fitOptions,
});
type CoxOptions = z.output<typeof coxOptions>;

function requireModel({ matrix, outcomes: [time, event] }: ReadModel, { cuts = [] }: CoxOptions): void {
  if (time.levels || time.bounds[0] < 0)
    throw new InputError(time.name, "is the time, so it must be numeric, with bounds that start at 0 or above.");
  if (event.bounds[1] - event.bounds[0] !== 1)
    throw new InputError(
      event.name,
      "must have two codes, first censored, then the event. Declare two levels, or the bounds [0, 1].",
    );
  if (!matrix.hasIntercept)
    throw new InputError("formula", "a Cox model has a baseline in place of an intercept. Remove the - 1 or the 0.");
  requireWidth(matrix.regressors.length);
  const names = matrix.regressors.map(({ name }) => name);
  const twice = names.find((name, at) => names.indexOf(name) < at);
  if (twice) throw new InputError("features", `names "${twice}" twice. Name each once.`);
  if (cuts.some((cut) => cut >= time.bounds[1]))
    throw new InputError("cuts", `must be below the time's upper bound, ${time.bounds[1]}.`);
}

function* fitCox(fitting: Fitting, { cuts, formula, confidence }: CoxOptions): Steps<Estimate<CoxModel>> {
  const [{ offset }, [time, event]] = [fitting.matrix, fitting.outcomes];
  const followUp = {
    time: time.value,
    event: expr.less(event.bounds[0] + 1 / 2, event.value),
    longest: time.bounds[1],
  };
  const likelihood = coxLikelihood(followUp, cuts, offset && { value: offset.value, most: offset.bounds[1] });
  const { features, loss, warnings, ...fit } = yield* fitModel({ ...fitting, likelihood });
  // The intercept belongs to the baseline.
  const { coefficients, covariance } = inOwnUnits(features, { ...fit, confidence });
  const [intercept, ...slopes] = coefficients;
  const value = coxModel({
    coefficients: withTests(slopes, true),
    ...(formula !== undefined && { formula }),
    outcome: `Surv(${time.name}, ${event.name})`,
    columns: fitting.inputs,
    baseline: (loss as CoxLoss).pieces.map(({ from, to, logRate }) => ({
      from,
      to,
      logHazard: logRate + intercept.estimate,
    })),
    longest: followUp.longest,
    ...(covariance && { covariance: covariance.slice(1).map((row) => row.slice(1)), confidence }),
  });
  return { value, warnings };
}

function createCox(options: CoxOptions): Estimator<CoxData, CoxModel> {
  const { features, time, event } = options;
  const names = features.map(({ name }) => name);
  return fitEstimator<CoxData, CoxModel>(options, {
    features,
    outcomes: [time, event],
    check(data, least) {
      for (const key of ["time", "event"] as const) {
        if (data?.[key] === undefined) throw new InputError(key, "is required. Give the data as { x, time, event }.");
        requirePaired({ x: data.x, y: data[key] }, least);
      }
      requireShape(data.x, features);
    },
    cellsOf: (data) => [
      ...toColumns(data.x, names),
      ...toColumns(data.time, [time.name]),
      ...toColumns(data.event, [event.name]),
    ],
    requireModel: (model) => requireModel(model, options),
    fit: (fitting) => fitCox(fitting, options),
  });
}

const AUDITED = { features: [{ bounds: [0, 1] }], time: { bounds: [0, 8] }, event: { levels: [0, 1] } } as const;

/**
 * How the hazard of an event depends on some columns, as hazard ratios, where some rows are censored. Choose it to adjust
 * a comparison of survival for covariates. The baseline hazard is constant on pieces of time, which gives nearly the
 * coefficients of Cox's partial likelihood. With a delta or a rho it has robust errors, intervals and p-values that include
 * the noise.
 *
 * @example
 * await patients.run({ method: "cox-regression", formula: "Surv(days, died) ~ age + sex", epsilon: 1, delta: 1e-6 });
 */
export const coxRegression = defineMethod({
  id: "cox-regression",
  kind: "estimator",
  summary: "Proportional-hazards regression for censored times, with hazard ratios, and intervals if delta is above 0.",
  knownAs: [
    "cox",
    "coxph",
    "phreg",
    "stcox",
    "svycoxph",
    "proportional-hazards",
    "hazard-ratio",
    "survival-regression",
  ],
  options: coxOptions,
  create: createCox,
  resultKind: "coefficients",
  restore: parseCoxModel,
  plan: fitPlan(["time", "event"], ({ x, y: [time, event] }) => ({ x: { columns: x }, time, event })),
  audit: (epsilon) =>
    [{ delta: 1e-3, cuts: [2] }, { neighbours: "add-remove" } as const].map((variant) => ({
      options: { ...AUDITED, epsilon, ...variant },
      table: {
        domains: [
          { type: "numeric", ...AUDITED.features[0] },
          { type: "numeric", ...AUDITED.time },
          { type: "categorical", ...AUDITED.event },
        ],
        rows: 4,
        data: ([x, time, event]) => ({ x: { columns: [x] }, time, event }),
      },
    })),
});
