// The first measurements: a fine histogram of each column alone.
import type { ColumnSpec, Interval, Term } from "@hushstat/core";
import { justAbove } from "@hushstat/data/internal";
import {
  expr,
  measure,
  measurePolynomials,
  together,
  type NoiseLaw,
  type RowStep,
  type Steps,
} from "@hushstat/mechanisms";
import { normalQuantile, total } from "@hushstat/numeric";
import { levelsTerm, mayBeBlank, type Cell } from "../columns/layout.js";
import { Noise } from "./noise.js";

/** Adjacent ranges of numbers. Each runs from one edge to below the next, and the outer two also take what lies beyond. */
export interface Grid {
  readonly edges: readonly number[];
  readonly isWhole: boolean;
}

/** Noisy counts of a column's levels or ranges, and last of its blanks if it may have any. */
export interface Histogram {
  readonly column: ColumnSpec;
  readonly grid?: Grid;
  /** A value from each cell. */
  readonly examples: readonly Cell[];
  readonly counts: Float64Array;
  readonly noise: Noise;
  /** False for a range or a blank whose count is no more than noise. It gets no synthetic row. */
  readonly isOccupied: readonly boolean[];
  /** The number of rows, if it is public. */
  readonly rows?: number;
}

/** The term that gives each cell of a histogram its code. */
export function termOf({ column, grid }: Pick<Histogram, "column" | "grid">, codes: readonly number[]): Term {
  if (!grid) return levelsTerm(column, codes);
  const ranges = grid.edges.length - 1;
  const starts = [...codes.slice(0, ranges).keys()].filter((cell) => cell === 0 || codes[cell] !== codes[cell - 1]);
  const edges = starts.slice(1).map((cell) => grid.edges[cell]);
  return { type: "bins", column, edges, codes: starts.map((cell) => codes[cell]), blank: codes[ranges] ?? 0 };
}

/** The chance that noise makes a histogram show rows where there are none. */
const FALSE_FIND = 0.002;

/**
 * The ranges that hold rows: runs of one or more whose sum stands out of the noise, and then their neighbours on less
 * evidence. Without this, noise in the empty part of loose bounds would become wild values. A range that an earlier look
 * found empty is not `expected`, and needs more evidence of its own.
 */
function occupiedRanges(counts: Float64Array, law: NoiseLaw, expected: readonly boolean[]): boolean[] {
  const [isOccupied, chance] = [Array.from(counts, () => false), FALSE_FIND / counts.length];
  const [alone, deviations] = [Math.max(0.5, law.errorBound(1 - chance)), -normalQuantile(chance / 2)];
  const sums = [0];
  for (const count of counts) sums.push(sums[sums.length - 1] + count);
  for (let width = 1; width <= counts.length; width *= 2) {
    const least = Math.max(alone, deviations * Math.sqrt(width * law.variance));
    const sumFrom = (start: number): number => sums[start + width] - sums[start];
    const starts = [...counts.keys()].filter((start) => sumFrom(start) > least);
    for (const start of starts.sort((one, other) => sumFrom(other) - sumFrom(one))) {
      const isExpected = width === 1 || !expected.slice(start, start + width).includes(false);
      if (isExpected && !isOccupied.slice(start, start + width).includes(true))
        isOccupied.fill(true, start, start + width);
    }
  }
  if (!isOccupied.includes(true)) return [...expected];
  const [some, more] = [0.6, 0.99].map((confidence) => Math.max(0.5, law.errorBound(confidence)));
  const extend = (cell: number, from: number): void => {
    isOccupied[cell] ||= isOccupied[from] && counts[cell] > (expected[cell] ? some : more);
  };
  for (let cell = 1; cell < counts.length; cell++) extend(cell, cell - 1);
  for (let cell = counts.length - 2; cell >= 0; cell--) extend(cell, cell + 1);
  return isOccupied;
}

/** For each range of a grid, whether an earlier histogram found rows where it starts. */
function expectedRanges({ edges }: Grid, earlier?: Histogram): boolean[] {
  const before = earlier?.grid?.edges ?? [];
  let cell = 0;
  return edges.slice(0, -1).map((low) => {
    while (cell + 2 < before.length && before[cell + 1] <= low) cell++;
    return earlier?.isOccupied[cell] ?? true;
  });
}

function* measureHistogram(
  column: ColumnSpec,
  grid: Grid | undefined,
  rows: readonly RowStep[],
  share: number,
  earlier?: Histogram,
): Steps<Histogram> {
  const values = grid?.edges.slice(0, -1) ?? (column.type === "categorical" ? column.levels : []);
  const examples = mayBeBlank(column) ? [...values, null] : values;
  const cells = [{ term: termOf({ column, grid }, [...examples.keys()]), size: examples.length }];
  const { totals: counts, noise, sizes } = yield* measurePolynomials({ rows, cells, share });
  const isOccupied = grid
    ? occupiedRanges(counts.subarray(0, values.length), noise, expectedRanges(grid, earlier))
    : values.map(() => true);
  if (mayBeBlank(column)) isOccupied.push(counts[values.length] > Math.max(0.5, noise.errorBound(1 - FALSE_FIND)));
  return { column, grid, examples, counts, noise: Noise.of(noise, share), isOccupied, rows: sizes?.[0] };
}

export const surveyLevels = (column: ColumnSpec, rows: readonly RowStep[], share: number): Steps<Histogram> =>
  measureHistogram(column, undefined, rows, share);

function gridOf([low, high]: Interval, inner: readonly number[], isWhole: boolean): Grid {
  const edges = [low, ...inner.filter((edge) => edge > low && edge <= high), justAbove(high)];
  return {
    edges: [...new Set(edges.map((edge) => (isWhole ? Math.ceil(edge) : edge) + 0))].sort((one, other) => one - other),
    isWhole,
  };
}

/**
 * Sixteen equal ranges, and smaller ones by halves towards 0, where skewed amounts gather. Zero itself and both bounds get a
 * cell each, as many rows often have exactly those values.
 */
function firstEdges([low, high]: Interval): number[] {
  const [width, origin] = [high - low, Math.max(low, Math.min(high, 0))];
  const equal = Array.from({ length: 15 }, (_, step) => low + (width * (step + 1)) / 16);
  const halved = Array.from({ length: 10 }, (_, step) => width / 2 ** (step + 5)).flatMap((gap) => [
    origin - gap,
    origin + gap,
  ]);
  return [...equal, ...halved, justAbove(low), origin, justAbove(origin), high];
}

/** About this many ranges share the rows, where the noise allows it. */
const RANGES = 128;

const isOneValue = ({ edges, isWhole }: Grid, cell: number): boolean =>
  edges[cell + 1] <= (isWhole ? edges[cell] + 1 : justAbove(edges[cell]));

const rowsWithValues = ({ counts, examples, isOccupied }: Histogram): number =>
  Math.max(1, total(counts.filter((_, cell) => isOccupied[cell] && examples[cell] !== null)));

/**
 * Cuts each range that holds rows into parts that will each stand well out of the next noise. A range beside a much denser
 * one is in a tail, whose rows lie towards that side, so it is also cut by halves towards there.
 */
function finerEdges(histogram: Histogram, next: Noise): number[] {
  const [grid, { counts, isOccupied }, rows] = [histogram.grid as Grid, histogram, rowsWithValues(histogram)];
  const { edges } = grid;
  const densities = edges
    .slice(1)
    .map((high, cell) => (isOccupied[cell] && !isOneValue(grid, cell) ? counts[cell] / (high - edges[cell]) : 0));
  // A range with few of the rows is cut finely too, where the noise is slight and such ranges are not too many.
  const most = Math.min(32, Math.ceil((4 * RANGES) / densities.filter((density) => density > 0).length));
  return densities.flatMap((density, cell) => {
    const signal = counts[cell] / next.deviation;
    const wanted = Math.max(Math.min(most, Math.max(8, signal / 50)), Math.ceil((RANGES * counts[cell]) / rows));
    const parts = density > 0 ? Math.max(1, Math.floor(Math.min(wanted, RANGES, signal / 5))) : 1;
    const isTail = (side: number): boolean =>
      density > 0 && densities[cell + side] > 4 * density && counts[cell + side] > 25 * next.deviation;
    const cuts = [
      ...Array.from({ length: parts }, (_, part) => part / parts),
      ...[1 / 8, 1 / 4, 1 / 2]
        .filter((cut) => cut < 1 / parts)
        .flatMap((cut) => [...(isTail(-1) ? [cut] : []), ...(isTail(1) ? [1 - cut] : [])]),
    ];
    return cuts.map((cut) => edges[cell] + (edges[cell + 1] - edges[cell]) * cut);
  });
}

/** One range of several values holds so many of the rows that the bounds must be far too wide. */
function isCrowded(histogram: Histogram, isWhole: boolean): boolean {
  const [{ edges }, rows] = [histogram.grid as Grid, rowsWithValues(histogram)];
  const isWide = (cell: number): boolean =>
    isWhole ? edges[cell + 1] - edges[cell] > 32 : !isOneValue({ edges, isWhole }, cell);
  return edges.slice(1).some((_, cell) => isWide(cell) && histogram.counts[cell] > 0.6 * rows);
}

/** The parts of a numeric column's share. Up to two more looks, where the rows are crowded, come out of the last. */
const PARTS = { fractions: 0.1, first: 0.3, zoom: 0.12, last: 0.6 };

/** A histogram whose ranges are narrow where the rows are. `breaks` are among its edges. */
export function* surveyNumbers(
  column: ColumnSpec,
  bounds: Interval,
  breaks: readonly number[],
  rows: readonly RowStep[],
  share: number,
): Steps<Histogram> {
  const hasFraction = { of: expr.less(expr.floor(column), column), bounds: [0, 1] as const };
  const [first, fractions] = yield* together(
    measureHistogram(column, gridOf(bounds, [...firstEdges(bounds), ...breaks], false), rows, share * PARTS.first),
    measure({ rows, sums: [hasFraction], share: share * PARTS.fractions }),
  );
  // Where the noise could hide the fractions of most rows, only dates are taken to be whole.
  const unseen = Math.max(0.5, fractions.noise[0].errorBound(1 - FALSE_FIND));
  const isTelling = 2 * unseen < rowsWithValues(first) || "date" in column;
  const isWhole = isTelling && fractions.groups[0].sums[0] <= unseen && Math.ceil(bounds[0]) <= bounds[1];
  let [histogram, left] = [first, PARTS.last];
  for (let looks = 0; ; looks++) {
    const isLast = looks === 2 || !isCrowded(histogram, isWhole);
    const part = isLast ? left : PARTS.zoom;
    const edges = finerEdges(histogram, histogram.noise.at(share * part));
    histogram = yield* measureHistogram(column, gridOf(bounds, edges, isWhole), rows, share * part, histogram);
    if (isLast) return histogram;
    left -= part;
  }
}
