import { defineMethod, type Context, type Estimator } from "@hushstat/core";
import { ClippedSum, gaussian, gaussianStrength, READ_ROUNDING } from "@hushstat/mechanisms";
import { standardiseOption } from "@hushstat/mechanisms/internal";
import { addScaled, multiplyVector } from "@hushstat/numeric";
import * as z from "zod";
import { atOption, encodeRows, resolveSites } from "../kernel/sites.js";
import { auditTable } from "../model/audit-table.js";
import type { RegressionData } from "../model/columns.js";
import { planCloaking, shapeOptions } from "./cloaking-plan.js";
import { gpModel, type GpModel } from "./gp-model.js";
import { GP_CITATION, labelOnly, labelOnlyPlan, labelOptions, priorOptions, processOf, reusePlan } from "./process.js";
import { processForms } from "./standard-form.js";

/** A label swings from -1 to 1, along an influence of length at most 1. */
export const CLOAKING_SENSITIVITY = 2 * READ_ROUNDING;

/**
 * The posterior mean at public points, under noise shaped to the directions in which one label can move it. Only y is
 * protected. Each row's whitened influence times its label is clipped to the unit ball and summed exactly, so privacy
 * rests on that sum alone, and not on the search for the shape or on its rounding. The mean is projected with the
 * noise: no direction is left without any.
 */
export const gpCloaking = defineMethod({
  id: "gp-cloaking",
  kind: "estimator",
  summary: "Gaussian-process regression on public inputs, with the least noise at chosen points. Protects y only.",
  citation: GP_CITATION,
  options: z.strictObject({
    ...labelOptions,
    ...gaussianStrength,
    ...priorOptions,
    at: atOption,
    ...shapeOptions,
    standardise: standardiseOption,
  }),
  create: (given): Estimator<RegressionData, GpModel> =>
    processForms(given, (options) => {
      const { features, epsilon, delta, mu, rho } = options;
      const process = processOf(options);
      const points = resolveSites(features, options.at);
      const sites = encodeRows(features, points);
      const noise = gaussian({ sensitivity: CLOAKING_SENSITIVITY, epsilon, delta, mu, rho });
      const planFor = reusePlan((inputs, context: Context) => planCloaking(process, inputs, sites, options, context));
      return {
        cost: labelOnly(noise.cost, options),
        check: (data) => process.check(data),
        estimate({ x, y }, context) {
          const { influences, colouring, variances } = planFor(encodeRows(features, x), context);
          const labels = process.labels.read(y);
          const sum = new ClippedSum(colouring[0].length, 1);
          influences.forEach((influence, row) => sum.add(Float64Array.from(influence, (entry) => entry * labels[row])));
          const whitened = context.release(noise, sum.read());
          for (const influence of influences) addScaled(whitened, -process.labels.mean, influence);
          const factor = colouring.map((row) => Float64Array.from(row, (entry) => entry * noise.scale));
          const shifts = multiplyVector(colouring, whitened);
          return { value: gpModel(options, process, { points, shifts, variances, noise: factor }) };
        },
      };
    }),
  plan: labelOnlyPlan({ usesDelta: true }),
  audit: (epsilon) =>
    [{}, { objective: "logdet" as const, steps: 1, priorMean: 4 }, { standardise: true }].map((variant) => {
      const columns = { features: [{ bounds: [0, 1] as const }], target: { bounds: [-5, 5] as const } };
      return {
        options: { ...columns, at: [0.1, 0.5], epsilon, delta: 1e-3, ...variant },
        table: auditTable(columns, 3, 1),
      };
    }),
});
