import type { Interval } from "@hushstat/core";
import { option } from "@hushstat/mechanisms";
import { cholesky, dot, solveFactored } from "@hushstat/numeric";
import * as z from "zod";
import { encodedBandwidths, storedBandwidths } from "../kernel/correlation.js";
import { encodeRows } from "../kernel/sites.js";
import { brief, defineModelKind, type Model } from "../model/model.js";
import { binnedColumns, binWithBin, binWithPoint, gridOf, type Grid } from "./bins.js";

/** The most bins of plain means, and of smoothed ones, which need a Cholesky factor. */
export const MOST_BINS = { plain: 2 ** 20, smoothed: 2048 };

/** Noisy means over a grid, perhaps smoothed. In its lists the last feature's bin changes fastest. */
export interface BinnedModel extends Model<number> {
  /** The number of bins along each feature. */
  readonly bins: readonly number[];
  /** The rows in each bin, which are public because x is. */
  readonly counts: readonly number[];
  /** Each bin's unbiased noisy mean, or the prior mean if it is empty. `predict` stays within y's bounds. */
  readonly means: readonly number[];
}

const binnedState = z
  .strictObject({
    columns: binnedColumns,
    bounds: option.bounds,
    bins: z.array(z.int().positive()),
    counts: z.array(z.int().nonnegative()),
    means: z.array(z.number()),
    priorMean: z.number(),
    /** The variance of the noise on a bin's sum. */
    sumVariance: z.number().positive(),
    smoothing: z
      .strictObject({ bandwidth: storedBandwidths, priorVariance: z.number().positive(), ridge: z.number().positive() })
      .optional(),
  })
  .refine(
    ({ bins, counts, means }) =>
      [counts, means].every(({ length }) => length === bins.reduce((all, side) => all * side, 1)),
    { path: ["bins"], message: "do not match the counts and means. The model is damaged: store it again." },
  );
type BinnedState = z.output<typeof binnedState>;

/** The posterior mean of a process of which each occupied bin's mean is a noisy average. */
function smoother(
  state: BinnedState,
  grid: Grid,
  smoothing: NonNullable<BinnedState["smoothing"]>,
): (row: unknown) => number {
  const { columns, counts, means, priorMean, sumVariance } = state;
  const lengths = encodedBandwidths(columns, smoothing.bandwidth).map((length) => Math.max(length, 1e-9));
  const edges = grid.sides.map((side, axis) => {
    const edge = (step: number): number => ((2 * step) / side - 1) / lengths[axis];
    return Array.from({ length: side }, (_, step): Interval => [edge(step), edge(step + 1)]);
  });
  const occupied = counts.flatMap((count, bin) => (count > 0 ? [bin] : []));
  const places = occupied.map(grid.placesOf);
  const solve = (): Float64Array => {
    const byGap = edges.map((bins) => bins.map((bin) => binWithBin(bin, bins[0])));
    const gram = places.map((first) =>
      Float64Array.from(places, (second) =>
        first.reduce((all, at, axis) => all * byGap[axis][Math.abs(at - second[axis])], 1),
      ),
    );
    occupied.forEach((bin, row) => {
      const noise = (sumVariance / smoothing.priorVariance / counts[bin] + smoothing.ridge) / counts[bin];
      // The floor exceeds the rounding of the whole matrix, which therefore stays positive definite.
      gram[row][row] += Math.min(1e200, Math.max(noise, 2 ** -26 * occupied.length));
    });
    const centred = occupied.map((bin) => means[bin] - priorMean);
    return solveFactored(cholesky(gram) as Float64Array[], centred);
  };
  let weights: Float64Array | undefined;
  return (row) => {
    const [point] = encodeRows(columns, [row]);
    const along = edges.map((bins, axis) => bins.map((bin) => binWithPoint(bin, point[axis] / lengths[axis])));
    const covariances = places.map((bin) => bin.reduce((all, at, axis) => all * along[axis][at], 1));
    return priorMean + dot((weights ??= solve()), covariances);
  };
}

/** Binned regressions. */
export const binnedKind = defineModelKind("binned-means", binnedState, (state) => {
  const { columns, bounds, bins, counts, means, sumVariance, smoothing } = state;
  const grid = gridOf(columns, bins, smoothing ? MOST_BINS.smoothed : MOST_BINS.plain);
  const estimate = smoothing ? smoother(state, grid, smoothing) : (row: unknown) => means[grid.locate([row])[0]];
  return {
    bins,
    counts,
    means,
    predict: (row: unknown) => Math.min(bounds[1], Math.max(bounds[0], estimate(row))),
    summary: () =>
      [
        `Means over ${bins.join(" × ")} bins${smoothing ? ", smoothed by a Gaussian process" : ""}`,
        `Occupied bins: ${counts.filter((count) => count > 0).length}`,
        `Noise deviation: ${brief(Math.sqrt(sumVariance))} over a bin's rows`,
      ].join("\n"),
  };
});
