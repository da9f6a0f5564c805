import type { Expression, RowVector } from "@hushstat/core";
import { expr, justAbove, together, type Steps } from "@hushstat/mechanisms";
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
import { noiseEdge, type Measurer, type Noisy, type OuterPart } from "./measuring.js";
import type { Schedule } from "./schedule.js";
import { sizeProfile, type SizeProfile } from "./size-profile.js";

/** A whitened regression. Labels lie in [0, 1], and a linear response in [-1, 1]. */
export interface Problem {
  readonly vector: RowVector;
  readonly target: Expression;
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
function* measurePrevalence({ target, isLogistic }: Problem, share: number, measurer: Measurer): Steps<number> {
  if (!isLogistic) return 0.5;
  const { value, deviation } = yield* measurer.histogram(share, target, [justAbove(0.5)]);
  const margin = Math.max(1e-6, Math.min(0.5, deviation / measurer.count));
  return Math.max(margin, Math.min(1 - margin, 0.5 + (value[1] - value[0]) / (2 * measurer.count)));
}

function* measureNorms(
  { vector, typicalNorm }: Problem,
  share: number,
  measurer: Measurer,
): Steps<SizeProfile | undefined> {
  const ladder = { top: 32 * Math.sqrt(vector.entries.length), ratio: 2 ** (1 / 4), bins: 36 };
  return share ? yield* sizeProfile(expr.norm(vector), ladder, typicalNorm, share, measurer) : undefined;
}

/**
 * The norm beyond which rows lose weight. It covers every row that shows if the Hessian can bear the noise, so that
 * with enough data the fit is the ordinary one. It is never far below a typical row. `curvatureShare` is a
 * typical row's curvature over the largest.
 */
function* chooseRadius(
  { vector, typicalNorm }: Problem,
  norms: SizeProfile | undefined,
  curvatureShare: number,
  schedule: Schedule,
  measurer: Measurer,
): Steps<number> {
  if (!norms) return typicalNorm;
  const size = vector.entries.length;
  const share = Math.max(...schedule.steps.map(({ hessian }) => hessian));
  const edge = 2 * Math.sqrt(size) * (yield* measurer.outerDeviation(share, size));
  const affordable = Math.sqrt((schedule.hessianNoise * curvatureShare * measurer.count) / edge);
  return Math.max(Math.min(norms.median, typicalNorm), Math.min(norms.largest, affordable));
}

/**
 * The norm at which scores are clipped: half as much again as the largest that shows. The more rows can hide from the
 * histogram, the nearer it stays to `worst`, which clips nothing.
 */
function* chooseClip(size: Expression, worst: number, share: number, measurer: Measurer): Steps<number> {
  const { largest, hidden } = yield* sizeProfile(size, { top: worst, ratio: 2, bins: 12 }, worst, share, measurer);
  return Math.min(worst, Math.max(1.5 * largest, worst * Math.sqrt(hidden / measurer.count)));
}

/** Beyond these log odds a probability is 0 or 1 in a double. */
const SUREST = 200;

/** A row's score, and the root of its curvature, as multiples of the row. */
function factorsAt(
  { target, isLogistic }: Problem,
  prediction: Expression,
  [rootWeight, weight]: readonly Expression[],
): { score: Expression; root: Expression } {
  const odds = expr.exp(expr.least(expr.subtract(0, prediction), SUREST));
  const mean = isLogistic ? expr.divide(1, expr.add(1, odds)) : prediction;
  return {
    score: expr.multiply(weight, expr.subtract(mean, target)),
    root: isLogistic ? expr.multiply(rootWeight, mean, expr.sqrt(odds)) : rootWeight,
  };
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
export function* newtonSteps(
  problem: Problem,
  schedule: Schedule,
  measurer: Measurer,
  onStep: (done: number) => void,
): Steps<LastStep> {
  const { vector, isLogistic } = problem;
  const [prevalence, norms] = yield* together(
    measurePrevalence(problem, schedule.prevalence, measurer),
    measureNorms(problem, schedule.radius, measurer),
  );
  const balance = 4 * prevalence * (1 - prevalence);
  // Features that predict well leave about two thirds of the curvature of a fit without them.
  const radius = yield* chooseRadius(problem, norms, isLogistic ? (2 / 3) * balance : 1, schedule, measurer);
  // Starting all the way at the log odds of rare events would make the first step overshoot.
  const start = 0.75 * Math.log(prevalence / (1 - prevalence));
  const norm = expr.norm(vector);
  const rootWeight = expr.divide(radius, expr.greatest(norm, radius));
  const mallows = [rootWeight, expr.multiply(rootWeight, rootWeight)];
  let last = { weights: new Float64Array(vector.entries.length).fill(start / problem.constant, 0, 1) } as LastStep;
  let settled = Infinity;
  const perStep = problem.toPlausible.map((row) => Float64Array.from(row, (entry) => entry / LIKELY_STEP));
  const stepPrecision = multiply(transpose(perStep), perStep);

  for (const [index, shares] of schedule.steps.entries()) {
    const { score, root } = factorsAt(problem, index === 0 ? start : expr.dot(vector, last.weights), mallows);
    // Near the fit a residual is at most the response's range, and at the start about half of that.
    const worst = radius * (isLogistic ? 1 : 2);
    let bound = index === 0 ? worst * sigmoid(Math.abs(start)) : worst;
    if (shares.clip) bound = yield* chooseClip(expr.multiply(expr.abs(score), norm), worst, shares.clip, measurer);
    // Only a Hessian that the intervals rest on has to be precise.
    const isLast = index + 1 === schedule.steps.length;
    const isPilot = isLogistic && !isLast;
    const curvature: OuterPart = {
      share: shares.hessian,
      factor: root,
      radius: isLogistic ? radius / 2 : radius,
      products: isPilot ? "coarse" : "fine",
    };
    const variance: OuterPart = {
      share: isLast ? schedule.variance : 0,
      factor: score,
      radius: bound,
      products: "fine",
    };
    const { sums, outers } = yield* measurer.sums(
      vector,
      [{ share: shares.gradient, factor: score, radius: bound }],
      [curvature, variance].filter(({ share }) => share > 0),
    );
    const [[gradient], hessian] = [sums, shares.hessian ? outers[0] : last.hessian];
    // Rare events leave so little curvature that noise would throw a whole step far. Balanced classes keep most of
    // theirs, since a fit that nearly separates them grows slowly.
    const gain = isPilot ? Math.max(0.6 * balance, pilotGain(gradient, settled)) : 1;
    settled = gain * gradient.deviation ** 2;
    const step = cautiousStep(gradient, hessian, stepPrecision).map((entry) => gain * entry);
    last = {
      weights: subtract(last.weights, step),
      step,
      gradient,
      hessian,
      scoreMoments: variance.share ? outers.at(-1) : undefined,
    };
    onStep(index + 1);
  }
  return last;
}
