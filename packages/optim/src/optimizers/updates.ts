// What happens to a gradient once it is private. All of it is post-processing.
import { InputError } from "@hushstat/core";
import { norm } from "@hushstat/numeric";
import { setting, type Schedule } from "../training/options.js";
import type { Subject } from "../training/subject.js";

/** How a second-moment estimate takes in a new square. */
export const MOMENT_RULES = {
  rmsprop: (moment: number, square: number, memory: number) => memory * moment + (1 - memory) * square,
  adagrad: (moment: number, square: number) => moment + square,
  yogi: (moment: number, square: number, memory: number) => moment + (1 - memory) * Math.sign(square - moment) * square,
};

/** The options that every update rule has. */
export const rateOptions = {
  learningRate: setting.schedule.optional().describe("a number or a function of the step; by default it falls to 0."),
  weightDecay: setting.fraction
    .default(0)
    .describe("each step also takes the rate times this share off the parameters."),
};

/** The option of the rules with momentum. */
export const momentumOption = setting.fraction.describe("the share of the last move that is kept.");

/** The options of the rules with a second moment. */
export const momentOptions = {
  memory: setting.fraction.default(0.9).describe("the share of the second moment that RMSProp and Yogi keep."),
  stabilizer: setting.positive.min(1e-12).default(1e-5).describe("added to the root of the second moment."),
};

/** The settings of {@link ordinaryUpdate}. */
export interface UpdateSettings {
  readonly update: "sgd" | "rmsprop" | "adagrad";
  readonly learningRate?: Schedule;
  readonly weightDecay: number;
  readonly momentum?: number;
  readonly memory?: number;
  readonly stabilizer?: number;
}

/** The rate of each step. With no schedule, it falls in a straight line from `start` towards 0. */
export function rateOf(schedule: Schedule | undefined, start: number, steps: number): (step: number) => number {
  if (schedule === undefined) return (step) => start * (1 - step / steps);
  return typeof schedule === "number" ? () => schedule : (step) => schedule(step, steps);
}

/** The options of a step that are stated on the encoded scale, and whether each was given. */
export function stepObstacles(options: {
  learningRate?: Schedule;
  weightDecay: number;
  clip?: number;
}): Record<string, unknown> {
  return { learningRate: options.learningRate, weightDecay: options.weightDecay > 0, clip: options.clip };
}

/** Refuses a schedule that fails on some step, before any charge. */
export function requireRates(schedules: Record<string, Schedule | undefined>, steps: number): void {
  for (const [path, schedule] of Object.entries(schedules)) {
    for (let step = 0; typeof schedule === "function" && step < steps; step++) {
      const rate = schedule(step, steps);
      if (Number.isFinite(rate) && rate >= 0) continue;
      throw new InputError(path, `gives ${rate} at step ${step}. Return a finite number of at least 0.`);
    }
  }
}

/**
 * The first of `steps` falling rates. Gradient descent is stable below twice the inverse of the curvature. Standardised
 * rows have about that curvature in every direction, so there shorter steps are enough, and they keep less noise.
 */
export function plainRate({ smoothness, scale }: Subject, steps: number): number {
  return (scale ? Math.min(0.5, (2 * scale.effort) / steps) : 2) / smoothness;
}

/** These rules move each parameter by about the rate, and a table's are about 1 in size. */
const ADAPTIVE_RATES = { table: { rmsprop: 0.2, adagrad: 2 }, model: { rmsprop: 0.01, adagrad: 0.1 } };

/** One plain step on the mean gradient `sum / divisor`, in place. */
export function descend(
  parameters: Float64Array,
  rate: number,
  sum: Float64Array,
  divisor: number,
  weightDecay: number,
): void {
  const kept = 1 - rate * weightDecay;
  const length = rate / divisor;
  for (let at = 0; at < parameters.length; at++) parameters[at] = kept * parameters[at] - length * sum[at];
}

function descendWithMomentum(
  parameters: Float64Array,
  rate: number,
  sum: Float64Array,
  divisor: number,
  weightDecay: number,
  velocity: Float64Array,
  momentum: number,
): void {
  const share = 1 / divisor;
  for (let at = 0; at < parameters.length; at++) {
    const parameter = parameters[at];
    const move = momentum * velocity[at] + share * sum[at] + weightDecay * parameter;
    velocity[at] = move;
    parameters[at] = parameter - rate * move;
  }
}

/** The usual SGD with momentum, RMSProp or AdaGrad, on the mean gradient `sum / divisor`. */
export function ordinaryUpdate(
  settings: UpdateSettings,
  subject: Subject,
  parameters: Float64Array,
  steps: number,
): { state: Float64Array; apply(step: number, sum: Float64Array, divisor: number): void } {
  const { update, weightDecay, momentum = 0, memory = 0, stabilizer = 0 } = settings;
  const state = new Float64Array(parameters.length);
  if (update === "sgd") {
    // A table's curvature is a proven bound, so there momentum is safe at the full rate.
    const rates = rateOf(
      settings.learningRate,
      plainRate(subject, steps) * (subject.table && !subject.scale ? 1 : 1 - momentum),
      steps,
    );
    const apply = (step: number, sum: Float64Array, divisor: number): void => {
      if (momentum === 0) descend(parameters, rates(step), sum, divisor, weightDecay);
      else descendWithMomentum(parameters, rates(step), sum, divisor, weightDecay, state, momentum);
    };
    return { state, apply };
  }
  const rates = rateOf(settings.learningRate, ADAPTIVE_RATES[subject.table ? "table" : "model"][update], steps);
  const absorb = MOMENT_RULES[update];
  const apply = (step: number, sum: Float64Array, divisor: number): void => {
    const rate = rates(step);
    for (let at = 0; at < state.length; at++) {
      const slope = sum[at] / divisor;
      state[at] = absorb(state[at], slope * slope, memory);
      parameters[at] -= rate * (slope / (Math.sqrt(state[at]) + stabilizer) + weightDecay * parameters[at]);
    }
  };
  return { state, apply };
}

/** `point - length * direction`, moved into the ball of this radius. */
export function moveWithin(
  point: Float64Array,
  length: number,
  direction: Float64Array,
  radius?: number,
): Float64Array {
  const moved = point.map((entry, at) => entry - length * direction[at]);
  const shrink = radius === undefined ? 1 : Math.min(1, radius / norm(moved));
  return shrink === 1 ? moved : moved.map((entry) => entry * shrink);
}
