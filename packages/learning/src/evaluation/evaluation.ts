import type { Interval, Level } from "@hushstat/core";

/** The rows with one true class and one predicted class. */
export interface ConfusionCell {
  readonly truth: Level;
  readonly predicted: Level;
  readonly count: number;
}

/** Some rows with similar probabilities: the mean of those, and the share that is truly of the second class. */
export interface CalibrationBin {
  readonly count: number;
  readonly predicted: number;
  readonly observed: number;
  readonly interval: Interval;
}

/** The result of `evaluate`. Which figures it has follows from what is predicted. */
export interface Evaluation {
  /** The noisy number of rows that have both a prediction and a truth. */
  readonly count: number;

  /** For classes: the share of the rows whose class is predicted rightly. */
  readonly accuracy?: number;
  readonly accuracyInterval?: Interval;
  readonly confusion?: readonly ConfusionCell[];

  /** For a score of two classes: the chance that a row of the second scores above one of the first, with ties as half. */
  readonly auc?: number;
  readonly aucInterval?: Interval;
  /** The least score that predicts the second class. */
  readonly threshold?: number;
  readonly roc?: readonly { readonly falsePositiveRate: number; readonly truePositiveRate: number }[];

  /** For a probability: the mean of its squared distance from the truth, 0 or 1. */
  readonly brier?: number;
  readonly brierInterval?: Interval;
  readonly calibration?: readonly CalibrationBin[];

  /** For numbers: the root of the mean squared error. */
  readonly rmse?: number;
  readonly rmseInterval?: Interval;
  /** The mean size of the error. */
  readonly mae?: number;
  readonly maeInterval?: Interval;
  /** The mean of the prediction less the truth. */
  readonly bias?: number;
  readonly biasInterval?: Interval;
  /** One less the mean squared error over the variance of the truth. */
  readonly r2?: number;
  readonly r2Interval?: Interval;
}

/** Some figures, and what should be said of them. */
export interface Findings {
  readonly figures: Partial<Evaluation>;
  readonly warnings?: readonly string[];
}
