import type { Level } from "@hushstat/core";
import { option } from "@hushstat/mechanisms";
import * as z from "zod";
import { brief, defineModelKind, type Model } from "../model/model.js";
import { describeSurface, interpolate, surfaceState, type Surface } from "./surface.js";

/** A regression function, known through its noisy values at public points. */
export interface KernelRegression extends Model<number>, Surface {
  /** The standard deviation of the privacy noise on each value. */
  readonly noiseDeviation: number;
}

/** A classifier of two levels. Its values are scores. */
export interface KernelClassifier extends Model<Level>, Surface {
  /** The standard deviation of the privacy noise on each value. */
  readonly noiseDeviation: number;
  /** Above 0 for the second level. After a fit with the logistic loss it is the log odds. */
  score(row: unknown): number;
}

const regressionState = surfaceState.safeExtend({ noiseDeviation: z.number().nonnegative() });

/** Kernel regressions. */
export const kernelRegressionKind = defineModelKind("kernel-regression", regressionState, (state) => {
  const { points, values, noiseDeviation } = state;
  return {
    points,
    values,
    noiseDeviation,
    predict: interpolate(state),
    summary: () => `${describeSurface("Kernel regression", state)}\nNoise deviation: ${brief(noiseDeviation)}`,
  };
});

/** Kernel classifiers. */
export const kernelClassifierKind = defineModelKind(
  "kernel-classifier",
  regressionState.safeExtend({ levels: option.levels.refine(({ length }) => length === 2, "must list two levels.") }),
  (state) => {
    const { points, values, noiseDeviation, levels } = state;
    const [score, title] = [interpolate(state), `Kernel classifier of ${levels[1]} against ${levels[0]}`];
    return {
      points,
      values,
      noiseDeviation,
      score,
      predict: (row: unknown): Level => levels[score(row) > 0 ? 1 : 0],
      summary: () => `${describeSurface(title, state)}\nNoise deviation: ${brief(noiseDeviation)}`,
    };
  },
);
