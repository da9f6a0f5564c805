// Marsaglia's polar map on points that are known to 32 bits on each axis. A pair of signed words (j, k) stands for the
// cell of points with j <= 2^31 u < j + 1 and k <= 2^31 v < k + 1. With s = u² + v² and L = -2 ln s, the map takes
// (u, v) to (u, v) sqrt(L / s).

/** Cells are decided only where s is this far from 0 and 1. */
const EDGE: f64 = 1.0 / 1048576;
const CELL: f64 = 1.0 / 2147483648;
const TWO_TO_52: f64 = 4503599627370496;

/** Moves to the front all cells but those wholly outside the unit disc, in order, and returns their number. */
export function keepNearDisc(cells: usize, count: i32): i32 {
  let kept = cells;
  for (let from = cells, end = cells + count * 8; from < end; from += 8) {
    const first = i64(load<i32>(from));
    const second = i64(load<i32>(from, 4));
    store<i64>(kept, load<i64>(from));
    // No point of a cell has a square under that of its corner (j, k) by more than 2^33.
    kept += usize(u64(first * first) + u64(second * second) < 0x4000000400000000) << 3;
  }
  return i32((kept - cells) >> 3);
}

/** Always 0, but the compiler cannot know. */
const ZERO = memory.data(8);

/** A constant in both lanes. V8 builds a literal anew in each round of a loop. */
function held(value: f64): v128 {
  return f64x2.splat(value + load<f64>(ZERO));
}

/** Stores the centres' first coordinates, then their second ones, and s for each. */
function findCentres(centres: usize, squares: usize, cells: usize, bytes: usize): void {
  const cell = held(CELL);
  const halfCell = held(CELL / 2);
  for (let at: usize = 0; at < bytes; at += 16) {
    const one = f64x2.convert_low_i32x4_s(v128.load64_zero(cells + at));
    const other = f64x2.convert_low_i32x4_s(v128.load64_zero(cells + at, 8));
    const u = f64x2.add(f64x2.mul(f64x2.shuffle(one, other, 0, 2), cell), halfCell);
    const v = f64x2.add(f64x2.mul(f64x2.shuffle(one, other, 1, 3), cell), halfCell);
    v128.store(centres + at, u);
    v128.store(centres + bytes + at, v);
    v128.store(squares + at, f64x2.add(f64x2.mul(u, u), f64x2.mul(v, v)));
  }
}

/**
 * -2 ln s for each positive normal s, to a relative 2^-39. With s = 2^e m and m² in [1/2, 2], ln m = 2 atanh t for
 * t = (m - 1) / (m + 1), and |t| < 0.172, so the terms after the seventh add up to under 2^-39.4 of the first.
 */
function findDepths(depths: usize, squares: usize, bytes: usize): void {
  const one = held(1);
  const toNextPower = i64x2.sub(one, held(Math.SQRT1_2));
  const twoTo52 = held(TWO_TO_52);
  const bias = held(TWO_TO_52 + 1023);
  const perPower = held(-2 * Math.LN2);
  const term1 = held(-4);
  const term3 = held(-4.0 / 3);
  const term5 = held(-4.0 / 5);
  const term7 = held(-4.0 / 7);
  const term9 = held(-4.0 / 9);
  const term11 = held(-4.0 / 11);
  const term13 = held(-4.0 / 13);
  for (let at: usize = 0; at < bytes; at += 16) {
    const s = v128.load(squares + at);
    const biased = i64x2.shr_u(i64x2.add(s, toNextPower), 52);
    const mantissa = i64x2.sub(i64x2.add(s, one), i64x2.shl(biased, 52));
    const exponent = f64x2.sub(v128.or(biased, twoTo52), bias);
    const t = f64x2.div(f64x2.sub(mantissa, one), f64x2.add(mantissa, one));
    const t2 = f64x2.mul(t, t);
    const t4 = f64x2.mul(t2, t2);
    const last = f64x2.add(f64x2.add(term9, f64x2.mul(t2, term11)), f64x2.mul(t4, term13));
    const later = f64x2.add(f64x2.add(term5, f64x2.mul(t2, term7)), f64x2.mul(t4, last));
    const series = f64x2.add(f64x2.add(term1, f64x2.mul(t2, term3)), f64x2.mul(t4, later));
    v128.store(depths + at, f64x2.add(f64x2.mul(t, series), f64x2.mul(exponent, perPower)));
  }
}

/**
 * For each of an even number of cells, `factor` times the image of its centre, and a bound on how far that lies from
 * `factor` times the image of any point of the cell. The first coordinates come first, then the second ones.
 *
 * The map stretches by sqrt(L / s) around the origin and by 2 / sqrt(L s) along the radius, so by at most their sum
 * (L + 2) / sqrt(L s), which away from the edges varies by under 0.1% within a cell. A point is within 2^-31.5 of the
 * centre, and the bound takes 2^-31. The spare 0.29 of it is far above all rounding, here and in `roundSums`: an error
 * of 2^-39 L + 2^-50 in L moves the image by under 2^-8 of the bound, and for a factor of at least 1 the bound is
 * over 2^-30.
 */
export function mapCells(images: usize, errors: usize, scratch: usize, cells: usize, count: i32, factor: f64): void {
  const bytes: usize = count * 8;
  // Three short loops keep the processor fuller than one long one.
  findCentres(images, scratch, cells, bytes);
  findDepths(errors, scratch, bytes);
  const factors = held(factor);
  const two = held(2);
  const cell = held(CELL);
  const innerEdge = held(EDGE);
  const outerEdge = held(1 - EDGE);
  for (let at: usize = 0; at < bytes; at += 16) {
    const s = v128.load(scratch + at);
    const depth = v128.load(errors + at);
    const reach = f64x2.div(factors, f64x2.sqrt(f64x2.mul(depth, s)));
    const stretch = f64x2.mul(depth, reach);
    v128.store(images + at, f64x2.mul(v128.load(images + at), stretch));
    v128.store(images + bytes + at, f64x2.mul(v128.load(images + bytes + at), stretch));
    // Near an edge all bits of the bound are set, which makes it NaN.
    const isNearEdge = v128.or(f64x2.le(s, innerEdge), f64x2.ge(s, outerEdge));
    v128.store(errors + at, v128.or(f64x2.mul(f64x2.mul(f64x2.add(depth, two), cell), reach), isNearEdge));
  }
}

/** Replaces two shifts by the grid points nearest to value + shift * step, and says which are sure. */
function roundTwo(shifts: usize, values: usize, room: v128, step: v128, inverse: v128, limit: v128): v128 {
  const steps = f64x2.mul(v128.load(values), inverse);
  const whole = f64x2.trunc(steps);
  const point = f64x2.add(f64x2.sub(steps, whole), v128.load(shifts));
  const nearest = f64x2.nearest(point);
  // Adding 0 erases a negative zero.
  v128.store(shifts, f64x2.add(f64x2.mul(f64x2.add(whole, nearest), step), f64x2.splat(0)));
  const isClear = f64x2.lt(f64x2.abs(f64x2.sub(point, nearest)), room);
  return v128.and(isClear, f64x2.lt(f64x2.abs(steps), limit));
}

/**
 * Replaces the images of `mapCells` by the multiples of `step`, a power of two, nearest to value + image * step. It
 * lists the cells in which another point might give another result, and returns their number.
 */
export function roundSums(images: usize, errors: usize, values: usize, unsure: usize, count: i32, step: f64): i32 {
  const half: usize = count * 8;
  const steps = f64x2.splat(step);
  const inverse = f64x2.splat(1 / step);
  const limit = held(TWO_TO_52);
  const halfStep = held(0.5);
  let listed = 0;
  for (let at: usize = 0; at < half; at += 16) {
    const room = f64x2.sub(halfStep, v128.load(errors + at));
    const first = inline.always(roundTwo(images + at, values + at, room, steps, inverse, limit));
    const second = inline.always(roundTwo(images + half + at, values + half + at, room, steps, inverse, limit));
    const sure = i64x2.bitmask(v128.and(first, second));
    if (sure === 3) continue;
    if (!(sure & 1)) store<i32>(unsure + 4 * listed++, i32(at >> 3));
    if (!(sure & 2)) store<i32>(unsure + 4 * listed++, i32(at >> 3) + 1);
  }
  return listed;
}
