import { dot, type Rows } from "@hushstat/numeric";
import * as z from "zod";
import { correlationOf, resolveBandwidths } from "../kernel/correlation.js";
import { encodeRows, type Site } from "../kernel/sites.js";
import { describeSurface, interpolate, surfaceState, type Surface } from "../kernel/surface.js";
import { brief, defineModelKind, type Model } from "../model/model.js";
import type { Process, ProcessOptions } from "./process.js";

/** One noisy draw of a Gaussian process's posterior mean. `predict` interpolates between its points. */
export interface GpModel extends Model<number>, Surface {
  /** The posterior variance of the function at each point, without the privacy noise. It depends on x alone. */
  readonly variances: readonly number[];
  /** The covariance of the privacy noise between the points. It depends on x alone. */
  noiseCovariance(): number[][];
}

const gpState = surfaceState
  .safeExtend({
    variances: z.array(z.number().nonnegative()).readonly(),
    /** The noise has covariance `deviation² K`, or `factor factorᵀ`. */
    noise: z.union([
      z.strictObject({ deviation: z.number().nonnegative() }),
      z.strictObject({ factor: z.array(z.array(z.number())) }),
    ]),
  })
  .refine(
    ({ points, variances, noise }) =>
      variances.length === points.length &&
      ("deviation" in noise ||
        (noise.factor.length === points.length && noise.factor.every((row) => row.length === noise.factor[0].length))),
    { path: ["points"], message: "do not match the variances and the noise. The model is damaged: store it again." },
  );

/** Gaussian-process regressions. */
export const gpKind = defineModelKind("gaussian-process", gpState, (state) => {
  const { columns, points, values, variances, noise } = state;
  const rootMean = (squares: readonly number[]): string =>
    brief(Math.sqrt(squares.reduce((sum, square) => sum + square, 0) / squares.length));
  return {
    points,
    values,
    variances,
    predict: interpolate(state),
    noiseCovariance(): number[][] {
      if ("factor" in noise) return noise.factor.map((row) => noise.factor.map((other) => dot(row, other)));
      const [kernel, sites] = [correlationOf(columns, state), encodeRows(columns, points)];
      return sites.map((site) => sites.map((other) => noise.deviation ** 2 * kernel(site, other)));
    },
    summary: () =>
      [
        describeSurface("Gaussian process", state),
        `Posterior deviation: ${rootMean(variances)}`,
        `Noise deviation: ${rootMean("factor" in noise ? noise.factor.map((row) => dot(row, row)) : [noise.deviation ** 2])}`,
      ].join("\n"),
  };
});

/** A release on the encoded scale: noisy distances from the prior mean, and variances as shares of the prior's. */
interface EncodedRelease {
  readonly points: readonly Site[];
  readonly shifts: ArrayLike<number>;
  readonly variances: readonly number[];
  readonly noise: number | Rows;
}

/** Puts a release in the target's own units. */
export function gpModel(
  { features, kernel, bandwidth }: ProcessOptions,
  { labels: { centre, radius, mean }, variance }: Process,
  { points, shifts, variances, noise }: EncodedRelease,
): GpModel {
  const offset = centre + radius * mean;
  return gpKind({
    columns: features,
    kernel,
    bandwidth: resolveBandwidths(features, bandwidth),
    points,
    values: Array.from(shifts, (shift) => offset + radius * shift),
    offset,
    variances: variances.map((share) => variance * Math.max(0, share)),
    noise:
      typeof noise === "number"
        ? { deviation: radius * noise }
        : { factor: noise.map((row) => Array.from(row, (entry) => radius * entry)) },
  });
}
