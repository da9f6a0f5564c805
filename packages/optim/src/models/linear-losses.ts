import { hingeLoss, logisticLoss, sigmoid, softplus, squaredLoss, type ScalarLoss } from "@hushstat/numeric";

/** A loss on the scores of one row. */
export interface ScoreLoss {
  value(scores: Float64Array, label: number): number;
  /** Replaces the scores by the loss's slopes in them. */
  toSlopes(scores: Float64Array, label: number): void;
  decide(scores: Float64Array): number;
  /** For a single score: the value, perhaps to only six digits. */
  quickValue?(score: number, label: number): number;
  readonly slopeBound: number;
  readonly curvatureBound: number;
}

const TABLE_REACH = 16;
const TABLE_DENSITY = 256;
let softplusTable: Float64Array | undefined;

/** The logistic loss by interpolation, within 5e-7. A line search spends nearly all its time here. */
function quickLogistic(score: number, label: number): number {
  const table = (softplusTable ??= new Float64Array(TABLE_REACH * TABLE_DENSITY + 2).map((_, at) =>
    softplus(-at / TABLE_DENSITY),
  ));
  const size = Math.abs(score);
  const place = (size < TABLE_REACH ? size : TABLE_REACH) * TABLE_DENSITY;
  const below = place | 0;
  return (score + size) / 2 + table[below] + (place - below) * (table[below + 1] - table[below]) - label * score;
}

function onOneScore(loss: ScalarLoss, decide: (score: number) => number, quickValue = loss.value): ScoreLoss {
  return {
    ...loss,
    quickValue,
    value: (scores, label) => (Number.isNaN(label) ? NaN : loss.value(scores[0], label)),
    toSlopes(scores, label) {
      scores[0] = Number.isNaN(label) ? NaN : loss.slope(scores[0], label);
    },
    decide: (scores) => decide(scores[0]),
  };
}

function logSumExp(scores: Float64Array): number {
  let [largest, sum] = [-Infinity, 0];
  for (let at = 0; at < scores.length; at++) largest = Math.max(largest, scores[at]);
  for (let at = 0; at < scores.length; at++) sum += Math.exp(scores[at] - largest);
  return largest + Math.log(sum);
}

const softmax: ScoreLoss = {
  value: (scores, label) => logSumExp(scores) - scores[label],
  toSlopes(scores, label) {
    const logSum = scores[label] === undefined ? NaN : logSumExp(scores);
    for (let at = 0; at < scores.length; at++) scores[at] = Math.exp(scores[at] - logSum) - Number(at === label);
  },
  decide: (scores) => scores.reduce((best, score, at) => (score > scores[best] ? at : best), 0),
  slopeBound: Math.SQRT2,
  curvatureBound: 1 / 2,
};

/** The losses by name. They predict a value, the chance of label 1, the label 0 or 1, and a class. */
export const LOSSES = {
  squared: onOneScore(squaredLoss, (score) => score),
  logistic: onOneScore(logisticLoss, sigmoid, quickLogistic),
  hinge: onOneScore(hingeLoss, (score) => Number(score > 0)),
  softmax,
};
