import { defineMethod, type Context, type Estimator } from "@hushstat/core";
import { exponential, gaussian, option } from "@hushstat/mechanisms";
import { dot, norm, total, type Rows } from "@hushstat/numeric";
import * as z from "zod";
import { labelsOf } from "../kernel/labels.js";
import { positive } from "../kernel/correlation.js";
import { encodeRows } from "../kernel/sites.js";
import { auditTable } from "../model/audit-table.js";
import type { RegressionData } from "../model/columns.js";
import { planCloaking, shapeOptions } from "./cloaking-plan.js";
import { CLOAKING_SENSITIVITY } from "./gp-cloaking.js";
import {
  GP_CITATION,
  labelOnly,
  labelOnlyPlan,
  labelOptions,
  priorOptions,
  processOf,
  reusePlan,
  type Process,
} from "./process.js";

/** Each candidate and fold needs a whole cloaking plan. */
const MOST_ROWS = 1500;

const candidate = z.strictObject(priorOptions);

const selectionOptions = z.strictObject({
  ...labelOptions,
  epsilon: option.epsilon,
  candidates: z
    .array(candidate)
    .min(1)
    .max(64)
    .optional()
    .describe("the public priors to choose from; by default bandwidths from 1/16 of each range to all of it."),
  release: z
    .strictObject({ epsilon: option.epsilon, delta: option.delta })
    .optional()
    .describe("the cost of the fit to come, whose noise counts against a candidate; by default epsilon and 1e-6."),
  folds: z.int().min(2).max(20).default(5).describe("row i is held out in fold i modulo this."),
  residualBound: positive.optional().describe("the largest residual that counts; 0.3 of y's range by default."),
  ...shapeOptions,
});

/** The chosen prior. Spread `candidate` into the options of a fit, which has a cost of its own. */
export interface GpSelection {
  readonly index: number;
  readonly candidate: z.output<typeof candidate>;
}

/** The cross-validation of one candidate, as far as it is public. */
interface Validation {
  /** For each held-out row, its residual as a linear function of all labels less the prior mean. */
  readonly residuals: Rows;
  /** The total variance that cloaking would add to the held-out predictions, at a noise scale of 1. */
  readonly noise: number;
}

function validate(
  process: Process,
  inputs: Rows,
  options: z.output<typeof selectionOptions>,
  context: Context,
): Validation {
  const rows = inputs.map((_, row) => row);
  const residuals: Float64Array[] = [];
  let noise = 0;
  for (let fold = 0; fold < Math.min(options.folds, rows.length); fold++) {
    const [held, kept] = [true, false].map((side) => rows.filter((row) => (row % options.folds === fold) === side));
    const [training, sites] = [kept, held].map((part) => part.map((row) => inputs[row]));
    const { smoother, colouring } = planCloaking(process, training, sites, options, { signal: context.signal });
    noise += total(colouring.map((row) => dot(row, row)));
    held.forEach((row, place) => {
      const residual = new Float64Array(rows.length).fill(1, row, row + 1);
      kept.forEach((other, column) => (residual[other] = -smoother[place][column]));
      residuals.push(residual);
    });
  }
  return { residuals, noise };
}

/**
 * Label i moves residual j by at most t = min(B, 2 |Rⱼᵢ|) after clipping at B, and its square moves most when it ends
 * at B. Rounding shifts a residual by at most (n + 2) ε |Rⱼ|₁, and the sum by n + 2 roundings of its size.
 */
function lossSensitivity({ residuals }: Validation, clip: number, noiseTotal: number): number {
  const moves = new Float64Array(residuals.length);
  let sizes = residuals.length * clip ** 2 + noiseTotal;
  for (const residual of residuals) {
    sizes += 2 * clip * norm(residual, 1);
    for (let row = 0; row < moves.length; row++) {
      const move = Math.min(clip, 2 * Math.abs(residual[row]));
      moves[row] += move * (2 * clip - move);
    }
  }
  return norm(moves, "max") + 4 * (residuals.length + 4) * Number.EPSILON * sizes;
}

/**
 * Picks a prior for {@link gpCloaking} by the exponential mechanism, on the clipped squared cross-validation residuals
 * plus the variance of the noise that the fit would add. Only y is protected, and the folds do not depend on it.
 */
export const gpHyperparameterSelection = defineMethod({
  id: "gp-hyperparameter-selection",
  kind: "estimator",
  summary: "Chooses a Gaussian process's kernel, bandwidth and variances by private cross-validation. Protects y only.",
  citation: GP_CITATION,
  options: selectionOptions,
  create(options): Estimator<RegressionData, GpSelection> {
    const { features, epsilon, release = { epsilon, delta: 1e-6 } } = options;
    const candidates =
      options.candidates ??
      [16, 8, 4, 2, 1].map((parts) => ({
        kernel: "eq" as const,
        bandwidth: features.map(({ bounds }) => (bounds ? (bounds[1] - bounds[0]) / parts : 1)),
      }));
    const processes = candidates.map((prior) => processOf({ ...options, ...prior }));
    const labels = labelsOf(options);
    const clip =
      options.residualBound === undefined
        ? 0.6
        : Math.max(1e-30, Math.min(1e30, options.residualBound / labels.radius));
    const { variance } = gaussian({ sensitivity: CLOAKING_SENSITIVITY, ...release });
    const planFor = reusePlan((inputs, context: Context) => {
      const validations = processes.map((process, done) => {
        context.onProgress?.({ done, total: processes.length });
        return validate(process, inputs, options, context);
      });
      const bounds = validations.map((each) => lossSensitivity(each, clip, variance * each.noise));
      return { validations, choice: exponential({ sensitivity: Math.max(clip ** 2, ...bounds), epsilon }) };
    });
    return {
      cost: labelOnly(exponential({ sensitivity: 1, epsilon }).cost, options),
      check: (data) => processes.forEach((process) => process.check(data, MOST_ROWS)),
      estimate({ x, y }, context) {
        const { validations, choice } = planFor(encodeRows(features, x), context);
        const centred = labels.read(y).map((label) => label - labels.mean);
        const scores = validations.map(({ residuals, noise }) => {
          const squares = residuals.map((residual) => Math.min(dot(residual, centred) ** 2, clip ** 2));
          return -(total(squares) + variance * noise);
        });
        const index = context.release(choice, scores);
        return { value: { index, candidate: candidates[index] } };
      },
    };
  },
  plan: labelOnlyPlan(),
  audit(epsilon) {
    const columns = { features: [{ bounds: [0, 1] as const }], target: { bounds: [-5, 5] as const } };
    const candidates = [{ bandwidth: 0.05 }, { bandwidth: 1 }];
    return [{ options: { ...columns, candidates, folds: 2, epsilon }, table: auditTable(columns, 4, 1) }];
  },
});
