import type { RandomSource } from "@hushstat/core";
import { total } from "@hushstat/numeric";

/** A place, drawn in proportion to its weight. If all weights are 0, it is the last. It is no privacy mechanism. */
export function drawByWeight(weights: readonly number[], random: RandomSource): number {
  let [place, left] = [0, random.uniform() * total(weights)];
  while (place < weights.length - 1 && left >= weights[place]) left -= weights[place++];
  return place;
}
