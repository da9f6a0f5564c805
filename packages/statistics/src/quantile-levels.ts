import type { Interval } from "@hushstat/core";
import { quantizer, type SelectedQuantiles } from "@hushstat/mechanisms";
import * as z from "zod";

const level = z.number().min(0).max(1);

/** One share of the values, or a list of them. */
export const quantileLevels = z.union(
  [level, z.array(level).min(1).max(100).readonly()],
  "must be a number from 0 to 1, or a list of up to 100.",
);

export const wholeOption = z
  .boolean()
  .default(false)
  .describe("round values to whole numbers, so that quantiles are whole.");

/** Why some picked quantiles may mislead: steps that very wide bounds make too coarse, or too few rows. */
export function quantileWarnings(
  groups: readonly Omit<SelectedQuantiles["groups"][number], "keys">[],
  bounds: Interval,
): string[] {
  const { step } = quantizer(bounds, 20);
  const isCoarse = step > 1 && groups.some(({ values }) => values.some((value) => Math.abs(value) < 50 * step));
  const isVague = ([low, high]: Interval): boolean => high - low > (bounds[1] - bounds[0]) / 3;
  const vague = groups.filter(({ intervals }) => intervals?.some(isVague)).length;
  const place = groups.length > 1 ? ` in ${vague} of the ${groups.length} groups` : "";
  return [
    ...(isCoarse ? [`The bounds are so wide that values were rounded to steps of ${step}. Tighten them.`] : []),
    ...(vague > 0 ? [`A quantile${place} may be far off: its interval spans over a third of the bounds.`] : []),
  ];
}
