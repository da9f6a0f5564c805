import { defineMethod } from "@hushstat/core";
import { option } from "@hushstat/mechanisms";
import { auditSetting } from "../model/audit-table.js";
import { regressionPlan } from "../model/columns.js";
import { responseEncoder } from "../model/encoded-data.js";
import { anyLoss, resolveLoss } from "../model/named-losses.js";
import { familyOptions, GLM_CITATION, resolveFamily } from "./family.js";
import { thresholdingOptions } from "./hard-thresholding.js";
import { sparseForms } from "./sparse-forms.js";

const [binary, bounded] = [auditSetting({ levels: [0, 1] }), auditSetting({ bounds: [0, 9] })];
const tiny = { sparsity: 1, steps: 2, delta: 1e-3 };

/** A sparse generalised linear model, under replace-one. Its noise grows with the sparsity, and barely with the width. */
export const sparseGlm = defineMethod({
  id: "sparse-glm",
  kind: "estimator",
  summary: "Linear, logistic or Poisson regression that selects a few of very many features.",
  citation: GLM_CITATION,
  options: thresholdingOptions.extend(familyOptions),
  create(options) {
    const family = resolveFamily(options);
    return sparseForms(options, {
      plain: { ...family, slope: family.residual, gradientBound: family.residualBound },
      responseLink: family.link,
      obstacles: { family: typeof options.family === "function" },
      keepsBound: options.residualBound !== undefined,
    });
  },
  plan: regressionPlan({ usesDelta: true }),
  audit: (epsilon) => [
    { options: { ...bounded.columns, ...tiny, epsilon, residualBound: 3 }, table: bounded.table },
    { options: { ...bounded.columns, ...tiny, epsilon, learningRate: 2 }, table: bounded.table },
    { options: { ...bounded.columns, ...tiny, epsilon, standardise: true }, table: bounded.table },
    {
      options: {
        ...binary.columns,
        ...tiny,
        epsilon,
        delta: Math.exp(-3 * epsilon - 3),
        calibration: "paper" as const,
      },
      table: binary.table,
    },
  ],
});

/** Sparse minimisation of any loss, under replace-one. Each coordinate of a row's gradient is clamped. */
export const noisyIht = defineMethod({
  id: "noisy-iht",
  kind: "estimator",
  summary: "A sparse linear model for any loss, by noisy iterative hard thresholding.",
  citation: GLM_CITATION,
  options: thresholdingOptions.extend({
    loss: anyLoss,
    clip: option.sensitivity
      .optional()
      .describe("the clamp on each coordinate of a row's encoded gradient; 1 on rows that are not standardised."),
  }),
  create(options) {
    const { target, intercept, clip, clip: gradientBound = 1 } = options;
    const { loss, link, responseLink } = resolveLoss(options.loss ?? (target.levels ? "logistic" : "squared"));
    const plain = {
      ...responseEncoder(target, responseLink, intercept),
      link,
      gradientBound,
      slope: loss.slope,
      curvature: Number.isFinite(loss.curvatureBound) ? loss.curvatureBound : 4 * gradientBound,
      paperSensitivity: 4,
    };
    // Only the squared and the Poisson loss have slopes that grow with the residual, as the standardised form assumes.
    const obstacles = {
      clip,
      loss: typeof options.loss === "object" || (responseLink === "identity" && loss.slopeBound < Infinity),
    };
    return sparseForms(options, { plain, responseLink, obstacles });
  },
  plan: regressionPlan({ usesDelta: true }),
  audit: (epsilon) => [
    {
      options: { ...bounded.columns, ...tiny, epsilon, loss: "poisson" as const, intercept: false },
      table: bounded.table,
    },
  ],
});
