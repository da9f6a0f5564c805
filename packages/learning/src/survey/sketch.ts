// Where a column's values lie within its bounds. Bounds are often far looser than the data, and noise in proportion to
// them would drown it. So a few histograms zoom in on the bulk of the values, with bins that grow through the tails.
import type { Interval } from "@hushstat/core";
import { measurePolynomials, together, type RowStep, type Steps } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import { binsOf, type BoundedColumn } from "./columns.js";
import { APART, type Purse } from "./purse.js";

/** A rough picture of one column. */
export interface Sketch {
  /** The ends of the bins, ascending. */
  readonly edges: readonly number[];
  /** The share of the rows in each bin. */
  readonly shares: readonly number[];
  /** Holds all the rows that the noise let us see, with a margin for those that it hid. */
  readonly range: Interval;
  readonly mean: number;
  readonly sd: number;
  /** Set if all the rows that were seen have about one value. So many others may be hidden, with all of the spread. */
  readonly hiddenRows?: number;
}

/** The most rounds that sketching takes. */
export const SKETCH_ROUNDS = 4;
const [FIRST_BINS, BULK_BINS] = [32, 16];
/** The share of the rows that makes the bulk. */
const BULK = 0.8;

const evenEdges = ([low, high]: Interval, bins: number): number[] =>
  Array.from({ length: bins + 1 }, (_, at) => (at === bins ? high : low + ((high - low) * at) / bins));

/** Even bins across the bulk, and from there to the bounds bins that each reach `growth` times as far. */
function edgesAround(bulk: Interval, [low, high]: Interval, growth: number): number[] {
  const edges = [low, ...evenEdges(bulk, BULK_BINS), high];
  for (let reach = (bulk[1] - bulk[0]) / 8; reach > 0 && reach < high - low; reach *= growth)
    edges.push(bulk[0] - reach, bulk[1] + reach);
  return [...new Set(edges.filter((edge) => edge >= low && edge <= high))].sort((one, other) => one - other);
}

/** The more of the rows the noise can hide in a bin, the wider those of the tails must be to show anything. */
const growthFor = (hiddenShare: number): number => (hiddenShare < 0.002 ? 1.4 : hiddenShare < 0.01 ? 2 : 3);

/** The narrowest run of bins that holds so many rows, or else all of them. */
function narrowestRun(edges: readonly number[], counts: Float64Array, rows: number): readonly [number, number] {
  let best: [number, number] = [0, counts.length];
  for (let first = 0; first < counts.length; first++) {
    let [end, held] = [first, 0];
    while (end < counts.length && held < rows) held += counts[end++];
    // Runs of as many even bins differ in width by rounding alone, which should not decide.
    if (held >= rows && edges[end] - edges[first] < 0.999 * (edges[best[1]] - edges[best[0]])) best = [first, end];
  }
  return best;
}

/** The furthest bin in one direction that clearly holds rows. Thin bins count if a few in a row are clear together. */
export function furthestSeen(
  counts: Float64Array,
  threshold: (bins: number) => number,
  from: number,
  direction: -1 | 1,
): number {
  let furthest = from;
  for (let bin = from + direction; bin >= 0 && bin < counts.length; bin += direction) {
    const gap = Math.abs(bin - furthest);
    let held = 0;
    for (let length = 1; length <= Math.min(gap, 4); length++) {
      held += counts[bin - direction * (length - 1)];
      if (held > (length === gap ? 1 : APART) * threshold(length)) furthest = bin;
    }
  }
  return furthest;
}

function summarised(edges: readonly number[], counts: readonly number[], range: Interval): Sketch {
  const rows = total(counts);
  const shares = counts.map((count, bin) =>
    rows > 0 ? count / rows : (edges[bin + 1] - edges[bin]) / (edges[counts.length] - edges[0]),
  );
  const middles = shares.map((_, bin) => edges[bin] / 2 + edges[bin + 1] / 2);
  const mean = total(shares.map((share, bin) => share * middles[bin]));
  const squares = shares.map(
    (share, bin) => share * ((middles[bin] - mean) ** 2 + (edges[bin + 1] - edges[bin]) ** 2 / 12),
  );
  return { edges, shares, range, mean, sd: Math.sqrt(total(squares)) };
}

function* sketchColumn(column: BoundedColumn, rows: readonly RowStep[], purse: Purse, share: number): Steps<Sketch> {
  const [{ bounds }, threshold] = [column, purse.threshold(share)];
  if (threshold > purse.rows / 3) return summarised(bounds, [1], bounds);
  let edges = evenEdges(bounds, FIRST_BINS);
  for (let round = 1; ; round++) {
    const cells = [binsOf(column, edges.slice(1, -1))];
    const { totals: counts } = yield* measurePolynomials({ rows, cells, share: purse.take(share) });
    const [first, end] = narrowestRun(edges, counts, BULK * purse.rows);
    const bulk = [edges[first], edges[end]] as const;
    // Below this width the bins would be lost in rounding.
    const canZoom = bulk[1] - bulk[0] > 1e-9 * Math.max(...bulk.map(Math.abs));
    if (end - first < (round === 1 ? 8 : 5) && canZoom && round < SKETCH_ROUNDS) {
      edges = edgesAround(bulk, bounds, growthFor(threshold / purse.rows));
      continue;
    }
    const ofBins = (bins: number): number => purse.threshold(share, bins);
    const [lowest, highest] = [furthestSeen(counts, ofBins, first, -1), furthestSeen(counts, ofBins, end - 1, 1)];
    const [middle, margin] = [bulk[0] / 2 + bulk[1] / 2, threshold < purse.rows / 50 ? 2 : 3];
    const range = [
      Math.max(bounds[0], middle - margin * (middle - edges[lowest])),
      Math.min(bounds[1], middle + margin * (edges[highest + 1] - middle)),
    ] as const;
    const kept = Array.from(counts, (count, bin) => (bin >= lowest && bin <= highest ? Math.max(0, count) : 0));
    const isHeap = end - first === 1 && highest - lowest < BULK_BINS;
    return { ...summarised(edges, kept, range), ...(isHeap && threshold >= 1 && { hiddenRows: APART * ofBins(4) }) };
  }
}

/** Sketches some columns side by side, for about the share `usual` in all. They take less if that is enough. */
export function sketchColumns(
  columns: readonly BoundedColumn[],
  rows: readonly RowStep[],
  purse: Purse,
  usual: number,
): Steps<Sketch[]> {
  // Few columns need every round.
  const each = usual / columns.length / (SKETCH_ROUNDS - 1);
  // All that follows depends on these, so where the noise would hide a fortieth of the rows, they take up to twice as much.
  const needed = purse.shareFor(((purse.rows / 40) * purse.deviation(1)) / purse.threshold(1), each, 2 * each);
  const share = purse.shareFor(purse.rows / 1000, each / 4, needed);
  return together(...columns.map((column) => sketchColumn(column, rows, purse, share)));
}

/** The values below which these parts of some weights lie, if each bin's weight is spread evenly over it. */
export function quantilesOf(edges: readonly number[], weights: readonly number[], parts: readonly number[]): number[] {
  const whole = total(weights);
  return parts.map((part) => {
    let [bin, left] = [0, part * whole];
    while (bin < weights.length - 1 && left >= weights[bin]) left -= weights[bin++];
    return edges[bin] + (edges[bin + 1] - edges[bin]) * Math.min(1, left / weights[bin] || 0);
  });
}

/** Says so if a column's spread may lie in rows that the noise has hidden. */
export function heapWarning(what: string, { hiddenRows }: Sketch): string[] {
  if (hiddenRows === undefined) return [];
  const rows = Number(hiddenRows.toPrecision(2));
  return [
    `Nearly all rows have about the same ${what}. The noise can hide up to about ${rows} that differ, and the result leaves out how far they do.`,
  ];
}
