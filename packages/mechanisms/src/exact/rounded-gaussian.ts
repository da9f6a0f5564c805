// Marsaglia's polar method: a point (u, v) uniform in the unit disc, with s = u² + v², gives the two normal
// variables (u, v) * sqrt(-2 ln s / s).
import { secureRandom, type RandomSource } from "@hushstat/core";
import { polarKernel, startPolarKernels, type PolarKernel, type Vector } from "@hushstat/numeric";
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

/** Points in a kernel, mapped and waiting for twice as many values. */
interface Points {
  readonly kernel: PolarKernel;
  readonly count: number;
}

/** A share of pi / 4 of the cells lie in the disc, and each serves two entries. */
const cellsFor = (entries: number): number => Math.ceil((2 / Math.PI) * entries);

/** Draws points for at most this many entries, with 32 bits on each axis. */
function drawPoints(kernel: PolarKernel, entries: number, factor: number, random: RandomSource): Points {
  const drawn = Math.min(kernel.cells.length / 2, cellsFor(entries));
  fillWords(kernel.cells.subarray(0, 2 * drawn), random);
  const count = Math.min(kernel.keepNearDisc(drawn), entries >>> 1) & ~1;
  kernel.map(count, factor);
  return { kernel, count };
}

/**
 * Releases the entries from `first` on, and returns the end of them. The first 32 bits decide about 98 points in 100.
 * Any other point keeps its bits and gets more: drawing it anew would bend the law.
 */
function usePoints(draw: Draw, values: Float64Array, first: number, { kernel, count }: Points): number {
  const { cells } = kernel;
  const refined = (word: number): number => ((word + 2 ** 31) * 2 ** 21 + (draw.random.uint32() >>> 11)) * 2 ** -53;
  const [given, results] = [values, draw.noisy].map((list) => list.subarray(first, first + 2 * count));
  for (const cell of kernel.addRounded(results, given, draw.step)) {
    const [firstAt, secondAt] = [first + cell, first + count + cell];
    const isInside = tryPair(draw, firstAt, secondAt, refined(cells[2 * cell]), refined(cells[2 * cell + 1]));
    if (!isInside) drawPair(draw, firstAt, secondAt);
  }
  return first + 2 * count;
}

/** Releases all but the last few entries, and returns their number. */
function drawInBulk(draw: Draw, values: Float64Array, kernel: PolarKernel, ready: readonly Points[]): number {
  let done = ready.reduce((first, points) => usePoints(draw, values, first, points), 0);
  const mostCells = Math.min(kernel.cells.length / 2, cellsFor(values.length - done));
  while (values.length - done > MOST_LEFT_OVER) {
    done = usePoints(draw, values, done, drawPoints(kernel, values.length - done, draw.factor, draw.random));
  }
  kernel.wipe(mostCells);
  return done;
}

/** They take 64 MB, and serve three million entries. */
const MOST_CELLS_AHEAD = 2 ** 21;

/**
 * Most of the work on a long vector's noise needs no value, and this does it ahead, such as while other threads find
 * the value. The points are those that {@link addGaussian} would draw itself, and each is given out once.
 */
export class PointsAhead {
  #kernels?: PolarKernel[];
  #drawn?: { length: number; deviation: number; random: RandomSource; ready: Points[] };

  /** Draws for the next release, in place of any points that were not taken. */
  draw(length: number, deviation: number, random: RandomSource): void {
    if (length < LEAST_IN_BULK) return;
    this.#kernels ??= startPolarKernels(Math.min(MOST_CELLS_AHEAD, cellsFor(length)));
    const ready: Points[] = [];
    let left = length;
    for (const kernel of this.#kernels) {
      if (left <= MOST_LEFT_OVER) break;
      const points = drawPoints(kernel, left, deviation / gridStep(deviation), random);
      ready.push(points);
      left -= 2 * points.count;
    }
    this.#drawn = { length, deviation, random, ready };
  }

  /** Gives up the points, and returns them if they were drawn for just this release. */
  take(length: number, deviation: number, random: RandomSource): readonly Points[] {
    const drawn = this.#drawn;
    this.#drawn = undefined;
    return drawn?.length === length && drawn.deviation === deviation && drawn.random === random ? drawn.ready : [];
  }
}

/** What makes noise on a long vector quicker. Neither changes its law. */
export interface Shortcuts {
  /** A list that the result may be written to, since fresh memory costs as much as the noise. */
  readonly into?: Float64Array;
  readonly ahead?: PointsAhead;
}

/** Each value plus continuous Gaussian noise, rounded to the grid of that standard deviation. */
export function addGaussian(
  given: Vector,
  deviation: number,
  random: RandomSource,
  { into, ahead }: Shortcuts = {},
): Float64Array {
  const step = gridStep(deviation);
  // In this range the inverse of the step is exact, and the kernel leaves every value that needs clamping undecided.
  const kernel = given.length >= LEAST_IN_BULK && step > 1e-200 && step < 1e200 ? polarKernel() : undefined;
  const values = kernel && !(given instanceof Float64Array) ? new Float64Array(given) : given;
  // An undecided entry is read again after its neighbours are written, so the two lists must not overlap.
  const isUsable = into?.length === values.length && into.buffer !== (values as Float64Array).buffer;
  const noisy = isUsable ? into : new Float64Array(values.length);
  const draw = { values, noisy, step, factor: deviation / step, random };
  const ready = ahead?.take(values.length, deviation, random) ?? [];
  const done = kernel ? drawInBulk(draw, values as Float64Array, kernel, ready) : 0;
  for (let at = done; at < noisy.length; at += 2) drawPair(draw, at, at + 1);
  return noisy;
}
