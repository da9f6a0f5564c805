import { defineMethod, InputError, interactive, type RandomSource, type Session } from "@hushstat/core";
import { floorPowerOfTwo, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { requireIntegerScale } from "../additive/integer-noise.js";
import { bareCost, requireVector, vectorDistance } from "../additive/shared.js";
import { sampleBernoulli, sampleDiscreteLaplace } from "../exact/discrete.js";
import { finite } from "../exact/grid.js";
import { WIDEN } from "../margin.js";
import { option } from "../option.js";

/** One copy of the vector. All copies so far together cost `epsilon`, ex post. */
export interface ReducedNoise {
  readonly value: Float64Array;
  readonly epsilon: number;
}

/**
 * The chances that integer Laplace noise keeps its value, and jumps, on the way from scale `narrow` to `wide`. The
 * continuous ratio (narrow / wide)² would leak here. Each chance is computed without cancellation.
 */
export function keepOrJump(wide: number, narrow: number): { keep: number; jump: number } {
  const [gap, sum] = [(wide - narrow) / wide / narrow, 1 / wide + 1 / narrow];
  return {
    keep: Math.exp(-gap) * (Math.expm1(-1 / wide) / Math.expm1(-1 / narrow)) ** 2,
    jump: (Math.expm1(-gap) * Math.expm1(-sum)) / Math.expm1(-1 / narrow) ** 2,
  };
}

/** For each level, the coordinates whose noise differs at the next one, and by how much. Most levels have few. */
function drawJumps(scales: readonly number[], dimension: number, random: RandomSource): Map<number, number>[] {
  return scales.map((scale, level) => {
    const { keep, jump } = level + 1 < scales.length ? keepOrJump(scale, scales[level + 1]) : { keep: 0, jump: 1 };
    const jumps = new Map<number, number>();
    // Each coordinate tosses its own coin: a shared one is not private.
    for (let axis = 0; axis < dimension; axis++) {
      const jumped = keep < jump ? !sampleBernoulli(keep, random) : sampleBernoulli(jump, random);
      if (jumped) jumps.set(axis, sampleDiscreteLaplace(scale, random));
    }
    return jumps;
  });
}

/**
 * Releases ever less noisy copies of one vector of known L1 sensitivity. Each is the next one plus independent noise,
 * so stopping at a copy loses only that copy's epsilon, ex post. A budget is charged the last epsilon. Ask with the
 * vector each time; only the first is read.
 */
export const noiseReduction = defineMethod({
  id: "noise-reduction",
  kind: "mechanism",
  summary: "Ever less noisy copies of a vector; stopping early loses only the last copy's epsilon.",
  citation: 'Koufogiannis, Han and Pappas, "Gradual Release of Sensitive Data under Differential Privacy", 2016',
  options: z.strictObject({
    sensitivity: option.sensitivity,
    dimension: z.int().positive().describe("the length of the vector."),
    epsilons: z.array(option.epsilon).min(1).describe("the rising privacy levels of the copies."),
  }),
  create({ sensitivity, dimension, epsilons }) {
    if (epsilons.some((epsilon, level) => level > 0 && epsilon <= epsilons[level - 1] * (1 + 1e-9))) {
      throw new InputError("epsilons", "must rise strictly. Sort them and drop repeats.");
    }
    // Each coin's chance is right to a relative 2^-49, which can tilt both neighbours' laws by this much in all.
    const slack = 2 ** -48 * (epsilons.length - 1) * dimension;
    if (slack > epsilons[0] / 2) throw new InputError("epsilons", `must start above ${2 * slack} at this size.`);
    // Rounding to the grid adds one step to the move of each coordinate.
    const step = floorPowerOfTwo(sensitivity / dimension) * 2 ** -12;
    const steps = (sensitivity / step + dimension) * WIDEN;
    const scales = epsilons.map((epsilon) => requireIntegerScale(steps / (epsilon - slack)));

    const start = (jumps: readonly Map<number, number>[]): Session<Vector, ReducedNoise> => {
      const noise = new Float64Array(dimension);
      for (const level of jumps) for (const [axis, size] of level) noise[axis] += size;
      let rounded: Float64Array | undefined;
      let level = 0;
      return {
        get done() {
          return level === epsilons.length;
        },
        ask(vector) {
          if (!rounded) requireVector(vector, dimension);
          rounded ??= new Float64Array(vector).map((entry) => Math.round(finite(entry / step)));
          const value = rounded.map((entry, axis) => finite((entry + noise[axis]) * step) + 0);
          for (const [axis, size] of jumps[level] ?? []) noise[axis] -= size;
          return { value, epsilon: epsilons[level++] };
        },
      };
    };
    return interactive<Vector, ReducedNoise>({
      name: "noise-reduction",
      cost: bareCost({ mechanism: "pure", epsilon: epsilons[epsilons.length - 1] }),
      sensitivity,
      distance: (first, second) =>
        first.length === second.length ? vectorDistance(first[0] ?? [], second[0] ?? [], 1) : Infinity,
      check(queries) {
        requireVector(queries);
        requireVector(queries[0], dimension);
      },
      exPostEpsilon: (copies) => copies.at(-1)?.epsilon ?? 0,
      open: (random) => start(drawJumps(scales, dimension, random)),
      openWithoutNoise: () => start([]),
    });
  },
  audit: (epsilon) => [
    {
      options: { sensitivity: 1, dimension: 2, epsilons: [epsilon / 4, epsilon] },
      pairs: [
        [
          [
            [0, 0],
            [0, 0],
          ],
          [
            [1, 0],
            [1, 0],
          ],
        ],
        [[[0, 0]], [[1, 0]]],
      ],
    },
  ],
});
