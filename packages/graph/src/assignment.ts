import type { Rows } from "@hushstat/numeric";

/** For each column of a square matrix of finite costs, its row in the cheapest matching, by the Hungarian method. */
export function cheapestMatching(costs: Rows): number[] {
  const size = costs.length;
  const [rowPrices, columnPrices] = [new Float64Array(size), new Float64Array(size + 1)];
  // The extra last column holds the row that is being placed.
  const rowOf = new Array<number>(size + 1).fill(-1);
  for (let placing = 0; placing < size; placing++) {
    rowOf[size] = placing;
    const slack = new Float64Array(size).fill(Infinity);
    const [cameFrom, reached] = [new Int32Array(size), new Uint8Array(size + 1)];
    let column = size;
    while (rowOf[column] >= 0) {
      reached[column] = 1;
      const row = rowOf[column];
      let nearest = -1;
      for (let other = 0; other < size; other++) {
        if (reached[other]) continue;
        const reduced = costs[row][other] - rowPrices[row] - columnPrices[other];
        if (reduced < slack[other]) [slack[other], cameFrom[other]] = [reduced, column];
        if (nearest < 0 || slack[other] < slack[nearest]) nearest = other;
      }
      const step = slack[nearest];
      for (let other = 0; other <= size; other++) {
        if (reached[other]) {
          rowPrices[rowOf[other]] += step;
          columnPrices[other] -= step;
        } else slack[other] -= step;
      }
      column = nearest;
    }
    for (; column !== size; column = cameFrom[column]) rowOf[column] = rowOf[cameFrom[column]];
  }
  return rowOf.slice(0, size);
}
