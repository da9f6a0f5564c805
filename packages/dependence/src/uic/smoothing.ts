import { rankValues } from "@hushstat/numeric";

/** A point's neighbourhood: its `nearest` points, or those within `halfWidth` of it on every coordinate. */
export type Neighbourhood = { readonly nearest: number } | { readonly halfWidth: number };

const MOST_STORED_NEIGHBOURS = 2 ** 25;

/** Visits the other points, nearest first along one coordinate, for as long as `visit` returns true. */
function outwardWalker(values: Float64Array): (point: number, visit: (other: number, gap: number) => boolean) => void {
  const { order, sorted } = rankValues(values);
  const rankOf = new Int32Array(order.length);
  order.forEach((point, rank) => (rankOf[point] = rank));
  return (point, visit) => {
    for (let below = rankOf[point] - 1, above = below + 2; below >= 0 || above < order.length;) {
      const gapBelow = below >= 0 ? values[point] - sorted[below] : Infinity;
      const gapAbove = above < order.length ? sorted[above] - values[point] : Infinity;
      if (!(gapBelow <= gapAbove ? visit(order[below--], gapBelow) : visit(order[above++], gapAbove))) return;
    }
  };
}

function neighbourFinder(axes: readonly Float64Array[], neighbourhood: Neighbourhood): (point: number) => number[] {
  const walk = outwardWalker(axes[0]);
  if ("halfWidth" in neighbourhood) {
    const { halfWidth } = neighbourhood;
    return (point) => {
      const found = [point];
      walk(point, (other, gap) => {
        if (axes.every((axis) => Math.abs(axis[other] - axis[point]) < halfWidth)) found.push(other);
        return gap < halfWidth;
      });
      return found;
    };
  }
  const { nearest } = neighbourhood;
  return (point) => {
    // The point itself stays first, even among copies of it.
    const [found, distances] = [[point], [-1]];
    walk(point, (other, gap) => {
      if (found.length === nearest && gap ** 2 > distances[nearest - 1]) return false;
      const distance = axes.reduce((sum, axis) => sum + (axis[other] - axis[point]) ** 2, 0);
      let place = found.length;
      while (distances[place - 1] > distance || (distances[place - 1] === distance && found[place - 1] > other))
        place--;
      found.splice(place, 0, other);
      distances.splice(place, 0, distance);
      found.length = distances.length = Math.min(nearest, found.length);
      return true;
    });
    return found;
  };
}

/**
 * Makes the function that replaces each value by the mean over its point's neighbourhood, less a constant. Equal
 * neighbourhoods and constant values give exactly equal means, since a score would stretch rounding into dependence.
 */
export function smoother(
  axes: readonly Float64Array[],
  neighbourhood: Neighbourhood,
): (values: Float64Array) => Float64Array {
  const find = neighbourFinder(axes, neighbourhood);
  const stored: Int32Array[] = [];
  let room = MOST_STORED_NEIGHBOURS;
  function neighboursOf(point: number): Int32Array {
    if (point < stored.length) return stored[point];
    const neighbours = Int32Array.from(find(point)).sort();
    if ((room -= neighbours.length) >= 0) stored.push(neighbours);
    return neighbours;
  }
  return (values) =>
    values.map((_, point) => {
      const neighbours = neighboursOf(point);
      let sum = 0;
      for (const other of neighbours) sum += values[other] - values[0];
      return sum / neighbours.length;
    });
}
