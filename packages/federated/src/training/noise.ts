// The ways in which a party turns its data into noisy releases. Each states its cost for the whole run.
import { analyticGaussianSigma } from "@hushstat/accounting";
import type { Context, Cost } from "@hushstat/core";
import {
  drawKey,
  fixedOrderSteps,
  gaussian,
  keyedRandom,
  poissonSteps,
  type BatchSteps,
  type StepStrength,
} from "@hushstat/mechanisms";
import { countUp, norm } from "@hushstat/numeric";
import { gradientSensitivity, meanGradient, type Objective } from "@hushstat/optim";
import type { Learner } from "./learner.js";
import type { SharedOptions } from "./options.js";
import { stack } from "./vectors.js";

type Neighbours = "replace-one" | "add-remove";

type Strength = Pick<SharedOptions, "epsilon" | "delta" | "noiseFactor">;

/** The share of a party's rows in a batch, on rows that are not standardised. */
export const DEFAULT_SAMPLING_RATE = 0.1;

/** Gaussian releases, of which one record can move a known number. */
export interface GaussianRun {
  readonly cost: Cost;
  readonly noiseMultiplier: number;
  release(context: Context, value: Float64Array, sensitivity: number): Float64Array;
}

/** Calibrates `count` releases to one (epsilon, delta) by exact composition, with a multiplier of at least `least`. */
export function gaussianRun(
  { epsilon, delta, neighbours = "replace-one", noiseFactor = 1 }: Strength & { readonly neighbours?: Neighbours },
  count: number,
  least = 0,
): GaussianRun {
  const noiseMultiplier = noiseFactor * Math.max(least, analyticGaussianSigma(epsilon, delta, Math.sqrt(count)));
  const events = [{ mechanism: "gaussian", noiseMultiplier, count }] as const;
  return {
    noiseMultiplier,
    cost: { events, neighbours, trust: "local", stated: { epsilon, delta } },
    release: (context, value, sensitivity) =>
      context.release(gaussian({ sensitivity, mu: 1 / noiseMultiplier }), value),
  };
}

/** The note of a cost whose releases are bounded whatever the party holds. */
export const WHOLE_PARTY = "the guarantee also covers any change to all of one party's rows";

/** One party's data and its source of noise. `size` is its public number of rows. */
export interface Holder {
  readonly objective: Objective;
  readonly size: number;
  readonly context: Context;
}

/** Gives the exact mean gradients at some points, on one fresh batch. They are not private. */
export function plainGradients(
  { objective, context }: Holder,
  batchSize = Infinity,
): (points: readonly Float64Array[]) => Float64Array[] {
  // A stream of its own, because the number of coins used follows the secret number of rows.
  const coins = keyedRandom(drawKey(context.random));
  const order = countUp(objective.rows);
  return (points) => {
    for (let place = 0; batchSize < order.length && place < batchSize; place++) {
      const pick = place + coins.below(order.length - place);
      [order[place], order[pick]] = [order[pick], order[place]];
    }
    return points.map((point) => meanGradient(objective, point, order.subarray(0, batchSize)));
  };
}

/** Gives a round's noisy mean gradients at up to `most` public points, end to end. Each round may ask once. */
export type AskGradients = (round: number, points: readonly Float64Array[]) => Float64Array | Promise<Float64Array>;

/** Noisy gradients for a whole run. */
export interface NoisyGradients {
  readonly cost: Cost;
  /** The least standard deviation of the noise on a mean gradient, at parties of these sizes. */
  noiseScale(sizes: readonly number[]): number;
  start(holder: Holder, most: number): AskGradients;
}

/**
 * Clips each example's gradient. The sums at k points share a batch, so they are one release of sensitivity √k times
 * that of one sum. Batches are Poisson samples under add-remove; under replace-one they are the same in every epoch,
 * and no amplification is claimed.
 */
export function exampleGradients(
  options: Strength & { readonly neighbours: Neighbours; readonly samplingRate?: number; readonly rounds: number },
  clip: number,
): NoisyGradients {
  const { epsilon, delta, neighbours, samplingRate = DEFAULT_SAMPLING_RATE, rounds, noiseFactor } = options;
  const batchesPerEpoch = Math.round(1 / samplingRate);
  const sampled = neighbours === "add-remove";
  const stepsAt = (strength: StepStrength): BatchSteps<{ rows: number; batchesPerEpoch: number }> =>
    sampled
      ? poissonSteps({ samplingRate, steps: rounds }, strength)
      : fixedOrderSteps({ neighbours, shuffle: true, epochs: Math.ceil(rounds / batchesPerEpoch) }, strength);
  const whole = stepsAt({ epsilon, delta });
  const steps = noiseFactor ? stepsAt({ noiseMultiplier: noiseFactor * whole.noiseMultiplier }) : whole;
  const divisorOf = (size: number): number => Math.max(1, size) * (sampled ? samplingRate : 1 / batchesPerEpoch);
  return {
    cost: { ...steps.cost, trust: "local" },
    noiseScale: (sizes) => (steps.noiseMultiplier * clip) / divisorOf(norm(sizes, "max")),
    start({ objective, size, context }, most) {
      const layout = { rows: objective.rows, batchesPerEpoch };
      const take = steps.start(layout, context);
      const divisor = divisorOf(size);
      const sensitivity = Math.sqrt(most) * gradientSensitivity(clip, neighbours);
      return async (index, points) => {
        const sum = (batch: Int32Array): Float64Array =>
          stack(points.map((parameters) => objective.gradientSum({ parameters, batch, clip })));
        return (await take(context, { index, sensitivity, sum })).map((entry) => entry / divisor);
      };
    },
  };
}

/** The rounding of a sum of gradients, as a share of the clipping bound, for any model and any batch. */
export const SUM_ERROR = 2 ** -9;
/** What {@link safeReach} holds the rounding of an update to by default, and that of evaluating the gradients too. */
export const UPDATE_ERROR = 2 ** -12;

/** The rounding of one step of a hidden model, as a share of `rate * clip / batchSize`. */
export const STEP_ERROR = SUM_ERROR + 2 * UPDATE_ERROR;

/**
 * The box in which a hidden model is kept, so that its update and the evaluation of its gradients each err by at most
 * `error` times `rate * clip / batchSize`. With d parameters within R, an update of at most 8 roundings errs by
 * 2^-50 R √d. Where the proof compares gradients at two points, the rounding of a score moves each of them by at most
 * smoothness (d + 4) 2^-52 R √d.
 */
export function safeReach(
  learner: Learner,
  step: { rate: number; batchSize: number; compared: boolean },
  error = UPDATE_ERROR,
): number {
  const { size } = learner.model;
  const scale = Math.min(step.rate, step.compared ? 1 / (learner.smoothness * (size + 4)) : Infinity);
  return (2 ** 49 * error * learner.clip * scale) / (step.batchSize * Math.sqrt(size));
}
