// The losses that a fit can minimise, each with the point from which it starts.
import type { Expression } from "@hushstat/core";
import { expr, justAbove } from "@hushstat/data/internal";
import { invertLower, multiplyVector, transpose } from "@hushstat/numeric";
import type { Steps } from "../measure/request.js";
import type { Measurer } from "./measurer.js";
import type { Aim, Schedule } from "./schedule.js";
import { roughMean } from "./size-profile.js";
import { type Derivatives, type Slopes } from "./terms.js";
import { whiten, type Encoded, type Whitened, type WhitenedRows } from "./whiten.js";

/** A loss at one point. */
export interface Evaluation extends Slopes {
  /** For a loss with parameters of its own: takes them out of the sums, and says what a step then does to them. */
  profile?(measured: Derivatives): Derivatives & { after(step: Float64Array, gain: number): Loss };
}

/** A loss, as a function of the rows and their linear predictor. */
export type Loss = (rows: Whitened, predictor: Expression) => Evaluation;

/** Where a fit starts, with rough sizes for one row there. */
export interface Start {
  readonly rows: WhitenedRows;
  readonly weights: Float64Array;
  readonly loss: Loss;
  /** A typical row's curvature, and the most that a pilot step allows for. */
  readonly curvature: number;
  readonly mostCurvature: number;
  /** A large residual among the usual ones, and the largest possible. */
  readonly residual: number;
  readonly mostResidual: number;
  /** The least share of a pilot step to take. */
  readonly leastGain?: number;
}

/** A kind of regression. */
export interface Likelihood extends Pick<Aim, "link" | "hasBoundedScores"> {
  start(measurer: Measurer, encoded: Encoded, schedule: Schedule): Steps<Start>;
}

/** What is added to the linear predictor, and the most that it can be. */
export interface Offset {
  readonly value: Expression;
  readonly most: number;
}

/** Beyond these log odds a probability is 0 or 1 in a double, and no rate is this far from 1. */
const SUREST = 100;

export const shifted = (predictor: Expression, offset?: Offset): Expression =>
  offset ? expr.add(predictor, offset.value) : predictor;
export const boundedExp = (value: Expression): Expression => expr.exp(expr.least(value, SUREST));

/** Least squares on a response in [-1, 1]. */
export function linearLikelihood(response: Expression): Likelihood {
  const loss: Loss = (rows, predictor) => ({
    score: { ...rows, factor: expr.subtract(predictor, response) },
    root: { ...rows, factor: 1 },
  });
  return {
    link: "identity",
    hasBoundedScores: false,
    // Whitening the response after the columns makes it their residual, which gives a first fit and its scale.
    *start(measurer, { entries, isLevel, hasIntercept, mostNonZero }, schedule) {
      const all = [...entries, response];
      const encoded = { entries: all, isLevel: [...isLevel, false], hasIntercept, mostNonZero: mostNonZero + 1 };
      const { residual = new Float64Array(), ...rows } = yield* whiten(measurer, encoded, schedule, true);
      const scale = 1 / residual[entries.length];
      const fit = residual.slice(0, -1).map((entry) => -entry * scale);
      const weights = multiplyVector(transpose(invertLower(rows.map)), fit);
      return { rows, weights, loss, curvature: 1, mostCurvature: 1, residual: scale, mostResidual: 2 };
    },
  };
}

/** The weights whose predictor is nearest to a constant. Without an intercept, that takes a measurement. */
export function* constantWeights(
  measurer: Measurer,
  rows: Whitened,
  { hasIntercept }: Encoded,
  level: number,
  share: number,
): Steps<Float64Array> {
  if (hasIntercept) return new Float64Array(rows.size).fill(level / rows.map[0][0], 0, 1);
  const { value } = yield* measurer.sumOfRows({ ...rows, factor: 1 }, { share, radius: 2 * rows.typicalNorm });
  const length = Math.max(measurer.count, Math.hypot(...value));
  return value.map((sum) => (level * sum) / length);
}

/** About the logarithm of the mean of exp(offset). */
export function* typicalOffset(measurer: Measurer, offset: Offset | undefined, share: number): Steps<number> {
  if (!offset) return 0;
  const relative = yield* roughMean(measurer, expr.exp(expr.subtract(offset.value, offset.most)), 1, share, "rows");
  return offset.most + Math.log(relative || 1);
}

/** Logistic regression on labels or shares in [0, 1]. */
export function logisticLikelihood(label: Expression, offset?: Offset): Likelihood {
  const loss: Loss = (rows, predictor) => {
    const rootOdds = boundedExp(expr.multiply(shifted(predictor, offset), -0.5));
    const mean = expr.divide(1, expr.add(1, expr.multiply(rootOdds, rootOdds)));
    return {
      score: { ...rows, factor: expr.subtract(mean, label) },
      root: { ...rows, factor: expr.multiply(mean, rootOdds) },
    };
  };
  return {
    link: "logit",
    hasBoundedScores: true,
    *start(measurer, encoded, schedule) {
      const rows = yield* whiten(measurer, encoded, schedule);
      const labels = { rows: measurer.oneEach, of: label };
      const { value, deviation } = yield* measurer.histogram(labels, [justAbove(0.5)], schedule.start);
      // The share of events is kept one deviation away from 0 and 1.
      const margin = Math.min(0.5, Math.max(0.5, deviation) / measurer.count);
      const share = Math.max(margin, Math.min(1 - margin, 0.5 + (value[1] - value[0]) / (2 * measurer.count)));
      const balance = 4 * share * (1 - share);
      // Starting all the way at the log odds of rare events would make the first step overshoot.
      const level = 0.75 * Math.log(share / (1 - share)) - (yield* typicalOffset(measurer, offset, schedule.start));
      return {
        rows,
        weights: yield* constantWeights(measurer, rows, encoded, level, schedule.start),
        loss,
        // Features that predict well leave about two thirds of the curvature of a fit without them.
        curvature: balance / 6,
        mostCurvature: 1 / 4,
        residual: 1,
        mostResidual: 1,
        // Rare events leave so little curvature that noise would throw a whole step far. Balanced classes keep most of
        // theirs, since a fit that nearly separates them grows slowly.
        leastGain: 0.6 * balance,
      };
    },
  };
}

/** Poisson regression on counts from 0 to `most`. */
export function poissonLikelihood(count: Expression, most: number, offset?: Offset): Likelihood {
  const loss: Loss = (rows, predictor) => {
    const root = boundedExp(expr.multiply(shifted(predictor, offset), 0.5));
    return {
      score: { ...rows, factor: expr.subtract(expr.multiply(root, root), count) },
      root: { ...rows, factor: root },
    };
  };
  return {
    link: "log",
    hasBoundedScores: false,
    *start(measurer, encoded, schedule) {
      const rows = yield* whiten(measurer, encoded, schedule);
      const shown = yield* roughMean(measurer, count, most, schedule.start, "rows");
      // Events that do not show are about as many as one deviation of a count.
      const unseen = Math.max(0.5, (yield* measurer.unitDeviation(schedule.start, 1)) / 2) / measurer.count;
      const mean = shown || Math.min(most, 1) * Math.min(1, unseen);
      const level = Math.log(mean) - (yield* typicalOffset(measurer, offset, schedule.start));
      return {
        rows,
        weights: yield* constantWeights(measurer, rows, encoded, level, schedule.start),
        loss,
        curvature: mean,
        mostCurvature: 2 * mean,
        residual: Math.max(Math.min(most, 1), mean),
        mostResidual: most,
        leastGain: 0.5,
      };
    },
  };
}
