// How far the synthetic rows can be from the real ones, by the triangle inequality through what was measured.
import { norm, subtract } from "@hushstat/numeric";
import { isWithin, type Space } from "../graphical/space.js";
import type { Candidate } from "./workload.js";

/** The error of the synthetic rows in the table of some columns. */
export interface ErrorBound {
  readonly columns: readonly string[];
  /**
   * At most this share of the rows is in the wrong cell: half the sum of the gaps between the real counts and the synthetic
   * ones, once those are scaled to the estimated number of rows, over that number. 1 says that nothing is known.
   */
  readonly bound: number;
}

/** `groups` has each synthetic row's group of each variable, and `rows` is the number of real rows, or its estimate. */
export function errorBounds(
  candidates: readonly Candidate[],
  space: Space,
  groups: readonly Int32Array[],
  rows: number,
): ErrorBound[] {
  const made = groups[0].length;
  const places = new Int32Array(made);
  const bounds = candidates.map(({ margin, evidence }) => {
    const known = Object.values(evidence);
    if (known.length === 0 || made === 0) return 1;
    places.fill(0);
    space.partsOf(margin.scope, margin.views).forEach((part, axis) => {
      const levels = groups[margin.scope[axis]];
      for (let row = 0; row < made; row++) places[row] += part[levels[row]];
    });
    const counts = new Float64Array(margin.size);
    for (let row = 0; row < made; row++) counts[places[row]] += rows / made;
    return Math.min(1, ...known.map((own) => (norm(subtract(counts, own.counts), 1) + own.distance) / (2 * rows)));
  });
  return candidates.flatMap(({ columns, isReported }) => {
    if (!isReported) return [];
    // Summing a table over a column cannot raise its error.
    const bound = bounds.reduce(
      (least, own, at) => (own < least && isWithin(columns, candidates[at].columns) ? own : least),
      1,
    );
    return { columns, bound: Math.ceil(1e4 * bound) / 1e4 };
  });
}
