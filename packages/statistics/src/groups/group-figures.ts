// The figures of each group, from noisy totals.
import type { Interval, Level } from "@hushstat/core";
import {
  clamp,
  measureByKeys,
  measurePolynomials,
  together,
  type MeasuredPolynomials,
  type RowStep,
  type Steps,
} from "@hushstat/mechanisms";
import { MOMENT_PARTS, type Groups } from "@hushstat/mechanisms/internal";
import { around, wholeCount } from "../column-options.js";
import { narrowedIf, withCutOff, type Measuring } from "../ranges/narrow.js";
import { DESIGNS, pairBound, plausibleShares, UNIT } from "../ratio.js";
import { samplingFactor, totalMargin, withSampling } from "../sampling.js";
import { cautiousVariance, momentShares } from "../spread.js";

/** One group's statistics. All but the count need a column of values. */
export interface Group {
  readonly key: Level;
  /** Where several columns make the key: the value of each. */
  readonly keys?: readonly Level[];
  /** The rows in the group, apart from those whose value is skipped. */
  readonly count: number;
  /** The interval of the count. */
  readonly interval: Interval;
  readonly sum?: number;
  readonly sumInterval?: Interval;
  readonly mean?: number;
  readonly meanInterval?: Interval;
  /** One for each `q`. */
  readonly quantiles?: readonly number[];
  readonly quantileIntervals?: readonly Interval[];
}

type Figures = Omit<Group, "key" | "keys">;

/** The options that the figures follow. */
interface Settings {
  readonly confidence: number;
  readonly allowNegative: boolean;
  readonly sampling: boolean;
  readonly narrow: boolean;
}

/** The groups' keys and figures. */
export interface GroupFigures {
  readonly keys: MeasuredPolynomials["keys"];
  readonly figures: readonly Figures[];
  readonly warnings: readonly string[];
}

export function* countsOf(by: Groups, rows: RowStep[], share: number, settings: Settings): Steps<GroupFigures> {
  const { keys, totals, noise } = yield* measureByKeys({ by, rows, share });
  const [margin, factor] = [noise.errorBound(settings.confidence), yield* samplingFactor(settings, { by })];
  const figures = Array.from(totals, (count) => wholeCount(count, totalMargin(margin, factor, count), settings));
  return { keys, figures, warnings: [] };
}

/**
 * A row at t in [0, 1] adds t and 1 - t to two totals of its group. The count, the sum and the mean all follow from those
 * two, with half the variance that a split of epsilon would give.
 */
const MOMENTS = DESIGNS["add-remove"];

type Moments = Required<Omit<Figures, "quantiles" | "quantileIntervals">>;

function* momentsWithin(
  by: Groups,
  { value, share, confidence }: Measuring,
  settings: Settings,
): Steps<{ keys: GroupFigures["keys"]; figures: Moments[] }> {
  const [{ bounds }, { sampling }, values] = [value, settings, [value]];
  const [own, forSpread] = momentShares(share, sampling);
  const [{ keys, totals, noise }, spread] = yield* together(
    measureByKeys({ by, values, totals: MOMENTS.totals, share: own }),
    ...(sampling ? [measurePolynomials({ by, values, totals: MOMENT_PARTS, share: forSpread })] : []),
  );
  const factor = yield* samplingFactor({ sampling, confidence }, { by });
  const [width, largest] = [bounds[1] - bounds[0], Math.max(...bounds.map(Math.abs))];
  const countMargin = pairBound(noise, [1, 1], confidence);
  const sumMargin = largest * pairBound(noise, [1, Math.min(...bounds.map(Math.abs)) / largest], confidence);
  const toUnits = (part: number): number => clamp(bounds[0] + part * width, bounds);
  const figures = keys.map((_, group): Moments => {
    const pair = totals.subarray(2 * group, 2 * group + 2);
    const { total, count } = MOMENTS.decode(pair);
    const [part, sum] = [clamp(count > 0 ? total / count : 0.5, UNIT), total * width + count * bounds[0]];
    const variance = spread ? cautiousVariance(spread.totals.subarray(3 * group, 3 * group + 3), spread.noise) : 0;
    const [low, high] = withSampling(part, plausibleShares(MOMENTS, pair, noise, confidence), factor, count, variance);
    const squares = count * Math.min(largest ** 2, variance * width ** 2 + toUnits(part) ** 2);
    return {
      ...wholeCount(count, totalMargin(countMargin, factor, count), settings),
      sum,
      sumInterval: around(sum, totalMargin(sumMargin, factor, squares)),
      mean: toUnits(part),
      meanInterval: [toUnits(low), toUnits(high)],
    };
  });
  return { keys, figures };
}

/** Counts, sums and means. With `narrow`, all groups share one range. */
export function* momentsOf(by: Groups, measuring: Measuring, settings: Settings): Steps<GroupFigures> {
  const { result, cutOff, warnings } = yield* narrowedIf(settings.narrow, { ...measuring, by }, 1, (own) =>
    momentsWithin(by, own, settings),
  );
  const figures = result.figures.map((own, group): Figures => {
    if (!cutOff) return own;
    const sum = withCutOff({ value: own.sum, interval: own.sumInterval }, cutOff[group]);
    const mean = withCutOff(
      { value: own.mean, interval: own.meanInterval },
      cutOff[group],
      own.count,
      measuring.value.bounds,
    );
    return { ...own, sum: sum.value, sumInterval: sum.interval, mean: mean.value, meanInterval: mean.interval };
  });
  return { keys: result.keys, figures, warnings };
}
