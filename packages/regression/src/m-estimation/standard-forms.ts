// The robust and the clipped fits on whitened rows.
import type { Estimator } from "@hushstat/core";
import { resolveMu } from "@hushstat/mechanisms";
import { clipWidth, gaussianWhole } from "@hushstat/mechanisms/internal";
import type { RegressionData } from "../model/columns.js";
import type { LinearModel } from "../model/linear-model.js";
import { resolveLoss, type ResolvedLoss } from "../model/named-losses.js";
import { mayWhiten, NO_COST, whitened, whitenedProblem } from "../standard/whitened.js";
import { WEIGHT_CAP, type ClippedOptions, type NewtonOptions, type RobustOptions } from "./options.js";

type Fitter = Estimator<RegressionData, LinearModel>;
type Options = RobustOptions & Partial<NewtonOptions> & { readonly correction?: string; readonly confidence?: number };

/**
 * A robust method in both forms. Whitened rows are scaled to a typical norm of 1, so that the weights fall on the rows
 * that lie far from the rest, whatever the columns' units. `create` is then told that their second moments are at most
 * `variance` in any direction.
 */
export function robustForms<Given extends Options>(
  options: Given,
  create: (options: Given, variance?: number) => Fitter,
): Fitter {
  const { target, learningRate, initial, ridge, concordance, loss = target.levels ? "logistic" : "huber" } = options;
  const plain = create(options);
  const obstacles = { learningRate, initial, ridge, concordance, weightCap: options.weightCap !== WEIGHT_CAP };
  if (
    !mayWhiten(options, { ...obstacles, loss: typeof loss !== "string", correction: options.correction === "paper" })
  ) {
    return plain;
  }
  return whitened(options, {
    plain,
    ...gaussianWhole(resolveMu(options).mu),
    isRobust: true,
    modelOf: (model) => model,
    async fit(given) {
      const { frame, rest, context } = given;
      const rowFactor = 1 / frame.typicalNorm;
      const { columns, data, unit, restore } = whitenedProblem(options, given, {
        link: resolveLoss(loss).link,
        rowFactor,
      });
      const [scale, initialScale, leastScale] = [options.scale, options.initialScale, options.leastScale].map(
        (own) => own && own / unit,
      );
      const standard = { ...options, ...columns, ...NO_COST, mu: rest, loss, scale, initialScale, leastScale };
      const fitted = await create(standard, frame.whitening ? rowFactor ** 2 : 1).estimate(data, context);
      return { ...fitted, value: restore(fitted.value, options.confidence) };
    },
  });
}

/** The curvature that a step on whitened rows allows for. A Poisson loss bends most where the rate is high. */
export function workingCurvature({ loss, link }: Pick<ResolvedLoss, "loss" | "link">): number {
  return link === "log" ? 2 : Math.min(loss.curvatureBound, 2);
}

/** Clipped descent in both forms. On whitened rows, the clip widens as the noise falls. */
export function clippedForms(options: ClippedOptions, create: (options: ClippedOptions) => Fitter): Fitter {
  const { target, learningRate, initial, clip, momentum = 0, loss = target.levels ? "logistic" : "squared" } = options;
  const plain = create(options);
  if (!mayWhiten(options, { learningRate, initial, clip, loss: typeof loss !== "string" })) return plain;
  const resolved = resolveLoss(loss);
  return whitened(options, {
    plain,
    ...gaussianWhole(resolveMu(options).mu),
    givesLabels: loss === "hinge",
    modelOf: (model) => model,
    async fit(given) {
      const { frame, rest, context } = given;
      const { columns, data, spread, restore } = whitenedProblem(options, given, { link: resolved.responseLink });
      const variance = frame.whitening ? 1 : frame.typicalNorm ** 2;
      const standard = {
        ...options,
        ...columns,
        ...NO_COST,
        mu: rest,
        loss,
        momentum,
        clip: frame.typicalNorm * Math.min(spread, resolved.loss.slopeBound) * clipWidth(frame, 2 / rest),
        learningRate: (1 - momentum) / (2 * variance * workingCurvature(resolved)),
      };
      return { value: restore((await create(standard).estimate(data, context)).value) };
    },
  });
}
