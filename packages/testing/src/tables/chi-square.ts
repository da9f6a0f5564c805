// Statistics of released tables, and their simulation under the null. All of it is post-processing.
import { insecureSeededRandom, type RandomSource } from "@hushstat/core";
import { binomialVariate, resamplingPValue, total, type Rows, type Vector } from "@hushstat/numeric";
import { advance, type Work } from "../permutation/statistic.js";

/** Pearson's statistic against `shares` of the table's own total. A cell that expects nothing adds nothing. */
export function pearson(table: Vector, shares: Vector): number {
  const rows = total(table);
  let statistic = 0;
  for (let cell = 0; cell < table.length; cell++) {
    const expected = rows * shares[cell];
    if (expected > 0) statistic += (table[cell] - expected) ** 2 / expected;
  }
  return statistic;
}

/** The sum of each column. */
export function columnTotals(table: Rows): Float64Array {
  return Float64Array.from(table[0], (_, cell) => table.reduce((sum, row) => sum + row[cell], 0));
}

/** Counts as shares of their total, with negative ones as 0; equal shares if none is left. */
export function sharesOf(counts: Vector): Float64Array {
  const kept = Float64Array.from(counts, (count) => Math.max(0, count));
  const sum = total(kept);
  return kept.map((count) => (sum > 0 ? count / sum : 1 / kept.length));
}

/** Pearson's statistic of each row against the pooled rows. */
export function homogeneityStatistic(table: Rows): number {
  const pooled = columnTotals(table);
  const sum = total(pooled);
  const shares = pooled.map((count) => (sum > 0 ? count / sum : 0));
  return table.reduce((statistic, row) => statistic + pearson(row, shares), 0);
}

/**
 * dᵀ(n(diag π - ππᵀ) + variance I)⁻¹d, where d is the table's distance from nπ once its total is set to n. The inverse
 * is by Sherman and Morrison, with 1 - n Σ π²/(nπ + variance) written so that nothing cancels.
 */
export function projectedStatistic(table: Vector, shares: Vector, rows: number, variance: number): number {
  const surplus = (total(table) - rows) / table.length;
  let [squares, along, weight] = [0, 0, 0];
  for (let cell = 0; cell < table.length; cell++) {
    const gap = table[cell] - surplus - rows * shares[cell];
    const spread = rows * shares[cell] + variance;
    squares += gap ** 2 / spread;
    along += gap / spread;
    weight += shares[cell] / spread;
  }
  // The gaps add up to 0, so Σ π gap/spread is -variance/n times `along`.
  return squares + (variance * along ** 2) / (rows * weight);
}

/** Makes multinomial tables, at a cost that grows with the cells and not with the rows. */
export function multinomial(shares: Vector): (rows: number, random: RandomSource) => Float64Array {
  let rest = 0;
  const conditional = Float64Array.from(shares)
    .reverse()
    .map((share) => (share > 0 ? share / (rest += share) : 0))
    .reverse();
  return (rows, random) =>
    conditional.map((chance) => {
      const count = chance < 1 ? binomialVariate(random, rows, chance) : rows;
      rows -= count;
      return count;
    });
}

/** The p-value of `observed` among simulated statistics. They hold no secret, so a fast generator draws them. */
export function bootstrapPValue(
  observed: number,
  replicates: number,
  work: Work,
  simulate: (random: RandomSource) => number,
): number {
  const random = insecureSeededRandom(work.random.below(2 ** 53));
  return resamplingPValue(
    observed,
    new Float64Array(replicates).map((_, index) => {
      if (index % 256 === 0) advance(work, index, replicates);
      return simulate(random);
    }),
  );
}
