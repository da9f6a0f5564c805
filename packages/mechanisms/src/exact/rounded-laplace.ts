import type { RandomSource } from "@hushstat/core";
import type { Vector } from "@hushstat/numeric";
import { boundsOf, commonFloor, plus, times } from "./fixed-point.js";
import { anchorOf, finite, gridPoint, gridStep } from "./grid.js";
import { decide, exponentialError, LazyUniform } from "./lazy-uniform.js";

/** floor(offset + half + factor * E) in exact arithmetic, for E = -ln U and U that starts with `prefix`. */
export function exactExponentialFloor(
  offset: number,
  half: number,
  factor: number,
  prefix: number,
  random: RandomSource,
): number {
  const uniform = new LazyUniform(prefix, random);
  return decide((precision) => {
    const start = plus(boundsOf(offset, precision), boundsOf(half, precision));
    return commonFloor(plus(start, times(uniform.exponential(precision), factor)), precision);
  });
}

/** The same, decided in floating point unless the point is within the error of an integer. Needs |offset| < 1. */
export function exponentialFloor(
  offset: number,
  half: number,
  factor: number,
  prefix: number,
  random: RandomSource,
): number {
  const exponential = -Math.log(prefix);
  const point = offset + half + factor * exponential;
  const margin = Math.abs(factor) * exponentialError(prefix, exponential) + 2 ** -50;
  const floor = Math.floor(point - margin);
  return floor === Math.floor(point + margin) && margin < 1
    ? floor
    : exactExponentialFloor(offset, half, factor, prefix, random);
}

/** Each value plus continuous Laplace noise, rounded to the grid of that scale. */
export function addLaplace(values: Vector, scale: number, random: RandomSource): Float64Array {
  const step = gridStep(scale);
  const stepsPerScale = scale / step;
  const noisy = new Float64Array(values.length);
  for (let index = 0; index < noisy.length; index++) {
    const value = finite(+values[index]);
    const anchor = anchorOf(value, step);
    const word = random.uint32();
    const prefix = ((word >>> 11) * 2 ** 32 + random.uint32()) * 2 ** -53;
    const factor = stepsPerScale * (1 - 2 * (word & 1));
    noisy[index] = gridPoint(anchor, exponentialFloor((value - anchor) / step, 0.5, factor, prefix, random), step);
  }
  return noisy;
}
