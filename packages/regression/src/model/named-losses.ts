import {
  absoluteLoss,
  hingeLoss,
  HUBER_SHAPES,
  huberLoss,
  logisticLoss,
  poissonLoss,
  squaredLoss,
  type ScalarLoss,
} from "@hushstat/numeric";
import * as z from "zod";
import { guarded } from "./encoded-data.js";
import type { Link } from "./linear-model.js";

const NAMED = {
  squared: { loss: squaredLoss, link: "identity" },
  absolute: { loss: absoluteLoss, link: "identity" },
  logistic: { loss: logisticLoss, link: "logit" },
  hinge: { loss: hingeLoss, link: "identity" },
  poisson: { loss: poissonLoss, link: "log" },
} as const;

/** A loss that the user supplies in code. */
export const customLoss = z.custom<ScalarLoss>((given) => {
  const { value, slope, curvature, slopeBound, curvatureBound } = Object(given);
  return [value, slope, curvature].every((part) => typeof part === "function") && slopeBound > 0 && curvatureBound > 0;
}, "must be the name of a loss, or have value, slope, curvature, slopeBound and curvatureBound.");

/** Any loss, for methods that clip its gradient. */
export const anyLoss = z
  .union([z.enum(["squared", "absolute", "logistic", "hinge", "poisson", ...HUBER_SHAPES]), customLoss])
  .optional()
  .describe("by default logistic if the response has levels, else squared.");

/** A loss with the link of its predictions, and the link by which its response is encoded. */
export interface ResolvedLoss {
  readonly loss: ScalarLoss;
  readonly link: Link;
  readonly responseLink: Link;
}

/** A user's loss that gives NaN where it would throw. */
export function guardedLoss(given: ScalarLoss): ScalarLoss {
  const [value, slope, curvature] = [given.value, given.slope, given.curvature].map((part) =>
    guarded(part.bind(given)),
  );
  return { value, slope, curvature, slopeBound: given.slopeBound, curvatureBound: given.curvatureBound };
}

/** Looks a loss up by name, or guards one that the user supplies. */
export function resolveLoss(
  given: NonNullable<z.output<typeof anyLoss>>,
  threshold?: number,
  smoothing?: number,
): ResolvedLoss {
  const plain = { link: "identity", responseLink: "identity" } as const;
  if (typeof given !== "string") return { ...plain, loss: guardedLoss(given) };
  const shape = HUBER_SHAPES.find((name) => name === given);
  if (shape) return { ...plain, loss: huberLoss(threshold, shape, smoothing) };
  const { loss, link } = NAMED[given as keyof typeof NAMED];
  return { loss, link, responseLink: given === "hinge" ? "logit" : link };
}
