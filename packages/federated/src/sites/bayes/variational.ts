import { defineMethod, type Coefficient } from "@hushstat/core";
import { attempt, fillNote, option } from "@hushstat/mechanisms";
import { leastSquaresWarnings, mayStandardise, standardiseOption } from "@hushstat/mechanisms/internal";
import { addScaled, dot, normalVariate, sigmoid, type Vector } from "@hushstat/numeric";
import type { LinearModel, RegressionData } from "@hushstat/regression";
import * as z from "zod";
import { adam } from "../../adam.js";
import type { FederatedEstimator } from "../../parties/federated-estimator.js";
import type { Grouped } from "../../parties/split.js";
import { auditModel, familyOption, modelEncoding, modelOptions, modelPlan, rowOf, variance } from "../columns.js";
import { onSecureSums } from "../secure-sum/estimator.js";
import { SECURE_SUM_CITATION, sumOptions, type SumSpec } from "../secure-sum/program.js";
import { posteriorSolver, unpackProducts } from "./posterior.js";

/** The gradient of one row's log likelihood, on the encoded scale. It must depend on its arguments alone. */
export type LikelihoodGradient = (weights: readonly number[], x: readonly number[], y: number) => Vector;

/** An independent normal for each weight, fitted by variational inference. */
export interface VariationalPosterior {
  /** The posterior mean, in the columns' own units. */
  readonly coefficients: readonly Coefficient[];
  readonly model: LinearModel;
  /** The weights on the encoded scale. Their spreads ignore the privacy noise, and give no calibrated intervals. */
  readonly weights: { readonly mean: number[]; readonly spread: number[] };
  readonly steps: number;
}

const LOG_SPREAD_LIMIT = 20;
/** Short memories, because a run has few steps. */
const ADAM = { first: 0.8, second: 0.95, stabilizer: 1e-12 };

/** The share of rho that the features' cross-products take. */
const PRODUCTS_SHARE = 0.25;
/** A logistic loss bends by at most `most`, and near a fit by about `usual`. */
const LOGISTIC_CURVATURE = { most: 0.25, usual: 0.2 };

const positive = z.number().min(1e-30).max(1e30);

const variationalOptions = sumOptions.extend({
  ...modelOptions,
  family: familyOption,
  gradient: option.callback<LikelihoodGradient>().optional().describe("replaces the family's gradient."),
  clip: positive.optional().describe("the L2 bound on one row's gradient; the longest encoded row by default."),
  residualVariance: variance
    .optional()
    .describe("the variance of a linear model's residuals; (range / 4)² by default."),
  priorVariance: variance.default(100).describe("the prior variance of each encoded weight."),
  epochs: z.int().min(1).max(1e4).default(50).describe("the number of rounds that each row is in."),
  batches: z.int().min(1).max(1e4).default(1).describe("the rounds in an epoch; each adds the whole noise again."),
  learningRate: z.number().positive().max(10).optional().describe("the size of Adam's first steps; 0.5 by default."),
  standardise: standardiseOption.describe(
    "spend a part of the cost on the features' cross-products, and scale each step by those; by default, unless learningRate, batches or gradient is given.",
  ),
});

function variational(
  options: z.output<typeof variationalOptions>,
): FederatedEstimator<Grouped<RegressionData>, VariationalPosterior> {
  const { features, target, epochs, priorVariance, learningRate = 0.5 } = options;
  const encoding = modelEncoding(options, options.family);
  const { width, response } = encoding;
  const isLinear = encoding.family === "linear";
  const clip = options.clip ?? encoding.rowNorm;
  const linearDispersion = options.residualVariance ? options.residualVariance / response.radius ** 2 : 1 / 4;
  const dispersion = isLinear && !options.gradient ? linearDispersion : 1;

  const familyGradient: LikelihoodGradient = (weights, x, y) => {
    const residual = y - (isLinear ? dot(weights, x) : sigmoid(dot(weights, x)));
    return x.map((entry) => entry * residual);
  };
  const gradientOf = options.gradient ?? familyGradient;
  const spreadsOf = (state: Float64Array): number[] =>
    Array.from(state.subarray(width), (log) => Math.exp(Math.min(log, LOG_SPREAD_LIMIT)));

  const obstacles = { learningRate: options.learningRate, batches: options.batches > 1, gradient: options.gradient };
  const isScaled = mayStandardise(options.standardise, obstacles);
  const gradientSum = { query: { kind: "ball", length: width, radius: 1 }, requestLength: width } as const;
  const warnings = new WeakMap<VariationalPosterior, string[]>();

  return onSecureSums<Grouped<RegressionData>, VariationalPosterior>(options, {
    features: [...encoding.features, response],
    note: fillNote([...features, target]),
    epochs: isScaled ? 1 : epochs,
    sums(rows) {
      if (isScaled) {
        const each: SumSpec = { ...gradientSum, share: ((1 - PRODUCTS_SHARE) * (1 - 2 ** -40)) / epochs };
        return [
          { query: { kind: "products", size: width + 1 }, share: PRODUCTS_SHARE },
          ...new Array(epochs).fill(each),
        ];
      }
      const count = Math.min(rows, options.batches);
      return Array.from({ length: count }, (_, index) => ({ ...gradientSum, share: 1, batch: { index, count } }));
    },
    warningsOf: (posterior) => warnings.get(posterior),
    countRows: encoding.check,
    read(data) {
      const { x, y } = encoding.encode(data);
      return (index, request) => {
        if (isScaled && index === 0) return (row) => [...rowOf(x, row), 0];
        const weights = Array.from(request);
        // An error would give the row away.
        return (row) =>
          attempt(() => Array.from(gradientOf(weights.slice(), rowOf(x, row), y[row]), (entry) => entry / clip)) ?? [];
      };
    },
    *serve({ rows: allRows, noiseVariances, random }) {
      const steps = epochs * (isScaled ? 1 : noiseVariances.length);
      const products = isScaled ? yield [] : undefined;
      const gram = products && unpackProducts(products.sum, width).gram;
      const curvature = (isLinear ? 1 : LOGISTIC_CURVATURE.most) / dispersion;
      const ridge = new Float64Array(width).fill(1 / (priorVariance * curvature));
      const solver = gram && posteriorSolver(gram, ridge, Math.sqrt(products.noiseVariance), true);
      const averaged = Math.ceil(steps / 2);
      // The means, then the logarithms of the spreads.
      const state = new Float64Array(2 * width).fill(Math.log((4 * dispersion) / allRows) / 2, width);
      const average = new Float64Array(2 * width);
      const ascend = adam(state, ADAM);
      for (let step = 0; step < steps; step++) {
        const offsets = spreadsOf(state).map((spread) => spread * normalVariate(random));
        const weights = offsets.map((offset, at) => state[at] + offset);
        const { sum, rows } = yield weights;
        const slope = weights.map(
          (weight, at) => (sum[at] * clip * allRows) / (rows * dispersion) - weight / priorVariance,
        );
        // With the cross-products, the means take damped Newton steps, and Adam moves the spreads alone.
        const forMeans = solver ? slope.map(() => 0) : slope;
        ascend([...forMeans, ...slope.map((entry, at) => entry * offsets[at] + 1)], learningRate * (1 - step / steps));
        if (solver) addScaled(state.subarray(0, width), 0.5 / curvature, solver.mean(slope));
        if (step >= steps - averaged) addScaled(average, 1 / averaged, state);
      }
      const mean = Array.from(average.subarray(0, width));
      const model = encoding.model(mean);
      const posterior = {
        coefficients: model.coefficients,
        model,
        weights: { mean, spread: spreadsOf(average) },
        steps,
      };
      const slopes = mean.map((weight) => weight * (isLinear ? 1 : LOGISTIC_CURVATURE.usual));
      const [deviation, gradientDeviation] = [
        noiseVariances[0],
        (clip ** 2 * Number(noiseVariances.at(-1))) / averaged,
      ].map(Math.sqrt);
      // A numeric response may vary far less than its bounds allow, and then even the noise on the cross-products tells.
      const judged = isLinear
        ? { deviation: Math.max(deviation, gradientDeviation) }
        : { deviation, gradientDeviation };
      const noise = { ...judged, intercept: options.intercept };
      if (gram) warnings.set(posterior, leastSquaresWarnings({ gram, weights: slopes, ...noise }));
      return posterior;
    },
  });
}

/**
 * Mean-field variational inference with one secure sum a step. The server draws weights from the current posterior,
 * and each row of the batch adds its gradient there, clipped to `clip`: sensitivity 2 clip under replace-one. The
 * batches are public, so no amplification is claimed, and each needs its own cover against all the colluders. A row is
 * in one batch an epoch, at rho / epochs.
 */
export const dcaVariational = defineMethod({
  id: "dca-variational",
  kind: "estimator",
  summary: "Variational Bayesian regression over clients who trust no single server, with one secure sum a step.",
  citation: SECURE_SUM_CITATION,
  options: variationalOptions,
  create: variational,
  plan: modelPlan,
  audit: (epsilon) => [
    auditModel({ epsilon, delta: 1e-3, trust: "central", epochs: 2, batches: 2, clip: 0.1 }, { levels: [0, 1] }),
    auditModel({ epsilon, delta: 1e-3, trust: "central", epochs: 2 }),
  ],
});
