// The perturbation methods and the searches on whitened rows, with a ridge that follows the budget.
import type { Estimator } from "@hushstat/core";
import { createEncoder } from "@hushstat/mechanisms";
import type { StandardFit } from "@hushstat/mechanisms/internal";
import type * as z from "zod";
import type { RegressionData } from "../model/columns.js";
import type { LinearModel } from "../model/linear-model.js";
import {
  mayWhiten,
  responseSpread,
  whitened,
  whitenedProblem,
  withinBall,
  type WhitenedProblem,
} from "../standard/whitened.js";
import { DEFAULT_RIDGE, problemOf, type problemOptions } from "./problem.js";
import { DEFAULT_EXCESS_LOSS, type AccuracySearch } from "./search.js";

type Options = z.output<typeof problemOptions> & { readonly epsilon: number };
type SearchOptions = Options & { readonly excessLoss?: number };

/** Where the noise goes. */
export type NoisePlace = "covariance" | "output";

/** A search's default tolerance, as a share of the squared loss of a constant. */
const TOLERATED_SHARE = 0.05;
/** A ridge of this share of the curvature loses under 1% of the fit's gain. */
const HARMLESS_RIDGE = 0.1;

const isSquared = ({ loss, target }: Options): boolean =>
  (loss ?? (target.levels ? "logistic" : "squared")) === "squared";

/** The ridge with the least sum of squared shrinkage and noise, for a fit that explains half of the response. */
function balancedRidge(options: Options, place: NoisePlace, rows: number, curvature: number, spread: number): number {
  const size = options.features.length;
  if (place === "covariance") return Math.max(1e-8, (8 * Math.sqrt(size)) / (options.epsilon * rows));
  const errorOf = (ridge: number): number => {
    const scale = problemOf({ ...options, ridge }).outputSensitivity(rows) / options.epsilon;
    return ((spread * ridge) / (ridge + curvature)) ** 2 / 2 + 2 * size * scale ** 2 * curvature;
  };
  const ridges = Array.from({ length: 30 }, (_, step) => Math.max(1e-8, curvature * 2 ** (5 - step / 2)));
  return ridges.reduce((best, ridge) => (errorOf(ridge) < errorOf(best) ? ridge : best));
}

/** The problem on whitened rows. Its ball widens as the noise falls, and holds a response of at most `mostWidth` spreads. */
function standardProblem<Given extends Options>(
  options: Given,
  given: StandardFit<RegressionData>,
  place: NoisePlace,
  mostWidth = Infinity,
): WhitenedProblem & { readonly options: Given & { ridge: number }; readonly curvature: number } {
  const { frame, rest, table } = given;
  const [size, rows] = [frame.spreads.length, Math.max(1, table.counted.length)];
  const room = Math.max(1, (rest * rows) / (300 * size ** 1.5)) ** (place === "covariance" ? 1 / 4 : 1 / 10);
  // The L1 norm of a normal vector is about 0.8 √size times its L2 norm.
  const rowFactor = 1 / (0.8 * Math.sqrt(size) * frame.typicalNorm * room);
  const link = isSquared(options) ? "identity" : "logit";
  const problem = withinBall(
    whitenedProblem(options, given, { link, rowFactor, width: Math.min(mostWidth, 2.5 * room) }),
    1,
  );
  const curvature = rowFactor ** 2 * (link === "logit" ? 1 / 5 : 1);
  const standard = {
    ...options,
    ...problem.columns,
    loss: link === "logit" ? "logistic" : "squared",
    rowNorm: 1,
    epsilon: rest,
  };
  const ridge = balancedRidge(standard as Given, place, rows, curvature, link === "logit" ? 0.6 : problem.spread);
  return { ...problem, curvature, options: { ...standard, ridge } };
}

function mayStandardise(options: Options, obstacles: Readonly<Record<string, unknown>> = {}): boolean {
  const { ridge, rowNorm, loss, calibration } = options;
  return mayWhiten(options, {
    ...obstacles,
    ridge,
    rowNorm,
    loss: typeof loss === "object",
    calibration: calibration === "paper",
  });
}

const pureWhole = ({ epsilon }: Options) => ({ whole: { epsilon }, events: [{ mechanism: "pure", epsilon }] }) as const;

/** A fit at a fixed epsilon, in both forms. */
export function fixedForms(
  options: Options,
  place: NoisePlace,
  create: (options: Options) => Estimator<RegressionData, LinearModel>,
): Estimator<RegressionData, LinearModel> {
  const plain = create(options);
  if (!mayStandardise(options)) return plain;
  return whitened(options, {
    plain,
    ...pureWhole(options),
    modelOf: (model) => model,
    async fit(given) {
      const problem = standardProblem(options, given, place);
      return { value: problem.restore((await create(problem.options).estimate(problem.data, given.context)).value) };
    },
  });
}

/**
 * A search in both forms. A stated `excessLoss` keeps its units and the default ridge, and the response is scaled up if at
 * all, so the test costs no more than on the declared bounds. A model that loses to a constant has not met its target.
 */
export function searchForms<Given extends SearchOptions>(
  options: Given,
  place: NoisePlace,
  obstacles: Readonly<Record<string, unknown>>,
  create: (options: Given) => Estimator<RegressionData, AccuracySearch>,
): Estimator<RegressionData, AccuracySearch> {
  const plain = create(options);
  if (!mayStandardise(options, obstacles)) return plain;
  const [{ radius }] = createEncoder([options.target]).features;
  return whitened<AccuracySearch>(options, {
    plain,
    ...pureWhole(options),
    isExPost: true,
    modelOf: ({ model }) => model,
    failed: (search) => ({ ...search, met: false }),
    async fit(given) {
      const stated = options.excessLoss;
      const mostWidth = stated === undefined ? Infinity : radius / responseSpread(options, given.frame).spread;
      const {
        options: standard,
        data,
        unit,
        spread,
        curvature,
        restore,
      } = standardProblem(options, given, place, mostWidth);
      const squaredLoss = stated === undefined ? (TOLERATED_SHARE * spread ** 2) / 2 : stated * (radius / unit) ** 2;
      const search = create({
        ...standard,
        ridge: stated === undefined ? Math.max(standard.ridge, HARMLESS_RIDGE * curvature) : DEFAULT_RIDGE,
        excessLoss: isSquared(options) ? squaredLoss : (stated ?? DEFAULT_EXCESS_LOSS),
      });
      const found = await search.estimate(data, given.context);
      return { ...found, value: { ...found.value, model: restore(found.value.model) } };
    },
  });
}
