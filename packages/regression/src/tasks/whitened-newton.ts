import { defineMethod } from "@hushstat/core";
import * as z from "zod";
import { auditSetting } from "../model/audit-table.js";
import { parseModel } from "../model/parse-model.js";
import { clipResiduals, familyEstimator, taskOptions, taskPlan } from "./newton-fit.js";

/**
 * Least squares or logistic regression by a few noisy Newton steps on privately whitened features. It is what the two
 * tasks use unless the rows are very few, so choose it only to rule out their fallback. Every measurement is a histogram
 * of rows or a sum of clipped rows, at a radius that follows from earlier ones.
 *
 * @example
 * whitenedNewton({ features: [{ name: "age", bounds: [0, 100] }], target: { levels: [0, 1] }, epsilon: 1 });
 */
export const whitenedNewton = defineMethod({
  id: "whitened-newton",
  kind: "estimator",
  summary: "Linear or logistic regression that adapts to the data's scale, with intervals that include the noise.",
  citation: 'Avella-Medina, Bradshaw and Loh, "Differentially Private Inference via Noisy Optimization", 2023',
  options: z.strictObject({
    ...taskOptions,
    family: z.enum(["linear", "logistic"]).optional().describe("by default logistic if the response has levels."),
    clipResiduals,
  }),
  create: (options) => familyEstimator(options.family ?? (options.target.levels ? "logistic" : "linear"), options),
  restore: parseModel,
  plan: taskPlan(),
  audit: (epsilon) =>
    [
      { ...auditSetting({ bounds: [-5, 5] }), delta: 1e-3 },
      { ...auditSetting({ levels: [0, 1] }), delta: 0 },
    ].map(({ columns, table, delta }) => ({ options: { ...columns, epsilon, delta }, table })),
});
