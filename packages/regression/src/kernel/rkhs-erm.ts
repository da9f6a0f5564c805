import { defineMethod, InputError, type Estimator } from "@hushstat/core";
import { clip, createEncoder, fillNote, gaussian, gaussianStrength, resolveMu, toColumns } from "@hushstat/mechanisms";
import { forwardSubstitute, huberLoss, logisticLoss, multiplyVector, type ScalarLoss } from "@hushstat/numeric";
import * as z from "zod";
import {
  clipWidth,
  gaussianWhole,
  mayStandardise,
  standardised,
  standardiseOption,
} from "@hushstat/mechanisms/internal";
import { declaredCells, narrowedFeatures, narrowedTarget, rowPredictions } from "../standard/narrowed.js";
import { NO_COST } from "../standard/whitened.js";
import { minimizeRisk } from "../accuracy-first/regularized-risk.js";
import { auditTable } from "../model/audit-table.js";
import { columnOptions, regressionPlan, requireRows, type RegressionData } from "../model/columns.js";
import { correlationOf, kernelOptions, resolveBandwidths } from "./correlation.js";
import {
  kernelClassifierKind,
  kernelRegressionKind,
  type KernelClassifier,
  type KernelRegression,
} from "./kernel-models.js";
import { flatDesign, gradientTolerance, MOST_ENTRIES, requireAtMost } from "./limits.js";
import { atOption, encodeRows, resolveSites } from "./sites.js";
import { kernelRow, processNoise, siteFactor } from "./surface.js";

/** Kinks are rounded over this half-width, so that a gradient certifies the minimum. Slopes stay within 1. */
const KINK = 2 ** -11;
const LEAST_RIDGE = 1e-8;

function smoothLoss(name: "hinge" | "logistic" | "absolute"): ScalarLoss {
  if (name === "logistic") return logisticLoss;
  const { value, slope, curvature } = huberLoss(KINK);
  // With a label s = ±1, the hinge is (|p - s| + 1 - s p) / 2.
  const [share, tilt] = name === "hinge" ? [1 / 2 / KINK, 1 / 2] : [1 / KINK, 0];
  const aim = (target: number): number => (name === "hinge" ? 2 * target - 1 : target);
  return {
    value: (prediction, target) => share * value(prediction, aim(target)) + tilt * (1 - aim(target) * prediction),
    slope: (prediction, target) => share * slope(prediction, aim(target)) - tilt * aim(target),
    curvature: (prediction, target) => share * curvature(prediction, aim(target)),
    slopeBound: 1,
    curvatureBound: share,
  };
}

const ermOptions = z.strictObject({
  ...columnOptions,
  ...gaussianStrength,
  ...kernelOptions,
  loss: z
    .enum(["hinge", "logistic", "absolute"], "must be hinge, logistic or absolute: the loss has to be Lipschitz.")
    .optional()
    .describe("hinge by default for two levels, absolute for a number."),
  ridge: z
    .number()
    .min(LEAST_RIDGE)
    .max(1e6)
    .optional()
    .describe(
      "the weight λ of the squared norm; by default it holds the noise to 0.2 on a scale of ±1, or less on standardised rows.",
    ),
  at: atOption,
  standardise: standardiseOption,
});

type Options = z.output<typeof ermOptions>;

function kernelFit(options: Options): Estimator<RegressionData, KernelClassifier | KernelRegression> {
  const {
    features,
    target,
    kernel,
    bandwidth,
    at,
    ridge: givenRidge,
    loss: lossName,
    epsilon,
    delta,
    mu,
    rho,
  } = options;
  const strength = { epsilon, delta, mu, rho };
  if (lossName && (lossName === "absolute") === Boolean(target.levels)) {
    throw new InputError("loss", `${lossName} needs a target with ${target.levels ? "bounds" : "two levels"}.`);
  }
  const loss = smoothLoss(lossName ?? (target.levels ? "hinge" : "absolute"));
  const unitNoise = gaussian({ sensitivity: 1, ...strength });
  const correlation = correlationOf(features, options);
  const points = resolveSites(features, at);
  // A repeated point adds nothing to the span, and would be released only once.
  const places = encodeRows(features, points);
  const sites = [...new Map(places.map((site) => [site.join(), site])).values()];
  if (sites[0].length === 0) throw new InputError("features", "need a number, or a category with two levels.");
  const response = createEncoder([target]);
  const width = sites.length;
  return {
    cost: { ...unitNoise.cost, neighbours: "replace-one", notes: [fillNote([...features, target])] },
    check: (data) =>
      requireAtMost(requireRows(data, features, 0), Math.floor(MOST_ENTRIES / width), "Give fewer points in at."),
    estimate({ x, y }, context) {
      const inputs = encodeRows(features, x);
      const [targets] = response.encode(toColumns(y, [target.name]));
      const rows = Math.max(1, inputs.length);
      const penalty = givenRidge ?? Math.max(LEAST_RIDGE, Math.max(1, 5 * unitNoise.scale) / rows);
      // In these coordinates the function's values are L w, and its norm is at most |w|.
      const factor = siteFactor(correlation, sites);
      const design = flatDesign(inputs.length, width, (row) =>
        clip(forwardSubstitute(factor, kernelRow(correlation, inputs[row], sites)), 1),
      );
      // The zero function has a risk of at most 1, which bounds the minimiser's norm with room to spare.
      const radius = 2 / Math.sqrt(penalty);
      const ridge = 2 * penalty;
      const tolerance = gradientTolerance(
        { rows, width },
        { slope: 1, curvature: loss.curvatureBound + ridge, radius },
      );
      const weights = minimizeRisk({ design, width, targets, loss, ridge }, tolerance / 2, () =>
        context.signal?.throwIfAborted(),
      );
      // Each side is off by tolerance / ridge from the solver, and by under 2^-25 radius from rounding L w.
      const sensitivity = 1 / (penalty * rows) + (2 * tolerance) / ridge + 2 ** -24 * radius;
      const noise = processNoise(correlation, {
        ...strength,
        sensitivity,
        maxNorm: radius,
        dimension: sites[0].length,
      });
      const exact = multiplyVector(factor, weights);
      const noisy = context.release(
        noise,
        sites.map((point, index) => ({ point, value: exact[index] })),
      );

      const released = new Map(sites.map((site, index) => [site.join(), noisy[index]]));
      const [{ centre, radius: scale }] = response.features;
      const state = {
        columns: features,
        kernel,
        bandwidth: resolveBandwidths(features, bandwidth),
        points,
        values: places.map((site) => centre + scale * Number(released.get(site.join()))),
        offset: centre,
        noiseDeviation: scale * noise.scale,
      };
      return {
        value: target.levels ? kernelClassifierKind({ ...state, levels: target.levels }) : kernelRegressionKind(state),
      };
    },
  };
}

/**
 * The function shrinks towards the middle of the response's bounds, so narrower ones put that at its mean. The default
 * points and bandwidth follow the features' bounds in the same way.
 */
function bothForms(options: Options): Estimator<RegressionData, KernelClassifier | KernelRegression> {
  const { features, target, standardise, ridge, at, bandwidth, kernel } = options;
  const plain = kernelFit(options);
  if (!mayStandardise(standardise, { ridge })) return plain;
  return standardised({
    features,
    target,
    plain,
    ...gaussianWhole(resolveMu(options).mu),
    extent: at || bandwidth || typeof kernel !== "string" ? "response" : "columns",
    isReplaced: true,
    isForced: standardise,
    givesLabels: Boolean(target.levels),
    fit({ data, table, frame, rest, context }) {
      const width = 2.5 * Math.cbrt(clipWidth(frame, 2 / rest));
      const columns = {
        features: narrowedFeatures(options, frame, { width }),
        target: narrowedTarget(options, frame, { width, isCentred: true }),
      };
      // The noise is `noise / ridge`, and the shrinkage grows with the ridge, so both fall as the budget grows. A
      // label needs only the sign of the function, and so bears more noise.
      const noise = 1 / (rest * Math.max(1, table.counted.length));
      const balanced = Math.max(LEAST_RIDGE, 5 * noise, Math.sqrt(noise) / (target.levels ? 8 : 4));
      const [y] = declaredCells([target], data.y);
      return kernelFit({ ...options, ...columns, ...NO_COST, mu: rest, ridge: balanced }).estimate(
        { x: data.x, y },
        context,
      );
    },
    predict: (model, { data }) =>
      rowPredictions(options, data, (row) => ("score" in model ? Number(model.score(row) > 0) : model.predict(row))),
  });
}

/**
 * Minimises the mean loss plus λ‖f‖² over the functions spanned by the kernel at public points, and releases the values
 * there under Gaussian-process noise. Under replace-one, a 1-Lipschitz convex loss and K(x, x) ≤ 1 move the minimiser
 * over any subspace by at most 1 / (λ n) in the RKHS. There is no free intercept, which that bound would not cover.
 */
export const rkhsErm = defineMethod({
  id: "rkhs-erm",
  kind: "estimator",
  summary: "Kernel SVM, kernel logistic regression or kernel median regression, released as a whole function.",
  citation: 'Hall, "New Statistical Applications for Differential Privacy", 2012',
  options: ermOptions,
  create: bothForms,
  plan: regressionPlan({ usesDelta: true }),
  audit: (epsilon) =>
    (["hinge", "logistic", "absolute"] as const).map((loss) => {
      const columns = {
        features: [{ bounds: [0, 1] as const }],
        target: loss === "absolute" ? { bounds: [-5, 5] as const } : { levels: ["a", "b"] },
      };
      return {
        options: {
          ...columns,
          loss,
          at: [0, 1],
          ...(loss === "logistic" ? { standardise: true } : { ridge: 1 }),
          epsilon,
          delta: 1e-3,
        },
        table: auditTable(columns, 3),
      };
    }),
});
