import type { Estimator } from "@hushstat/core";
import { resolveMu } from "@hushstat/mechanisms";
import { clipWidth, gaussianWhole, mayStandardise, standardised } from "@hushstat/mechanisms/internal";
import type { RegressionData } from "../model/columns.js";
import { declaredCells, narrowedTarget, rowPredictions } from "../standard/narrowed.js";
import { NO_COST } from "../standard/whitened.js";
import type { GpModel } from "./gp-model.js";
import type { ProcessOptions } from "./process.js";

type Options = ProcessOptions & Parameters<typeof resolveMu>[0] & { readonly standardise?: boolean };

/**
 * A Gaussian process in both forms. The default prior and the noise both follow the response's bounds, so a survey of the
 * response narrows those around its mean. Neighbours differ in one label, which is one way of replacing a row.
 */
export function processForms<Given extends Options>(
  options: Given,
  create: (options: Given) => Estimator<RegressionData, GpModel>,
): Estimator<RegressionData, GpModel> {
  const { features, target, standardise, priorMean, priorVariance, residualVariance } = options;
  const plain = create(options);
  if (!mayStandardise(standardise, { priorMean, priorVariance, residualVariance, target: target.levels })) return plain;
  return standardised({
    features,
    target,
    plain,
    ...gaussianWhole(resolveMu(options).mu),
    extent: "response",
    isReplaced: true,
    isForced: standardise,
    fit({ data, frame, rest, context }) {
      const narrower = narrowedTarget(options, frame, {
        width: 2 * Math.cbrt(clipWidth(frame, 20 / rest)),
        isCentred: true,
      });
      const [y] = declaredCells([target], data.y);
      return create({ ...options, ...NO_COST, mu: rest, target: narrower }).estimate({ x: data.x, y }, context);
    },
    predict: (model, { data }) => rowPredictions(options, data, model.predict),
  });
}
