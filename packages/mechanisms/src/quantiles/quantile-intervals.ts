// Intervals for quantiles that have been picked. Cuts are placed on both sides of each pick, and noisy counts between the
// cuts show which of them are surely below or above the quantile. That holds wherever the picks and the cuts have fallen.
import type { Interval } from "@hushstat/core";
import { normalQuantile, total } from "@hushstat/numeric";
import { marginOfMany } from "../additive/margin-of-many.js";
import type { NoiseLaw } from "../measure/measure-polynomials.js";
import type { ValueGrid } from "../measure/value-grid.js";

/** What an interval must allow for. */
export interface Doubt {
  readonly noise: NoiseLaw;
  readonly confidence: number;
  /** To cover sampling too: how many of a group's rows may come from one owner, and so move together. Otherwise 0. */
  readonly cluster: number;
}

/** How far (1 - q) × the rows below a cut - q × the rest can be from its true value, with so many cells on each side. */
function marginOf({ noise, confidence, cluster }: Doubt, q: number, left: number, right: number, rows: number): number {
  const normal = -normalQuantile((1 - confidence) / 2);
  const each = marginOfMany(noise, confidence);
  const noises = left * (1 - q) ** 2 + right * q ** 2;
  return Math.sqrt(each ** 2 * noises + normal ** 2 * cluster * Math.max(0, rows) * q * (1 - q));
}

/** Cuts are tried this many margins from a pick. */
const MARGINS = [1.7, 4.5];
/** A lone pick has only the bounds to show how densely the rows lie, and loose bounds understate that. */
const LONE_MARGINS = [1 / 150, 1 / 50, 1 / 16, 1 / 6, 1 / 2, ...MARGINS];

/** The places of one group's cuts, ascending, from its picks' tickets and a rough count of its rows. */
export function cutsAround(
  quantiles: readonly number[],
  tickets: readonly number[],
  rows: number,
  grid: ValueGrid,
  doubt: Doubt,
): number[] {
  const [last, margins] = [grid.firstTicket(grid.size), quantiles.length > 1 ? MARGINS : LONE_MARGINS];
  const cells = 2 * margins.length * quantiles.length + 1;
  const cuts = quantiles.flatMap((q, at) => {
    const left = (cells * (at + 0.5)) / quantiles.length;
    // The margin is a share of the rows. It is at least half a row, so that without noise the cuts still part from the pick.
    const margin = Math.max(0.5, marginOf(doubt, q, left, cells - left, rows)) / Math.max(1, rows);
    const own = grid.placeOf(tickets[at]);
    return [-1, 1].flatMap((side) => {
      const other = [at + side, at - side].find((place) => place in quantiles);
      const [ticket, share] =
        other === undefined ? (side < 0 ? [0, 0] : [last, 1]) : [tickets[other], quantiles[other]];
      const slope = Math.abs((ticket - tickets[at]) / (share - q)) || 0;
      // Beyond the next pick, that one's own cuts serve.
      const most = other === at + side ? Math.abs(share - q) : Infinity;
      return margins.map((times) => {
        const place = grid.placeOf(tickets[at] + side * slope * Math.min(most, times * margin));
        return side < 0 ? Math.min(own, place) : Math.max(own, place) + 1;
      });
    });
  });
  return [...new Set(cuts)].filter((cut) => cut > 0 && cut < grid.size).sort((first, second) => first - second);
}

/**
 * The first and last place that can hold a quantile. Each end moves in from the bound for as long as the counts rule out the
 * next cut. It can only pass the quantile by ruling out the first cut beyond it, so one test's chance of error covers all.
 */
export function placesWithin(
  q: number,
  cuts: readonly number[],
  counts: Float64Array,
  size: number,
  doubt: Doubt,
): Interval {
  const rows = total(counts);
  let below = 0;
  const signs = cuts.map((_, at) => {
    const excess = (below += counts[at]) - q * rows;
    return Math.abs(excess) > marginOf(doubt, q, at + 1, cuts.length - at, rows) ? Math.sign(excess) : 0;
  });
  const [firstOpen, lastOpen] = [
    [...signs, 0].findIndex((sign) => sign >= 0),
    signs.findLastIndex((sign) => sign <= 0),
  ];
  return [cuts[firstOpen - 1] ?? 0, (cuts[lastOpen + 1] ?? size) - 1];
}
