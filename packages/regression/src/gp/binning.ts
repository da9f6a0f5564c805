import { defineMethod, type AuditCase, type Estimator } from "@hushstat/core";
import { ExactSums, laplace, option, READ_ROUNDING } from "@hushstat/mechanisms";
import { noiseWarnings, withWarnings } from "@hushstat/mechanisms/internal";
import { dot, total } from "@hushstat/numeric";
import * as z from "zod";
import { resolveBandwidths } from "../kernel/correlation.js";
import { labelsOf } from "../kernel/labels.js";
import { auditTable } from "../model/audit-table.js";
import { requireRows, type RegressionData } from "../model/columns.js";
import { binnedKind, MOST_BINS, type BinnedModel } from "./binned-model.js";
import { binnedColumns, gridOf } from "./bins.js";
import { GP_CITATION, labelOnly, labelOnlyPlan, labelOptions, priorOptions, processOf } from "./process.js";

const STEPS = 2 ** 40;

const binOptions = z.strictObject({
  ...labelOptions,
  features: binnedColumns.describe("each feature's name and bounds."),
  epsilon: option.epsilon,
  bins: z
    .union([z.int().positive(), z.array(z.int().positive()).readonly()])
    .optional()
    .describe("the equal bins along every feature, or along each; up to 10 by default."),
});

/** Compares the noise on the bins' means with their spread, over the rows. */
function binWarnings({ counts, means }: BinnedModel, sumVariance: number): string[] {
  const mean = dot(counts, means) / Math.max(1, total(counts));
  const spread = dot(
    counts,
    means.map((own) => (own - mean) ** 2),
  );
  return noiseWarnings(sumVariance * total(counts.map((count) => count && 1 / count)), spread);
}

/** Neighbours share x, so one label moves one bin's sum, by at most the range of y. */
function binnedEstimator(
  options: z.output<typeof binOptions>,
  smoothing?: Parameters<typeof binnedKind>[0]["smoothing"],
): Estimator<RegressionData, BinnedModel> {
  const { features, target, epsilon } = options;
  const grid = gridOf(features, options.bins, smoothing ? MOST_BINS.smoothed : MOST_BINS.plain);
  const { centre, radius, mean, read } = labelsOf(options);
  const noise = laplace({ sensitivity: 2 * READ_ROUNDING, epsilon });
  return {
    cost: labelOnly(noise.cost, options),
    check: (data) => void requireRows(data, features, 0),
    estimate({ x, y }, context) {
      const labels = read(y);
      const [sums, counts] = [new ExactSums(grid.size), new Array<number>(grid.size).fill(0)];
      grid.locate(x).forEach((bin, row) => {
        sums.add(bin, Math.trunc(labels[row] * STEPS));
        counts[bin]++;
      });
      const noisy = context.release(noise, sums.read(1 / STEPS));
      const value = binnedKind({
        columns: features,
        bounds: target.bounds ?? [0, 1],
        bins: grid.sides,
        counts,
        means: counts.map((count, bin) => centre + radius * (count > 0 ? noisy[bin] / count : mean)),
        priorMean: centre + radius * mean,
        sumVariance: radius ** 2 * noise.variance,
        ...(smoothing && { smoothing }),
      });
      return withWarnings({ value }, binWarnings(value, radius ** 2 * noise.variance));
    },
  };
}

function binAudit(epsilon: number): AuditCase<z.input<typeof binOptions>, RegressionData>[] {
  const columns = { features: [{ bounds: [0, 1] as const }], target: { bounds: [-5, 5] as const } };
  return [{ options: { ...columns, bins: 3, epsilon }, table: auditTable(columns, 3, 1) }];
}

/** The mean of y in each bin of a public grid, under Laplace noise. Only y is protected. */
export const binnedMeans = defineMethod({
  id: "binned-means",
  kind: "estimator",
  summary: "The mean of y over a grid of public inputs, under pure DP. Protects y only.",
  citation: GP_CITATION,
  options: binOptions,
  create: (options) => binnedEstimator(options),
  plan: labelOnlyPlan({ numeric: true }),
  audit: binAudit,
});

/** {@link binnedMeans}, smoothed by a Gaussian process that knows each bin's noise. Smoothing is post-processing. */
export const gpIntegralBinning = defineMethod({
  id: "gp-integral-binning",
  kind: "estimator",
  summary: "Gaussian-process regression on noisy bin means: pure DP, for any number of rows. Protects y only.",
  citation: GP_CITATION,
  options: binOptions.extend(z.strictObject(priorOptions).omit({ kernel: true }).shape),
  create(options) {
    const { variance, ridge } = processOf({ ...options, kernel: "eq" });
    return binnedEstimator(options, {
      bandwidth: resolveBandwidths(options.features, options.bandwidth),
      priorVariance: variance,
      ridge,
    });
  },
  plan: labelOnlyPlan({ numeric: true }),
  audit: binAudit,
});
