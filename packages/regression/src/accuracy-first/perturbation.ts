import { defineMethod, InputError, type AuditCase, type Context, type Cost, type Estimator } from "@hushstat/core";
import { clip, laplace, option, READ_ROUNDING } from "@hushstat/mechanisms";
import type * as z from "zod";
import { auditTable } from "../model/audit-table.js";
import { regressionPlan, type RegressionData } from "../model/columns.js";
import type { LinearModel } from "../model/linear-model.js";
import { normalEquations, problemOf, problemOptions, type Problem, type Sample } from "./problem.js";
import { fixedForms, type NoisePlace } from "./standard-forms.js";
import { minimizeQuadraticOnBall } from "./trust-region.js";

/** The paper that all of this family follows. */
export const ACCURACY_CITATION =
  'Ligett, Neel, Roth, Waggoner and Wu, "Accuracy First: Selecting a Differential Privacy Level for Accuracy-Constrained ERM", 2017';

/** A vector that takes Laplace noise, and the way from its noisy form to weights within the ball. */
export interface Perturbation {
  readonly dimension: number;
  /** In L1, under replace-one. */
  sensitivity(rows: number): number;
  exact(sample: Sample): Float64Array;
  solve(noisy: Float64Array, rows: number): Float64Array;
}

/** A row adds at most 1 in L1 to XᵀX and 1 to Xᵀy, so replacing it moves the pair by at most 4. */
export function ofCovariance(problem: Problem): Perturbation {
  if (!problem.isSquared) throw new InputError("loss", "must be squared for noise on the covariance.");
  const { width, radius } = problem;
  return {
    dimension: width * (width + 1),
    sensitivity: () => 4 * READ_ROUNDING,
    exact: (sample) => sample.moments(),
    solve: (noisy, rows) => clip(minimizeQuadraticOnBall(...normalEquations(noisy, rows, problem), radius), radius),
  };
}

/** Noise on the minimiser itself. */
export function ofOutput({ width, radius, outputSensitivity }: Problem): Perturbation {
  return {
    dimension: width,
    sensitivity: outputSensitivity,
    exact: (sample) => sample.minimiser(),
    solve: (noisy) => clip(noisy, radius),
  };
}

/** One epsilon-DP fit. */
export function fitOnce(perturbation: Perturbation, sample: Sample, epsilon: number, context: Context): Float64Array {
  const noise = laplace({ sensitivity: perturbation.sensitivity(sample.rows), epsilon });
  return perturbation.solve(context.release(noise, perturbation.exact(sample)), sample.rows);
}

/** Restates a cost under replace-one, with the rule for blanks. */
export function costOf({ events }: Pick<Cost, "events">, epsilon: number, { notes }: Problem): Cost {
  return { events, stated: { epsilon, delta: 0 }, neighbours: "replace-one", trust: "central", notes };
}

const fixedOptions = problemOptions.extend({ epsilon: option.epsilon });

/** The perturbation for each place of the noise. */
export const PERTURBATIONS = { covariance: ofCovariance, output: ofOutput };

function fixedFit(given: z.output<typeof fixedOptions>, place: NoisePlace): Estimator<RegressionData, LinearModel> {
  return fixedForms(given, place, (options) => {
    const [problem, { epsilon }] = [problemOf(options), options];
    const perturbation = PERTURBATIONS[place](problem);
    return {
      cost: costOf(laplace({ sensitivity: 1, epsilon }).cost, epsilon, problem),
      check: (data) => void problem.check(data),
      estimate: (data, context) => ({
        value: problem.model(fitOnce(perturbation, problem.read(data, context.signal), epsilon, context)),
      }),
    };
  });
}

/** The settings that take an audit through the standardised form. */
export const STANDARDISED = { standardise: true, intercept: true, ridge: undefined };

/** One small audit setting for each loss. */
export function riskAudit<Settings extends object>(
  losses: readonly ("squared" | "logistic")[],
  settings: Settings,
): AuditCase<Omit<z.input<typeof problemOptions>, "loss"> & Settings, RegressionData>[] {
  return losses.map((loss) => {
    const columns = {
      features: [{ bounds: [-1, 1] as const }],
      target: loss === "squared" ? { bounds: [-5, 5] as const } : { levels: ["a", "b"] },
    };
    return {
      options: { ...columns, ridge: 1, intercept: loss === "squared", ...settings },
      table: auditTable(columns, 3),
    };
  });
}

/** Ridge regression from XᵀX and Xᵀy under Laplace noise. The noisy quadratic is minimised exactly on the ball. */
export const covariancePerturbation = defineMethod({
  id: "covariance-perturbation",
  kind: "estimator",
  summary: "Ridge regression from noisy cross-products, under pure DP.",
  citation: ACCURACY_CITATION,
  options: fixedOptions.omit({ loss: true }),
  create: (options) => fixedFit({ ...options, loss: "squared" }, "covariance"),
  plan: regressionPlan(),
  audit(epsilon) {
    // Moving a row from one axis to another attains the bound.
    const unit = { bounds: [-1, 1] } as const;
    const options = { features: [unit, unit], target: unit, intercept: false, rowNorm: 1, epsilon };
    const onAxis = (axis: number): RegressionData => ({ x: [[1 - axis, axis]], y: [1] });
    return [
      ...riskAudit(["squared"], { epsilon }),
      ...riskAudit(["squared"], { epsilon, ...STANDARDISED }),
      { options, pairs: [[onAxis(0), onAxis(1)] as const] },
    ];
  },
});

/** The minimiser of a regularised risk under Laplace noise, projected onto the ball that holds every minimiser. */
export const outputPerturbation = defineMethod({
  id: "output-perturbation",
  kind: "estimator",
  summary: "Regularised logistic or ridge regression with noise on the coefficients, under pure DP.",
  citation: ACCURACY_CITATION,
  options: fixedOptions,
  create: (options) => fixedFit(options, "output"),
  plan: regressionPlan(),
  audit: (epsilon) => [
    ...riskAudit(["squared", "logistic"], { epsilon }),
    ...riskAudit(["logistic"], { epsilon, ...STANDARDISED }),
  ],
});
