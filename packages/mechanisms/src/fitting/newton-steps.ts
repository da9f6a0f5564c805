// Newton's method on noisy sums: cheap pilot steps that bring the fit near, and one last step that takes most of the budget.
import type { Expression } from "@hushstat/core";
import { expr } from "@hushstat/data/internal";
import {
  addScaled,
  cholesky,
  dot,
  invertLower,
  multiply,
  multiplyVector,
  norm,
  solveFactored,
  subtract,
  transpose,
  type Rows,
  type Vector,
} from "@hushstat/numeric";
import type { Steps } from "../measure/request.js";
import type { Evaluation, Loss } from "./likelihoods.js";
import { chooseRadii, firstRadii, largestNorm, pilotNorm, requestOf, type Radii, type Setting } from "./radii.js";
import { pilotsWithin, sharesOf, type StepShares } from "./schedule.js";
import {
  noiseEdge,
  predictorOf,
  times,
  traceOf,
  withEigenvalues,
  type Derivatives,
  type NoisyMatrix,
} from "./terms.js";
import { mapped, type Whitened } from "./whiten.js";

/** A fit to find. */
export interface Problem extends Setting {
  /** Each row's weight, from 0 to 1. */
  readonly weight: Expression;
  /** The size that each encoded weight could have. */
  readonly plausible: Vector;
  onStep(done: number, total: number): void;
}

/** The fit after a step, with all that intervals need. Every field is a release or follows from releases. */
export interface Step extends Derivatives {
  readonly rows: Whitened;
  readonly weights: Float64Array;
  /** What the step took off the weights. */
  readonly step: Float64Array;
  readonly loss: Loss;
}

type Point = Pick<Step, "rows" | "weights" | "loss"> & { readonly hessian?: NoisyMatrix };

/** A step is likely to be within this share of the size that a weight could have. */
const LIKELY_STEP = 0.2;
/** Pilots end once a step moves no row's predictor by more than this, as the next would move it by about the square. */
const SETTLED = 0.3;
/** A plain logistic fit keeps within this many scans, of which its last step takes three. */
const [MOST_SCANS, LAST_SCANS] = [20, 3];

/**
 * The Newton step, shrunk as a prior of the given precision would shrink it. Otherwise noise throws the weight of a rare
 * level so far that its rows lose all curvature, and no later step brings it back.
 */
function cautiousStep({ gradient, hessian }: Derivatives, map: Rows, plausible: Vector): Float64Array {
  const perStep = transpose(map).map((row, axis) => row.map((entry) => entry / (LIKELY_STEP * plausible[axis])));
  const precision = multiply(transpose(perStep), perStep);
  const floored = withEigenvalues(hessian, (value) => Math.max(value, noiseEdge(hessian)) / gradient.deviation);
  const information = multiply(floored, floored);
  information.forEach((row, index) => addScaled(row, 1, precision[index]));
  const factor = cholesky(information);
  // Rounding has left the matrix singular, so no direction can be trusted.
  if (!factor) return new Float64Array(information.length);
  return solveFactored(factor, multiplyVector(floored, gradient.value)).map((entry) => entry / gradient.deviation);
}

/**
 * The share of a step to take. A gradient that noise alone could give is weighed against the earlier ones, whose noise
 * has left it the variance `settled`, so that the steps average out. One far above the noise is followed in full.
 */
function gainOf({ gradient: { value, deviation } }: Derivatives, settled: number): number {
  const noise = (value.length + 2 * Math.sqrt(2 * value.length)) * deviation ** 2;
  return Math.max(1 / (1 + deviation ** 2 / settled), 1 - noise / dot(value, value));
}

/** About the length that noise alone gives a step. */
const noiseOfStep = ({ gradient, hessian }: Derivatives): number =>
  gradient.deviation / Math.max(noiseEdge(hessian), traceOf(hessian) / hessian.value.length);

/** A rate grows exponentially, so a long Newton step overshoots. It is cut to about its logarithm. */
const damping = (longest: number): number => (longest > 2 ? (2 + Math.log(longest / 2)) / longest : 1);

/** The rows whitened by their Hessian, if that is far from round. Then no direction is swamped by the noise of another. */
function rounded({ rows, weights, hessian }: Step): Pick<Step, "rows" | "weights"> {
  const mean = traceOf(hessian) / rows.size;
  const lift = Math.max(noiseEdge(hessian), 0.02 * mean);
  const values: number[] = [];
  const lifted = withEigenvalues(
    hessian,
    (value) => values[values.push((Math.max(0, value) + lift) / (mean + lift)) - 1],
  );
  const factor = mean > 0 && Math.max(...values) >= 3 * Math.min(...values) ? cholesky(lifted) : undefined;
  if (!factor) return { rows, weights };
  return {
    rows: mapped(rows, invertLower(factor), rows.typicalNorm),
    weights: multiplyVector(transpose(factor), weights),
  };
}

function weighted(at: Evaluation, weight: Expression, rootWeight: Expression): Evaluation {
  const { score, root } = at;
  return {
    ...at,
    score: { ...score, factor: times(weight, score.factor) },
    root: { ...root, factor: times(rootWeight, root.factor) },
  };
}

/**
 * Pilot steps weight each row by min(1, norm² / |x|²), as Mallows does, which is cheap in noise and biases no model that is
 * exactly right. For intervals the last step drops those weights and clips wide, so it ends at the ordinary fit of any model.
 */
export function* newtonSteps(problem: Problem): Steps<Step> {
  const { measurer, schedule, start, weight, plausible, link, intervals, isUneven } = problem;
  const isLinear = link === "identity";
  const [reach, largest] = [yield* pilotNorm(problem), largestNorm(start)];
  const rootWeight = weight === 1 ? 1 : expr.sqrt(weight);
  const rootMallows = times(rootWeight, expr.divide(reach, expr.greatest(expr.norm(start.rows.vector), reach)));
  const mallows = expr.multiply(rootMallows, rootMallows);
  let radii: Radii = yield* firstRadii(problem, reach);
  let settled = Infinity;

  function* take(from: Point, shares: StepShares, isLast: boolean): Steps<Step> {
    const { rows, weights } = from;
    const isWide = isLast && intervals;
    const plain = from.loss(rows, predictorOf(rows, weights));
    const at = isWide ? weighted(plain, weight, rootWeight) : weighted(plain, mallows, rootMallows);
    radii = yield* chooseRadii(problem, at, shares, radii, isWide);
    const measured = yield* measurer.derivatives(
      at,
      requestOf(problem, shares, radii, isLinear || isLast),
      from.hessian,
    );
    const profiled = at.profile?.(measured);
    const derivatives = profiled ?? measured;
    const whole = cautiousStep(derivatives, rows.map, plausible);
    const isFollowed = isWide || (isLast && !isLinear);
    const averaging = isFollowed ? 1 : Math.max(start.leastGain ?? 0, gainOf(derivatives, settled));
    const gain = averaging * (link === "log" && !isWide ? damping((norm(whole) * largest) / 2) : 1);
    settled = gain * derivatives.gradient.deviation ** 2;
    const step = whole.map((entry) => gain * entry);
    const { gradient, hessian, scoreMoments } = derivatives;
    const loss = profiled?.after(step, gain) ?? from.loss;
    return { rows, weights: subtract(weights, step), step, gradient, hessian, scoreMoments, loss };
  }

  // The dearest pilots come last, so the first are the ones to drop.
  const pilots =
    link === "logit" && !isUneven ? schedule.pilots.slice(measurer.scans + LAST_SCANS - MOST_SCANS) : schedule.pilots;
  const count = pilots.length + 1;
  let last: Step | undefined;
  for (const [index, shares] of pilotsWithin(pilots, measurer.left).entries()) {
    last = yield* take(last ?? start, shares, false);
    problem.onStep(index + 1, count);
    if (!isLinear && (norm(last.step) + noiseOfStep(last)) * largest < SETTLED) break;
  }
  const from = last && intervals && !isLinear ? { ...last, ...rounded(last) } : (last ?? start);
  last = yield* take(from, sharesOf(schedule.last, measurer.left), true);
  problem.onStep(count, count);
  return last;
}
