import type { Design } from "@hushstat/mechanisms";
import {
  addScaled,
  cholesky,
  dot,
  mapEigenvalues,
  multiply,
  multiplyVector,
  sigmoid,
  solveFactored,
  subtract,
  transpose,
  type Rows,
} from "@hushstat/numeric";
import { noiseEdge, type Allowance, type Noisy } from "./allowance.js";
import type { Schedule } from "./schedule.js";
import { sizeProfile } from "./size-profile.js";

/** A whitened regression. Labels lie in [0, 1], and a linear response in [-1, 1]. */
export interface Problem {
  readonly design: Design;
  readonly targets: Float64Array;
  readonly isLogistic: boolean;
  readonly typicalNorm: number;
  /** The value in the first column, which was the column of ones. */
  readonly constant: number;
  /** Takes whitened weights to encoded ones, in units of the size that each could have. */
  readonly toPlausible: Rows;
}

/** The last Newton step, with all that intervals need. Every field is a release or follows from releases. */
export interface LastStep {
  /** The fit, after the step. */
  readonly weights: Float64Array;
  /** What the step took off the weights. */
  readonly step: Float64Array;
  readonly gradient: Noisy<Float64Array>;
  readonly hessian: Noisy<Float64Array[]>;
  /** The sum of the outer products of the rows' scores, if it was paid for. */
  readonly scoreMoments?: Noisy<Float64Array[]>;
}

/** The share of labels above one half, kept one deviation away from 0 and 1. */
function releasePrevalence(targets: Float64Array, share: number, allowance: Allowance): number {
  const events = targets.reduce((count, label) => count + Number(label > 0.5), 0);
  const { value, deviation } = allowance.counts(share, [targets.length - events, events]);
  const margin = Math.max(1e-6, Math.min(0.5, deviation / targets.length));
  return Math.max(margin, Math.min(1 - margin, 0.5 + (value[1] - value[0]) / (2 * targets.length)));
}

/**
 * The norm beyond which rows lose weight. It covers every row that shows if the Hessian can bear the noise, so that
 * with enough data the fit is the ordinary one. It is never far below a typical row. `curvatureShare` is a
 * typical row's curvature over the largest.
 */
function chooseRadius(
  { design, typicalNorm }: Problem,
  curvatureShare: number,
  schedule: Schedule,
  allowance: Allowance,
): number {
  if (!schedule.radius) return typicalNorm;
  const size = design.width;
  const ladder = { top: 32 * Math.sqrt(size), ratio: 2 ** (1 / 4), bins: 36 };
  const { median, largest } = sizeProfile(design.norms, ladder, typicalNorm, schedule.radius, allowance);
  const share = Math.max(...schedule.steps.map(({ hessian }) => hessian));
  const edge = 2 * Math.sqrt(size) * allowance.outerDeviation(share, size);
  const affordable = Math.sqrt((schedule.hessianNoise * curvatureShare * design.rows) / edge);
  return Math.max(Math.min(median, typicalNorm), Math.min(largest, affordable));
}

/**
 * The norm at which scores are clipped: half as much again as the largest that shows. The more rows can hide from the histogram, the
 * nearer it stays to `worst`, which clips nothing.
 */
function chooseClip(design: Design, scores: Float64Array, worst: number, share: number, allowance: Allowance): number {
  const sizes = scores.map((score, row) => Math.abs(score) * design.norms[row]);
  const { largest, hidden } = sizeProfile(sizes, { top: worst, ratio: 2, bins: 12 }, worst, share, allowance);
  return Math.min(worst, Math.max(1.5 * largest, worst * Math.sqrt(hidden / design.rows)));
}

/** A step is likely to be within this share of the size that a weight could have. */
const LIKELY_STEP = 0.2;

/**
 * The Newton step, shrunk as a prior of the given precision would shrink it. Otherwise noise throws the weight of a rare
 * level so far that its rows lose all curvature, and no later step brings it back.
 */
function cautiousStep(gradient: Noisy<Float64Array>, hessian: Noisy<Rows>, precision: Rows): Float64Array {
  const floored = mapEigenvalues(hessian.value, (value) => Math.max(value, noiseEdge(hessian)) / gradient.deviation);
  const information = multiply(floored, floored);
  information.forEach((row, index) => addScaled(row, 1, precision[index]));
  const factor = cholesky(information);
  // Rounding has left the matrix singular, so no direction can be trusted.
  if (!factor) return new Float64Array(information.length);
  return solveFactored(factor, multiplyVector(floored, gradient.value)).map((entry) => entry / gradient.deviation);
}

/**
 * The share of a pilot step to take. A gradient that noise alone could give is weighed against the earlier ones, whose
 * noise has left it the variance `settled`, so that the pilots average out. One far above the noise is followed in full.
 */
function pilotGain({ value, deviation }: Noisy<Float64Array>, settled: number): number {
  const noise = (value.length + 3 * Math.sqrt(2 * value.length)) * deviation ** 2;
  return Math.max(1 / (1 + deviation ** 2 / settled), 1 - noise / dot(value, value));
}

/**
 * Newton's method on a loss with Mallows weights min(1, radius² / |x|²). They depend on the features alone,
 * so they bias no correctly specified model.
 */
export function newtonSteps(
  problem: Problem,
  schedule: Schedule,
  allowance: Allowance,
  onStep: (done: number) => void,
): LastStep {
  const { design, targets, isLogistic } = problem;
  const prevalence = isLogistic ? releasePrevalence(targets, schedule.prevalence, allowance) : 0.5;
  const balance = 4 * prevalence * (1 - prevalence);
  // Features that predict well leave about two thirds of the curvature of a fit without them.
  const curvatureShare = isLogistic ? (2 / 3) * balance : 1;
  const radius = chooseRadius(problem, curvatureShare, schedule, allowance);
  // Starting all the way at the log odds of rare events would make the first step overshoot.
  const start = 0.75 * Math.log(prevalence / (1 - prevalence));
  const rootWeights = design.norms.map((norm) => Math.min(1, radius / norm));
  const [scores, roots] = [new Float64Array(design.rows), new Float64Array(design.rows)];
  let last = { weights: new Float64Array(design.width).fill(start / problem.constant, 0, 1) } as LastStep;
  let [bound, settled] = [radius, Infinity];
  const perStep = problem.toPlausible.map((row) => Float64Array.from(row, (entry) => entry / LIKELY_STEP));
  const stepPrecision = multiply(transpose(perStep), perStep);

  schedule.steps.forEach((shares, index) => {
    const predictions = index === 0 ? new Float64Array(design.rows).fill(start) : design.predict(last.weights);
    for (let row = 0; row < design.rows; row++) {
      const mean = isLogistic ? sigmoid(predictions[row]) : predictions[row];
      scores[row] = rootWeights[row] * rootWeights[row] * (mean - targets[row]);
      roots[row] = rootWeights[row] * (isLogistic ? Math.sqrt(mean * (1 - mean)) : 1);
    }
    // Near the fit a residual is at most the response's range, and at the start about half of that.
    const worst = radius * (isLogistic ? 1 : 2);
    bound =
      index === 0
        ? worst * sigmoid(Math.abs(start))
        : shares.clip
          ? chooseClip(design, scores, worst, shares.clip, allowance)
          : worst;
    const gradient = allowance.sum(shares.gradient, design, scores, bound);
    // Only a Hessian that the intervals rest on has to be precise.
    const isPilot = isLogistic && index + 1 < schedule.steps.length;
    const precision = isPilot ? "coarse" : "fine";
    const hessian = shares.hessian
      ? allowance.outer(shares.hessian, design, roots, isLogistic ? radius / 2 : radius, precision)
      : last.hessian;
    // Rare events leave so little curvature that noise would throw a whole step far. Balanced classes keep most of
    // theirs, since a fit that nearly separates them grows slowly.
    const gain = isPilot ? Math.max(0.6 * balance, pilotGain(gradient, settled)) : 1;
    settled = gain * gradient.deviation ** 2;
    const step = cautiousStep(gradient, hessian, stepPrecision).map((entry) => gain * entry);
    last = { weights: subtract(last.weights, step), step, gradient, hessian };
    onStep(index + 1);
  });
  if (!schedule.variance) return last;
  return { ...last, scoreMoments: allowance.outer(schedule.variance, design, scores, bound) };
}
