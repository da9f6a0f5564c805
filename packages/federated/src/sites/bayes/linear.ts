import { defineMethod, type Coefficient, type Estimator } from "@hushstat/core";
import { clamp, fillNote, type SumQuery } from "@hushstat/mechanisms";
import type { LinearModel, RegressionData } from "@hushstat/regression";
import * as z from "zod";
import { auditModel, modelEncoding, modelOptions, modelPlan, rowOf } from "../columns.js";
import type { NoisySum } from "../secure-sum/parties.js";
import { SECURE_SUM_CITATION, sumCost, sumMechanism, sumOptions, type SumMechanism } from "../secure-sum/simulate.js";
import { posteriorSolver, precisionInOwnUnits, unpackProducts } from "./posterior.js";
import { chooseThresholds, type Thresholds } from "./thresholds.js";

const precision = z.number().min(1e-30).max(1e30).default(1);

const linearOptions = sumOptions.extend({
  ...modelOptions,
  residualPrecision: precision.describe("one over the variance of the residuals."),
  priorPrecision: precision.describe("one over the prior variance of each coefficient."),
});

/** A normal posterior for a linear model, in the columns' own units. */
export interface LinearPosterior {
  /** The posterior mean. */
  readonly coefficients: readonly Coefficient[];
  /** The posterior precision. It ignores the privacy noise, so it gives no calibrated intervals. */
  readonly precision: number[][];
  /** Predicts with the posterior mean. */
  readonly model: LinearModel;
  readonly clients: number;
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
function windowOf({ sum, clients }: NoisySum, at: number, count: number, threshold: number): Window {
  const centre = sum.length > count ? clamp(sum[count + at] / clients, [-1, 1]) : 0;
  const variance = sum[at] / clients - centre ** 2;
  const radius = threshold * Math.sqrt(variance > 0 ? variance : FALLBACK_VARIANCE);
  return { centre, radius: clamp(radius, [LEAST_RADIUS, 1 + Math.abs(centre)]) };
}

function bayesLinear(
  options: z.output<typeof linearOptions>,
  projects: boolean,
): Estimator<RegressionData, LinearPosterior> {
  const { features, target, intercept, residualPrecision, priorPrecision } = options;
  const encoding = modelEncoding(options, "linear");
  const { width } = encoding;
  const { rho, cost } = sumCost(options, [fillNote([...features, target])]);
  const priorRatio = priorPrecision / residualPrecision;

  // Clipping an indicator would only rescale it, so only numbers are projected.
  const isNumber = [...features, target].flatMap(({ levels }) => levels?.slice(1).map(() => false) ?? [true]);
  const projected = projects ? isNumber.flatMap((is, at) => (is ? [at + Number(intercept)] : [])) : [];
  const bounds = [...projected.map(() => [0, 1] as const), ...(intercept ? projected.map(() => [-1, 1] as const) : [])];
  const momentsRho = projected.length > 0 ? MOMENTS_SHARE * rho : 0;
  const productsQuery: SumQuery = { kind: "products", size: width + 1 };
  const roundsFor = (data: RegressionData): { products: SumMechanism; moments?: SumMechanism } => {
    const clients = encoding.check(data);
    const products = sumMechanism(options, productsQuery, clients, rho - momentsRho);
    return momentsRho
      ? { products, moments: sumMechanism(options, { kind: "box", bounds }, clients, momentsRho) }
      : { products };
  };
  const searched = new Map<number, Thresholds>();

  return {
    cost,
    check: (data) => void roundsFor(data),
    estimate(data, context) {
      const { products, moments } = roundsFor(data);
      const { x, y } = encoding.encode(data);
      const columns = [...x, y];
      const windows = columns.map(() => WHOLE);
      if (moments) {
        const noisy = context.release(moments, (row: number) => {
          const values = projected.map((at) => columns[at][row]);
          return [...values.map((value) => value ** 2), ...values];
        });
        const thresholds =
          searched.get(y.length) ?? chooseThresholds(y.length, width, priorRatio, Math.sqrt(products.noiseVariance));
        searched.set(y.length, thresholds);
        projected.forEach((column, at) => {
          windows[column] = windowOf(
            noisy,
            at,
            projected.length,
            column === width ? thresholds.target : thresholds.features,
          );
        });
      }
      const { sum, clients, noiseVariance } = context.release(products, (row: number) =>
        rowOf(columns, row).map((value, at) => (value - windows[at].centre) / windows[at].radius),
      );

      const scales = [...encoding.features, encoding.response].map(({ name, centre, radius }, at) => {
        const window = windows[at + Number(intercept)];
        return { name, centre: centre + radius * window.centre, radius: radius * window.radius };
      });
      const [slopes, response] = [scales.slice(0, -1), scales[scales.length - 1]];
      const ridge = [...(intercept ? [priorRatio] : []), ...slopes.map(({ radius }) => priorRatio / radius ** 2)];
      const statistics = unpackProducts(sum, width);
      const solver = posteriorSolver(statistics.gram, ridge, Math.sqrt(noiseVariance));
      const model = encoding.model(solver.mean(statistics.moments), { features: slopes, response });
      const precision = precisionInOwnUnits(solver.precision, slopes, residualPrecision);
      return { value: { coefficients: model.coefficients, precision, model, clients } };
    },
  };
}

/**
 * Bayesian linear regression from one secure sum of each client's cross-products. Under replace-one, their weighted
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
  audit: (epsilon) => [auditModel({ epsilon, delta: 1e-3, computeNodes: 2 })],
});
