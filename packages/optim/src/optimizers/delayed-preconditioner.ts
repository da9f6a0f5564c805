import { defineMethod, type Context, type Method } from "@hushstat/core";
import { addScaled } from "@hushstat/numeric";
import * as z from "zod";
import { gradientSensitivity } from "../models/model.js";
import { auditCase, linearPlan } from "../training/bindings.js";
import { setting } from "../training/options.js";
import { standardForms } from "../training/standard-forms.js";
import type { Subject } from "../training/subject.js";
import { trainer, type Trainer } from "../training/trainer.js";
import { independentOptions, independentSteps, workOf, type Layout } from "./independent-steps.js";
import { descend, MOMENT_RULES, momentOptions, plainRate, rateOf, requireRates, stepObstacles } from "./updates.js";

type Rule = keyof typeof MOMENT_RULES;
type Variant = "standard" | "extra-query" | "noise-first";

const delayedOptions = independentOptions.extend({
  ...momentOptions,
  update: z.enum(["rmsprop", "adagrad", "yogi"]).optional().describe("the rule for the second moment."),
  delay: setting.count.optional().describe("the plain steps averaged for a preconditioner; half an epoch by default."),
  adaptiveSteps: setting.count.optional().describe("the preconditioned steps that follow; as many by default."),
  adaptiveClip: setting.clip.optional().describe("the bound on a preconditioned gradient; 5 times clip by default."),
  adaptiveLearningRate: setting.schedule.optional().describe("the rate of the preconditioned steps."),
});

/** The options of the optimisers with a delayed preconditioner. */
export type DelayedOptions = z.input<typeof delayedOptions>;

const CLIP_RATIO = 5;
/** Where nothing bounds a step after preconditioning, it moves each parameter by a few times the rate. */
const UNBOUNDED_RATE = 0.003;
/** On standardised rows the parameters are about 1 in size, and a longer preconditioned step would never settle. */
const STANDARD_RATE = 0.05;

/**
 * The preconditioner comes from earlier releases alone, so given the past it is a constant, and each step is a step of
 * DP-SGD. Gradients are divided by it, then clipped, then noised.
 */
function delayedDescent(
  options: z.output<typeof delayedOptions>,
  subject: Subject,
  rule: Rule,
  variant: Variant,
): Trainer {
  const delayOf = (layout: Layout): number => options.delay ?? Math.ceil(layout.batchesPerEpoch / 2);
  const doubledSteps = (layout: Layout): number => layout.steps - Math.ceil(layout.steps / delayOf(layout));
  const plan = independentSteps(options, subject, variant === "extra-query" ? doubledSteps : undefined);
  const { learningRate, adaptiveLearningRate, weightDecay, memory, stabilizer, neighbours } = options;
  const { clip = plan.clip, adaptiveClip = CLIP_RATIO * clip } = options;
  const clipRatio = clip < Infinity && adaptiveClip < Infinity ? adaptiveClip / clip : 1;
  const isBounded = variant !== "noise-first" && adaptiveClip < Infinity;

  return trainer(options, subject, {
    name: `dp2 ${rule} ${variant}`,
    cost: plan.cost,
    work: (rows) => workOf(plan.layout(rows)),
    check: (rows) => requireRates({ learningRate, adaptiveLearningRate }, plan.layout(rows).steps),
    start({ objective, parameters, context, gradientSum }) {
      const layout = plan.layout(objective.rows);
      const [{ steps, divisor }, delay, size] = [layout, delayOf(layout), parameters.length];
      const take = plan.start(objective.rows, context);
      const plainRates = rateOf(learningRate, plainRate(subject, steps), steps);
      const adaptiveRates = rateOf(
        adaptiveLearningRate,
        isBounded
          ? Math.min(plainRate(subject, steps) / clipRatio, subject.scale ? STANDARD_RATE : Infinity)
          : UNBOUNDED_RATE,
        steps,
      );
      const [accumulated, moment, inverse, into] = [0, 0, 0, 0].map(() => new Float64Array(size));

      function refresh(): void {
        for (let at = 0; at < size; at++) {
          moment[at] = MOMENT_RULES[rule](moment[at], (accumulated[at] / delay) ** 2, memory);
          // Yogi's rule can fall below 0 only by rounding.
          inverse[at] = 1 / (Math.sqrt(Math.max(0, moment[at])) + stabilizer);
        }
        accumulated.fill(0);
      }
      const move = (rate: number, sum: Float64Array): void => descend(parameters, rate, sum, divisor, weightDecay);
      const noisySum = (index: number, context: Context, bound: number, scale?: Float64Array): Promise<Float64Array> =>
        take(context, {
          index,
          sensitivity: gradientSensitivity(bound, neighbours),
          into,
          sum: (batch, drawAhead) => gradientSum({ parameters, batch, clip: bound, scale }, drawAhead),
        });
      async function plainStep(index: number, context: Context): Promise<void> {
        const sum = await noisySum(index, context, clip);
        addScaled(accumulated, 1 / divisor, sum);
        move(plainRates(index), sum);
      }

      async function alternate(index: number, context: Context): Promise<void> {
        const phase = index % (delay + (options.adaptiveSteps ?? delay));
        if (phase < delay) return plainStep(index, context);
        if (phase === delay) refresh();
        const sum =
          variant === "noise-first"
            ? (await noisySum(index, context, clip)).map((entry, at) => entry * inverse[at])
            : await noisySum(index, context, adaptiveClip, inverse);
        move(adaptiveRates(index), sum);
      }

      /** Both readings of a batch are one release, with the second in units of the first's bound. */
      async function queryTwice(index: number, context: Context): Promise<void> {
        if (index % delay === 0) return plainStep(index, context).then(refresh);
        const both = await take(context, {
          index,
          doubled: true,
          sensitivity: gradientSensitivity(clip, neighbours),
          async sum(batch) {
            const stacked = new Float64Array(2 * size);
            stacked.set(await gradientSum({ parameters, batch, clip }));
            const preconditioned = await gradientSum({ parameters, batch, clip: adaptiveClip, scale: inverse });
            addScaled(stacked.subarray(size), 1 / clipRatio, preconditioned);
            return stacked;
          },
        });
        addScaled(accumulated, 1 / divisor, both.subarray(0, size));
        move(
          adaptiveRates(index),
          both.subarray(size).map((entry) => entry * clipRatio),
        );
      }

      return {
        steps,
        terms: delay,
        batches: take.batches,
        state: [accumulated, moment, inverse],
        step: variant === "extra-query" ? queryTwice : alternate,
        details: () => ({ ...(plan.cost && { noiseMultiplier: plan.noiseMultiplier }), secondMoment: [...moment] }),
      };
    },
  });
}

function preset(id: string, summary: string, rule: Rule, variant: Variant): Method<DelayedOptions, Trainer> {
  const audited = { batchSize: 2, epochs: 1, delay: variant === "extra-query" ? 2 : 1 };
  return defineMethod({
    id,
    kind: "estimator",
    summary,
    citation:
      'Li, Zaheer, Liu, Reddi, McMahan and Smith, "Differentially Private Adaptive Optimization with Delayed Preconditioners", 2023',
    options: delayedOptions,
    create(given) {
      const { adaptiveClip, adaptiveLearningRate } = given;
      const obstacles = { ...stepObstacles(given), adaptiveClip, adaptiveLearningRate };
      return standardForms(given, "noiseMultiplier", obstacles, (options, subject) =>
        delayedDescent(options, subject, options.update ?? rule, variant),
      );
    },
    plan: linearPlan(),
    audit: (epsilon) => [
      auditCase(epsilon, audited),
      ...(variant === "extra-query" ? [auditCase(epsilon, { ...audited, neighbours: "replace-one" })] : []),
    ],
  });
}

/** Alternates plain steps with steps preconditioned by RMSProp on their average. It costs the same as `dpSgd`. */
export const dp2Rmsprop = preset("dp2-rmsprop", "RMSProp with a delayed preconditioner.", "rmsprop", "standard");

/** {@link dp2Rmsprop} with AdaGrad's second moment. */
export const dp2Adagrad = preset("dp2-adagrad", "AdaGrad with a delayed preconditioner.", "adagrad", "standard");

/** {@link dp2Rmsprop} with Yogi's second moment. */
export const dp2Yogi = preset("dp2-yogi", "Yogi with a delayed preconditioner.", "yogi", "standard");

/** Reads most batches twice, plain and preconditioned. Such a step is one sampled Gaussian with √2 times the reach. */
export const dp2ExtraQuery = preset(
  "dp2-extra-query",
  "A delayed preconditioner fed by a second noisy gradient at each step.",
  "rmsprop",
  "extra-query",
);

/** Applies the delayed preconditioner after the noise, as post-processing of `dpSgd`'s gradients. */
export const dp2NoiseFirst = preset(
  "dp2-noise-first",
  "A delayed preconditioner applied after the noise.",
  "rmsprop",
  "noise-first",
);
