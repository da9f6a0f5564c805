import { defineMethod } from "@hushstat/core";
import type * as z from "zod";
import { gradientSensitivity } from "../models/model.js";
import { auditCase, linearPlan, standardisedCase } from "../training/bindings.js";
import { standardForms } from "../training/standard-forms.js";
import type { Subject } from "../training/subject.js";
import { trainer, type Trainer } from "../training/trainer.js";
import { independentOptions, independentSteps, workOf } from "./independent-steps.js";
import {
  momentOptions,
  momentumOption,
  ordinaryUpdate,
  requireRates,
  stepObstacles,
  type UpdateSettings,
} from "./updates.js";

type Options = z.output<typeof independentOptions> & UpdateSettings;

/** Each step releases one sum of clipped gradients, whose sensitivity is {@link gradientSensitivity}. */
function descent(options: Options, subject: Subject): Trainer {
  const plan = independentSteps(options, subject);
  const { clip = plan.clip, learningRate } = options;
  const sensitivity = gradientSensitivity(clip, options.neighbours);
  return trainer(options, subject, {
    name: `dp-sgd ${options.update}`,
    cost: plan.cost,
    work: (rows) => workOf(plan.layout(rows)),
    check: (rows) => requireRates({ learningRate }, plan.layout(rows).steps),
    start({ objective, parameters, context, gradientSum }) {
      const { steps, divisor } = plan.layout(objective.rows);
      const take = plan.start(objective.rows, context);
      const update = ordinaryUpdate(options, subject, parameters, steps);
      const into = new Float64Array(parameters.length);
      return {
        steps,
        batches: take.batches,
        state: [update.state],
        async step(index, context) {
          const sum = await take(context, {
            index,
            sensitivity,
            into,
            sum: (batch, drawAhead) => gradientSum({ parameters, batch, clip }, drawAhead),
          });
          update.apply(index, sum, divisor);
        },
        details: () => (plan.cost ? { noiseMultiplier: plan.noiseMultiplier } : {}),
      };
    },
  });
}

const noisyDescent = (options: Options): Trainer =>
  standardForms(options, "noiseMultiplier", stepObstacles(options), descent);

const ABADI =
  'Abadi, Chu, Goodfellow, McMahan, Mironov, Talwar and Zhang, "Deep Learning with Differential Privacy", 2016';
const SAMPLED = { batchSize: 2, epochs: 1 };

/**
 * Stochastic gradient descent on clipped, noisy gradients. Under add-remove it draws Poisson samples and calibrates the
 * noise by PLD; under the other relations it takes the same batches in every epoch, and claims no amplification.
 */
export const dpSgd = defineMethod({
  id: "dp-sgd",
  kind: "estimator",
  summary: "Trains a model by gradient descent on clipped, noisy gradients.",
  citation: ABADI,
  options: independentOptions.extend({
    momentum: momentumOption.optional().describe("the share of the last move kept: 0.9, or 0 with a learningRate."),
  }),
  create: ({ momentum, ...options }) =>
    noisyDescent({ ...options, update: "sgd", momentum: momentum ?? (options.learningRate ? 0 : 0.9) }),
  plan: linearPlan(),
  audit: (epsilon) => [
    auditCase(epsilon, SAMPLED),
    auditCase(epsilon, { batchSize: 2, epochs: 2, neighbours: "replace-one" }),
    auditCase(epsilon, { batchSize: 2, epochs: 2, sampling: "fixed" }),
    standardisedCase(epsilon, { ...SAMPLED, rows: 3 }),
    standardisedCase(epsilon, { epochs: 2, neighbours: "replace-one" }),
  ],
});

/** RMSProp on the gradients of {@link dpSgd}, at the same cost. */
export const dpRmsprop = defineMethod({
  id: "dp-rmsprop",
  kind: "estimator",
  summary: "Trains a model by RMSProp on clipped, noisy gradients.",
  citation: ABADI,
  options: independentOptions.extend(momentOptions),
  create: (options) => noisyDescent({ ...options, update: "rmsprop" }),
  plan: linearPlan(),
  audit: (epsilon) => [auditCase(epsilon, SAMPLED)],
});

/** AdaGrad on the gradients of {@link dpSgd}, at the same cost. */
export const dpAdagrad = defineMethod({
  id: "dp-adagrad",
  kind: "estimator",
  summary: "Trains a model by AdaGrad on clipped, noisy gradients.",
  citation: ABADI,
  options: independentOptions.extend({ stabilizer: momentOptions.stabilizer }),
  create: (options) => noisyDescent({ ...options, update: "adagrad" }),
  plan: linearPlan(),
  audit: (epsilon) => [auditCase(epsilon, SAMPLED)],
});
