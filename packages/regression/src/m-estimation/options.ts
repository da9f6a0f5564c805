import { gaussianStrength, option } from "@hushstat/mechanisms";
import { standardiseOption, workOptions } from "@hushstat/mechanisms/internal";
import { HUBER_SHAPES, HUBER_THRESHOLD } from "@hushstat/numeric";
import * as z from "zod";
import { interceptOption, openColumnOptions } from "../model/columns.js";
import { anyLoss, customLoss } from "../model/named-losses.js";

const positive = z.number().min(1e-50).max(1e50);

/** The options of every descent in this family. */
export const descentOptions = z.strictObject({
  ...openColumnOptions,
  ...gaussianStrength,
  intercept: interceptOption,
  standardise: standardiseOption,
  ...workOptions,
  steps: z.int().positive().max(10_000).optional().describe("by default 100 gradient steps or 8 Newton steps."),
  learningRate: positive.optional().describe("on the encoded scale; by default one that is stable for any data."),
  initial: option.vector
    .optional()
    .describe("the first weights on the encoded scale, the intercept first; by default 0."),
  average: z.boolean().default(true).describe("whether to average the last half of the steps."),
});

/** The options of descent on clipped gradients. */
export const clippedOptions = descentOptions.extend({
  loss: anyLoss,
  clip: option.sensitivity
    .optional()
    .describe("the norm that each row's encoded gradient is clipped to; 1 on rows that are not standardised."),
  momentum: z
    .number()
    .min(0)
    .lt(1)
    .optional()
    .describe("Nesterov's; by default 0.9, or 0 on standardised rows or with a learningRate."),
});

/** The default squared norm at which rows start to lose weight. */
export const WEIGHT_CAP = 2;

/** The options that choose a robust loss. */
export const robustOptions = descentOptions.extend({
  loss: z
    .union([z.enum([...HUBER_SHAPES, "logistic"]), customLoss])
    .optional()
    .describe("by default logistic if the response has levels, else huber."),
  threshold: positive.default(HUBER_THRESHOLD).describe("where a Huber loss turns linear, in units of the scale."),
  smoothing: positive.optional().describe("the width of the bend of smoothed-huber; by default half the threshold."),
  scale: positive.optional().describe("the known scale of the residuals; without it huber estimates one."),
  initialScale: positive.optional().describe("the first guess at that scale; by default a quarter of the range, or 1."),
  leastScale: positive.optional().describe("the floor of that estimate; by default a thousandth of the first guess."),
  weighting: z
    .enum(["mallows", "schweppe", "inverse-norm"])
    .default("mallows")
    .describe("how long rows lose weight; inverse-norm is for gradient descent alone."),
  weightCap: positive
    .default(WEIGHT_CAP)
    .describe("the squared norm (for inverse-norm, the norm) at which they start to."),
});

/** The further options of Newton's method. */
export const newtonOptions = {
  stepRule: z
    .enum(["irls", "backtracking", "pure", "damped", "self-concordant", "ridge"])
    .optional()
    .describe("by default irls for a known scale, backtracking for an unknown one, and pure for logistic."),
  concordance: positive.optional().describe("for self-concordant: the constant, if the loss does not imply one."),
  ridge: positive.optional().describe("for ridge: the penalty over the first half of the steps."),
  tests: z
    .int()
    .positive()
    .max(10_000)
    .default(10)
    .describe("for backtracking: the tests that the whole run may make."),
  decrease: z
    .number()
    .gt(0)
    .lt(0.5)
    .default(0.3)
    .describe("for backtracking: the share of the promised decrease to demand."),
};

/** Validated {@link descentOptions}. */
export type DescentOptions = z.output<typeof descentOptions>;
/** Validated {@link robustOptions}. */
export type RobustOptions = z.output<typeof robustOptions>;
/** Validated {@link newtonOptions}. */
export type NewtonOptions = z.output<z.ZodObject<typeof newtonOptions>>;
/** Validated {@link clippedOptions}. */
export type ClippedOptions = z.output<typeof clippedOptions>;
