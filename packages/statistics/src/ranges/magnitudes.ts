// Bins that end at powers of two, in both signs, and the rough range that a noisy histogram of them shows.
import type { Interval } from "@hushstat/core";
import { justAbove } from "@hushstat/mechanisms";

/** The sizes that end a bin: 0, then the powers of two from 2^-32 to 2^64. */
const SIZES = [0, ...Array.from({ length: 97 }, (_, index) => 2 ** (index - 32))];
/** The place of exact zeros. The other bins mirror each other around it, and the two outermost places hold the infinities. */
export const ZERO = SIZES.length;
const LAST = 2 * ZERO;

/** A size that ends a bin belongs to it. */
export function magnitudeEdges(): number[] {
  const sizes = SIZES.slice(0, -1);
  return [-Number.MAX_VALUE, ...sizes.map((size) => 0 - size).reverse(), ...sizes.map(justAbove), Number.MAX_VALUE];
}

/** The values of the places from `from` to below `to`. */
export function valuesOf([from, to]: Interval): Interval {
  return [
    from < ZERO ? -SIZES[ZERO - from] : SIZES[Math.max(0, from - ZERO - 1)],
    to > ZERO ? SIZES[to - 1 - ZERO] : 0 - SIZES[ZERO - to],
  ];
}

/** The place of the bin that holds a value. */
export function placeOf(value: number): number {
  const size = SIZES.findIndex((end) => Math.abs(value) <= end);
  return ZERO + Math.sign(value) * (size < 0 ? ZERO - 1 : size);
}

/** Cuts that join so many bins into each cell, and keep the zeros and the infinities apart. */
export function cutsEvery(bins: number): number[] {
  const outward = Array.from({ length: Math.ceil((ZERO - 2) / bins) }, (_, cell) => 1 + cell * bins);
  return [
    1,
    ...outward.map((size) => ZERO - size).reverse(),
    ZERO,
    ZERO + 1,
    ...outward.map((size) => ZERO + 1 + size),
    LAST,
  ];
}

/** Noisy counts of the places from each cut to below the next. */
export interface Cells {
  readonly cuts: readonly number[];
  readonly counts: Float64Array;
  readonly scale: number;
}

/** A cell next to a full one needs only this many noise scales, as a mistake there widens the range by just one cell. */
const NEIGHBOUR_SCALES = 3;

/** The places of the outermost cells that stand out, if any do. `falseAlarm` is the chance that an empty one passes. */
export function fullCells({ cuts, counts, scale }: Cells, falseAlarm: number): Interval | undefined {
  const isFull = (count: number): boolean => count > scale * Math.log(counts.length / falseAlarm);
  let [first, last] = [counts.findIndex(isFull), counts.findLastIndex(isFull)];
  if (first < 0) return undefined;
  while (counts[first - 1] > NEIGHBOUR_SCALES * scale) first--;
  while (counts[last + 1] > NEIGHBOUR_SCALES * scale) last++;
  return [cuts[first], cuts[last + 1]];
}

/** The places with so many more bins on each side. They do not cross 0, since most columns have one sign. */
export function padded([from, to]: Interval, bins: number): Interval {
  return [Math.max(from >= ZERO ? ZERO : 1, from - bins), Math.min(to <= ZERO + 1 ? ZERO + 1 : LAST, to + bins)];
}
