import { parseWith } from "@hushstat/core";
import { option } from "@hushstat/mechanisms";
import type { Vector } from "@hushstat/numeric";
import * as z from "zod";
import type { Monomials } from "./polynomial.js";

/** One part f(g · ω) of a loss, where the vector g depends on the row. */
export interface TaylorTerm<Row> {
  /** The vector g, with one entry for each weight. */
  direction(row: Row): Vector;
  /** The point at which f is expanded, 0 by default. */
  readonly at?: number;
  /** The first derivative of f there. */
  readonly slope: number;
  /** The second derivative of f there. */
  readonly curvature: number;
}

const taylorOptions = z.strictObject({
  dimension: z.int().positive().max(200).describe("the number of weights."),
  terms: z
    .array(
      z.strictObject({
        direction: option.callback<(row: unknown) => Vector>(),
        at: z.number().default(0),
        slope: z.number(),
        curvature: z.number(),
      }),
    )
    .min(1)
    .describe("the parts of the loss."),
});

/**
 * Expands a loss to second order, as the options `monomials` and `coefficients` of `functionalMechanism`. It drops the
 * constant, which does not move the minimum. The expansion is good only where each g · ω is near its point.
 */
export function fmTaylor<Row>(options: { readonly dimension: number; readonly terms: readonly TaylorTerm<Row>[] }): {
  monomials: Monomials;
  coefficients(row: Row): number[];
} {
  const { dimension, terms } = parseWith(taylorOptions, options);
  const axes = Array.from({ length: dimension }, (_, axis) => axis);
  const factors = [
    ...axes.map((axis) => [axis]),
    ...axes.flatMap((first) => axes.slice(first).map((second) => [first, second])),
  ];
  return {
    monomials: factors.map((chosen) => axes.map((axis) => chosen.filter((factor) => factor === axis).length)),
    coefficients(row) {
      const sums = factors.map(() => 0);
      for (const { direction, at, slope, curvature } of terms) {
        const g = direction(row);
        factors.forEach(([first, second], term) => {
          const rest =
            second === undefined ? slope - curvature * at : (curvature * g[second]) / (first === second ? 2 : 1);
          sums[term] += g[first] * rest;
        });
      }
      return sums;
    },
  };
}
