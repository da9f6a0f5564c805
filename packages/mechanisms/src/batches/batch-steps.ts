// Gaussian noise on sums over batches. One object draws the batches and states the cost, so a cost never claims
// sampling that did not happen.
import { analyticGaussianSigma, calibrateNoise } from "@hushstat/accounting";
import { InputError, type Context, type Cost, type EpsilonDelta, type PrivacyEvent } from "@hushstat/core";
import type { Vector } from "@hushstat/numeric";
import { gaussianNoise } from "../additive/gaussian-noise.js";
import { PointsAhead } from "../exact/rounded-gaussian.js";
import { fixedBatches, poissonBatch, type BatchOrder } from "./draw-batches.js";

/** The point to calibrate the noise to, or its standard deviation over the sensitivity. */
export type StepStrength = EpsilonDelta | { readonly noiseMultiplier: number };

/** One noisy sum. */
export interface BatchStep {
  /** Counted from 0. Each step may be taken once, in rising order. */
  readonly index: number;
  /** How far one row moves the sum, in L2. */
  readonly sensitivity: number;
  /** The sum is two vectors end to end, each of that sensitivity. */
  readonly doubled?: boolean;
  /** A list as long as the sum, which the release may overwrite and return in place of a fresh one. */
  readonly into?: Float64Array;
  /** It may call `drawAhead` while other threads work, which with `into` leaves less to do once the sum is known. */
  sum(batch: Int32Array, drawAhead?: () => void): Vector | Promise<Vector>;
}

/** Draws a step's batch and releases its sum. An empty batch gets noise like any other. */
export interface TakeStep {
  (context: Context, step: BatchStep): Promise<Float64Array>;
  /** The batches of every epoch, if they are fixed. They are secret, and a run that is taken up again must keep them. */
  readonly batches?: readonly Int32Array[];
}

/** A run of noisy sums. `Layout` is what it needs to know of the data. */
export interface BatchSteps<Layout> {
  readonly cost: Cost;
  readonly noiseMultiplier: number;
  start(layout: Layout, context: Context): TakeStep;
}

function stepper(
  limits: { steps: number; doubledSteps: number; noiseMultiplier: number },
  batchOf: (index: number, context: Context) => Int32Array,
  costOf: (noiseMultiplier: number) => Cost,
): TakeStep {
  let [next, doubledLeft] = [0, limits.doubledSteps];
  const ahead = new PointsAhead();
  return async (context, { index, sensitivity, doubled, into, sum }) => {
    if (!(index >= next && index < limits.steps) || (doubled && doubledLeft-- <= 0)) {
      throw new InputError("index", `step ${index} is repeated or not paid for. Take each step once, in order.`);
    }
    next = index + 1;
    // Two readings of one batch are one mechanism, with the same noise on a longer vector.
    const stretch = doubled ? Math.SQRT2 : 1;
    const multiplier = limits.noiseMultiplier / stretch;
    const noise = gaussianNoise(sensitivity * stretch, { mu: 1 / multiplier }, { into, ahead });
    const drawAhead = into && ((): void => ahead.draw(into.length, noise.scale, context.random));
    return context.release({ ...noise, cost: costOf(multiplier) }, await sum(batchOf(index, context), drawAhead));
  };
}

const calibrations = new Map<string, number>();
const MOST_CALIBRATIONS = 256;

/**
 * Steps on Poisson samples, under add-remove. The rate must come from a public size, never from the true number of
 * rows. Abadi, Chu, Goodfellow, McMahan, Mironov, Talwar and Zhang, "Deep Learning with Differential Privacy", 2016.
 */
export function poissonSteps(
  plan: { readonly samplingRate: number; readonly steps: number; readonly doubledSteps?: number },
  strength: StepStrength,
): BatchSteps<{ readonly rows: number }> {
  const { samplingRate, steps, doubledSteps = 0 } = plan;
  const event = (noiseMultiplier: number, count = 1): PrivacyEvent[] =>
    count > 0 ? [{ mechanism: "poissonGaussian", noiseMultiplier, samplingRate, count }] : [];
  const eventsAt = (multiplier: number): PrivacyEvent[] => [
    ...event(multiplier, steps - doubledSteps),
    ...event(multiplier / Math.SQRT2, doubledSteps),
  ];
  function calibrate(target: EpsilonDelta): number {
    if (samplingRate === 1) return analyticGaussianSigma(target.epsilon, target.delta, Math.sqrt(steps + doubledSteps));
    const key = String([samplingRate, steps, doubledSteps, target.epsilon, target.delta]);
    const multiplier = calibrations.get(key) ?? calibrateNoise(eventsAt, target);
    if (calibrations.size === MOST_CALIBRATIONS) calibrations.clear();
    calibrations.set(key, multiplier);
    return multiplier;
  }
  const noiseMultiplier = "epsilon" in strength ? calibrate(strength) : strength.noiseMultiplier;
  const scope = { neighbours: "add-remove", trust: "central" } as const;
  return {
    noiseMultiplier,
    cost: { ...scope, events: eventsAt(noiseMultiplier), ...("epsilon" in strength && { stated: strength }) },
    start: ({ rows }) =>
      stepper(
        { steps, doubledSteps, noiseMultiplier },
        (_, { random }) => poissonBatch(rows, samplingRate, random),
        (multiplier) => ({ ...scope, events: event(multiplier) }),
      ),
  };
}

/**
 * Steps that take the same batches in every epoch. A row enters one step an epoch, so the run is Gaussian DP with
 * mu = √epochs / noiseMultiplier, or √2 times that if steps may be `doubled`. Shuffling earns nothing.
 */
export function fixedOrderSteps(
  plan: Omit<BatchOrder, "batchesPerEpoch"> & { readonly epochs: number; readonly doubled?: boolean },
  strength: StepStrength,
): BatchSteps<{ readonly rows: number; readonly batchesPerEpoch: number }> {
  const readings = plan.epochs * (plan.doubled ? 2 : 1);
  const noiseMultiplier =
    "epsilon" in strength
      ? analyticGaussianSigma(strength.epsilon, strength.delta, Math.sqrt(readings))
      : strength.noiseMultiplier;
  const costOf = (multiplier: number, count = 1): Cost => ({
    events: [{ mechanism: "gaussian", noiseMultiplier: multiplier, count }],
    neighbours: plan.neighbours,
    trust: "central",
  });
  return {
    noiseMultiplier,
    cost: { ...costOf(noiseMultiplier, readings), ...("epsilon" in strength && { stated: strength }) },
    start({ rows, batchesPerEpoch }, { random }) {
      const batches = fixedBatches(rows, { ...plan, batchesPerEpoch }, random);
      const steps = plan.epochs * batchesPerEpoch;
      const take = stepper(
        { steps, doubledSteps: plan.doubled ? steps : 0, noiseMultiplier },
        (index) => batches[index % batchesPerEpoch],
        (multiplier) => costOf(multiplier),
      );
      return Object.assign(take, { batches });
    },
  };
}
