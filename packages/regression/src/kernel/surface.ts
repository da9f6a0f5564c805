// A released function is its noisy values at public sites. Interpolating them is post-processing, and needs no row.
import { InputError } from "@hushstat/core";
import { option, rkhsGpRelease, type FunctionMechanism } from "@hushstat/mechanisms";
import { cholesky, dot, solveFactored, type Kernel, type Rows, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { columnOptions, featureNames } from "../model/columns.js";
import { brief } from "../model/model.js";
import { correlationOf, kernelOptions, storedBandwidths } from "./correlation.js";
import { encodeRows, MOST_SITES, type Site } from "./sites.js";

/** The variance of the white noise that {@link processNoise} adds to its kernel. */
export const NUGGET = 2 ** -24;

/** The lower triangle of the kernel matrix of the points, with `ridge` added to its diagonal. */
export function lowerGram(kernel: Kernel, points: Rows, ridge: number): Float64Array[] {
  return points.map((point, row) => {
    const entries = new Float64Array(row + 1);
    for (let column = 0; column <= row; column++) entries[column] = kernel(point, points[column]);
    entries[row] += ridge;
    return entries;
  });
}

/** The kernel between one point and each of many. */
export function kernelRow(kernel: Kernel, point: Vector, points: Rows): Float64Array {
  const entries = new Float64Array(points.length);
  for (let index = 0; index < entries.length; index++) entries[index] = kernel(point, points[index]);
  return entries;
}

/** An L with L Lᵀ below K + NUGGET I: it factors K + NUGGET I / 2, and rounding stays far below the other half. */
export function siteFactor(kernel: Kernel, sites: Rows): Float64Array[] {
  const factor = cholesky(lowerGram(kernel, sites, NUGGET / 2));
  if (!factor) throw new InputError("kernel", "is not positive semidefinite at these points. Choose another.");
  return factor;
}

/**
 * Gaussian-process noise under the kernel plus a nugget. No function's norm is larger there than under the kernel, and
 * an error e in the values at distinct points has a norm of at most |e| / √NUGGET.
 */
export function processNoise(
  kernel: Kernel,
  options: Omit<Parameters<typeof rkhsGpRelease>[0], "kernel" | "kernelBound">,
): FunctionMechanism {
  const isSame = (first: Vector, second: Vector): boolean => {
    for (let axis = 0; axis < first.length; axis++) if (first[axis] !== second[axis]) return false;
    return true;
  };
  return rkhsGpRelease({
    ...options,
    kernel: (first, second) => kernel(first, second) + (isSame(first, second) ? NUGGET : 0),
    kernelBound: 1 + 2 * NUGGET,
  });
}

/** The stored form of a released function, to extend. */
export const surfaceState = z
  .strictObject({
    columns: columnOptions.features,
    kernel: kernelOptions.kernel.unwrap(),
    bandwidth: storedBandwidths,
    points: z.array(z.array(option.level).readonly()).min(1).max(MOST_SITES).readonly(),
    values: z.array(z.number()).readonly(),
    /** The value far from every point. */
    offset: z.number(),
  })
  .refine(
    ({ columns, points, values }) =>
      values.length === points.length && points.every(({ length }) => length === columns.length),
    { path: ["points"], message: "do not match the values and columns. The model is damaged: store it again." },
  );

/** What every model of a released function offers. */
export interface Surface {
  /** The public points at which the function was released, in the columns' own units. */
  readonly points: readonly Site[];
  /** Its noisy values there. */
  readonly values: readonly number[];
}

/** The function that interpolates the released values with the kernel. */
export function interpolate(state: z.output<typeof surfaceState>): (row: unknown) => number {
  const { columns, points, values, offset } = state;
  const kernel = correlationOf(columns, state);
  let sites: Rows | undefined;
  let weights: Vector | undefined;
  return (row) => {
    sites ??= encodeRows(columns, points);
    weights ??= solveFactored(
      siteFactor(kernel, sites),
      values.map((value) => value - offset),
    );
    return offset + dot(weights, kernelRow(kernel, encodeRows(columns, [row])[0], sites));
  };
}

/** A title, the kernel and the range of the released values, as text. */
export function describeSurface(title: string, { columns, kernel, values }: z.output<typeof surfaceState>): string {
  const names = featureNames(columns).join(", ");
  return [
    `${title} on ${names}`,
    `Kernel: ${typeof kernel === "string" ? kernel : JSON.stringify(kernel)}`,
    `Released at ${values.length} points, from ${brief(Math.min(...values))} to ${brief(Math.max(...values))}`,
  ].join("\n");
}
