import { defineMethod, InputError, parseWith, type Estimator } from "@hushstat/core";
import { interactiveAboveThreshold, noiseReduction, option } from "@hushstat/mechanisms";
import { leastPositive } from "@hushstat/numeric";
import * as z from "zod";
import { regressionPlan, type RegressionData } from "../model/columns.js";
import { ACCURACY_CITATION, costOf, fitOnce, PERTURBATIONS, riskAudit, STANDARDISED } from "./perturbation.js";
import { problemOf, type Problem } from "./problem.js";
import { DEFAULT_EXCESS_LOSS, searchOptions, type AccuracySearch } from "./search.js";
import { searchForms, type NoisePlace } from "./standard-forms.js";

const DEFAULT_STEPS = 100;
/** The default grid rises by this factor from end to end. */
const GRID_SPAN = 1e4;

const reductionOptions = searchOptions.extend({
  grid: z
    .union([z.int().min(1).max(10_000), z.array(option.epsilon).min(1).max(10_000).readonly()])
    .default(DEFAULT_STEPS)
    .describe("the rising epsilons to try, or how many: a geometric grid up to all that the test leaves."),
});
type ReductionOptions = z.output<typeof reductionOptions>;

/**
 * The least margin κ, in units of sensitivity over epsilon, at which any of `steps` queries that lie κ below the
 * threshold passes with at most this chance. The threshold's noise has scale 2 in those units, and each query's 4.
 */
export function testMargin(steps: number, chance: number): number {
  const [reach, cells] = [160, 6400];
  const anyPasses = (margin: number): number => {
    let sum = 0;
    for (let cell = 0; cell < cells; cell++) {
      const shift = reach * ((2 * cell + 1) / cells - 1);
      const tail = Math.exp(-Math.abs(margin + shift) / 4) / 2;
      const logBelow = margin + shift > 0 ? Math.log1p(-tail) : Math.log(tail);
      sum -= (Math.exp(-Math.abs(shift) / 2) / 4) * Math.expm1(steps * logBelow);
    }
    // The midpoint rule is low by a relative 3e-5 at most.
    return sum * ((2 * reach) / cells) * (1 + 1e-4);
  };
  return leastPositive((margin) => anyPasses(margin) <= chance, 32, 1e-6);
}

/** The test's epsilon as a function of the number of rows: its margin must fit in half of the tolerable loss. */
function testCost(options: Omit<ReductionOptions, "epsilon">, problem: Problem): (rows: number) => number {
  const { grid, failureProbability, excessLoss = DEFAULT_EXCESS_LOSS, calibration } = options;
  const steps = typeof grid === "number" ? grid : grid.length;
  let margin = calibration === "paper" ? 8 * Math.log((2 * steps) / failureProbability) : undefined;
  return (rows) => {
    margin ??= testMargin(steps, failureProbability);
    return Math.max(1e-12, (2 * margin * problem.excessSensitivity(rows)) / excessLoss);
  };
}

/**
 * The epsilon that the test of {@link covNr} or {@link outputNr} costs on this many rows. It reads no data. A search
 * needs an `epsilon` above it. On standardised rows, with the same `excessLoss`, the test costs at most this.
 * For `covNr` on two levels, pass `loss: "squared"`.
 */
export function accuracyTestEpsilon(
  options: Omit<z.input<typeof reductionOptions>, "epsilon"> & { readonly rows: number },
): number {
  const schema = reductionOptions.partial({ epsilon: true }).extend({ rows: z.int().positive() });
  const parsed = parseWith(schema, options ?? {});
  return testCost(parsed, problemOf(parsed))(parsed.rows);
}

/** The epsilons to try, up to `most`. A test that leaves a hundredth of the budget or less is not worth running. */
function gridUpTo({ grid, epsilon }: ReductionOptions, most: number): readonly number[] {
  if (typeof grid === "object") return grid.filter((level) => level <= most);
  if (most <= epsilon / 100) return [];
  return Array.from({ length: grid }, (_, step) => most * GRID_SPAN ** ((step + 1 - grid) / Math.max(1, grid - 1)));
}

function reductionSearch(options: ReductionOptions, place: NoisePlace): Estimator<RegressionData, AccuracySearch> {
  const { epsilon, excessLoss = DEFAULT_EXCESS_LOSS, grid } = options;
  if (typeof grid === "object" && grid.some((level, step) => level <= (grid[step - 1] ?? 0) * (1 + 1e-9))) {
    throw new InputError("grid", "must rise strictly. Sort it and drop repeats.");
  }
  const problem = problemOf(options);
  const perturbation = PERTURBATIONS[place](problem);
  const testEpsilonAt = testCost(options, problem);
  const copiesAt = (rows: number): ReturnType<typeof noiseReduction> | undefined => {
    const epsilons = [...gridUpTo(options, epsilon - testEpsilonAt(rows))];
    if (epsilons.length === 0) return undefined;
    return noiseReduction({ sensitivity: perturbation.sensitivity(rows), dimension: perturbation.dimension, epsilons });
  };
  return {
    cost: costOf({ events: [{ mechanism: "pure", epsilon }] }, epsilon, problem),
    // Making the mechanism refuses a grid that it cannot sample, before the charge.
    check: (data) => void copiesAt(problem.check(data)),
    estimate(data, context) {
      const sample = problem.read(data, context.signal);
      const [testEpsilon, reduction] = [testEpsilonAt(sample.rows), copiesAt(sample.rows)];
      if (!reduction) {
        const model = problem.model(fitOnce(perturbation, sample, epsilon, context));
        return { value: { model, met: false, steps: 0, fitEpsilon: epsilon, testEpsilon }, exPostEpsilon: epsilon };
      }
      const sensitivity = problem.excessSensitivity(sample.rows);
      const test = context.open(
        interactiveAboveThreshold({ threshold: -excessLoss / 2, sensitivity, epsilon: testEpsilon }),
      );
      const [copies, exact] = [context.open(reduction), perturbation.exact(sample)];
      let last: { noisy: Float64Array; weights: Float64Array; excess: number } | undefined;
      for (let steps = 1; ; steps++) {
        context.signal?.throwIfAborted();
        const { value: noisy, epsilon: fitEpsilon } = copies.ask(exact);
        // On a fine grid most steps change no coordinate.
        if (!last?.noisy.every((entry, axis) => entry === noisy[axis])) {
          const weights = perturbation.solve(noisy, sample.rows);
          last = { noisy, weights, excess: sample.excess(weights) };
        }
        const { passed: met } = test.ask(-last.excess);
        if (met || copies.done) {
          const value = { model: problem.model(last.weights), met, steps, fitEpsilon, testEpsilon };
          return { value, exPostEpsilon: Math.min(epsilon, testEpsilon + fitEpsilon) };
        }
      }
    },
  };
}

/** A listed grid is left the whole of epsilon, as it was chosen for that. */
function bothForms(given: ReductionOptions, place: NoisePlace): Estimator<RegressionData, AccuracySearch> {
  return searchForms(given, place, { grid: typeof given.grid === "object" }, (options) =>
    reductionSearch(options, place),
  );
}

/**
 * Finds the least epsilon at which ridge regression meets a tolerable loss. Noise on XᵀX and Xᵀy is reduced step by step
 * until a private test passes. Under replace-one the output loses the test's epsilon plus the last step's, ex post; a
 * budget is charged the worst case, `epsilon`.
 */
export const covNr = defineMethod({
  id: "cov-nr",
  kind: "estimator",
  summary: "Accuracy first for ridge regression: state the tolerable loss and get the least epsilon, ex post.",
  citation: ACCURACY_CITATION,
  options: reductionOptions.omit({ loss: true }),
  create: (options) => bothForms({ ...options, loss: "squared" }, "covariance"),
  plan: regressionPlan(),
  audit: (epsilon) =>
    [1e-3, 40 / epsilon].flatMap((excessLoss) =>
      riskAudit(["squared"], { epsilon, excessLoss, grid: [epsilon / 8, epsilon / 3] }),
    ),
});

/** {@link covNr} with the noise on the coefficients, for logistic, ridge or any smooth convex loss with stated bounds. */
export const outputNr = defineMethod({
  id: "output-nr",
  kind: "estimator",
  summary:
    "Accuracy first for logistic or ridge regression: state the tolerable loss and get the least epsilon, ex post.",
  citation: ACCURACY_CITATION,
  options: reductionOptions,
  create: (options) => bothForms(options, "output"),
  plan: regressionPlan(),
  audit: (epsilon) =>
    [{}, STANDARDISED].flatMap((form) =>
      riskAudit(["squared", "logistic"], {
        epsilon,
        excessLoss: 8 / epsilon,
        failureProbability: 0.49,
        grid: 2,
        ...form,
      }),
    ),
});
