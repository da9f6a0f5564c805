import { InputError } from "@hushstat/core";
import type { ScalarLoss } from "@hushstat/numeric";
import * as z from "zod";
import { guardedLoss } from "../model/named-losses.js";

const PROBES = 64;
/** Room for the rounding of a loss that attains its bounds. */
const TOLERANCE = 1e-9;

/** A public constant of a risk. */
export const riskConstant = z.number().min(1e-9).max(1e9);

const isSmoothLoss = (loss: Partial<ScalarLoss> | undefined): boolean =>
  [loss?.value, loss?.slope, loss?.curvature].every((part) => typeof part === "function") &&
  Number.isFinite(loss?.curvatureBound);

/** The schema of {@link BoundedLoss}. */
export const boundedLoss = z.strictObject({
  loss: z.custom<ScalarLoss>((loss) => isSmoothLoss(loss as ScalarLoss), "must be a ScalarLoss of bounded curvature."),
  radius: riskConstant,
  range: riskConstant,
  lipschitz: riskConstant,
});

/**
 * A convex loss with the bounds that its caller vouches for: every data set's minimiser lies within `radius`, and there
 * the values of the loss for any one target span at most `range`, and its slope is at most `lipschitz` in size.
 */
export type BoundedLoss = z.output<typeof boundedLoss>;

/** Looks for a broken promise on a public grid. The solver has no cap on its steps, so it needs a convex loss. */
function requirePromises({ loss, radius, range, lipschitz }: BoundedLoss, targets: readonly number[]): void {
  const predictions = Array.from({ length: PROBES + 1 }, (_, step) => radius * ((2 * step) / PROBES - 1));
  for (const target of targets) {
    const refuse = (problem: string): never => {
      throw new InputError(
        "loss",
        `${problem} at the scaled target ${target} and predictions within ±${radius}. Fix it.`,
      );
    };
    const [values, slopes] = [loss.value, loss.slope].map((part) => predictions.map((at) => part(at, target)));
    if (![...values, ...slopes].every(Number.isFinite)) refuse("throws or is not finite");
    if (slopes.some((slope, step) => slope < slopes[step - 1] - TOLERANCE * lipschitz)) refuse("is not convex");
    if (Math.max(-slopes[0], slopes[PROBES]) > lipschitz * (1 + TOLERANCE)) refuse("is steeper than lipschitz");
    if (Math.max(...values) - Math.min(...values) > range * (1 + TOLERANCE)) refuse("spans more than range");
  }
}

/**
 * A user's loss, made safe to call on any row. It goes on as a straight line beyond the radius, where nothing was
 * promised, its slope is clamped, and it is 0 where it throws or is not finite.
 */
export function tameLoss(given: BoundedLoss, isBinary: boolean): BoundedLoss {
  const { radius, lipschitz } = given;
  const loss = guardedLoss(given.loss);
  requirePromises({ ...given, loss }, isBinary ? [0, 1] : [-1, -0.5, 0, 0.5, 1]);
  const within = (value: number, bound: number): number =>
    Number.isFinite(value) ? Math.max(-bound, Math.min(bound, value)) : 0;
  const slope = (prediction: number, target: number): number =>
    within(loss.slope(within(prediction, radius), target), lipschitz);
  return {
    ...given,
    loss: {
      value(prediction, target) {
        const edge = within(prediction, radius);
        const beyond = edge === prediction ? 0 : (prediction - edge) * slope(edge, target);
        return within(loss.value(edge, target), Infinity) + beyond;
      },
      slope,
      curvature: (prediction, target) =>
        Math.abs(prediction) > radius ? 0 : within(loss.curvature(prediction, target), loss.curvatureBound),
      slopeBound: lipschitz,
      curvatureBound: loss.curvatureBound,
    },
  };
}
