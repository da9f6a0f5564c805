import { defineMethod, type Coefficient } from "@hushstat/core";
import { clamp, fillNote } from "@hushstat/mechanisms";
import { leastSquaresWarnings } from "@hushstat/mechanisms/internal";
import type { LinearModel, RegressionData } from "@hushstat/regression";
import type * as z from "zod";
import type { FederatedEstimator } from "../../parties/federated-estimator.js";
import type { Grouped } from "../../parties/split.js";
import { auditModel, modelEncoding, modelOptions, modelPlan, rowOf, variance } from "../columns.js";
import { onSecureSums } from "../secure-sum/estimator.js";
import { SECURE_SUM_CITATION, sumOptions, type NoisySum, type SumSpec } from "../secure-sum/program.js";
import { posteriorSolver, precisionInOwnUnits, unpackProducts } from "./posterior.js";
import { chooseThresholds, type Thresholds } from "./thresholds.js";

const linearOptions = sumOptions.extend({
  ...modelOptions,
  residualVariance: variance.default(1).describe("the variance of the residuals."),
  priorVariance: variance.default(1).describe("the prior variance of each coefficient."),
});

/** A normal posterior for a linear model, in the columns' own units. */
export interface LinearPosterior {
  /** The posterior mean. */
  readonly coefficients: readonly Coefficient[];
  /** The posterior precision. It ignores the privacy noise, so it gives no calibrated intervals. */
  readonly precision: number[][];
  /** Predicts with the posterior mean. */
  readonly model: LinearModel;
  /** How many clients it covers, and how many rows those hold. */
  readonly clients: number;
  readonly rows: number;
}

/** The range to which a column is clipped, on the encoded scale. */
interface Window {
  readonly centre: number;
  readonly radius: number;
}

const WHOLE: Window = { centre: 0, radius: 1 };
const MOMENTS_SHARE = 0.3;
/** Stands in for a variance that noise made negative: the paper's 0.5 at its bound of 7.5, in any units. */
const FALLBACK_VARIANCE = 0.5 / 7.5 ** 2;
const LEAST_RADIUS = 1e-6;

/** A column's window from the noisy sums of its squares and, if those were paid for, of its values. */
function windowOf({ sum, rows }: NoisySum, at: number, count: number, threshold: number): Window {
  const centre = sum.length > count ? clamp(sum[count + at] / rows, [-1, 1]) : 0;
  const squaredSpread = sum[at] / rows - centre ** 2;
  const radius = threshold * Math.sqrt(squaredSpread > 0 ? squaredSpread : FALLBACK_VARIANCE);
  return { centre, radius: clamp(radius, [LEAST_RADIUS, 1 + Math.abs(centre)]) };
}

function bayesLinear(
  options: z.output<typeof linearOptions>,
  projects: boolean,
): FederatedEstimator<Grouped<RegressionData>, LinearPosterior> {
  const { features, target, intercept, residualVariance, priorVariance } = options;
  const encoding = modelEncoding(options, "linear");
  const { width } = encoding;
  const priorRatio = residualVariance / priorVariance;

  // Clipping an indicator would only rescale it, so only numbers are projected.
  const isNumber = [...features, target].flatMap(({ levels }) => levels?.slice(1).map(() => false) ?? [true]);
  const projected = projects ? isNumber.flatMap((is, at) => (is ? [at + Number(intercept)] : [])) : [];
  const bounds = [...projected.map(() => [0, 1] as const), ...(intercept ? projected.map(() => [-1, 1] as const) : [])];
  const products: SumSpec = { query: { kind: "products", size: width + 1 }, share: 1 };
  const sums: SumSpec[] =
    projected.length > 0
      ? [
          { query: { kind: "box", bounds }, share: MOMENTS_SHARE },
          { ...products, share: 1 - MOMENTS_SHARE, requestLength: 2 * projected.length },
        ]
      : [products];

  /** Every column's window, from a request that holds a centre and a radius for each projected one. */
  function windowsOf(request: ArrayLike<number>): Window[] {
    const windows = new Array<Window>(width + 1).fill(WHOLE);
    projected.forEach((column, at) => (windows[column] = { centre: request[2 * at], radius: request[2 * at + 1] }));
    return windows;
  }

  let searched: { key: string; thresholds: Thresholds } | undefined;
  function requestFrom(moments: NoisySum, productsVariance: number): number[] {
    const key = String([moments.rows, productsVariance]);
    if (searched?.key !== key) {
      searched = { key, thresholds: chooseThresholds(moments.rows, width, priorRatio, Math.sqrt(productsVariance)) };
    }
    const { thresholds } = searched;
    return projected.flatMap((column, at) => {
      const threshold = column === width ? thresholds.target : thresholds.features;
      const { centre, radius } = windowOf(moments, at, projected.length, threshold);
      return [centre, radius];
    });
  }

  const warnings = new WeakMap<LinearPosterior, string[]>();
  function posteriorOf({ sum, clients, rows, noiseVariance }: NoisySum, windows: readonly Window[]): LinearPosterior {
    const scales = [...encoding.features, encoding.response].map(({ name, centre, radius }, at) => {
      const window = windows[at + Number(intercept)];
      return { name, centre: centre + radius * window.centre, radius: radius * window.radius };
    });
    const [slopes, response] = [scales.slice(0, -1), scales[scales.length - 1]];
    const ridge = [...(intercept ? [priorRatio] : []), ...slopes.map(({ radius }) => priorRatio / radius ** 2)];
    const statistics = unpackProducts(sum, width);
    const solver = posteriorSolver(statistics.gram, ridge, Math.sqrt(noiseVariance), intercept);
    const weights = solver.mean(statistics.moments);
    const model = encoding.model(weights, { features: slopes, response });
    const precision = precisionInOwnUnits(solver.precision, slopes, 1 / residualVariance);
    const posterior = { coefficients: model.coefficients, precision, model, clients, rows };
    warnings.set(
      posterior,
      leastSquaresWarnings({ ...statistics, weights, intercept, deviation: Math.sqrt(noiseVariance) }),
    );
    return posterior;
  }

  return onSecureSums<Grouped<RegressionData>, LinearPosterior>(options, {
    features: [...encoding.features, encoding.response],
    note: fillNote([...features, target]),
    sums: () => sums,
    warningsOf: (posterior) => warnings.get(posterior),
    countRows: encoding.check,
    read(data) {
      const { x, y } = encoding.encode(data);
      const columns = [...x, y];
      const moments = (row: number): number[] => {
        const values = projected.map((at) => columns[at][row]);
        return [...values.map((value) => value ** 2), ...values];
      };
      return (index, request) => {
        if (index < sums.length - 1) return moments;
        const windows = windowsOf(request);
        return (row) => rowOf(columns, row).map((value, at) => (value - windows[at].centre) / windows[at].radius);
      };
    },
    *serve({ noiseVariances }) {
      const request = projected.length > 0 ? requestFrom(yield [], noiseVariances[1]) : [];
      return posteriorOf(yield request, windowsOf(request));
    },
  });
}

/**
 * Bayesian linear regression from one secure sum of each row's cross-products. Under replace-one, their weighted
 * triangle has sensitivity D for D columns in [-1, 1], the constant and the response included.
 */
export const dcaBayesLinear = defineMethod({
  id: "dca-bayes-linear",
  kind: "estimator",
  summary: "Bayesian linear regression over clients who trust no single server, in one round.",
  citation: SECURE_SUM_CITATION,
  options: linearOptions,
  create: (options) => bayesLinear(options, false),
  plan: modelPlan,
  audit: (epsilon) => [auditModel({ epsilon, delta: 1e-3, computeNodes: 2, intercept: false })],
});

/**
 * The same with less noise and some bias. A first secure sum, with 30% of rho, finds each numeric column's spread,
 * and its mean if the model has an intercept; its sensitivity is the diagonal of the box of squares and values.
 * The second clips each such column to a multiple of that spread, which is chosen on synthetic data.
 */
export const dcaBayesLinearProjected = defineMethod({
  id: "dca-bayes-linear-projected",
  kind: "estimator",
  summary: "Bayesian linear regression over clients, with a first round that tightens loose bounds.",
  citation: SECURE_SUM_CITATION,
  options: linearOptions,
  create: (options) => bayesLinear(options, true),
  plan: modelPlan,
  audit: (epsilon) => [auditModel({ epsilon, delta: 1e-3, computeNodes: 2, parties: 2 })],
});
