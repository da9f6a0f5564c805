import { InputError } from "@hushstat/core";
import type { Vector } from "@hushstat/numeric";

/** The most entries of a design that is held in memory: 1 GiB of doubles. */
export const MOST_ENTRIES = 2 ** 27;

/** Refuses more rows than a method can take, and says what to do. */
export function requireAtMost(rows: number, limit: number, fix: string): void {
  if (rows > limit) throw new InputError("x", `has ${rows} rows, and the limit here is ${limit}. ${fix}`);
}

/**
 * The gradient norm g to which a regularised risk is minimised on every data set. It moves the minimiser by at most
 * g / ridge: 2^-16 of the sensitivity, plus a term that is four times the rounding of a gradient or of a Cholesky
 * solve. The solver stops at g / 2, so it always gets there and the true gradient is at most g.
 */
export function gradientTolerance(
  { rows, width }: { rows: number; width: number },
  { slope, curvature, radius }: { slope: number; curvature: number; radius: number },
): number {
  const rounding = (rows + 8) * slope + 4 * (width + 8) * curvature * radius;
  return (2 ** -16 * slope) / Math.max(1, rows) + 4 * Number.EPSILON * rounding;
}

/** Lays out rows one after another. */
export function flatDesign(rows: number, width: number, rowAt: (row: number) => Vector): Float64Array {
  const design = new Float64Array(rows * width);
  for (let row = 0; row < rows; row++) design.set(rowAt(row), row * width);
  return design;
}
