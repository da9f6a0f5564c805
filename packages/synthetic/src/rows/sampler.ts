// Draws rows from a model, one variable after another.
//
// Each row's draw is exactly that of the model, but the rows share one evenly spread sequence of uniform numbers in place of
// independent ones. Counts then follow the model more closely than those of independent rows would.
import type { RandomSource } from "@hushstat/core";
import { countUp } from "@hushstat/numeric";
import type { Beliefs } from "../graphical/beliefs.js";
import { stridesOf } from "../graphical/space.js";

/** Multiples of this number fill the unit interval evenly, over any stretch of them. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Fills in the weight of each outcome in a context. */
type Weigher = (context: number, weights: Float64Array) => void;

/** Some rows that are being drawn. */
export class Sampler {
  /** Rows that agree in all that has been drawn stand together, so that each such run gets an even stretch. */
  #order: Int32Array;

  constructor(
    readonly count: number,
    private readonly random: RandomSource,
  ) {
    this.#order = countUp(count);
  }

  /** A stable counting sort. */
  #sortBy(keys: Int32Array, size: number): void {
    const [starts, sorted] = [new Int32Array(size + 1), new Int32Array(this.count)];
    for (let row = 0; row < keys.length; row++) starts[keys[row] + 1]++;
    for (let key = 0; key < size; key++) starts[key + 1] += starts[key];
    for (const row of this.#order) sorted[starts[keys[row]]++] = row;
    this.#order = sorted;
  }

  /** For each row, one of `size` outcomes, by the weights of its context. Contexts are numbers below `limit`. */
  draw(contexts: Int32Array, limit: number, size: number, weigh: Weigher): Int32Array {
    this.#sortBy(contexts, limit);
    const [outcomes, sums] = [new Int32Array(this.count), new Float64Array(size)];
    let [context, uniform] = [-1, this.random.uniform()];
    for (const row of this.#order) {
      if (contexts[row] !== context) {
        weigh((context = contexts[row]), sums);
        for (let outcome = 1; outcome < size; outcome++) sums[outcome] += sums[outcome - 1];
      }
      uniform = (uniform + GOLDEN) % 1;
      // The first sum that reaches a target above 0 belongs to an outcome whose weight is above 0.
      const target = (1 - uniform) * sums[size - 1];
      let [low, high] = [0, size - 1];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (sums[middle] < target) low = middle + 1;
        else high = middle;
      }
      outcomes[row] = low;
    }
    this.#sortBy(outcomes, size);
    return outcomes;
  }

  /** For each variable of a model, each row's level. */
  drawLevels({ heap, tree, cliques }: Beliefs): Int32Array[] {
    const [{ space, used }, levels] = [heap, [] as Int32Array[]];
    tree.forEach(({ scope }, at) => {
      for (const variable of scope.filter((own) => !levels[own])) {
        const known = scope.filter((own) => levels[own] || own === variable);
        const chances = heap.valuesOf(heap.contract(known, cliques[at]));
        const [strides, contexts] = [stridesOf(known.map((own) => space.sizes[own])), new Int32Array(this.count)];
        known.forEach((own, axis) => levels[own]?.forEach((level, row) => (contexts[row] += strides[axis] * level)));
        const stride = strides[known.indexOf(variable)];
        levels[variable] = this.draw(contexts, chances.length, space.sizes[variable], (context, weights) => {
          for (let level = 0; level < weights.length; level++) weights[level] = chances[context + level * stride];
        });
        heap.used = used;
      }
    });
    return levels;
  }
}
