// The option `narrow`: a statistic on a tighter range inside its bounds, with a measurement of what that range cuts off.
import type { Interval } from "@hushstat/core";
import { flag } from "../column-options.js";
import { clamp, measurePolynomials, together, type BoundedValue, type Steps } from "@hushstat/mechanisms";
import { lineOfValue, type Groups, type Needs, type Polynomial } from "@hushstat/mechanisms/internal";
import { findEnds, rowsNeeded } from "./find-ends.js";

export const narrowOption = flag.describe("spend a part on finding a tighter range inside the bounds.");

const [FINDING, CUT_OFF] = [{ centre: 0.05, sides: 0.015, end: 0.09 }, 0.1];
const MOST_POWER = 6;

/** How a statistic is to be measured. */
export interface Measuring {
  readonly value: BoundedValue;
  readonly share: number;
  readonly confidence: number;
}

/** A noisy sum, over one group, of how far its values lie beyond the narrow range, or of the squares of that. */
export interface CutOff {
  /** It is 0 unless it stands out from its noise. */
  readonly seen: number;
  readonly interval: Interval;
}

/** A statistic on a narrow range. */
export interface Narrowed<Result> {
  readonly result: Result;
  /** One for each group, unless the range is the bounds. */
  readonly cutOff?: readonly CutOff[];
  readonly warnings: string[];
}

/** A value less its clamped self, over the width of the bounds, to the first or second power. */
function cutOffOf([low, high]: Interval, [from, to]: Interval, power: 1 | 2): Polynomial {
  const [constant, slope] = [(low - from) / (high - low), (from - to) / (high - low)];
  if (power === 1) return [[constant], [1, 0], [slope, 1]];
  return [
    [constant ** 2],
    [2 * constant, 0],
    [2 * constant * slope, 1],
    [1, 0, 0],
    [2 * slope, 0, 1],
    [slope ** 2, 1, 1],
  ];
}

/** A cut-off sum is added back only if noise alone would reach it this rarely, as its noise is that of the wide bounds. */
const SURE = 1 - 1e-4;

/**
 * Measures a statistic within a range that it finds first, which takes a second visit to the data. One row far outside that
 * range could move the true value as much as the bounds allow, and no private method can rule that out. So the sum of what
 * was cut off is measured too, and each of the two intervals takes half of the chance to miss.
 */
function* narrowed<Result>(
  { value, share, confidence, by }: Measuring & { readonly by?: Groups },
  power: 1 | 2,
  measure: (measuring: Measuring) => Steps<Result>,
): Steps<Narrowed<Result>> {
  const shares = { centre: share * FINDING.centre, sides: share * FINDING.sides, end: share * FINDING.end };
  const line = yield* lineOfValue({ value });
  const bounds = yield* findEnds(line, shares, { mostPower: MOST_POWER, leastRows: yield* rowsNeeded(line, shares) });
  const width = value.bounds[1] - value.bounds[0];
  const left = share - shares.centre - shares.sides - (bounds ? 2 * shares.end : 0);
  // A range that is hardly tighter would not repay the measurement of what it cuts off.
  if (!bounds || bounds[1] - bounds[0] > 0.8 * width) {
    const warnings = bounds ? [] : ["There were too few rows to narrow the bounds, so they were used as they are."];
    return { result: yield* measure({ value, share: left, confidence }), warnings };
  }

  const [inner, each] = [{ ...value, bounds }, (1 + confidence) / 2];
  const [result, { totals, noise }] = yield* together(
    measure({ value: inner, share: left - share * CUT_OFF, confidence: each }),
    measurePolynomials({
      by,
      values: [value, inner],
      totals: [cutOffOf(value.bounds, bounds, power)],
      share: share * CUT_OFF,
    }),
  );
  const [unit, margin, sure] = [width ** power, noise.errorBound(each), noise.errorBound(SURE ** (1 / totals.length))];
  const possible: Interval = [power === 1 && bounds[0] > value.bounds[0] ? -Infinity : 0, Infinity];
  const cutOff = Array.from(totals, (sum): CutOff => {
    const seen = Math.abs(sum) > sure ? clamp(sum, possible) : 0;
    return {
      seen: unit * seen,
      interval: [unit * Math.min(seen, clamp(sum - margin, possible)), unit * Math.max(seen, sum + margin)],
    };
  });
  const range = bounds.map((end) => Number(end.toPrecision(4))).join(" to ");
  const warning = `Some values lie far outside ${range}, where most are. They were added back, with more noise than without narrow.`;
  return { result, cutOff, warnings: cutOff.some(({ seen }) => seen !== 0) ? [warning] : [] };
}

/** A sum or a mean with what was cut off added back. `rows` is 1 for a sum. */
export function withCutOff(
  { value, interval }: { readonly value: number; readonly interval: Interval },
  { seen, interval: [least, most] }: CutOff = { seen: 0, interval: [0, 0] },
  rows = 1,
  possible: Interval = [-Infinity, Infinity],
): { value: number; interval: Interval } {
  const moved = (figure: number, cut: number): number => clamp(figure + cut / Math.max(1, rows), possible);
  return { value: moved(value, seen), interval: [moved(interval[0], least), moved(interval[1], most)] };
}

/** As `narrowed` where `narrow` is set, and otherwise the statistic within its bounds. */
export function* narrowedIf<Result>(
  narrow: boolean,
  ...[measuring, power, measure]: Parameters<typeof narrowed<Result>>
): Steps<Narrowed<Result>> {
  return narrow ? yield* narrowed(measuring, power, measure) : { result: yield* measure(measuring), warnings: [] };
}

/** What a statistic needs. With `narrow` its shares follow from its answers, so it cannot list its draws. */
export const drawsUnless = (narrow: boolean, needs: Needs): Needs & { hasRounds?: boolean } =>
  narrow ? { ...needs, draws: undefined, selects: true, hasRounds: true } : needs;
