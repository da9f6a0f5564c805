import type { Vector } from "@hushstat/numeric";
import type { GradientQuery } from "./model.js";
import { factorWithin, sumInParts } from "./summation.js";

/** One example's gradient. With `indices`, which must be distinct and the same at all parameters, it is sparse. */
export interface ExampleGradient {
  readonly values: Float64Array;
  readonly indices?: Vector;
}

/** Answers a query from one gradient at a time. `gradientOf` returns a fresh array, or nothing to count as zero. */
export function sumExampleGradients(
  { parameters, batch, clip, scale, difference }: GradientQuery,
  gradientOf: (parameters: Float64Array, row: number) => ExampleGradient | undefined,
): Float64Array {
  return sumInParts(batch, (part) => {
    const sum = new Float64Array(parameters.length);
    for (const row of part) {
      const gradient = gradientOf(parameters, row);
      const previous = difference && gradientOf(difference.previous, row)?.values;
      if (!gradient || (difference && !previous)) continue;
      const { values, indices } = gradient;
      let squares = 0;
      for (let at = 0; at < values.length; at++) {
        if (previous) values[at] = difference.weight * values[at] - difference.previousWeight * previous[at];
        if (scale) values[at] *= scale[indices ? indices[at] : at];
        squares += values[at] * values[at];
      }
      const factor = factorWithin(clip, squares);
      if (factor === 0) continue;
      for (let at = 0; at < values.length; at++) sum[indices ? indices[at] : at] += factor * values[at];
    }
    return sum;
  });
}
