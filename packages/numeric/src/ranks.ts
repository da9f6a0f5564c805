import type { Vector } from "./vector.js";

/** A column in ascending order. */
export interface Ranking {
  /** The values, with infinities as the largest doubles, and NaN as Infinity so that it comes last. */
  readonly sorted: Float64Array;
  /** The point at each rank. */
  readonly order: Int32Array;
  /** The first rank of each group of equal values, and then the number of points. */
  readonly ties: Int32Array;
}

/** Sorts a column. Equal values keep the order of `arrival`, a permutation of the points; by default their own. */
export function rankValues(values: Vector, arrival?: Vector): Ranking {
  const size = values.length;
  const keys = new Float64Array(values).map((value) =>
    Number.isNaN(value) ? Infinity : Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value)),
  );
  const sorted = keys.slice().sort();
  const order = new Int32Array(size);
  const placed = new Int32Array(size);
  for (let index = 0; index < size; index++) {
    const point = arrival ? arrival[index] : index;
    let first = 0;
    for (let beyond = size; first < beyond;) {
      const middle = (first + beyond) >>> 1;
      if (sorted[middle] < keys[point]) first = middle + 1;
      else beyond = middle;
    }
    order[first + placed[first]++] = point;
  }
  const ties = [0];
  for (let first = 0; first < size;) ties.push((first += placed[first]));
  return { sorted, order, ties: Int32Array.from(ties) };
}

/** Each value's rank from 0, where equal values share the mean of their ranks. NaN comes last. */
export function midranks(values: Vector): Float64Array {
  const { order, ties } = rankValues(values);
  const ranks = new Float64Array(values.length);
  for (let group = 1; group < ties.length; group++) {
    const [first, beyond] = [ties[group - 1], ties[group]];
    for (let rank = first; rank < beyond; rank++) ranks[order[rank]] = (first + beyond - 1) / 2;
  }
  return ranks;
}
