// Marsaglia's polar method: a point (u, v) uniform in the unit disc, with s = u² + v², gives the two normal
// variables (u, v) * sqrt(-2 ln s / s).
import { secureRandom, type RandomSource } from "@hushstat/core";
import { polarKernel, type PolarKernel, type Vector } from "@hushstat/numeric";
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

/** A vector on its way to being released. */
interface Draw {
  readonly values: Vector;
  readonly noisy: Float64Array;
  readonly step: number;
  /** The standard deviation in steps. */
  readonly factor: number;
  readonly random: RandomSource;
}

/**
 * Releases two entries by the point whose coordinates start with these 53 bits, unless it lies outside the disc. The
 * second entry may lie past the end.
 */
function tryPair(draw: Draw, firstAt: number, secondAt: number, firstPrefix: number, secondPrefix: number): boolean {
  const u = 2 * firstPrefix - 1;
  const v = 2 * secondPrefix - 1;
  const s = u * u + v * v;
  if (s > 1 + EDGE) return false;

  const { values, noisy, step, factor } = draw;
  const margin = factor * NORMAL_ERROR;
  const paired = secondAt < noisy.length;
  const first = finite(+values[firstAt]);
  const second = paired ? finite(+values[secondAt]) : 0;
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
    const exact = exactPolarPair([firstOffset, secondOffset], factor, [firstPrefix, secondPrefix], draw.random);
    if (!exact) return false;
    firstSteps = exact[0];
    secondSteps = exact[1];
  }
  noisy[firstAt] = gridPoint(firstAnchor, firstSteps, step);
  if (paired) noisy[secondAt] = gridPoint(secondAnchor, secondSteps, step);
  return true;
}

function drawPair(draw: Draw, firstAt: number, secondAt: number): void {
  while (!tryPair(draw, firstAt, secondAt, draw.random.uniform(), draw.random.uniform()));
}

/** The platform's generator writes in place, which is three times as fast as a word at a time. */
function fillWords(words: Int32Array<ArrayBuffer>, random: RandomSource): void {
  if (random === secureRandom()) crypto.getRandomValues(words);
  else for (let at = 0; at < words.length; at++) words[at] = random.uint32();
}

/** Fewer entries than this are quicker one pair at a time. */
const LEAST_IN_BULK = 512;
const MOST_LEFT_OVER = 64;

/**
 * Releases all but the last few entries, and returns their number. Each point starts with 32 bits on each axis, which
 * decide about 98 in 100. Any other point keeps its bits and gets more: drawing it anew would bend the law.
 */
function drawInBulk(draw: Draw, values: Float64Array, kernel: PolarKernel): number {
  const { noisy, random } = draw;
  const { cells } = kernel;
  const refined = (word: number): number => ((word + 2 ** 31) * 2 ** 21 + (random.uint32() >>> 11)) * 2 ** -53;
  let [done, mostCells] = [0, 0];
  while (values.length - done > MOST_LEFT_OVER) {
    // A share of pi / 4 of the points lie in the disc.
    const drawn = Math.min(cells.length / 2, Math.ceil((2 / Math.PI) * (values.length - done)));
    mostCells = Math.max(mostCells, drawn);
    fillWords(cells.subarray(0, 2 * drawn), random);
    const count = Math.min(kernel.keepNearDisc(drawn), (values.length - done) >>> 1) & ~1;
    const [given, results] = [values, noisy].map((list) => list.subarray(done, done + 2 * count));
    for (const cell of kernel.addRounded(results, given, draw.factor, draw.step)) {
      const [firstAt, secondAt] = [done + cell, done + count + cell];
      const isInside = tryPair(draw, firstAt, secondAt, refined(cells[2 * cell]), refined(cells[2 * cell + 1]));
      if (!isInside) drawPair(draw, firstAt, secondAt);
    }
    done += 2 * count;
  }
  kernel.wipe(mostCells);
  return done;
}

/**
 * Each value plus continuous Gaussian noise, rounded to the grid of that standard deviation. It may write `into` a
 * list that is given, since fresh memory for a long vector costs as much as the noise.
 */
export function addGaussian(given: Vector, deviation: number, random: RandomSource, into?: Float64Array): Float64Array {
  const step = gridStep(deviation);
  // In this range the inverse of the step is exact, and the kernel leaves every value that needs clamping undecided.
  const kernel = given.length >= LEAST_IN_BULK && step > 1e-200 && step < 1e200 ? polarKernel() : undefined;
  const values = kernel && !(given instanceof Float64Array) ? new Float64Array(given) : given;
  // An undecided entry is read again after its neighbours are written, so the two lists must not overlap.
  const isUsable = into?.length === values.length && into.buffer !== (values as Float64Array).buffer;
  const noisy = isUsable ? into : new Float64Array(values.length);
  const draw = { values, noisy, step, factor: deviation / step, random };
  const done = kernel ? drawInBulk(draw, values as Float64Array, kernel) : 0;
  for (let at = done; at < noisy.length; at += 2) drawPair(draw, at, at + 1);
  return noisy;
}
