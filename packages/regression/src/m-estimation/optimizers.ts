import { InputError } from "@hushstat/core";
import { Design, gaussian, READ_ROUNDING, type AdditiveMechanism } from "@hushstat/mechanisms";
import { addScaled, dot, mapEigenvalues, multiplyVector, norm, type Rows } from "@hushstat/numeric";
import type { Objective } from "./objective.js";
import type { DescentOptions, NewtonOptions } from "./options.js";
import type { RobustLoss } from "./robust-loss.js";

/** One step, which took `preconditioner` times the noisy score off the point. */
export interface Step {
  readonly point: Float64Array;
  /** A number stands for that multiple of the identity. */
  readonly preconditioner: Rows | number;
  /** The noise on the score. */
  readonly deviation: number;
  /** The penalty that the step added to the loss. */
  readonly ridge: number;
}

/** A way to minimise an objective. */
export interface Optimizer {
  readonly steps: number;
  /** How many equal parts of mu² it takes. */
  readonly parts: number;
  /** About the nanoseconds that a step spends on one row of this size. */
  rowWork(size: number): number;
  /** Makes the function that takes each step of one run, for a given mu of each part. */
  begin(objective: Objective, partMu: number): (point: Float64Array, index: number) => Step;
}

/** Noise for `count` sums of rows in the unit ball. The joint score rescales its totals, which rounds once more. */
function sumNoise(mu: number, count: number): AdditiveMechanism {
  return gaussian({ sensitivity: Design.sumSensitivity * READ_ROUNDING, mu: mu / Math.sqrt(count) });
}

/** Noise for `count` sums of their outer products. The paper's first lemma omits the √2 of this sensitivity. */
export function outerNoise(mu: number, count: number): AdditiveMechanism {
  return gaussian({ sensitivity: Design.outerSensitivity, mu: mu / Math.sqrt(count) });
}

/**
 * Gradient descent. The default step is one over the bound on the Hessian, or on standardised rows half of one over its
 * likely size, with enough steps for its flattest direction. A `momentum` is Nesterov's, which the
 * sandwich does not follow.
 */
export function gradientDescent(model: RobustLoss, options: DescentOptions, momentum = 0): Optimizer {
  const { curvature } = model;
  const needed = curvature ? Math.ceil((20 * curvature.most) / curvature.least) : 0;
  const { steps = Math.max(100, needed), learningRate } = options;
  if (learningRate === undefined && model.hessianBound === Infinity) {
    throw new InputError("learningRate", "has no default for a loss of unbounded curvature. Add it.");
  }
  return {
    steps,
    parts: 1,
    rowWork: (size) => 30 + size,
    begin(objective, partMu) {
      const noise = sumNoise(partMu, steps);
      let velocity: Float64Array | undefined;
      return (point) => {
        const safe = curvature ? objective.scaleAt(point) / (2 * curvature.most) : 1 / objective.hessianBound(point);
        const length = learningRate ?? safe;
        const { mean, deviation } = objective.score(point, noise);
        const carried = (velocity = mean.map((entry, axis) => entry + momentum * (velocity?.[axis] ?? 0)));
        const step = mean.map((entry, axis) => length * (entry + momentum * carried[axis]));
        return { point: objective.move(point, step), preconditioner: length, deviation, ridge: 0 };
      };
    },
  };
}

type StepRule = NonNullable<NewtonOptions["stepRule"]>;

function chooseRule(model: RobustLoss, options: DescentOptions & NewtonOptions): StepRule {
  const fallback = model.joint
    ? "backtracking"
    : model.isHuber
      ? "irls"
      : model.link === "logit"
        ? "pure"
        : "backtracking";
  const { stepRule = options.learningRate === undefined ? fallback : "damped" } = options;
  if (stepRule === "irls" && (!model.isHuber || model.joint)) {
    throw new InputError("stepRule", "irls needs a Huber loss of known scale. Add scale, or use backtracking.");
  }
  if (stepRule === "self-concordant" && (options.concordance ?? model.concordance) === undefined) {
    const known = "It is known only for log-cosh, pseudo-huber and barrier with schweppe weights.";
    throw new InputError("concordance", `is required. ${known}`);
  }
  for (const [key, owner] of [
    ["learningRate", "damped"],
    ["ridge", "ridge"],
    ["concordance", "self-concordant"],
  ] as const) {
    if (options[key] !== undefined && stepRule !== owner) {
      throw new InputError(key, `applies only to stepRule "${owner}". Set that, or remove it.`);
    }
  }
  return stepRule;
}

/**
 * Halves a step until a noisy test sees the loss fall enough. Once a whole step passes, or the tests run out, the
 * length stays as it is. A search that is cut short never lengthens it.
 */
function backtracking(
  objective: Objective,
  noise: AdditiveMechanism,
  { tests, decrease }: NewtonOptions,
): (point: Float64Array, direction: Float64Array, promised: number) => number {
  let length = 1;
  return (point, direction, promised) => {
    const last = length;
    if (tests > 0) length = 1;
    for (; tests > 0; length /= 2) {
      tests--;
      const trial = objective.move(
        point,
        direction.map((entry) => length * entry),
      );
      if (objective.rise(point, trial, noise) > -decrease * length * promised) continue;
      if (length === 1) tests = 0;
      return length;
    }
    return (length = Math.min(length, last));
  };
}

/** Newton's method. Half of its part goes to the scores and half to the Hessians, and backtracking takes another. */
export function newton(model: RobustLoss, options: DescentOptions & NewtonOptions): Optimizer {
  const rule = chooseRule(model, options);
  const { steps = 8, learningRate = 0.5, concordance = model.concordance ?? 0 } = options;
  return {
    steps,
    parts: rule === "backtracking" ? 2 : 1,
    rowWork: (size) => 60 + size ** 2 / 4,
    begin(objective, partMu) {
      const [onScore, onHessian] = [sumNoise(partMu, 2 * steps), outerNoise(partMu, 2 * steps)];
      const search = backtracking(objective, sumNoise(partMu, options.tests), options);
      return (point, index) => {
        const { mean: score, deviation } = objective.score(point, onScore);
        const hessian = objective.hessian(point, onHessian, rule === "irls");
        const isWarm = rule === "ridge" && index < steps / 2;
        const ridge = isWarm ? (options.ridge ?? objective.hessianBound(point) / 20) : 0;
        addScaled(score, ridge, point);
        // The noise matrix has a norm of about 2√p deviations, so smaller eigenvalues carry no signal.
        const floor = 2 * Math.sqrt(point.length) * hessian.deviation;
        let least = Infinity;
        const inverse = mapEigenvalues(hessian.mean, (value) => {
          const floored = Math.max(value + ridge, floor);
          least = Math.min(least, floored);
          return 1 / floored;
        });
        const direction = multiplyVector(inverse, score);
        const promised = dot(score, direction);

        let length =
          rule === "damped" ? learningRate : rule === "backtracking" ? search(point, direction, promised) : 1;
        if (rule === "self-concordant" && Math.sqrt(promised / least) > 1 / (16 * concordance)) {
          const reach = concordance * norm(direction);
          length = Math.log1p(reach) / reach;
        }
        const preconditioner = inverse.map((row) => row.map((entry) => length * entry));
        return {
          point: objective.move(point, multiplyVector(preconditioner, score)),
          preconditioner,
          deviation,
          ridge,
        };
      };
    },
  };
}
