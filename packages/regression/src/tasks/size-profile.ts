import type { Expression } from "@hushstat/core";
import { justAbove, type Steps } from "@hushstat/mechanisms";
import type { Measurer } from "./measuring.js";

/** A bin this many deviations above zero holds rows. An empty one passes once in about 4,000 times. */
const SURE = 3.5;
/** A bin this far above zero counts too when the one below it does. */
const LIKELY = 1.5;

/** What a noisy histogram shows of some positive sizes. Each size is the upper edge of a bin. */
export interface SizeProfile {
  readonly median: number;
  /** The end of the tail, as far as it shows above the noise. */
  readonly largest: number;
  /** How many rows can hide in the noise of one bin. */
  readonly hidden: number;
}

/** Bins whose upper edges fall from `top` by a constant ratio. The outer two are open-ended. */
export interface Ladder {
  readonly top: number;
  readonly ratio: number;
  readonly bins: number;
}

/** Measures a histogram of one size a row. Where no bin shows above the noise, both sizes are `fallback`. */
export function* sizeProfile(
  size: Expression,
  { top, ratio, bins }: Ladder,
  fallback: number,
  share: number,
  measurer: Measurer,
): Steps<SizeProfile> {
  const edges = Array.from({ length: bins - 1 }, (_, below) => justAbove(top / ratio ** (bins - 1 - below)));
  const { value, deviation } = yield* measurer.histogram(share, size, edges);
  const counts = value.reverse();
  const hidden = SURE * deviation;
  let highest = counts.findIndex((count) => count > hidden);
  if (highest < 0) return { median: fallback, largest: fallback, hidden };
  while (highest > 0 && counts[highest - 1] > LIKELY * deviation) highest--;

  const shown = counts.map((count, bin) => (bin >= highest && count > LIKELY * deviation ? count : 0));
  let rest = shown.reduce((sum, count) => sum + count) / 2;
  const middle = shown.findIndex((count) => (rest -= count) < 0);
  return { median: top / ratio ** middle, largest: top / ratio ** highest, hidden };
}
