import { defineMethod, InputError, type ColumnSpec, type Estimator, type Interval } from "@hushstat/core";
import {
  clamp,
  justAbove,
  measurePolynomials,
  together,
  type MeasuredPolynomials,
  type Steps,
} from "@hushstat/mechanisms";
import { marginOfMany } from "@hushstat/mechanisms/internal";
import { nearestRising } from "@hushstat/numeric/internal";
import * as z from "zod";
import { fillOf, numericAudit, numericOptions, numericPlan } from "./column-options.js";
import { consistentSums, treeSpans } from "./count-tree.js";
import { edgesBelow, equalEdges, requireRising } from "./edges.js";
import { plausiblePart, sharesWithin, UNIT } from "./ratio.js";
import type { Records } from "./records.js";
import { coversOf, samplingFactor, samplingOption, withSampling } from "./sampling.js";
import { statistic } from "./statistic.js";

/** The share of values at or below a point. */
export interface CdfPoint {
  readonly at: number;
  readonly share: number;
  /** It covers the share at this point alone, and costs nothing more. */
  readonly interval: Interval;
}

/**
 * The distribution function of values clamped to the bounds, at public points. It adds up a noisy histogram between the
 * points, and then takes the nearest curve that never falls. From about 64 points it measures a tree of histograms, whose
 * error grows only with the logarithm of their number.
 *
 * @example
 * const curve = cdf({ bounds: [0, 100], bins: 1000, epsilon: 0.5 });
 */
export const cdf = defineMethod({
  id: "cdf",
  kind: "estimator",
  summary: "The share of a bounded column at or below each of a list of points.",
  options: numericOptions.extend({
    bins: z
      .int()
      .positive()
      .max(1e4)
      .optional()
      .describe("the number of equal steps across the bounds; 20 by default."),
    at: z.array(z.number()).min(1).max(1e4).optional().describe("ascending points, in place of equal steps."),
    sampling: samplingOption,
  }),
  create(options): Estimator<Records, CdfPoint[]> {
    const { bounds, bins, at, confidence } = options;
    if (at && bins) throw new InputError("bins", "cannot go with at. Remove one of them.");
    const points = at ?? equalEdges(bounds, bins ?? 20);
    requireRising(points, at ? "at" : "bins");
    // The share is known at the other points, so no noise is spent there.
    const inner = points.filter((point) => point >= bounds[0] && point < bounds[1]);
    const below = edgesBelow(points, bounds[0]);
    const [spans, fill] = [treeSpans(inner.length + 1), fillOf(options)];
    const part = 1 / spans.length;
    function measureLevel(column: ColumnSpec, span: number): Steps<MeasuredPolynomials> {
      const ends = inner.filter((_, bin) => (bin + 1) % span === 0);
      const blank = Number.isNaN(fill) ? undefined : edgesBelow(ends, fill);
      const term = { type: "bins", column, edges: ends.map(justAbove), blank } as const;
      return measurePolynomials({ cells: [{ term, size: ends.length + 1 }], share: part });
    }
    return statistic(options, {
      draws: spans.map(() => ({ kind: "counts", share: part })),
      types: ["numeric"],
      *run([column]) {
        const factor = yield* samplingFactor(options);
        const levels = yield* together(...spans.map((span) => measureLevel(column, span)));
        const [{ noise }] = levels;
        const { sums, variance } = consistentSums(
          levels.map(({ totals }) => totals),
          spans,
        );
        const rows = sums[inner.length].total;
        const shares = nearestRising(sums.slice(0, -1).map((sum) => sum.total / Math.max(1, rows)));
        const intervalOf = (bin: number): Interval => {
          const sum = sums[bin];
          if (spans.length === 1)
            return plausiblePart(
              { cells: bin + 1, total: sum.total },
              { cells: sums.length, total: rows },
              noise,
              confidence,
            );
          const margin = marginOfMany(noise, confidence);
          return sharesWithin(
            sum.total,
            rows,
            (share) => margin * Math.sqrt(sum.rest + (sum.part - share) ** 2 * variance),
          );
        };
        const value = points.map((point, index): CdfPoint => {
          const bin = index - below;
          const share = bin < 0 ? 0 : clamp(shares[bin], UNIT, 1);
          if (!(bin in shares)) return { at: point, share, interval: [share, share] };
          const [low, high] = intervalOf(bin);
          return {
            at: point,
            share,
            interval: withSampling(share, [Math.min(low, share), Math.max(high, share)], factor, rows),
          };
        });
        return { value, covers: coversOf(options) };
      },
    });
  },
  plan: numericPlan,
  audit: (epsilon) => [...numericAudit(epsilon, { bins: 3 }), ...numericAudit(epsilon, { bins: 70 }).slice(0, 1)],
});
