import { tightestEpsilon, underRelation } from "@hushstat/accounting";
import { defineMethod, InputError, type Context, type Estimator } from "@hushstat/core";
import { clip, laplace, option } from "@hushstat/mechanisms";
import type { Vector } from "@hushstat/numeric";
import * as z from "zod";
import { regressionPlan, type RegressionData } from "../model/columns.js";
import { ACCURACY_CITATION, costOf, fitOnce, PERTURBATIONS, riskAudit } from "./perturbation.js";
import { problemOf, type Problem, type Sample, type ScaledRows } from "./problem.js";
import { DEFAULT_EXCESS_LOSS, searchOptions, type AccuracySearch } from "./search.js";
import { searchForms } from "./standard-forms.js";

/** Makes a pure epsilon-DP estimator of the weights from the scaled rows. */
export type Learner = (epsilon: number) => Estimator<ScaledRows, Vector>;

type Fit = (sample: Sample, context: Context) => Float64Array | Promise<Float64Array>;

/** Refuses a learner that costs more than it was given. */
function fitAt(learner: "covariance" | "output" | Learner, problem: Problem, epsilon: number): Fit {
  if (typeof learner === "string") {
    const perturbation = PERTURBATIONS[learner](problem);
    return (sample, context) => fitOnce(perturbation, sample, epsilon, context);
  }
  const estimator = learner(epsilon);
  const cost = estimator.cost && underRelation(estimator.cost, "replace-one");
  const isPlain = cost && cost.randomDpGamma === undefined && !cost.public?.length;
  if (!isPlain || !(tightestEpsilon(cost.events, 0) <= epsilon * (1 + 2 ** -45))) {
    throw new InputError("learner", `must be pure DP at the epsilon that it is given, and at ${epsilon} it is not.`);
  }
  return async (sample, context) => {
    const { value } = await estimator.estimate(structuredClone(sample.scaled()), context);
    return clip(
      Float64Array.from({ length: problem.width }, (_, axis) => value[axis]),
      problem.radius,
    );
  };
}

const doublingOptions = searchOptions.extend({
  firstEpsilon: option.epsilon.optional().describe("the epsilon of the first fit; a hundredth of epsilon by default."),
  learner: z
    .union([z.enum(["covariance", "output"]), option.callback<Learner>()], "must be covariance, output or a function.")
    .optional()
    .describe("where each fit adds noise; by default the covariance for the squared loss, else the output."),
});

function doubling(options: z.output<typeof doublingOptions>): Estimator<RegressionData, AccuracySearch> {
  const problem = problemOf(options);
  const { epsilon, excessLoss = DEFAULT_EXCESS_LOSS, failureProbability } = options;
  const { firstEpsilon = Math.max(1e-12, epsilon / 100), learner = problem.isSquared ? "covariance" : "output" } =
    options;
  const fitWithAll = fitAt(learner, problem, epsilon);
  const scheduleAt = (rows: number): { fits: Fit[]; each: number } => {
    const eachOf = (steps: number): number =>
      Math.max(1e-12, (2 * problem.excessSensitivity(rows) * Math.log(steps / failureProbability)) / excessLoss);
    let steps = 0;
    while ((steps + 1) * eachOf(steps + 1) + (2 ** (steps + 1) - 1) * firstEpsilon <= epsilon) steps++;
    const fits = Array.from({ length: steps }, (_, step) => fitAt(learner, problem, firstEpsilon * 2 ** step));
    return { fits, each: eachOf(Math.max(1, steps)) };
  };
  return {
    cost: costOf({ events: [{ mechanism: "pure", epsilon }] }, epsilon, problem),
    check: (data) => void scheduleAt(problem.check(data, !problem.isSquared || typeof learner === "function")),
    async estimate(data, context) {
      const sample = problem.read(data, context.signal);
      const { fits, each } = scheduleAt(sample.rows);
      if (fits.length === 0) {
        const model = problem.model(await fitWithAll(sample, context));
        return {
          value: { model, met: false, steps: 0, fitEpsilon: epsilon, testEpsilon: each },
          exPostEpsilon: epsilon,
        };
      }
      const noise = laplace({ sensitivity: problem.excessSensitivity(sample.rows), epsilon: each });
      for (let steps = 1; ; steps++) {
        context.signal?.throwIfAborted();
        const weights = await fits[steps - 1](sample, context);
        const met = context.release(noise, sample.excess(weights)) <= excessLoss / 2;
        if (met || steps === fits.length) {
          const [fitEpsilon, testEpsilon] = [firstEpsilon * 2 ** (steps - 1), steps * each];
          const exPostEpsilon = testEpsilon + (2 ** steps - 1) * firstEpsilon;
          return { value: { model: problem.model(weights), met, steps, fitEpsilon, testEpsilon }, exPostEpsilon };
        }
      }
    },
  };
}

/**
 * The baseline of accuracy first: a fresh fit at twice the epsilon each time, until a noisy test of its excess loss
 * passes. Every fit and test so far is paid for, so it loses more than `covNr` or `outputNr`. Under replace-one a budget
 * is charged the worst case, `epsilon`, and the guarantee is ex-post.
 */
export const doublingMethod = defineMethod({
  id: "doubling-method",
  kind: "estimator",
  summary: "Accuracy first for any pure-DP learner, by doubling epsilon until a private test passes.",
  citation: ACCURACY_CITATION,
  options: doublingOptions,
  create(options) {
    const { learner = problemOf(options).isSquared ? "covariance" : "output" } = options;
    const obstacles = { learner: typeof learner === "function" };
    return searchForms(options, learner === "covariance" ? learner : "output", obstacles, doubling);
  },
  plan: regressionPlan(),
  audit: (epsilon) =>
    riskAudit(["squared", "logistic"], {
      epsilon,
      excessLoss: 8 / epsilon,
      failureProbability: 0.49,
      firstEpsilon: epsilon / 8,
    }),
});
