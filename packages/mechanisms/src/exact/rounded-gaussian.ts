// Marsaglia's polar method: a point (u, v) uniform in the unit disc, with s = u² + v², gives the two normal
// variables (u, v) * sqrt(-2 ln s / s).
import type { RandomSource } from "@hushstat/core";
import type { Vector } from "@hushstat/numeric";
import { boundsOf, commonFloor, integerRoot, logOf, negated, plus, times, type Bounds } from "./fixed-point.js";
import { anchorOf, finite, gridPoint, gridStep } from "./grid.js";
import { decide, LazyUniform } from "./lazy-uniform.js";

/** Floating point decides only where s is this far from 0 and 1. */
const EDGE = 2 ** -20;
/**
 * There the map has slope below 2^13, so the unseen bits (2^-52 on each axis) move a variable by under 2^-38.5,
 * and the logarithm's allowed error by under 2^-41.
 */
const NORMAL_ERROR = 2 ** -37;

/** 2U - 1 as a sign and bounds on its size, in units of 2^-bits. */
function coordinate({ numerator, bits }: LazyUniform): { sign: number; size: Bounds } {
  const low = 2n * numerator - (1n << BigInt(bits));
  return low < 0n ? { sign: -1, size: [-low - 2n, -low] } : { sign: 1, size: [low, low + 2n] };
}

/** round(offset + factor * Z) for both variables in exact arithmetic, or `null` if the point is outside the disc. */
export function exactPolarPair(
  offsets: readonly number[],
  factor: number,
  prefixes: readonly number[],
  random: RandomSource,
): number[] | null {
  const uniforms = prefixes.map((prefix) => new LazyUniform(prefix, random));
  return decide((precision) => {
    for (const uniform of uniforms) while (uniform.bits < precision - 32) uniform.refine();
    const shift = 2 * uniforms[0].bits;
    const axes = uniforms.map(coordinate);
    const squares = axes.map(({ size }): Bounds => [size[0] ** 2n, size[1] ** 2n]);
    const radius = plus(squares[0], squares[1]);
    if (radius[0] >= 1n << BigInt(shift)) return null;
    if (radius[1] >= 1n << BigInt(shift) || radius[0] === 0n) return undefined;

    const depth = negated(logOf(radius, shift, precision));
    const doubled = BigInt(precision + 1);
    const steps = axes.map(({ sign }, axis) => {
      const size: Bounds = [
        integerRoot(((squares[axis][0] * depth[0]) << doubled) / radius[1]),
        integerRoot(((squares[axis][1] * depth[1]) << doubled) / radius[0]) + 1n,
      ];
      const start = plus(boundsOf(offsets[axis], precision), boundsOf(0.5, precision));
      return commonFloor(plus(start, times(size, sign * factor)), precision);
    });
    return steps.every((each) => each !== undefined) ? steps : undefined;
  });
}

/** Each value plus continuous Gaussian noise, rounded to the grid of that standard deviation. */
export function addGaussian(values: Vector, deviation: number, random: RandomSource): Float64Array {
  const step = gridStep(deviation);
  const factor = deviation / step;
  const margin = factor * NORMAL_ERROR;
  const noisy = new Float64Array(values.length);
  for (let index = 0; index < noisy.length;) {
    const firstPrefix = random.uniform();
    const secondPrefix = random.uniform();
    const u = 2 * firstPrefix - 1;
    const v = 2 * secondPrefix - 1;
    const s = u * u + v * v;
    if (s > 1 + EDGE) continue;

    const paired = index + 1 < noisy.length;
    const first = finite(+values[index]);
    const second = paired ? finite(+values[index + 1]) : 0;
    const firstAnchor = anchorOf(first, step);
    const secondAnchor = anchorOf(second, step);
    const firstOffset = (first - firstAnchor) / step;
    const secondOffset = (second - secondAnchor) / step;
    const stretch = factor * Math.sqrt((-2 * Math.log(s)) / s);
    const firstPoint = firstOffset + 0.5 + u * stretch;
    const secondPoint = secondOffset + 0.5 + v * stretch;
    let firstSteps = Math.floor(firstPoint - margin);
    let secondSteps = Math.floor(secondPoint - margin);
    const decided = firstPoint + margin < firstSteps + 1 && secondPoint + margin < secondSteps + 1;
    if (!(decided && s > EDGE && s < 1 - EDGE)) {
      const exact = exactPolarPair([firstOffset, secondOffset], factor, [firstPrefix, secondPrefix], random);
      if (!exact) continue;
      firstSteps = exact[0];
      secondSteps = exact[1];
    }
    noisy[index++] = gridPoint(firstAnchor, firstSteps, step);
    if (paired) noisy[index++] = gridPoint(secondAnchor, secondSteps, step);
  }
  return noisy;
}
