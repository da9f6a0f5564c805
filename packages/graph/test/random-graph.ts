import type { RandomSource } from "@hushstat/core";

/** A random graph in which each pair of nodes is an edge with its own chance. */
export function randomGraph(
  nodes: number,
  chance: (first: number, second: number) => number,
  random: RandomSource,
): { x: number[]; y: number[] } {
  const [x, y]: number[][] = [[], []];
  for (let first = 0; first < nodes; first++) {
    for (let second = first + 1; second < nodes; second++) {
      if (random.uniform() >= chance(first, second)) continue;
      x.push(first);
      y.push(second);
    }
  }
  return { x, y };
}
