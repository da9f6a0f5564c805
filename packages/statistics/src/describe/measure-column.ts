// Measures one column of a description. Each measurement divides all of a group's rows, the blank ones too, among its
// totals. So every column also counts the group, and those counts can be pooled into one size.
import type { ColumnSpec, Expression, Level } from "@hushstat/core";
import { presence } from "@hushstat/data/internal";
import {
  expr,
  measure,
  measurePolynomials,
  type MeasuredPolynomials,
  type RowStep,
  type Steps,
} from "@hushstat/mechanisms";
import {
  asShare,
  asWeightedShare,
  boundedValue,
  cautiousSquares,
  errorOf,
  meanOf,
  MOMENT_PARTS,
  momentsOfParts,
  scaledToUnit,
  summedError,
  sumsOfParts,
  weightedParts,
  withSquares,
  type ErrorPart,
  type MeanSums,
  type NoisyMean,
  type NoisySquares,
} from "@hushstat/mechanisms/internal";
import { total } from "@hushstat/numeric";

/** The rows that are described. */
export interface Described {
  readonly rows: readonly RowStep[];
  readonly by: readonly ColumnSpec[];
  /** Each row's weight, from 0 to 1. */
  readonly weight?: Expression;
}

/** A noisy number of rows. */
export interface Tally {
  readonly count: number;
  readonly variance: number;
}

/** One column in one group. */
export interface ColumnPart {
  /** The rows at each level, or for a number the rows that have one. */
  readonly tallies: readonly Tally[];
  /** Absent if the column has a fill, and so no blank. */
  readonly blanks?: Tally;
  /** Each level's share, or the mean on a scale from 0 to 1. */
  readonly means: readonly NoisyMean[];
  /** The shares are of weights, and not of the rows that the tallies count. */
  readonly isWeighted?: boolean;
  /** For a number without weights: the squared distances from that mean. */
  readonly squares?: NoisySquares;
}

/** One column in each group. */
export interface MeasuredColumn extends Pick<MeasuredPolynomials, "keys" | "sizes"> {
  readonly parts: readonly ColumnPart[];
  /** The standard deviation of the noise on one total. */
  readonly deviation: number;
}

const UNIT = [0, 1] as const;
/** The part of its share that a weighted mean spends on its standard error. */
const FOR_SQUARES = 0.25;

const tallyOf = (totals: Float64Array, { variance }: ErrorPart): Tally => ({
  count: total(totals),
  variance: totals.length * variance,
});

/** For each group, the totals of each of its cells. */
function cellsOf({ keys, totals }: MeasuredPolynomials, cells: number): Float64Array[][] {
  const size = totals.length / keys.length / cells;
  return keys.map((_, group) =>
    Array.from({ length: cells }, (_, cell) => totals.subarray((group * cells + cell) * size).subarray(0, size)),
  );
}

const canBeBlank = ({ missing = "skip" }: ColumnSpec): boolean => missing === "skip";

/** The share that one of some sums of weights has in them all. */
const shareOf = (sums: readonly { readonly total: number; readonly noise: ErrorPart }[], own: number): MeanSums => ({
  total: sums[own].total,
  weight: total(sums.map((sum) => sum.total)),
  noises: sums.map(({ noise }, level) => ({ ...noise, inTotal: Number(level === own), inWeight: 1 })),
});

/** Each level's weighted share, from the three parts of the weights at each level, which also give their squares. */
function weightedShares(cells: readonly Float64Array[], noise: ErrorPart): NoisyMean[] {
  const sums = cells.map(([, middle, upper]) => ({ total: middle / 2 + upper, noise: summedError(noise, [1 / 2, 1]) }));
  return cells.map((_, own) => {
    const share = shareOf(sums, own);
    const factors = cells.map((_, level) => (Number(level === own) - meanOf(share)) ** 2);
    const value = total(cells.map(([, , upper], level) => factors[level] * upper));
    return asWeightedShare(
      share,
      cautiousSquares({ value, deviation: Math.sqrt(summedError(noise, factors).variance) }),
    );
  });
}

function* measureLevels(
  { rows, by, weight }: Described,
  column: ColumnSpec,
  levels: readonly Level[],
  share: number,
): Steps<MeasuredColumn> {
  const measured = yield* measurePolynomials({
    rows,
    by,
    cells: [{ term: { type: "levels", column, levels, blank: levels.length }, size: levels.length + 1 }],
    ...(weight && { values: [{ of: weight, bounds: UNIT }], totals: MOMENT_PARTS }),
    share,
  });
  const noise = errorOf(measured.noise);
  const parts = cellsOf(measured, levels.length + 1).map((all) => {
    const cells = all.slice(0, -1);
    const counts = cells.map(([count]) => ({ total: count, noise }));
    return {
      tallies: cells.map((cell) => tallyOf(cell, noise)),
      blanks: canBeBlank(column) ? tallyOf(all[levels.length], noise) : undefined,
      isWeighted: Boolean(weight),
      means: weight ? weightedShares(cells, noise) : cells.map((_, level) => asShare(shareOf(counts, level))),
    };
  });
  return { ...measured, parts, deviation: Math.sqrt(noise.variance) };
}

function* measureNumbers({ rows, by }: Described, column: ColumnSpec, share: number): Steps<MeasuredColumn> {
  const bounded = boundedValue(column);
  const measured = yield* measurePolynomials({
    rows,
    by,
    cells: [{ term: presence(column), size: 2 }],
    // A blank stands at the lower bound, so the first total of its cell is their number.
    values: [{ ...bounded, fill: bounded.bounds[0] }],
    totals: MOMENT_PARTS,
    share,
  });
  const noise = errorOf(measured.noise);
  const parts = cellsOf(measured, 2).map(([blank, present]) => {
    const { squares, ...sums } = momentsOfParts(present, noise);
    return {
      tallies: [tallyOf(present, noise)],
      blanks: canBeBlank(column) ? tallyOf(blank.subarray(0, 1), noise) : undefined,
      means: [withSquares(sums, cautiousSquares(squares))],
      squares,
    };
  });
  return { ...measured, parts, deviation: Math.sqrt(noise.variance) };
}

/** A weighted mean, and then the squared weighted distances from it, which give a survey's standard error. */
function* measureWeightedNumbers(
  { rows, by }: Described,
  weight: Expression,
  column: ColumnSpec,
  share: number,
): Steps<MeasuredColumn> {
  const value = scaledToUnit(column, boundedValue(column).bounds);
  const measured = yield* measurePolynomials({
    rows,
    by,
    cells: [{ term: presence(column), size: 2 }],
    // A blank gets no weight, so the last total of its cell is their number.
    values: [expr.if(expr.isBlank(column), 0, weight), value].map((of) => ({ of, bounds: UNIT, fill: 0 })),
    totals: [...weightedParts(0, 1), [[1], [-1, 0]]],
    share: share * (1 - FOR_SQUARES),
  });
  const [noise, cells] = [errorOf(measured.noise), cellsOf(measured, 2)];
  const sums = cells.map(([, present]) => sumsOfParts(present, UNIT, noise));

  const means = sums.map(meanOf);
  const residual = expr.multiply(weight, expr.subtract(value, expr.lookup(means, by[0] ?? 0)));
  const most = Math.max(...means.map((mean) => Math.max(mean, 1 - mean))) ** 2;
  const squared = { of: expr.multiply(residual, residual), bounds: [0, most] } as const;
  const seconds = yield* measure({ rows, by, sums: [squared], share: share * FOR_SQUARES });
  const deviation = Math.sqrt(seconds.noise[0].variance);
  const parts = cells.map(([blank, present], group) => ({
    tallies: [tallyOf(present, noise)],
    blanks: canBeBlank(column) ? tallyOf(blank.subarray(2), noise) : undefined,
    means: [withSquares(sums[group], cautiousSquares({ value: seconds.groups[group].sums[0], deviation }))],
  }));
  return { ...measured, parts, deviation: Math.sqrt(noise.variance) };
}

export function measureColumn(described: Described, column: ColumnSpec, share: number): Steps<MeasuredColumn> {
  if (column.type === "categorical") return measureLevels(described, column, column.levels, share);
  const { weight } = described;
  return weight ? measureWeightedNumbers(described, weight, column, share) : measureNumbers(described, column, share);
}
