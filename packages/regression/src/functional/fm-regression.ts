import { defineMethod, InputError, type Context, type Estimate, type Estimator, type Mechanism } from "@hushstat/core";
import {
  createEncoder,
  fillNote,
  gaussian,
  laplace,
  option,
  resampledLaplace,
  type ColumnOption,
} from "@hushstat/mechanisms";
import { crossProductBound, crossProductSums, leastSquaresWarnings, withWarnings } from "@hushstat/mechanisms/internal";
import { cholesky, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { auditSetting } from "../model/audit-table.js";
import {
  calibrationOption,
  columnOptions,
  interceptOption,
  regressionPlan,
  requireWidth,
  type RegressionData,
} from "../model/columns.js";
import { responseEncoder } from "../model/encoded-data.js";
import { functionalModel, type FunctionalModel } from "./functional-model.js";
import { coordinatesOf, unpackMoments } from "./moment-totals.js";
import { checkData, sumMoments, type ChunkedData } from "./moments.js";
import { REPAIRS, solveRepaired } from "./quadratic-repair.js";

/** The paper behind every method of this family. */
export const FUNCTIONAL_CITATION =
  'Zhang, Zhang, Xiao, Yang and Winslett, "Functional Mechanism: Regression Analysis under Differential Privacy", 2012';

const fmOptions = z.strictObject({
  ...columnOptions,
  epsilon: option.epsilon,
  delta: option.optionalDelta,
  intercept: interceptOption,
  repair: z.enum(REPAIRS).optional().describe("how the noisy objective gets a minimum; by default floor."),
  ridge: z.number().nonnegative().default(0).describe("added to the diagonal of the encoded cross-products."),
  calibration: calibrationOption("the published noise and repair."),
});

type FmOptions = z.output<typeof fmOptions>;
type Noise = Mechanism<Vector, number | Float64Array> & { readonly variance: number };

/** How far a replaced row moves the cross-products of `d` coefficients, with at most `nonZero` entries that are not zero. */
function sensitivityOf(d: number, nonZero: number, { delta, calibration }: FmOptions, isLogistic: boolean): number {
  if (calibration === "paper") return isLogistic ? d ** 2 / 4 + 3 * d : 2 * (d + 1) ** 2;
  return crossProductBound(d + 1, nonZero).spread[delta === 0 ? "l1" : "l2"];
}

function createFit(options: FmOptions, isLogistic: boolean): Estimator<RegressionData | ChunkedData, FunctionalModel> {
  const { features, target, epsilon, delta, intercept, ridge } = options;
  const isPaper = options.calibration === "paper";
  const { repair = isPaper ? "ridge" : "floor" } = options;
  if (delta > 0 && (isPaper || repair === "resample")) {
    throw new InputError("delta", `${isPaper ? 'calibration "paper"' : 'repair "resample"'} is pure. Remove delta.`);
  }
  const encoder = createEncoder(features, { centred: intercept });
  const size = encoder.features.length + Number(intercept);
  requireWidth(size);
  const { column, response, encode } = responseEncoder(target, isLogistic ? "logit" : "identity", intercept);
  const encodeResponse = isLogistic ? (data: RegressionData) => encode(data).map((label) => 2 * label - 1) : encode;

  // The paper perturbs the objective's coefficients, which are these multiples of the sums.
  const [onGram, onCross] = !isPaper ? [1, 1] : isLogistic ? [1 / 8, 1 / 2] : [1, 2];
  const weights = Array.from({ length: size }, (_, row) => [...new Array(size - row).fill(onGram), onCross]).flat();
  const unpack = (noisy: Float64Array): ReturnType<typeof unpackMoments> =>
    unpackMoments(
      noisy.map((sum, entry) => sum / weights[entry]),
      size,
    );
  const sensitivity = sensitivityOf(size, encoder.mostNonZero + Number(intercept) + 1, options, isLogistic);
  const noise: Noise =
    repair === "resample"
      ? resampledLaplace({ sensitivity, epsilon }, (draw) => cholesky(unpack(draw).gram) !== undefined)
      : delta === 0
        ? laplace({ sensitivity, epsilon })
        : gaussian({ sensitivity, epsilon, delta });
  const fit = (exact: Float64Array, context: Context): Estimate<FunctionalModel> => {
    const weighted = exact.map((sum, entry) => sum * weights[entry]);
    const moments = { ...unpack(context.release(noise, weighted)), deviation: Math.sqrt(noise.variance) / onGram };
    const value = functionalModel(moments, { columns: features, response, intercept, isLogistic, repair, ridge });
    const { gram, cross, deviation } = moments;
    const floored = solveRepaired(gram, cross, "floor", deviation, ridge);
    return withWarnings({ value }, leastSquaresWarnings({ gram, weights: floored, deviation, intercept }));
  };

  return {
    cost: { ...noise.cost, neighbours: "replace-one", notes: [fillNote([...features, target])] },
    check: (data) => checkData(data, features),
    async estimate(data, context) {
      return fit(await sumMoments(data, { features, encoder, intercept, encodeResponse }, context.signal), context);
    },
    fromTotals: {
      query({ x, y }) {
        if (x.length !== features.length || y.length !== 1) {
          throw new InputError("x", `must name one column for each of the ${features.length} features, and y one.`);
        }
        const { read, ...aggregation } = crossProductSums(
          coordinatesOf([...x, ...y], { features, target: column, intercept }, isLogistic),
          intercept,
        );
        return { aggregations: [aggregation], estimate: ([totals], context) => fit(read(totals), context) };
      },
    },
  };
}

const VARIANTS = [{}, { delta: 1e-3 }, { calibration: "paper" }, { repair: "resample", intercept: false }] as const;

const auditWith = (target: ColumnOption) => (epsilon: number) => {
  const { columns, table } = auditSetting(target);
  return VARIANTS.map((variant) => ({ options: { ...columns, epsilon, ...variant }, table }));
};

/** Least squares from noisy cross-products, in one pass and with nothing to tune, under replace-one. */
export const fmLinear = defineMethod({
  id: "fm-linear",
  kind: "estimator",
  summary: "Linear regression by the functional mechanism: pure DP in one pass.",
  citation: FUNCTIONAL_CITATION,
  options: fmOptions,
  create: (options) => createFit(options, false),
  plan: regressionPlan(),
  audit: auditWith({ bounds: [-5, 5] }),
});

/**
 * A classifier from the same cross-products, under replace-one. It minimises the logistic loss expanded to second
 * order at zero, which shrinks large coefficients: do not read them as log odds.
 */
export const fmLogistic = defineMethod({
  id: "fm-logistic",
  kind: "estimator",
  summary: "A linear classifier by the functional mechanism: pure DP in one pass. Its odds are too close to even.",
  citation: FUNCTIONAL_CITATION,
  options: fmOptions,
  create: (options) => createFit(options, true),
  plan: regressionPlan(),
  audit: auditWith({ levels: [0, 1] }),
});
