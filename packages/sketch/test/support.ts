import { runSeededForTests } from "@hushstat/core";
import { sfmSketch } from "@hushstat/sketch";

export const range = (start, end) => new Float64Array(end - start).map((_, index) => start + index);

/** A seeded release under add-remove, where epsilon is that of one bit. */
export async function released(items, seed, options = {}, method = sfmSketch) {
  return (await runSeededForTests(method({ epsilon: 1, neighbours: "add-remove", ...options }), items, seed)).value;
}
