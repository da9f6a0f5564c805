// Passes over one block of a tall matrix, laid out as in column-products. `size` is a multiple of 3 and `rows` one of
// 8: both are padded with zeros.
export { addGram } from "./column-products";

const COLUMN: usize = 512 * 8 + 64;

/** Replaces each entry with (entry - centre) / radius, clamped to [-1, 1]. NaN becomes `fill`. */
export function scaleColumn(column: usize, rows: i32, centre: f64, radius: f64, fill: f64): void {
  const end = column + <usize>rows * 8;
  for (let at = column; at < end; at += 16) {
    const scaled = f64x2.div(f64x2.sub(v128.load(at), f64x2.splat(centre)), f64x2.splat(radius));
    const filled = v128.bitselect(scaled, f64x2.splat(fill), f64x2.eq(scaled, scaled));
    v128.store(at, f64x2.pmax(f64x2.pmin(filled, f64x2.splat(1)), f64x2.splat(-1)));
  }
  if (rows & 1) store<f64>(end, 0);
}

/** Writes each row's sum of squares. A row whose sum is not finite becomes zero. */
export function measure(block: usize, size: i32, rows: i32, squares: usize): void {
  const length = <usize>rows * 8;
  const end = block + size * COLUMN;
  memory.fill(squares, 0, length);
  for (let column = block; column < end; column += 3 * COLUMN) {
    for (let at: usize = 0; at < length; at += 16) {
      const first = v128.load(column + at);
      const second = v128.load(column + at, COLUMN);
      const third = v128.load(column + at, 2 * COLUMN);
      const sum = f64x2.add(f64x2.add(f64x2.mul(first, first), f64x2.mul(second, second)), f64x2.mul(third, third));
      v128.store(squares + at, f64x2.add(v128.load(squares + at), sum));
    }
  }
  for (let at: usize = 0; at < length; at += 8) {
    if (load<f64>(squares + at) < Infinity) continue;
    store<f64>(squares + at, 0);
    for (let column = block; column < end; column += COLUMN) store<f64>(column + at, 0);
  }
}

/** Writes each row's inner product with `weights`. */
export function predict(block: usize, size: i32, rows: i32, weights: usize, products: usize): void {
  const length = <usize>rows * 8;
  memory.fill(products, 0, length);
  for (let axis = 0; axis < size; axis += 3, block += 3 * COLUMN, weights += 24) {
    const first = v128.load64_splat(weights);
    const second = v128.load64_splat(weights, 8);
    const third = v128.load64_splat(weights, 16);
    for (let at: usize = 0; at < length; at += 16) {
      const pair = f64x2.add(f64x2.mul(first, v128.load(block + at)), f64x2.mul(second, v128.load(block + at, COLUMN)));
      const sum = f64x2.add(pair, f64x2.mul(third, v128.load(block + at, 2 * COLUMN)));
      v128.store(products + at, f64x2.add(v128.load(products + at), sum));
    }
  }
}

function cut(entry: usize, factors: v128): v128 {
  return f64x2.trunc(f64x2.mul(v128.load(entry), factors));
}

function addTotal(total: usize, lanes: v128): void {
  store<f64>(total, load<f64>(total) + f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1));
}

/** Adds to each column's total its entries times the rows' factors, each cut towards zero. */
export function addSums(block: usize, size: i32, rows: i32, factors: usize, totals: usize): void {
  for (let axis = 0; axis < size; axis += 3, block += 3 * COLUMN, totals += 24) {
    let first = f64x2.splat(0);
    let second = first;
    let third = first;
    for (let at: usize = 0; at < <usize>rows * 8; at += 16) {
      const factor = v128.load(factors + at);
      first = f64x2.add(first, cut(block + at, factor));
      second = f64x2.add(second, cut(block + at + COLUMN, factor));
      third = f64x2.add(third, cut(block + at + 2 * COLUMN, factor));
    }
    addTotal(totals, first);
    addTotal(totals + 8, second);
    addTotal(totals + 16, third);
  }
}

/** Two pairs of whole doubles as 32-bit integers. Adding 1.5 × 2^52 leaves an integer in the low word. */
function toIntegers(low: v128, high: v128): v128 {
  const shift = f64x2.splat(6755399441055744);
  return i32x4.shuffle(f64x2.add(low, shift), f64x2.add(high, shift), 0, 2, 4, 6);
}

/** Copies the block times the rows' factors, cut towards zero, as doubles or as 16-bit integers. */
export function copyCut(block: usize, size: i32, rows: i32, factors: usize, copy: usize, isNarrow: bool): void {
  for (let axis = 0; axis < size; axis++, block += COLUMN, copy += COLUMN) {
    for (let at: usize = 0; at < <usize>rows * 8; at += 64) {
      const first = cut(block + at, v128.load(factors + at));
      const second = cut(block + at + 16, v128.load(factors + at, 16));
      const third = cut(block + at + 32, v128.load(factors + at, 32));
      const fourth = cut(block + at + 48, v128.load(factors + at, 48));
      if (isNarrow) {
        v128.store(copy + (at >> 2), i16x8.narrow_i32x4_s(toIntegers(first, second), toIntegers(third, fourth)));
      } else {
        v128.store(copy + at, first);
        v128.store(copy + at, second, 16);
        v128.store(copy + at, third, 32);
        v128.store(copy + at, fourth, 48);
      }
    }
  }
}

/** Multiplies each row by a lower triangular matrix, in place, from the last columns to the first. */
export function applyLower(block: usize, size: i32, rows: i32, matrix: usize): void {
  const line = <usize>size * 8;
  for (let at = block; at < block + <usize>rows * 8; at += 32) {
    for (let first = size - 3; first >= 0; first -= 3) {
      let low0 = f64x2.splat(0);
      let low1 = low0;
      let low2 = low0;
      let high0 = low0;
      let high1 = low0;
      let high2 = low0;
      let weights = matrix + first * line;
      const target = at + first * COLUMN;
      for (let source = at; source < target + 3 * COLUMN; source += COLUMN) {
        const low = v128.load(source);
        const high = v128.load(source, 16);
        let weight = v128.load64_splat(weights);
        low0 = f64x2.add(low0, f64x2.mul(weight, low));
        high0 = f64x2.add(high0, f64x2.mul(weight, high));
        weight = v128.load64_splat(weights + line);
        low1 = f64x2.add(low1, f64x2.mul(weight, low));
        high1 = f64x2.add(high1, f64x2.mul(weight, high));
        weight = v128.load64_splat(weights + 2 * line);
        low2 = f64x2.add(low2, f64x2.mul(weight, low));
        high2 = f64x2.add(high2, f64x2.mul(weight, high));
        weights += 8;
      }
      v128.store(target, low0);
      v128.store(target, high0, 16);
      v128.store(target, low1, COLUMN);
      v128.store(target, high1, COLUMN + 16);
      v128.store(target, low2, 2 * COLUMN);
      v128.store(target, high2, 2 * COLUMN + 16);
    }
  }
}
