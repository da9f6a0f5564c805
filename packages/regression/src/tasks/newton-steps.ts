import type { Design } from "@hushstat/mechanisms";
import { sigmoid, subtract } from "@hushstat/numeric";
import { solveWithFloor } from "../functional/quadratic-repair.js";
import { noiseEdge, type Allowance, type Noisy } from "./allowance.js";
import type { Schedule } from "./schedule.js";
import { sizeProfile } from "./size-profile.js";

/** A whitened regression. Labels lie in [0, 1], and a linear response in [-1, 1]. */
export interface Problem {
  readonly design: Design;
  readonly targets: Float64Array;
  readonly isLogistic: boolean;
  readonly typicalNorm: number;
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

/**
 * The norm beyond which rows lose weight. It covers every row that shows if the Hessian can bear the noise, so that
 * with enough data the fit is the ordinary one. It is never far below a typical row.
 */
function chooseRadius({ design, isLogistic, typicalNorm }: Problem, schedule: Schedule, allowance: Allowance): number {
  if (!schedule.radius) return typicalNorm;
  const size = design.columns.length;
  const ladder = { top: 32 * Math.sqrt(size), ratio: 2 ** (1 / 4), bins: 36 };
  const { median, largest } = sizeProfile(design.norms, ladder, typicalNorm, schedule.radius, allowance);
  const share = Math.max(...schedule.steps.map(({ hessian }) => hessian));
  const edge = 2 * Math.sqrt(size) * allowance.outerDeviation(share, size);
  // A logistic row typically has half the largest curvature.
  const affordable = Math.sqrt((schedule.hessianNoise * design.rows) / edge / (isLogistic ? 2 : 1));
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

/**
 * Newton's method from zero on a loss with Mallows weights min(1, radius² / |x|²). They depend on the features alone,
 * so they bias no correctly specified model.
 */
export function newtonSteps(
  problem: Problem,
  schedule: Schedule,
  allowance: Allowance,
  onStep: (done: number) => void,
): LastStep {
  const { design, targets, isLogistic } = problem;
  const radius = chooseRadius(problem, schedule, allowance);
  const rootWeights = design.norms.map((norm) => Math.min(1, radius / norm));
  const [scores, roots] = [new Float64Array(design.rows), new Float64Array(design.rows)];
  let last = { weights: new Float64Array(design.columns.length) } as LastStep;
  let bound = radius;

  schedule.steps.forEach((shares, index) => {
    const predictions = index === 0 ? new Float64Array(design.rows) : design.predict(last.weights);
    for (let row = 0; row < design.rows; row++) {
      const mean = isLogistic ? sigmoid(predictions[row]) : predictions[row];
      scores[row] = rootWeights[row] * rootWeights[row] * (mean - targets[row]);
      roots[row] = rootWeights[row] * (isLogistic ? Math.sqrt(mean * (1 - mean)) : 1);
    }
    // At zero a residual is at most half the response's range, and near the fit at most all of it.
    const worst = radius * (isLogistic ? 1 : 2);
    bound = index === 0 ? worst / 2 : shares.clip ? chooseClip(design, scores, worst, shares.clip, allowance) : worst;
    const gradient = allowance.sum(shares.gradient, design, scores, bound);
    // Only a Hessian that the intervals rest on has to be precise.
    const precision = isLogistic && index + 1 < schedule.steps.length ? "coarse" : "fine";
    const hessian = shares.hessian
      ? allowance.outer(shares.hessian, design, roots, isLogistic ? radius / 2 : radius, precision)
      : last.hessian;
    const step = solveWithFloor(hessian.value, gradient.value, noiseEdge(hessian));
    last = { weights: subtract(last.weights, step), step, gradient, hessian };
    onStep(index + 1);
  });
  if (!schedule.variance) return last;
  return { ...last, scoreMoments: allowance.outer(schedule.variance, design, scores, bound) };
}
