import { InputError } from "@hushstat/core";
import { normalCdf, normalDensity, type ScalarLoss } from "@hushstat/numeric";
import { responseEncoder, type ResponseEncoder } from "../model/encoded-data.js";
import type { Link } from "../model/linear-model.js";
import { resolveLoss } from "../model/named-losses.js";
import type { RobustOptions } from "./options.js";

/** A weighted loss with its public bounds. Scales are on the encoded scale. */
export interface RobustLoss extends ResponseEncoder {
  readonly loss: ScalarLoss;
  readonly link: Link;
  /** Whether it is a function of the residual over a scale. */
  readonly isHuber: boolean;
  /** The weight of a row's loss, by its norm. */
  rowWeight(norm: number): number;
  /** The weight of a row's residual, by its norm. */
  residualWeight(norm: number): number;
  /** The known scale, or the first guess. */
  readonly scale: number;
  /** Present if the scale is estimated too. `kappa` makes the estimate right for normal errors. */
  readonly joint?: { readonly kappa: number; readonly least: number };
  /** The largest norm of the score of the weights. */
  readonly scoreBound: number;
  /** The largest norm of a row's Hessian at a scale of 1. */
  readonly hessianBound: number;
  /** On standardised rows: the curvature of the mean loss at a scale of 1, which sets the default steps. */
  readonly curvature?: { readonly least: number; readonly most: number };
  /** The constant of self-concordance, where the loss has one for any data. */
  readonly concordance?: number;
}

/** The mean square of a standard normal variable clamped to ±c. */
function clampedVariance(c: number): number {
  return 1 - 2 * normalCdf(-c) * (1 - c * c) - 2 * c * normalDensity(c);
}

/**
 * With w = min(1, a / |x|²), w |x| ≤ √a and w |x|² ≤ a. Schweppe's v = min(1, √a / |x|) has the same bounds. A joint
 * scale extends x by the residual, which has curvature only below the threshold. `variance` is that of standardised rows
 * in any direction.
 */
export function robustLoss(options: RobustOptions, variance?: number): RobustLoss {
  const { target, intercept, weighting, weightCap, threshold } = options;
  const name = options.loss ?? (target.levels ? "logistic" : "huber");
  const { loss, link } = resolveLoss(name, threshold, options.smoothing);
  const isHuber = typeof name === "string" && name !== "logistic";
  if (!(loss.slopeBound < 1e50))
    throw new InputError("loss", "needs a finite slopeBound. Use clipped-gd for this one.");
  const stray = (["scale", "initialScale", "leastScale"] as const).find((key) => options[key] !== undefined);
  if (!isHuber && (stray || weighting === "schweppe")) {
    throw new InputError(stray ?? "weighting", "applies only to the Huber losses. Remove it.");
  }
  const isJoint = isHuber && options.scale === undefined;
  if (isJoint && (name !== "huber" || weighting !== "mallows")) {
    throw new InputError(
      "scale",
      "is estimated only for huber with mallows weights. Give it, in the response's units.",
    );
  }

  const { column, response, encode } = responseEncoder(target, link, intercept);
  const [low, high] = target.bounds ?? [0, target.levels ? 1 : 4];
  const scale = isHuber ? (options.scale ?? options.initialScale ?? (high - low) / 4) / response.radius : 1;
  const least = options.leastScale === undefined ? scale / 1000 : options.leastScale / response.radius;
  const reach = weighting === "inverse-norm" ? weightCap : Math.sqrt(weightCap);
  const shrink = (norm: number): number => Math.min(1, reach / norm);
  const isConcordant = weighting === "schweppe" && name !== "huber" && name !== "smoothed-huber";
  return {
    loss,
    link,
    isHuber,
    column,
    response,
    encode,
    scale,
    rowWeight: (norm) => (weighting === "schweppe" ? 1 : shrink(norm) ** (weighting === "mallows" ? 2 : 1)),
    residualWeight: (norm) => (weighting === "schweppe" ? shrink(norm) : 1),
    scoreBound: loss.slopeBound * reach,
    hessianBound: loss.curvatureBound * (reach ** 2 + (isJoint ? threshold ** 2 : 0)),
    ...(variance && {
      curvature: { least: variance * loss.curvatureBound, most: isJoint ? 1 : variance * loss.curvatureBound },
    }),
    ...(isJoint && { joint: { kappa: clampedVariance(threshold), least } }),
    ...(isConcordant && { concordance: (3 * reach) / (threshold * scale) }),
  };
}
