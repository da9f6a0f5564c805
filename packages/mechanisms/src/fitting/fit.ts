// One regression, from its model matrix to coefficients in the columns' own units.
import type { Expression } from "@hushstat/core";
import { expr, type ModelMatrix, type Regressor } from "@hushstat/data/internal";
import { invertLower, multiplyVector, norm, transpose } from "@hushstat/numeric";
import type { Feature } from "../bounding/encoder.js";
import type { Steps } from "../measure/request.js";
import { allowForCurvature, honestCovariance, UNSETTLED } from "./honest-covariance.js";
import type { Likelihood, Loss } from "./likelihoods.js";
import type { Measurer } from "./measurer.js";
import { newtonSteps, type Step } from "./newton-steps.js";
import { scheduleFor, signalOf } from "./schedule.js";
import { roughMean } from "./size-profile.js";
import { times } from "./terms.js";

/** What to fit. */
export interface FitRequest {
  readonly measurer: Measurer;
  readonly matrix: ModelMatrix;
  readonly likelihood: Likelihood;
  /** Each row's weight, from 0 to 1. */
  readonly weight: Expression;
  readonly intervals: boolean;
  /** Whether a histogram may show that residuals are smaller than the bounds allow. */
  readonly clipResiduals?: boolean;
  onStep(done: number, total: number): void;
}

/** A fit on the encoded scale, with the intercept first if there is one. */
export interface Fit {
  readonly features: readonly Feature[];
  readonly weights: Float64Array;
  readonly covariance?: Float64Array[];
  readonly warnings: string[];
  /** The loss at the fit, which holds any parameters of its own. */
  readonly loss: Loss;
}

/** An encoded slope is the effect of half a column's range, which may be hundreds of its standard deviations. */
const PLAUSIBLE_SLOPE = 500;
/** A level's effect is within the response's range, or 10 on the scale of logarithms. */
const PLAUSIBLE_LEVEL = { identity: 2, logit: 10, log: 10 };
/** An error this large, for a level or for one standard deviation of a number, leaves any likely effect in the interval. */
const USELESS_ERROR = { identity: 0.5, logit: 2, log: 2 };
const MOST_NAMED = 5;

/** A number mapped into [-1, 1]. Without an intercept it cannot be shifted. */
export function encodedOf(
  { name, value, bounds: [low, high], column, isLevel }: Regressor,
  isCentred: boolean,
): { feature: Feature; entry: Expression } {
  if (isLevel) return { feature: { name, centre: 0, radius: 1 }, entry: value };
  const [centre, radius] = isCentred ? [low / 2 + high / 2, (high - low) / 2] : [0, Math.max(-low, high)];
  const entry: Expression =
    column && isCentred
      ? { op: "scaled", column, bounds: [low, high] }
      : times(expr.subtract(value, centre), 1 / radius);
  return { feature: { name, centre, radius }, entry };
}

/** The warnings that follow from the number of people alone. */
export function sizeWarnings({ count, countDeviation, strength }: Measurer, size: number): string[] {
  if (count < 3 * countDeviation || count <= size) {
    return [
      "The rows that count are too few to tell from none at this budget, so the coefficients mean nothing. " +
        "Check the filter, and the columns for blanks.",
    ];
  }
  if (signalOf(strength, count, size) >= 3) return [];
  return ["The rows are too few for this many coefficients at this budget, so the fit is mostly noise."];
}

function hiddenWarnings(names: readonly string[], link: Likelihood["link"]): string[] {
  if (names.length === 0) return [];
  const rest = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
  const causes = link === "identity" ? "too few rows" : "too few rows or events, an outcome that a term separates,";
  return [
    `The fit says almost nothing of ${names.slice(0, MOST_NAMED).join(", ")}${rest}. ` +
      `The cause is ${causes} or collinear terms, or a budget too small to show them.`,
  ];
}

/** Each encoded column's spread about its mean, as the whitening found it. */
const spreadsOf = ({ rows }: Step, hasIntercept: boolean): number[] =>
  invertLower(rows.map).map((row) => norm(row.subarray(Number(hasIntercept))));

/** Fits a model with all that is left of the allowance, once the people have been counted. */
export function* fitModel(request: FitRequest): Steps<Fit> {
  const { measurer, matrix, likelihood, weight, intervals, clipResiduals = true, onStep } = request;
  const [{ regressors, hasIntercept }, { link, hasBoundedScores }] = [matrix, likelihood];
  const encodings = regressors.map((regressor) => encodedOf(regressor, hasIntercept));
  const features = encodings.map(({ feature }) => feature);
  const lead = hasIntercept ? [1] : [];
  const entries = [...lead, ...encodings.map(({ entry }) => entry)];
  const isLevel = [...lead.map(() => false), ...regressors.map((regressor) => regressor.isLevel)];
  const plausible = isLevel.map((level) => (level && hasIntercept ? PLAUSIBLE_LEVEL[link] : PLAUSIBLE_SLOPE));
  if (hasIntercept) plausible[0] *= Math.sqrt(Math.max(1, matrix.mostNonZero));

  const isUneven = weight !== 1 || measurer.rows.maxRows > 1;
  const [size, aim] = [entries.length, { link, intervals, hasBoundedScores, isUneven }];
  const schedule = scheduleFor(measurer.strength, measurer.count, size, aim);
  const encoded = { entries, isLevel, hasIntercept, mostNonZero: matrix.mostNonZero + lead.length };
  const start = yield* likelihood.start(measurer, encoded, schedule);
  const personWeight = isUneven ? (yield* roughMean(measurer, weight, 1, schedule.start, "people")) || 1 : 1;
  const setting = { ...aim, measurer, schedule, start, personWeight, clipResiduals };
  const last = yield* newtonSteps({ ...setting, weight, plausible, onStep });

  const fit = { features, weights: multiplyVector(transpose(last.rows.map), last.weights), loss: last.loss };
  const tooFew = sizeWarnings(measurer, size);
  if (!last.scoreMoments) return { ...fit, warnings: tooFew };
  const covariance = honestCovariance(last, last.scoreMoments, plausible);
  const isUnsettled = link !== "identity" && allowForCurvature(covariance, last, isLevel, link === "logit") > UNSETTLED;
  const spreads = spreadsOf(last, hasIntercept);
  const hidden = features.filter((_, at) => {
    const axis = at + lead.length;
    const error = Math.sqrt(covariance[axis][axis]);
    return error * (isLevel[axis] ? 1 : spreads[axis]) > USELESS_ERROR[link] || error > plausible[axis] / 2;
  });
  const warnings = [
    ...(isUnsettled ? ["The fit has not settled, as when there are no events or the terms separate the outcome."] : []),
    ...hiddenWarnings(
      hidden.map(({ name }) => name),
      link,
    ),
  ];
  return { ...fit, covariance, warnings: tooFew.length > 0 ? tooFew : warnings };
}
