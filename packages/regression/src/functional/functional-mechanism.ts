import { defineMethod, InputError, type Cells, type Estimator } from "@hushstat/core";
import {
  ClippedSum,
  isList,
  laplace,
  option,
  pluck,
  requireCells,
  resampledLaplace,
  toNumber,
} from "@hushstat/mechanisms";
import { cholesky, total, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { FUNCTIONAL_CITATION } from "./fm-regression.js";
import { asQuadratic, searchBox, type Monomials } from "./polynomial.js";
import { REPAIRS, solveRepaired } from "./quadratic-repair.js";

/** A noisy objective and its lowest point. */
export interface NoisyObjective {
  readonly monomials: Monomials;
  readonly coefficients: number[];
  readonly minimizer: number[];
}

/**
 * Minimises a sum of one polynomial a row, under replace-one. Each row's coefficients are scaled down to L1 norm
 * `clip`, so their sum moves by at most twice that, and every listed monomial gets Laplace noise.
 */
export const functionalMechanism = defineMethod({
  id: "functional-mechanism",
  kind: "estimator",
  summary: "Minimises any polynomial loss under pure DP, by adding noise to its coefficients.",
  citation: FUNCTIONAL_CITATION,
  options: z.strictObject({
    monomials: z
      .array(z.array(z.int().min(0).max(32)).min(1).readonly())
      .min(1)
      .readonly()
      .refine(
        (list) => list.every(({ length }) => length === list[0].length),
        "must all have one power for each weight.",
      )
      .describe("each term's power of each weight."),
    coefficients: option
      .callback<(row: never) => Vector>()
      .optional()
      .describe("a row's coefficient of each monomial; by default the row is that list."),
    clip: option.sensitivity.describe("the L1 norm that each row's coefficients are clipped to; the largest possible."),
    radius: z.number().positive().max(1e6).optional().describe("the largest size of a weight; needed above degree 2."),
    repair: z.enum(REPAIRS).optional().describe("how a noisy quadratic gets a minimum; by default floor."),
    epsilon: option.epsilon,
  }),
  create({ monomials, coefficients, clip, radius, repair, epsilon }): Estimator<Cells, NoisyObjective> {
    if (radius === undefined && monomials.some((powers) => total(powers) > 2)) {
      throw new InputError("radius", "is needed above degree 2, where a noisy polynomial may have no minimum. Add it.");
    }
    if (radius !== undefined && repair) throw new InputError("repair", "does not apply with radius. Remove one.");
    const newSum = (): ClippedSum => new ClippedSum(monomials.length, clip, 1);
    const strength = { sensitivity: newSum().sensitivity("replace-one"), epsilon };
    const isConvex = (draw: Vector): boolean => !!cholesky(asQuadratic({ monomials, coefficients: draw }).matrix);
    const noise = repair === "resample" ? resampledLaplace(strength, isConvex) : laplace(strength);
    return {
      cost: { ...noise.cost, neighbours: "replace-one", notes: ["a row with a blank coefficient adds nothing"] },
      check: (rows) => requireCells(rows),
      estimate(rows, context) {
        const sum = newSum();
        for (const row of Array.from(pluck(rows, coefficients))) {
          if (isList(row) && row.length === monomials.length) sum.add(Array.from(row, toNumber));
        }
        const noisy = {
          monomials,
          coefficients: Array.from(context.release<Vector, number | Float64Array, Vector>(noise, sum.read())),
        };
        if (radius !== undefined)
          return { value: { ...noisy, minimizer: [...searchBox(noisy, radius, context.random)] } };
        const { matrix, vector } = asQuadratic(noisy);
        const minimizer = solveRepaired(matrix, vector, repair ?? "floor", Math.sqrt(noise.variance));
        return { value: { ...noisy, minimizer: [...minimizer] } };
      },
    };
  },
  audit: (epsilon) =>
    [{}, { repair: "resample" as const }].map((variant) => ({
      options: { monomials: [[1], [2]], clip: 1, epsilon, ...variant },
      table: {
        domains: new Array(2).fill({ type: "numeric", bounds: [-1, 1] }),
        rows: 3,
        data: ([first, second]) => first.map((cell, row) => [cell, second[row]]),
      },
    })),
});
