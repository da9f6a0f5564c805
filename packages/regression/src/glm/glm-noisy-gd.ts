import { defineMethod, InputError, type EpsilonDelta, type Estimator } from "@hushstat/core";
import { createEncoder, Design, fillNote, gaussian, option, resolveMu } from "@hushstat/mechanisms";
import { clipWidth, gaussianWhole, requireWork } from "@hushstat/mechanisms/internal";
import { addScaled } from "@hushstat/numeric";
import * as z from "zod";
import { auditSetting } from "../model/audit-table.js";
import { regressionPlan, requireRows, requireWidth, type RegressionData } from "../model/columns.js";
import { checkpoint, withDesign } from "../model/encoded-data.js";
import { linearModel, type LinearModel } from "../model/linear-model.js";
import { mayWhiten, NO_COST, whitened, whitenedProblem } from "../standard/whitened.js";
import { descentOptions, familyOptions, GLM_CITATION, requireStated, resolveFamily } from "./family.js";

const MOST_COEFFICIENTS = 100_000;

/** The paper's deviation for a sum whose sensitivity is 1: the classical Gaussian bound, with linear composition. */
function paperMultiplier({ epsilon, delta }: EpsilonDelta, steps: number): number {
  if (epsilon > steps) {
    throw new InputError(
      "calibration",
      '"paper" is proved only for epsilon up to the number of steps. Use the default.',
    );
  }
  return (steps * Math.sqrt(2 * Math.log((2 * steps) / delta))) / epsilon;
}

const glmOptions = z.strictObject({
  ...descentOptions,
  ...familyOptions,
  mu: option.mu.optional(),
  steps: z.int().positive().max(100_000).default(100).describe("the number of gradient steps."),
  rowNorm: option.sensitivity.optional().describe("encoded rows longer than this lose weight; by default none do."),
  average: z.boolean().optional().describe("average the last half of the steps; by default only on standardised rows."),
});

type Options = z.output<typeof glmOptions>;

function descent(options: Options): Estimator<RegressionData, LinearModel> {
  const { features, target, intercept, steps } = options;
  const family = resolveFamily(options);
  const encoder = createEncoder(features, { centred: intercept });
  const size = encoder.features.length + Number(intercept);
  requireWidth(size, MOST_COEFFICIENTS);
  const rowNorm = Math.min(options.rowNorm ?? Infinity, Math.sqrt(encoder.mostNonZero + Number(intercept)));
  // Descent is stable below 2 / (curvature × the top eigenvalue), which the squared norm of a row bounds.
  const { learningRate = 1.9 / (family.curvature * rowNorm ** 2) } = options;
  const { mu, stated } = resolveMu(options);
  const sensitivity = Design.sumSensitivity;
  const paperScale = (): number =>
    (paperMultiplier(requireStated(stated), steps) * family.paperSensitivity * Math.sqrt(size)) / rowNorm;
  const stepMu = options.calibration === "paper" ? sensitivity / paperScale() : mu / Math.sqrt(steps);
  const noise = gaussian({ sensitivity, mu: stepMu });
  const bound = family.residualBound * rowNorm;
  const averaged = options.average ? Math.ceil(steps / 2) : 1;
  return {
    cost: {
      ...noise.cost,
      events: [{ mechanism: "gaussian", noiseMultiplier: 1 / stepMu, count: steps }],
      ...(stated && { stated }),
      neighbours: "replace-one",
      notes: [fillNote([...features, target])],
    },
    check: (data) => requireWork(requireRows(data, features) * steps * (30 + size), options, "Lower steps"),
    estimate: (data, context) =>
      withDesign(data, options, encoder, (design) => {
        const targets = family.encode(data);
        const [current, weights] = [new Float64Array(size), new Float64Array(size)];
        for (let step = 1; step <= steps; step++) {
          const factors = design.predict(current);
          for (let row = 0; row < factors.length; row++) {
            factors[row] = family.residual(factors[row], targets[row]) * Math.min(1, rowNorm / design.norms[row]);
          }
          addScaled(current, (-learningRate * bound) / design.rows, context.release(noise, design.sum(factors, bound)));
          if (step > steps - averaged) addScaled(weights, 1 / averaged, current);
          checkpoint(context, step, steps);
        }
        const { link, response } = family;
        return { value: linearModel(features, { weights, link, response, features: encoder.features }) };
      }),
  };
}

/** The curvature that a step on whitened rows allows for. A Poisson loss bends most where the rate is high. */
const WORKING_CURVATURES = { identity: 1, logit: 1 / 4, log: 2 };

/** On whitened rows the bounds on a row and on its residual widen as the noise falls, the residual's the faster. */
function bothForms(options: Options): Estimator<RegressionData, LinearModel> {
  const { target, learningRate, rowNorm, family = target.levels ? "logistic" : "linear", average = true } = options;
  const plain = descent(options);
  const obstacles = {
    learningRate,
    rowNorm,
    family: typeof family !== "string",
    calibration: options.calibration === "paper",
  };
  if (!mayWhiten(options, obstacles)) return plain;
  const { link } = resolveFamily(options);
  return whitened(options, {
    plain,
    ...gaussianWhole(resolveMu(options).mu),
    modelOf: (model) => model,
    async fit(given) {
      const { frame, rest, context } = given;
      const width = clipWidth(frame, 2 / rest);
      // The descent weighs down the rows that are longer than the root of their size.
      const rowFactor = Math.sqrt(frame.spreads.length) / (frame.typicalNorm * Math.cbrt(width));
      const { columns, data, unit, spread, restore } = whitenedProblem(options, given, { link, rowFactor });
      const variance = rowFactor ** 2 * (frame.whitening ? 1 : frame.typicalNorm ** 2);
      const residualBound = link === "logit" ? 1 : 2 * spread * Math.cbrt(width) ** 2;
      const standard = {
        ...options,
        ...columns,
        ...NO_COST,
        mu: rest,
        family,
        average,
        residualBound: options.residualBound === undefined ? residualBound : options.residualBound / unit,
        learningRate: 1 / (2 * variance * WORKING_CURVATURES[link]),
      };
      return { value: restore((await descent(standard).estimate(data, context)).value) };
    },
  });
}

/**
 * Gradient descent on a generalised linear model, under replace-one. A row's gradient is its clamped residual times its
 * features, scaled to `rowNorm`, so replacing the row moves the sum by at most twice the product of the two bounds.
 */
export const glmNoisyGd = defineMethod({
  id: "glm-noisy-gd",
  kind: "estimator",
  summary: "Linear, logistic or Poisson regression by noisy gradient descent.",
  citation: GLM_CITATION,
  options: glmOptions,
  create: bothForms,
  plan: regressionPlan({ usesDelta: true }),
  audit: (epsilon) =>
    (
      [
        [{ levels: [0, 1] }, { calibration: "paper", steps: Math.ceil(epsilon) }],
        [{ bounds: [0, 9] }, { family: "poisson", residualBound: 2, rowNorm: 1 }],
        [{ bounds: [0, 9] }, { family: "poisson", standardise: true }],
      ] as const
    ).map(([target, variant]) => {
      const { columns, table } = auditSetting(target);
      return { options: { ...columns, epsilon, delta: 1e-3, steps: 2, ...variant }, table };
    }),
});
