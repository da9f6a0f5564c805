import type { RunOptions } from "@hushstat/core";
import {
  backSubstitute,
  dot,
  forwardSubstitute,
  multiply,
  norm,
  symmetricEigen,
  transpose,
  type Rows,
} from "@hushstat/numeric";
import * as z from "zod";
import { kernelRow } from "../kernel/surface.js";
import { enclosingEllipsoid } from "./enclosing-ellipsoid.js";
import type { Process } from "./process.js";

/** The options that shape cloaking noise. */
export const shapeOptions = {
  objective: z
    .enum(["trace", "logdet"])
    .default("trace")
    .describe("trace: the least mean squared noise; logdet: the least volume, as published."),
  steps: z
    .int()
    .min(0)
    .max(100_000)
    .optional()
    .describe("a cap on the search for the shape, which privacy does not rest on."),
};

/** Directions in which the predictions move less than this share of the most are dropped, from the mean too. */
const LEAST_SINGULAR_SHARE = 1e-3;
/** Below this the inputs are too far from every site to move a prediction. */
const NEGLIGIBLE = 1e-40;
/** By default the search stops after about this many multiplications. */
const SEARCH_WORK = 2e9;

/** Everything about a cloaked release that does not depend on y. */
export interface CloakingPlan {
  /** For each site, how its posterior mean weighs the labels. */
  readonly smoother: Rows;
  /** The posterior variance at each site, as a share of the prior's. */
  readonly variances: readonly number[];
  /** For each row, how its label moves the whitened predictions. The longest has length 1, up to rounding. */
  readonly influences: Rows;
  /** For each site, its prediction as a function of the whitened ones. */
  readonly colouring: Rows;
}

/** An orthonormal basis of the directions in which labels move the predictions. */
function leadingDirections(smoother: Rows): Float64Array[] {
  const largest = norm(smoother.map((row) => norm(row)));
  if (!(largest > NEGLIGIBLE)) return [];
  const { values, vectors } = symmetricEigen(
    smoother.map((row) => smoother.map((other) => dot(row, other) / largest ** 2)),
  );
  return vectors.filter((_, index) => values[index] > LEAST_SINGULAR_SHARE ** 2 * values[values.length - 1]);
}

/** Factors the posterior mean at the sites as colouring × influences, with the noise shape that `objective` asks. */
export function planCloaking(
  process: Process,
  inputs: Rows,
  sites: Rows,
  { objective, steps }: z.output<z.ZodObject<typeof shapeOptions>>,
  { signal, onProgress }: RunOptions = {},
): CloakingPlan {
  const factor = process.factor(inputs);
  const variances: number[] = [];
  const smoother = sites.map((site, done) => {
    signal?.throwIfAborted();
    onProgress?.({ done, total: sites.length });
    const whitened = forwardSubstitute(factor, kernelRow(process.kernel, site, inputs));
    variances.push(1 - dot(whitened, whitened));
    return backSubstitute(factor, whitened);
  });
  const basis = leadingDirections(smoother);
  const rank = basis.length;
  if (rank === 0) return { smoother, variances, influences: [], colouring: sites.map(() => []) };

  const moves = transpose(multiply(basis, smoother));
  steps ??= Math.min(2000, Math.max(5, Math.floor(SEARCH_WORK / (rank ** 2 * (inputs.length + 20 * rank)))));
  const shape = enclosingEllipsoid(moves, objective, steps);
  return {
    smoother,
    variances,
    influences: moves.map((move) => forwardSubstitute(shape, move)),
    colouring: multiply(transpose(basis), shape),
  };
}
