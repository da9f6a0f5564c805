import { projectOntoSimplex, total, type Rows, type Vector } from "@hushstat/numeric";
import { columnTotals, homogeneityStatistic, sharesOf } from "./chi-square.js";

/** The fit starts near its end, and more rounds do not change the test's level or power. */
const ROUNDS = 3;

/** The table of proportional rows that is nearest a noisy one. */
export interface NullFit {
  /** The sum of each cell's squared gap over its variance. */
  readonly statistic: number;
  /** Whole numbers of rows, and shares of them, from which to simulate the null. */
  sizes(): number[];
  shares(): Float64Array;
}

/**
 * Fits cell = size of its row × share of its column by weighted least squares, where a cell's variance is its expected
 * count plus the noise's. Unlike that of Pearson's statistic, the law of this one barely depends on the sizes and
 * shares, so a simulation keeps its level when noise has spoiled their estimates. Kifer and Rogers, "A New Class of
 * Private Chi-Square Tests", 2017.
 */
export function fitNull(table: Rows, noiseVariance: number, known: { sizes?: Vector; shares?: Vector }): NullFit {
  const totals = table.map(total);
  const sizes = Float64Array.from(known.sizes ?? totals.map((sum) => Math.max(1, sum)));
  const shares = Float64Array.from(known.shares ?? sharesOf(columnTotals(table)));
  // What a row holds beyond its known size is noise alone.
  const surplus = totals.map((sum, row) => (known.sizes ? (sum - sizes[row]) / shares.length : 0));
  const weightOf = (expected: number): number => 1 / (Math.max(0, expected) + noiseVariance);

  const refit = (free: Float64Array, fixed: Float64Array, countAt: (at: number, other: number) => number): void => {
    for (let at = 0; at < free.length; at++) {
      let [along, squares] = [0, 0];
      for (let other = 0; other < fixed.length; other++) {
        const weighted = fixed[other] * weightOf(free[at] * fixed[other]);
        along += weighted * countAt(at, other);
        squares += weighted * fixed[other];
      }
      free[at] = squares > 0 ? along / squares : 0;
    }
  };
  const countAt = (row: number, column: number): number => table[row][column] - surplus[row];
  for (let round = 0; round < ROUNDS; round++) {
    if (!known.sizes) refit(sizes, shares, countAt);
    if (!known.shares) refit(shares, sizes, (column, row) => countAt(row, column));
  }

  let statistic = 0;
  sizes.forEach((size, row) => {
    shares.forEach(
      (share, column) => (statistic += (countAt(row, column) - size * share) ** 2 * weightOf(size * share)),
    );
  });
  const whole = known.sizes ? 1 : total(shares);
  return {
    statistic,
    sizes: () => Array.from(sizes, (size) => Math.max(0, Math.round(size * whole))),
    shares: () =>
      projectOntoSimplex(
        shares.map((share) => share / (whole || 1)),
        1,
      ),
  };
}

/** The published fit: Pearson's statistic against the pooled rows. Its level is lost on sparse, uneven tables. */
export function pooledFit(table: Rows, known: { sizes?: Vector }): NullFit {
  return {
    statistic: homogeneityStatistic(table),
    sizes: () => Array.from(known.sizes ?? table.map(total), (size) => Math.max(0, Math.round(size))),
    shares: () => sharesOf(columnTotals(table)),
  };
}
