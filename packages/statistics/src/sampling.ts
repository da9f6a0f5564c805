// The option `sampling`: intervals for the population that the rows were drawn from, and not just for these rows.
import type { Estimate, Interval } from "@hushstat/core";
import { capsOf, clamp, type Steps } from "@hushstat/mechanisms";
import { normalQuantile } from "@hushstat/numeric";
import { flag } from "./column-options.js";

export const samplingOption = flag.describe("intervals also allow for the sampling of the rows, or of the people.");

export const coversOf = ({ sampling }: { readonly sampling: boolean }): Estimate<unknown>["covers"] =>
  sampling ? "noise and sampling" : "noise";

/**
 * What turns the variance that one row adds to a total into its part of the squared sampling margin; 0 without `sampling`.
 * A person's rows may all agree, so the variance is taken as many times as they may have rows in a group.
 */
export function* samplingFactor(
  { sampling, confidence }: { readonly sampling: boolean; readonly confidence: number },
  request?: Parameters<typeof capsOf>[0],
): Steps<number> {
  return sampling ? normalQuantile((1 - confidence) / 2) ** 2 * (yield* capsOf(request)).rowsPerGroup : 0;
}

/**
 * Widens the interval of a mean in [0, 1] to allow for sampling. Values with a mean of p have a variance of at most p (1 - p),
 * which is exact for a share and gives Wilson's interval. A `variance` that was measured may narrow that.
 */
export function withSampling(
  share: number,
  [low, high]: Interval,
  factor: number,
  rows: number,
  variance = Infinity,
): Interval {
  if (factor === 0) return [low, high];
  const [noise, weight] = [Math.max(share - low, high - share) ** 2, factor / Math.max(1, rows)];
  // The ends solve (share - p)² = noise + weight × p (1 - p).
  const centre = (share + weight / 2) / (1 + weight);
  const reach = Math.sqrt(Math.max(0, centre ** 2 - (share ** 2 - noise) / (1 + weight)));
  const margin = Math.sqrt(noise + weight * variance);
  return [
    clamp(Math.max(centre - reach, share - margin), [0, low]),
    clamp(Math.min(centre + reach, share + margin), [high, 1]),
  ];
}

/** The sampling variance of a total is at most the sum of its rows' squares, which for a count is the count. */
export const totalMargin = (noise: number, factor: number, squares: number): number =>
  Math.sqrt(noise ** 2 + factor * Math.max(0, squares));
