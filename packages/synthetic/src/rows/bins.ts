// Chooses bins for a number from its noisy histogram.
import { total } from "@hushstat/numeric";
import type { Grid, Histogram } from "./survey.js";
import { TUNING } from "./tuning.js";

/** The most bins that are chosen for a number, apart from those that rules add. */
export const MOST_BINS = 32;

/** Adjacent ranges from `start` on, with the mean of their rows' standardised values and ranks. */
interface Run {
  readonly start: number;
  readonly rows: number;
  readonly value: number;
  readonly rank: number;
}

function runsOf({ grid, counts, isOccupied }: Histogram): Run[] {
  const { edges } = grid as Grid;
  const middles = edges
    .slice(1)
    .map((high, cell) => ((high + edges[cell]) / 2 - edges[0]) / (edges[edges.length - 1] - edges[0]));
  const held = middles.map((_, cell) => (isOccupied[cell] ? Math.max(0, counts[cell]) : 0));
  const rows = total(held) || 1;
  const mean = total(held.map((count, cell) => count * middles[cell])) / rows;
  const deviation = Math.sqrt(total(held.map((count, cell) => count * (middles[cell] - mean) ** 2)) / rows) || 1;
  let below = 0;
  return held.map((count, start) => {
    below += count;
    return {
      start,
      rows: count,
      value: middles[start] / deviation,
      rank: (Math.sqrt(12) * (below - count / 2)) / rows,
    };
  });
}

/** The variance that is lost by not telling two runs apart. */
const lossOf = (one: Run, other: Run): number =>
  ((one.rows * other.rows) / (one.rows + other.rows || 1)) *
  ((one.value - other.value) ** 2 + (one.rank - other.rank) ** 2);

function joined(one: Run, other: Run): Run {
  const rows = one.rows + other.rows;
  const mean = (key: "value" | "rank"): number => one[key] + ((other[key] - one[key]) * other.rows) / (rows || 1);
  return { start: one.start, rows, value: mean("value"), rank: mean("rank") };
}

/**
 * Where each bin starts, for later tables whose noise has this standard deviation. Ranges of one kind are joined two at a
 * time, where that loses least (Ward, "Hierarchical Grouping to Optimize an Objective Function", 1963). The loss counts values,
 * which keeps the tail that a correlation depends on, and ranks, which keeps the middle of a skewed column.
 */
export function binEdges(histogram: Histogram, kinds: readonly string[], deviation: number): number[] {
  const runs = runsOf(histogram);
  // Rows that share one value need only one bin.
  const spread = total(runs.map(({ rows }) => rows)) - Math.max(...runs.map(({ rows }) => rows));
  const wanted = Math.min(MOST_BINS, 2 + Math.floor(Math.sqrt(spread / (TUNING.binSize * deviation))));
  for (;;) {
    const losses = runs
      .slice(1)
      .map((run, at) => (kinds[run.start] === kinds[runs[at].start] ? lossOf(runs[at], run) : Infinity));
    const least = Math.min(...losses);
    if (least === Infinity || (least > 0 && runs.length <= wanted))
      return runs.map(({ start }) => Number(histogram.examples[start]));
    const at = losses.indexOf(least);
    runs.splice(at, 2, joined(runs[at], runs[at + 1]));
  }
}
