import { defineMethod, InputError, type Estimator, type Interval } from "@hushstat/core";
import { clamp, justAbove, measurePolynomials } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import * as z from "zod";
import { fillOf, numericAudit, numericOptions, numericPlan } from "./column-options.js";
import { edgesBelow, equalEdges, requireRising } from "./edges.js";
import { plausiblePart, UNIT } from "./ratio.js";
import type { Records } from "./records.js";
import { oneDraw, statistic } from "./statistic.js";

/** The share of values at or below a point. */
export interface CdfPoint {
  readonly at: number;
  readonly share: number;
  /** It covers the share at this point alone, and costs nothing more. */
  readonly interval: Interval;
}

/** The nearest sequence that never falls, by pooling adjacent violators. */
function nearestRising(values: readonly number[]): number[] {
  const pools: { mean: number; size: number }[] = [];
  for (const value of values) {
    let pool = { mean: value, size: 1 };
    for (let last = pools.at(-1); last && last.mean > pool.mean; last = pools.at(-1)) {
      const size = last.size + pool.size;
      pool = { mean: (last.mean * last.size + pool.mean * pool.size) / size, size };
      pools.pop();
    }
    pools.push(pool);
  }
  return pools.flatMap(({ mean, size }) => new Array<number>(size).fill(mean));
}

/**
 * The distribution function of values clamped to the bounds, at public points. It adds up a noisy histogram between the
 * points, so it has a histogram's sensitivity, and then takes the nearest curve that never falls.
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
  }),
  create(options): Estimator<Records, CdfPoint[]> {
    const { bounds, bins, at, confidence } = options;
    if (at && bins) throw new InputError("bins", "cannot go with at. Remove one of them.");
    const points = at ?? equalEdges(bounds, bins ?? 20);
    requireRising(points, at ? "at" : "bins");
    // The share is known at the other points, so no noise is spent there.
    const inner = points.filter((point) => point >= bounds[0] && point < bounds[1]);
    const below = edgesBelow(points, bounds[0]);
    const [edges, fill] = [inner.map(justAbove), fillOf(options)];
    const blank = Number.isNaN(fill) ? undefined : edgesBelow(inner, fill);
    return statistic(options, {
      ...oneDraw("counts"),
      types: ["numeric"],
      *run([column]) {
        const cells = [{ term: { type: "bins", column, edges, blank }, size: inner.length + 1 }] as const;
        const { totals: noisy, noise } = yield* measurePolynomials({ cells });
        const whole = { cells: noisy.length, total: total(noisy) };
        let running = 0;
        const parts = inner.map((_, bin) => ({ cells: bin + 1, total: (running += noisy[bin]) }));
        const shares = nearestRising(parts.map((part) => part.total / Math.max(1, whole.total)));
        const value = points.map((point, index): CdfPoint => {
          const bin = index - below;
          const share = bin < 0 ? 0 : clamp(shares[bin], UNIT, 1);
          const [low, high] = parts[bin] ? plausiblePart(parts[bin], whole, noise, confidence) : [share, share];
          return { at: point, share, interval: [Math.min(low, share), Math.max(high, share)] };
        });
        return { value, covers: "noise" };
      },
    });
  },
  plan: numericPlan,
  audit: (epsilon) => numericAudit(epsilon, { bins: 3 }),
});
