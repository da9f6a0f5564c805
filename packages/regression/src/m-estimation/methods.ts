import { defineMethod, InputError, type AuditCase } from "@hushstat/core";
import { option, type ColumnOption } from "@hushstat/mechanisms";
import * as z from "zod";
import { auditSetting } from "../model/audit-table.js";
import { regressionPlan, type RegressionColumns, type RegressionData } from "../model/columns.js";
import { responseEncoder } from "../model/encoded-data.js";
import { resolveLoss } from "../model/named-losses.js";
import { mEstimator } from "./m-estimator.js";
import { gradientDescent, newton } from "./optimizers.js";
import { clippedOptions, newtonOptions, robustOptions, type ClippedOptions, type RobustOptions } from "./options.js";
import { robustLoss, type RobustLoss } from "./robust-loss.js";
import { clippedForms, robustForms } from "./standard-forms.js";

const shared = {
  kind: "estimator",
  citation: 'Avella-Medina, Bradshaw and Loh, "Differentially Private Inference via Noisy Optimization", 2023',
} as const;
const planSettings = { usesDelta: true, unbounded: true };

/** The loss, for a method that releases its Hessian. */
function curvedLoss(options: RobustOptions, variance?: number): RobustLoss {
  if (options.weighting === "inverse-norm") {
    throw new InputError("weighting", "inverse-norm leaves the Hessian unbounded. Use mallows, or noisy-gd.");
  }
  const model = robustLoss(options, variance);
  if (!(model.hessianBound < 1e100)) throw new InputError("loss", "needs a finite curvatureBound. Use noisy-gd.");
  return model;
}

/** Settings on a numeric column with no bounds, so that only the weights hold a row's influence. */
function auditCases<const Variant extends { readonly target?: ColumnOption }>(
  epsilon: number,
  variants: readonly Variant[],
): AuditCase<RegressionColumns & Variant, RegressionData>[] {
  return variants.map((variant) => {
    const { columns, table } = auditSetting(variant.target ?? { bounds: [-9, 9] });
    const features = [{}, columns.features[1]];
    const domains = table.domains.with(0, { type: "numeric", bounds: [-30, 30] });
    return {
      options: { features, target: {}, epsilon, delta: 1e-3, steps: 2, ...variant },
      table: { ...table, domains },
      // The row (1, 1, 0) is as long as the weights allow, and the two responses turn its score around.
      pairs: [
        [
          { x: [[1, "a"]], y: [1e6] },
          { x: [[1, "a"]], y: [-1e6] },
        ],
      ],
    };
  });
}

const BINARY = { target: { levels: [0, 1] } } as const;

/**
 * Robust linear or logistic regression by noisy gradient descent, under replace-one. It needs no bounds: the weights
 * hold every row's score within a ball, so replacing a row moves the sum by at most its diameter.
 */
export const noisyGd = defineMethod({
  ...shared,
  id: "noisy-gd",
  summary: "Robust linear or logistic regression on unbounded data, by noisy gradient descent.",
  options: robustOptions,
  create: (given) =>
    robustForms(given, (options, variance) => {
      const model = robustLoss(options, variance);
      return mEstimator(options, model, gradientDescent(model, options));
    }),
  plan: regressionPlan(planSettings),
  audit: (epsilon) =>
    auditCases(epsilon, [{ target: {} }, { ...BINARY, weighting: "inverse-norm" }, { target: {}, standardise: true }]),
});

const newtonSchema = robustOptions.extend(newtonOptions);

function createNewton(given: z.output<typeof newtonSchema>): ReturnType<typeof mEstimator> {
  return robustForms(given, (options, variance) => {
    const model = curvedLoss(options, variance);
    return mEstimator(options, model, newton(model, options));
  });
}

/**
 * The same fit in a few Newton steps, under replace-one. A row's Hessian is u uᵀ with |u|² bounded by the weights, so
 * replacing it moves the sum by at most √2 times that bound.
 */
export const noisyNewton = defineMethod({
  ...shared,
  id: "noisy-newton",
  summary: "Robust linear or logistic regression on unbounded data, by a few noisy Newton steps.",
  options: newtonSchema,
  create: createNewton,
  plan: regressionPlan(planSettings),
  audit: (epsilon) =>
    auditCases(epsilon, [
      { target: {}, scale: 0.1 },
      { scale: 1, loss: "barrier", weighting: "schweppe", stepRule: "self-concordant" },
      { ...BINARY, stepRule: "ridge" },
    ]),
});

/** Newton's method with noisy tests of each step's length, under replace-one. The tests take half of mu². */
export const noisyNewtonBacktracking = defineMethod({
  ...shared,
  id: "noisy-newton-backtracking",
  summary: "Noisy Newton steps with a private line search, for a start far from the fit.",
  options: newtonSchema.omit({ stepRule: true, learningRate: true, ridge: true, concordance: true }),
  create: (options) => createNewton({ ...options, stepRule: "backtracking" }),
  plan: regressionPlan(planSettings),
  audit: (epsilon) => auditCases(epsilon, [{ target: {}, tests: 2 }]),
});

/**
 * A robust fit with standard errors, intervals and tests, under replace-one. Their coverage is asymptotic, and assumes
 * that the optimiser has converged.
 */
export const privateSandwich = defineMethod({
  ...shared,
  id: "private-sandwich",
  summary: "Robust linear or logistic regression on unbounded data, with intervals and p-values.",
  options: newtonSchema.extend({
    optimizer: z.enum(["newton", "gd"]).default("newton").describe("Newton's method or gradient descent."),
    correction: z
      .enum(["propagated", "paper", "none"])
      .default("propagated")
      .describe("the noise of every step, of the last one, or of none; the last two give too narrow intervals."),
    confidence: option.confidence,
  }),
  create(given) {
    if (given.optimizer === "gd" && given.stepRule) {
      throw new InputError("stepRule", 'applies only to optimizer "newton". Remove one of them.');
    }
    const optimizer = given.optimizer === "gd" ? gradientDescent : newton;
    return robustForms(given, (options, variance) => {
      const model = curvedLoss(options, variance);
      return mEstimator(options, model, optimizer(model, options), options);
    });
  },
  plan: regressionPlan(planSettings),
  audit: (epsilon) =>
    auditCases(epsilon, [
      { target: {}, optimizer: "gd", steps: 1 },
      { ...BINARY, steps: 1 },
      { ...BINARY, steps: 1, standardise: true },
    ]),
});

function clippedDescent(options: ClippedOptions): ReturnType<typeof mEstimator> {
  const { target, intercept, clip = 1 } = options;
  const { loss, link, responseLink } = resolveLoss(options.loss ?? (target.levels ? "logistic" : "squared"));
  const model: RobustLoss = {
    ...responseEncoder(target, responseLink, intercept),
    loss,
    link,
    isHuber: false,
    scale: 1,
    rowWeight: () => 1,
    residualWeight: () => 1,
    scoreBound: clip,
    hessianBound: Math.min(loss.curvatureBound, 4) * (options.features.length + 1),
  };
  // The default step is safe for any data, and so far too short for features that are off centre or correlated.
  const { momentum = options.learningRate === undefined ? 0.9 : 0 } = options;
  return mEstimator(options, model, gradientDescent(model, options, momentum));
}

/**
 * Gradient descent with each row's gradient clipped to a norm, under replace-one. Clipping looks at the response, which
 * biases the fit (logistic slopes come out too large), so it offers no intervals.
 */
export const clippedGd = defineMethod({
  ...shared,
  id: "clipped-gd",
  summary: "A linear model for any loss, by gradient descent with clipping. It is biased, and serves as a baseline.",
  options: clippedOptions,
  create: (options) => clippedForms(options, clippedDescent),
  plan: regressionPlan(planSettings),
  audit: (epsilon) => auditCases(epsilon, [{ target: {} }, { loss: "poisson" }, { standardise: true }]),
});
