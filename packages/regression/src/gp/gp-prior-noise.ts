import type { Budget } from "@hushstat/accounting";
import {
  defineMethod,
  InputError,
  parseWith,
  type Context,
  type Estimator,
  type Guarantee,
  type RunOptions,
} from "@hushstat/core";
import { gaussian, gaussianStrength, type FunctionMechanism } from "@hushstat/mechanisms";
import { standardiseOption } from "@hushstat/mechanisms/internal";
import { dot, forwardSubstitute, norm, solveFactored, total, type Rows, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { atOption, encodeRows, MOST_SITES, resolveSites } from "../kernel/sites.js";
import { kernelRow, NUGGET, processNoise } from "../kernel/surface.js";
import { auditTable } from "../model/audit-table.js";
import { calibrationOption, type RegressionData } from "../model/columns.js";
import { gpModel, type GpModel } from "./gp-model.js";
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
import { processForms } from "./standard-form.js";

const priorNoiseOptions = z.strictObject({
  ...labelOptions,
  ...gaussianStrength,
  ...priorOptions,
  calibration: calibrationOption("the looser published bound on the sensitivity."),
});

interface PriorNoisePlan {
  readonly noise: FunctionMechanism;
  /** The posterior variance at a point, as a share of the prior's. */
  varianceAt(point: Vector): number;
  /** The exact posterior mean, less the prior mean. It holds the labels. */
  fit(labels: Float64Array): (point: Vector) => number;
}

/**
 * With A = (K + s I)⁻¹, moving label i by 2 moves the mean by a function of squared norm 4 Aᵢᵀ K Aᵢ, which is
 * 4 (Aᵢᵢ - s |Aᵢ|²). A backward error η ≤ s / 100 shifts that bracket by under 4 η / s², and the fitted function by
 * η |α| / (2 √s), where |α| bounds its coefficients. The rounding of each value is covered by the nugget.
 * In place of the bracket's root the paper has the sum of the positive or of the negative entries of Aᵢ, which is larger.
 */
function planPriorNoise(
  options: z.output<typeof priorNoiseOptions>,
  process: Process,
  inputs: Rows,
  maxQueries: number,
  { signal, onProgress }: RunOptions = {},
): PriorNoisePlan {
  const { features, epsilon, delta, mu, rho, calibration } = options;
  const { kernel, ridge, labels } = process;
  const factor = process.factor(inputs);
  let largest = 0;
  for (let row = 0; row < inputs.length; row++) {
    signal?.throwIfAborted();
    onProgress?.({ done: row, total: inputs.length });
    const column = solveFactored(factor, new Float64Array(inputs.length).fill(1, row, row + 1));
    largest = Math.max(largest, column[row] - ridge * dot(column, column));
    if (calibration === "paper") largest = Math.max(largest, ((norm(column, 1) + Math.abs(total(column))) / 2) ** 2);
  }
  const rows = Math.max(1, inputs.length);
  const backward = process.backwardError(rows);
  const coefficients = (1.02 * (1 + Math.abs(labels.mean)) * Math.sqrt(rows)) / ridge;
  const valueError = Number.EPSILON * (rows + 64 + 8 * features.length) * Math.sqrt(rows) * coefficients;
  const rounding = (backward * coefficients) / (2 * Math.sqrt(ridge)) + valueError * Math.sqrt(maxQueries / NUGGET);
  const noise = processNoise(kernel, {
    ...{ epsilon, delta, mu, rho, maxQueries },
    sensitivity: 2 * Math.sqrt(largest + (4 * backward) / ridge ** 2) + 2 * rounding,
    maxNorm: coefficients * Math.sqrt(ridge) + rounding,
    dimension: encodeRows(features, [[]])[0].length,
  });
  return {
    noise,
    varianceAt: (point) => 1 - norm(forwardSubstitute(factor, kernelRow(kernel, point, inputs))) ** 2,
    fit(encoded) {
      const weights = solveFactored(
        factor,
        encoded.map((label) => label - labels.mean),
      );
      return (point) => dot(weights, kernelRow(kernel, point, inputs));
    },
  };
}

function requireCoordinates({ features }: z.output<typeof priorNoiseOptions>): void {
  if (features.every(({ levels }) => levels?.length === 1)) {
    throw new InputError("features", "need a number, or a category with two levels.");
  }
}

/**
 * The posterior mean plus a scaled draw from the prior, at the exact RKHS sensitivity of one label. Only y is
 * protected. The noise is the same at every point; {@link gpCloaking} adds less at points that are known in advance.
 */
export const gpPriorNoise = defineMethod({
  id: "gp-prior-noise",
  kind: "estimator",
  summary: "Gaussian-process regression on public inputs, under a draw from its prior. Protects y only.",
  citation: GP_CITATION,
  options: priorNoiseOptions.extend({ at: atOption, standardise: standardiseOption }),
  create: (given): Estimator<RegressionData, GpModel> =>
    processForms(given, (options) => {
      const { features, epsilon, delta, mu, rho } = options;
      requireCoordinates(options);
      const process = processOf(options);
      const points = resolveSites(features, options.at);
      const sites = encodeRows(features, points);
      const planFor = reusePlan((inputs, context: Context) => {
        const plan = planPriorNoise(options, process, inputs, sites.length, context);
        return { ...plan, variances: sites.map(plan.varianceAt) };
      });
      return {
        cost: labelOnly(gaussian({ sensitivity: 1, epsilon, delta, mu, rho }).cost, options),
        check: (data) => process.check(data),
        estimate({ x, y }, context) {
          const { noise, fit, variances } = planFor(encodeRows(features, x), context);
          const meanAt = fit(process.labels.read(y));
          const shifts = context.release(
            noise,
            sites.map((point) => ({ point, value: meanAt(point) })),
          );
          return { value: gpModel(options, process, { points, shifts, variances, noise: noise.scale }) };
        },
      };
    }),
  plan: labelOnlyPlan({ usesDelta: true }),
  audit(epsilon) {
    const columns = { features: [{ bounds: [0, 1] as const }], target: { bounds: [-5, 5] as const } };
    const options = { ...columns, at: [0, 0.618, 0.236], priorVariance: 625, priorMean: 4, epsilon, delta: 1e-3 };
    return [{ options, table: auditTable(columns, 3, 1) }];
  },
});

/** A fitted process that answers at points chosen one by one. It holds the labels, so it stays with the curator. */
export interface GpSession {
  readonly guarantee: Guarantee;
  /** The standard deviation of the privacy noise at any point. */
  readonly noiseDeviation: number;
  /** The noisy mean at a point, and the posterior variance there. Both are safe to publish. */
  ask(row: unknown): { readonly value: number; readonly variance: number };
}

/** Charges the budget once for {@link gpPriorNoise} at up to 1,024 points, which may depend on earlier answers. */
export function openGpPriorNoise(
  budget: Budget,
  options: z.input<typeof priorNoiseOptions>,
  data: RegressionData,
): GpSession {
  const parsed = parseWith(priorNoiseOptions, options);
  requireCoordinates(parsed);
  const process = processOf(parsed);
  process.check(data);
  const { noise, fit, varianceAt } = planPriorNoise(parsed, process, encodeRows(parsed.features, data.x), MOST_SITES);
  const session = budget.open({ ...noise, cost: labelOnly(noise.cost, parsed) });
  const { centre, radius, mean, read } = process.labels;
  const meanAt = fit(read(data.y));
  return {
    guarantee: session.guarantee,
    noiseDeviation: radius * noise.scale,
    ask(row) {
      const [point] = encodeRows(parsed.features, [row]);
      return {
        value: centre + radius * (mean + session.ask({ point, value: meanAt(point) })),
        variance: process.variance * Math.max(0, varianceAt(point)),
      };
    },
  };
}
