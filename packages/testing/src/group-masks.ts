import type { RandomSource } from "@hushstat/core";
import type { Masks } from "@hushstat/numeric";

/** Mask 0 holds the first `members` of `size` points; each further mask holds a uniformly random set of as many. */
export function drawGroupMasks(size: number, members: number, permutations: number, random: RandomSource): Masks {
  const count = permutations + 1;
  const words = new Uint32Array(Math.ceil(size / 32) * count);
  const order = Int32Array.from({ length: size }, (_, point) => point);
  for (let mask = 0; mask < count; mask++) {
    for (let place = 0; place < members; place++) {
      const pick = mask === 0 ? place : place + random.below(size - place);
      const point = order[pick];
      order[pick] = order[place];
      order[place] = point;
      words[(point >> 5) * count + mask] |= 1 << (point & 31);
    }
  }
  return { count, words };
}
