import { defineMethod, type Mechanism } from "@hushstat/core";
import { discreteLaplace, option, postProcess } from "@hushstat/mechanisms";
import * as z from "zod";

/** A noisy count rounded to a multiple of `base`, as statistical offices publish. Rounding a release costs nothing. */
export const roundedCount = defineMethod({
  id: "rounded-count",
  kind: "mechanism",
  summary: "A noisy count, rounded to a multiple of a base.",
  options: z.strictObject({
    epsilon: option.epsilon,
    base: z.int().positive().default(5).describe("the release is a multiple of this."),
  }),
  create: ({ epsilon, base }): Mechanism<number, number> =>
    postProcess(
      discreteLaplace({ sensitivity: 1, epsilon }),
      (noisy) => base * Math.max(0, Math.round(Number(noisy) / base)),
    ),
  audit: (epsilon) => [{ options: { epsilon }, pairs: [[12, 13]] }],
});
