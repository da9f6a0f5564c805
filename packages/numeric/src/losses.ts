/** The loss of a linear prediction against a target, with its first two derivatives in the prediction. */
export interface ScalarLoss {
  value(prediction: number, target: number): number;
  slope(prediction: number, target: number): number;
  /** Never negative. It is 0 at a kink. */
  curvature(prediction: number, target: number): number;
  /** The largest size of the slope, or `Infinity`. */
  readonly slopeBound: number;
  /** The largest curvature, or `Infinity`, which also marks a kink. */
  readonly curvatureBound: number;
}

/** 1 / (1 + exp(-x)). */
export function sigmoid(x: number): number {
  return 1 / (1 + Math.exp(-x));
}

/** ln(1 + exp(x)), without overflow. */
export function softplus(x: number): number {
  return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
}

/** Half the squared error. */
export const squaredLoss: ScalarLoss = {
  value: (prediction, target) => (prediction - target) ** 2 / 2,
  slope: (prediction, target) => prediction - target,
  curvature: () => 1,
  slopeBound: Infinity,
  curvatureBound: 1,
};

/** The absolute error. */
export const absoluteLoss: ScalarLoss = {
  value: (prediction, target) => Math.abs(prediction - target),
  slope: (prediction, target) => Math.sign(prediction - target),
  curvature: () => 0,
  slopeBound: 1,
  curvatureBound: Infinity,
};

/** The logistic loss of log odds, for a target in [0, 1]. */
export const logisticLoss: ScalarLoss = {
  value: (prediction, target) => softplus(prediction) - target * prediction,
  slope: (prediction, target) => sigmoid(prediction) - target,
  curvature(prediction) {
    const smaller = sigmoid(-Math.abs(prediction));
    return smaller * (1 - smaller);
  },
  slopeBound: 1,
  curvatureBound: 1 / 4,
};

/** The hinge loss. A target above 0 is the positive class, so labels may be 0 and 1, or -1 and 1. */
export const hingeLoss: ScalarLoss = {
  value: (prediction, target) => Math.max(0, 1 - (target > 0 ? prediction : -prediction)),
  slope: (prediction, target) => (target > 0 ? (prediction < 1 ? -1 : 0) : prediction > -1 ? 1 : 0),
  curvature: () => 0,
  slopeBound: 1,
  curvatureBound: Infinity,
};

/** The Poisson loss of a log rate. */
export const poissonLoss: ScalarLoss = {
  value: (prediction, target) => Math.exp(prediction) - target * prediction,
  slope: (prediction, target) => Math.exp(prediction) - target,
  curvature: (prediction) => Math.exp(prediction),
  slopeBound: Infinity,
  curvatureBound: Infinity,
};

/** The members of the Huber family. */
export const HUBER_SHAPES = ["huber", "smoothed-huber", "log-cosh", "pseudo-huber", "barrier"] as const;

/** One of {@link HUBER_SHAPES}. */
export type HuberShape = (typeof HUBER_SHAPES)[number];

/** The threshold at which Huber's estimator is 95% efficient for normal errors of scale 1. */
export const HUBER_THRESHOLD = 1.345;

/** A loss and its derivatives at an error t ≥ 0, and the level that the slope tends to. */
interface Profile {
  value(t: number): number;
  slope(t: number): number;
  curvature(t: number): number;
  readonly level: number;
}

const PROFILES: Record<HuberShape, (threshold: number, smoothing: number) => Profile> = {
  huber: (c) => ({
    value: (t) => (t <= c ? (t * t) / 2 : c * (t - c / 2)),
    slope: (t) => Math.min(t, c),
    curvature: (t) => (t < c ? 1 : 0),
    level: c,
  }),
  // Over (c, c + h) the curvature falls from 1 to 0 along a cubic.
  "smoothed-huber"(c, h) {
    const bend = (t: number): number => Math.min(1, Math.max(0, (t - c) / h));
    return {
      value(t) {
        if (t <= c) return (t * t) / 2;
        const z = bend(t);
        return c * (t - c / 2) + h * h * (z ** 2 / 2 - z ** 4 / 4 + z ** 5 / 10) + (h / 2) * Math.max(0, t - c - h);
      },
      slope: (t) => (t <= c ? t : c + h * (bend(t) - bend(t) ** 3 + bend(t) ** 4 / 2)),
      curvature: (t) => (1 - bend(t)) ** 2 * (1 + 2 * bend(t)),
      level: c + h / 2,
    };
  },
  "log-cosh": (c) => ({
    value: (t) => c * (t + c * (softplus((-2 * t) / c) - Math.LN2)),
    slope: (t) => c * Math.tanh(t / c),
    curvature: (t) => 1 - Math.tanh(t / c) ** 2,
    level: c,
  }),
  "pseudo-huber": (c) => ({
    value: (t) => c * (Math.hypot(c, t) - c),
    slope: (t) => c / Math.sqrt(1 + (c / t) ** 2) || Math.min(t, c),
    curvature: (t) => (1 + (t / c) ** 2) ** -1.5,
    level: c,
  }),
  // The conjugate of a logarithmic barrier. Ostrovskii and Bach, "Finite-sample Analysis of M-estimators using
  // Self-concordance", 2021.
  barrier(c) {
    const root = (t: number): number => Math.hypot(1, (2 * t) / c);
    return {
      value: (t) => ((c * c) / 2) * (root(t) - 1 - Math.log((1 + root(t)) / 2)),
      slope: (t) => (t > 1e100 * c ? c : (2 * t) / (1 + root(t))),
      curvature: (t) => 2 / (root(t) * (1 + root(t))),
      level: c,
    };
  },
};

/**
 * A loss that is quadratic for errors well below `threshold` and linear far above it. Its curvature lies in [0, 1].
 * `smoothing` is the width of the bend of `smoothed-huber`.
 */
export function huberLoss(
  threshold = HUBER_THRESHOLD,
  shape: HuberShape = "huber",
  smoothing = threshold / 2,
): ScalarLoss {
  const { value, slope, curvature, level } = PROFILES[shape](threshold, smoothing);
  return {
    value: (prediction, target) => value(Math.abs(prediction - target)),
    slope: (prediction, target) => Math.sign(prediction - target) * slope(Math.abs(prediction - target)),
    curvature: (prediction, target) => curvature(Math.abs(prediction - target)),
    slopeBound: level,
    curvatureBound: 1,
  };
}
