// The rows of a description, from what was measured.
import type { ColumnSpec, Interval, Level } from "@hushstat/core";
import {
  boundedValue,
  errorOfMean,
  errorReach,
  hasRows,
  meanOf,
  plausibleMeans,
  type NoisyMean,
} from "@hushstat/mechanisms/internal";
import { total } from "@hushstat/numeric";
import type { ColumnPart } from "./measure-column.js";
import { apportioned, rowsWithValue, sharesOf } from "./shared-counts.js";
import { spreadOf } from "./spread.js";

/**
 * One line of a table: a numeric column, or one level of a category, in one group. If the group's rows do not stand out
 * from the noise, it has only the count and the interval.
 */
export interface Description {
  readonly column: string;
  readonly group?: Level;
  readonly level?: Level;
  /** The rows that have a number, or that are at this level, whatever their weights. */
  readonly count: number;
  /** The level's share of the rows that are not blank. */
  readonly share?: number;
  readonly mean?: number;
  /** The standard deviation. It is left out under weights, as the quartiles are. */
  readonly sd?: number;
  /** The first quartile, the median and the third quartile. */
  readonly quartiles?: readonly number[];
  /** The interval of the share or of the mean. */
  readonly interval: Interval;
}

/** One column in one group. */
export interface Figures {
  readonly lines: readonly Omit<Description, "column" | "group">[];
  /** The rows that are not blank. */
  readonly count: number;
  readonly hasRoughSd?: boolean;
}

export interface Settings {
  readonly confidence: number;
  /** The intervals allow for the sampling too. */
  readonly withSampling: boolean;
}

function intervalOf(given: NoisyMean, { confidence, withSampling }: Settings): Interval {
  const mean = withSampling ? given : { ...given, sampling: () => 0 };
  return plausibleMeans(mean, errorReach(errorOfMean(mean), confidence));
}

/** Figures of rows that the noise hides would be pure noise, so only their count and their interval are given. */
const isKnown = ({ means }: ColumnPart): boolean => hasRows(means[0], 2);

function levelFigures(levels: readonly Level[], part: ColumnPart, count: number, settings: Settings): Figures {
  const counts = apportioned(
    sharesOf(
      part.tallies.map((tally) => tally.count),
      count,
    ),
    count,
  );
  const sums = part.means.map((mean) => mean.total);
  const shares = sharesOf(sums, part.isWeighted ? total(sums) : count);
  const lines = levels.map((level, place) => {
    const [share, [low, high]] = [shares[place], intervalOf(part.means[place], settings)];
    return {
      level,
      count: counts[place],
      ...(isKnown(part) && { share }),
      interval: [Math.min(low, share), Math.max(high, share)] as const,
    };
  });
  return { lines, count };
}

/** The figures of a column in a group of this size. */
export function figuresOf(
  column: ColumnSpec,
  part: ColumnPart,
  size: number,
  quartiles: readonly number[] | undefined,
  settings: Settings,
): Figures {
  const count = rowsWithValue(part, size);
  if (column.type === "categorical") return levelFigures(column.levels, part, count, settings);
  const [low, high] = boundedValue(column).bounds;
  const inUnits = (value: number): number => Math.min(high, low + value * (high - low));
  const [mean, ends] = [inUnits(meanOf(part.means[0])), intervalOf(part.means[0], settings)];
  const interval = [inUnits(ends[0]), inUnits(ends[1])] as const;
  if (!isKnown(part)) return { lines: [{ count, interval }], count };
  if (!part.squares || !quartiles) return { lines: [{ count, mean, interval }], count };
  const { sd, isRough } = spreadOf(part.squares, part.means[0].weight, (quartiles[2] - quartiles[0]) / (high - low));
  return { lines: [{ count, mean, sd: sd * (high - low), quartiles, interval }], count, hasRoughSd: isRough };
}
