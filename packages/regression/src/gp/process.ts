// The public half of a Gaussian-process fit. Labels are on the encoded scale, where they span [-1, 1].
import { InputError, type Cost, type PlanBinding } from "@hushstat/core";
import { fillNote } from "@hushstat/mechanisms";
import { cholesky, type Kernel, type Rows } from "@hushstat/numeric";
import * as z from "zod";
import { correlationOf, kernelOptions, positive } from "../kernel/correlation.js";
import { labelsOf, type Labels } from "../kernel/labels.js";
import { requireAtMost } from "../kernel/limits.js";
import { lowerGram } from "../kernel/surface.js";
import {
  columnOptions,
  featureNames,
  regressionPlan,
  requireRows,
  type RegressionColumns,
  type RegressionData,
} from "../model/columns.js";

/** The paper that all of this family follows. */
export const GP_CITATION =
  'Smith, Álvarez, Zwiessele and Lawrence, "Differentially Private Regression with Gaussian Processes", 2018';

/** The Cholesky factor takes cubic time and square memory. */
const MOST_GP_ROWS = 5000;

/** The options that describe the prior. All are public: fitting them to y would leak it. */
export const priorOptions = {
  ...kernelOptions,
  priorVariance: positive.optional().describe("the prior variance; by default the square of a quarter of y's range."),
  residualVariance: positive
    .optional()
    .describe("the variance of y around the function; 0.3 of priorVariance by default."),
};

/** The columns and the prior mean. */
export const labelOptions = {
  ...columnOptions,
  priorMean: z.number().optional().describe("a public guess of y's mean; by default the middle of its bounds."),
};

/** The declared columns and the prior. */
export type ProcessOptions = z.output<z.ZodObject<typeof labelOptions & typeof priorOptions>>;

/** A prior, with its kernel scaled to K(x, x) = 1. */
export interface Process {
  readonly labels: Labels;
  readonly kernel: Kernel;
  /** The prior variance, in the target's own units. */
  readonly variance: number;
  /** The noise variance over the prior variance. */
  readonly ridge: number;
  /** Solving with the factor of this many points solves a system that is off by at most this, in spectral norm. */
  backwardError(rows: number): number;
  /** Refuses data of the wrong shape or size. */
  check(data: RegressionData, limit?: number): void;
  /** The Cholesky factor of K + ridge I. */
  factor(inputs: Rows): Float64Array[];
}

/** Fills in the prior's defaults. */
export function processOf(options: ProcessOptions): Process {
  const labels = labelsOf(options);
  const kernel = correlationOf(options.features, options);
  const variance = options.priorVariance ?? (labels.radius / 2) ** 2;
  const ridge = options.residualVariance === undefined ? 0.3 : options.residualVariance / variance;
  if (ridge > 1e12) throw new InputError("residualVariance", "can be at most 1e12 times priorVariance. Lower it.");
  // Higham, "Accuracy and Stability of Numerical Algorithms", 2002, Theorem 10.4, and the rounding of the kernel.
  const backwardError = (rows: number): number =>
    2 * Number.EPSILON * rows * (rows + 64 + 8 * options.features.length) * (1 + ridge);
  return {
    labels,
    kernel,
    variance,
    ridge,
    backwardError,
    check(data, limit = MOST_GP_ROWS) {
      const rows = requireRows(data, options.features, 0);
      requireAtMost(rows, limit, "Use gp-integral-binning, which takes any number.");
      const least = 100 * backwardError(Math.max(1, rows));
      if (ridge < least) {
        throw new InputError(
          "residualVariance",
          `is too small for ${rows} rows. Raise it above ${2 * least * variance}.`,
        );
      }
    },
    // The check above keeps the matrix positive definite despite rounding.
    factor: (inputs) => cholesky(lowerGram(kernel, inputs, ridge)) as Float64Array[],
  };
}

/** Remembers the last plan, which depends on the public inputs alone, so that another y costs little. */
export function reusePlan<Plan, Extra>(
  plan: (inputs: Rows, extra: Extra) => Plan,
): (inputs: Rows, extra: Extra) => Plan {
  let last: { key: string; plan: Plan } | undefined;
  return (inputs, extra) => {
    const key = `${inputs.length}:${inputs.join(";")}`;
    if (last?.key !== key) last = { key, plan: plan(inputs, extra) };
    return last.plan;
  };
}

/** Restates a cost as label privacy: neighbours share every feature, and differ in one y. */
export function labelOnly(cost: Cost, { features, target }: RegressionColumns): Cost {
  return {
    ...cost,
    neighbours: "replace-one",
    public: featureNames(features),
    notes: ["only y is protected", fillNote([...features, target])],
  };
}

/** A plan must mark every feature public. */
export function labelOnlyPlan<Options>({ usesDelta = false, numeric = false } = {}): PlanBinding<
  Options,
  RegressionData
> {
  const binding = regressionPlan<Options>({ usesDelta });
  const types = numeric ? (["numeric"] as const) : (["numeric", "categorical"] as const);
  return { ...binding, roles: { ...binding.roles, x: { types, many: true, public: true } } };
}
