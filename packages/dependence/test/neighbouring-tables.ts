import { information } from "../src/information.js";

function* tables(points: number, cells: number): Generator<number[]> {
  if (cells === 1) return yield [points];
  for (let first = 0; first <= points; first++) {
    for (const rest of tables(points - first, cells - 1)) yield [first, ...rest];
  }
}

/** How far replacing one of `size` points can move the normalised information of a square table, by trying them all. */
export function largestMove(side: number, size: number): number {
  let largest = 0;
  for (const shared of tables(size - 1, side * side)) {
    const scores = shared.map((count, cell) => information(shared.with(cell, count + 1), side));
    largest = Math.max(largest, Math.max(...scores) - Math.min(...scores));
  }
  return largest / Math.log2(side);
}
