import { defineMethod, InputError } from "@hushstat/core";
import {
  fixedBatches,
  matrixFactorizationNoise,
  matrixFactorizationStrategy,
  type Strategy,
  type StreamMechanism,
} from "@hushstat/mechanisms";
import * as z from "zod";
import { gradientSensitivity } from "../models/model.js";
import { auditCase, linearPlan, standardisedCase } from "../training/bindings.js";
import { setting } from "../training/options.js";
import { standardForms } from "../training/standard-forms.js";
import { publicSize, type Subject } from "../training/subject.js";
import { trainer, type Trainer } from "../training/trainer.js";
import { CORRELATED_CITATION, correlatedCost, correlatedOptions, factorizationOption } from "./correlated-steps.js";
import { momentOptions, momentumOption, ordinaryUpdate, rateOptions, requireRates, stepObstacles } from "./updates.js";

const memfOptions = correlatedOptions.extend({
  ...rateOptions,
  ...momentOptions,
  epochs: setting.count.optional().describe("the passes over the data, in one order: 1, or 10 with features."),
  update: z.enum(["sgd", "rmsprop", "adagrad"]).default("sgd").describe("what is done with each noisy gradient."),
  momentum: momentumOption.default(0.9),
  workload: z.enum(["ones", "true"]).default("true").describe("what the noise is shaped for: true models momentum."),
  factorization: factorizationOption,
  strategy: z.custom<Strategy>().optional().describe("a strategy matrix of your own, for this number of steps."),
});

const DEFAULT_BATCHES = { table: 20, model: 100 };

/** With a `decay`, each example gives the clipped difference of its gradients at this step and the last. */
function descent(options: z.output<typeof memfOptions>, subject: Subject, decay: number): Trainer {
  const { mu, cost } = correlatedCost(options);
  const sizeOf = publicSize(options);
  const { clip = subject.clip, epochs = subject.table ? 10 : 1, workload, factorization, learningRate } = options;
  const momentum = options.update === "sgd" ? options.momentum : 0;
  const sensitivity = gradientSensitivity(clip, options.neighbours);
  let last: { batchesPerEpoch: number; strategy: Strategy; noise: StreamMechanism } | undefined;

  function noiseFor(rows: number): NonNullable<typeof last> {
    const size = sizeOf(rows);
    const wanted = options.strategy?.batchesPerEpoch ?? DEFAULT_BATCHES[subject.table ? "table" : "model"];
    const batchesPerEpoch = options.batchSize ? Math.ceil(size / options.batchSize) : Math.min(size, wanted);
    if (last?.batchesPerEpoch === batchesPerEpoch) return last;
    const strategy =
      options.strategy ??
      matrixFactorizationStrategy({ batchesPerEpoch, epochs, workload, momentum, decay, factorization });
    if (strategy.batchesPerEpoch !== batchesPerEpoch || strategy.rows?.length !== epochs * batchesPerEpoch) {
      throw new InputError(
        "strategy",
        `does not fit the run. Make it for ${epochs} epochs of ${batchesPerEpoch} batches.`,
      );
    }
    return (last = { batchesPerEpoch, strategy, noise: matrixFactorizationNoise({ strategy, sensitivity, mu }) });
  }

  return trainer(options, subject, {
    name: `dp-memf ${options.update}`,
    cost,
    work: (rows) => ({ steps: epochs, gradients: epochs * sizeOf(rows) }),
    check: (rows) => requireRates({ learningRate }, epochs * noiseFor(rows).batchesPerEpoch),
    start({ objective, parameters, context, gradientSum, open }) {
      const { batchesPerEpoch, strategy, noise } = noiseFor(objective.rows);
      const steps = epochs * batchesPerEpoch;
      const batches = fixedBatches(objective.rows, { ...options, batchesPerEpoch }, context.random);
      const addNoise = open(noise);
      const update = ordinaryUpdate(options, subject, parameters, steps);
      const [previous, estimate] = [0, 0].map(() => new Float64Array(parameters.length));
      return {
        steps,
        terms: [noise.sensitivity, noise.scale, strategy.rows],
        batches,
        state: [update.state, previous, estimate],
        async step(index) {
          const difference = decay > 0 && index > 0 ? { weight: 1, previous, previousWeight: decay } : undefined;
          const batch = batches[index % batchesPerEpoch];
          const noisy = addNoise(await gradientSum({ parameters, batch, clip, difference }));
          for (let at = 0; at < noisy.length; at++) estimate[at] = decay * estimate[at] + noisy[at];
          previous.set(parameters);
          update.apply(index, estimate, sizeOf(objective.rows) / batchesPerEpoch);
        },
      };
    },
  });
}

function correlatedDescent(given: z.output<typeof memfOptions>, decay: number): Trainer {
  return standardForms(given, "mu", stepObstacles(given), (options, subject) => descent(options, subject, decay));
}

const AUDITED = { batchSize: 2, epochs: 2 };

/**
 * Descent with noise that later steps partly cancel, on the same batches in every epoch. It needs no sampling. The run
 * is one Gaussian mechanism, under zero-out by default.
 */
export const dpMemf = defineMethod({
  id: "dp-memf",
  kind: "estimator",
  summary: "Trains a model in a fixed order, with noise correlated by a matrix factorisation.",
  citation: CORRELATED_CITATION,
  options: memfOptions,
  create: (options) => correlatedDescent(options, 0),
  plan: linearPlan(),
  audit: (epsilon) => [
    ...(["zero-out", "add-remove"] as const).map((neighbours) => auditCase(epsilon, { ...AUDITED, neighbours })),
    standardisedCase(epsilon, AUDITED),
  ],
});

/** {@link dpMemf} on recursive gradients. Each example's difference is clipped, and the noise is added once. */
export const dpSrgMemf = defineMethod({
  id: "dp-srg-memf",
  kind: "estimator",
  summary: "Trains a model on differences of gradients, with noise correlated by a matrix factorisation.",
  citation: CORRELATED_CITATION,
  options: memfOptions.extend({
    decay: setting.fraction.default(Math.exp(-2.5)).describe("the share of the last gradient that is carried on."),
  }),
  create: (options) => correlatedDescent(options, options.decay),
  plan: linearPlan(),
  audit: (epsilon) => [auditCase(epsilon, { ...AUDITED, decay: 0.5, neighbours: "replace-one" })],
});
