import type { Mechanism } from "@hushstat/core";
import type { Vector } from "@hushstat/numeric";
import { laplace } from "./laplace.js";
import { bareCost, onVectors } from "./shared.js";

/** A draw that is not acceptable is kept once in this many times, so that the loop ends. */
const PATIENCE = 256;

/**
 * Laplace noise at half of `epsilon`, drawn again until `isAcceptable` holds, which must look at the draw alone. An
 * output's probability is that of one draw, times a weight of 1 or 1/256, over the mean weight. Neighbours move the
 * first and the last factor by at most exp(epsilon / 2) each. A fixed limit on the tries would not be private, and the
 * running time is not covered. Liu and Talwar, "Private Selection from Private Candidates", 2019.
 */
export function resampledLaplace(
  { sensitivity, epsilon }: { readonly sensitivity: number; readonly epsilon: number },
  isAcceptable: (draw: Float64Array) => boolean,
): Mechanism<Vector, Float64Array> & { readonly variance: number } {
  const noise = laplace({ sensitivity, epsilon: epsilon / 2 });
  const once = onVectors(noise);
  return {
    ...once,
    name: "resampled-laplace",
    cost: bareCost({ mechanism: "pure", epsilon }, { epsilon, delta: 0 }),
    variance: noise.variance,
    sample(value, random) {
      for (;;) {
        const draw = once.sample(value, random);
        if (isAcceptable(draw) || random.below(PATIENCE) === 0) return draw;
      }
    },
  };
}
