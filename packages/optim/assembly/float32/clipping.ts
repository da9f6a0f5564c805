// Norms are summed in double precision, where the square of a single neither overflows nor underflows.

function squaredNorm(row: usize, width: i32): f64 {
  const end = row + width * 4;
  let first = f64x2.splat(0);
  let second = first;
  for (; row + 16 <= end; row += 16) {
    const low = f64x2.promote_low_f32x4(v128.load64_zero(row));
    const high = f64x2.promote_low_f32x4(v128.load64_zero(row, 8));
    first = f64x2.add(first, f64x2.mul(low, low));
    second = f64x2.add(second, f64x2.mul(high, high));
  }
  first = f64x2.add(first, second);
  let sum = f64x2.extract_lane(first, 0) + f64x2.extract_lane(first, 1);
  for (; row < end; row += 4) sum += f64(load<f32>(row)) * f64(load<f32>(row));
  return sum;
}

/** Adds each row's squared norm of the outer product of (first, 1) and second. */
export function addOuterSquares(
  totals: usize,
  first: usize,
  firstWidth: i32,
  second: usize,
  secondWidth: i32,
  rows: i32,
): void {
  for (; rows > 0; rows--, totals += 8, first += firstWidth * 4, second += secondWidth * 4) {
    store<f64>(totals, load<f64>(totals) + (squaredNorm(first, firstWidth) + 1) * squaredNorm(second, secondWidth));
  }
}

/** Adds each row's sum of squares, with a weight on each entry. */
export function addWeightedSquares(
  totals: usize,
  matrix: usize,
  weights: usize,
  weightsDown: i32,
  rows: i32,
  width: i32,
): void {
  for (; rows > 0; rows--, totals += 8, matrix += width * 4, weights += weightsDown * 4) {
    let sum = load<f64>(totals);
    for (let at: usize = 0; at < usize(width) * 4; at += 4) {
      const entry = f64(load<f32>(matrix + at));
      sum += entry * entry * f64(load<f32>(weights + at));
    }
    store<f64>(totals, sum);
  }
}

/** Turns squared norms into factors, and into 1 or 0 for whether each is finite. It clears them for the next use. */
export function clipFactors(factors: usize, finite: usize, totals: usize, rows: i32, bound: f64): void {
  for (let row = 0; row < rows; row++) {
    const norm = sqrt(load<f64>(totals + row * 8));
    const factor: f32 = norm <= bound ? 1 : f32(bound / norm);
    const counts = norm < Infinity && factor > f32.MIN_NORMAL_VALUE;
    store<f32>(factors + row * 4, counts ? factor : 0);
    store<f32>(finite + row * 4, counts ? 1 : 0);
    store<f64>(totals + row * 8, 0);
  }
}

/** Multiplies each row by its factor. Subnormal results and NaN become 0, so every rounding error is relative. */
export function scaleRows(result: usize, matrix: usize, factors: usize, rows: i32, width: i32): void {
  for (let row = 0; row < rows; row++) {
    const factor = load<f32>(factors + row * 4);
    const end = matrix + width * 4;
    for (; matrix + 16 <= end; matrix += 16, result += 16) {
      const scaled = f32x4.mul(v128.load(matrix), f32x4.splat(factor));
      v128.store(result, v128.and(scaled, f32x4.gt(f32x4.abs(scaled), f32x4.splat(f32.MIN_NORMAL_VALUE))));
    }
    for (; matrix < end; matrix += 4, result += 4) {
      const scaled = load<f32>(matrix) * factor;
      store<f32>(result, abs(scaled) > f32.MIN_NORMAL_VALUE ? scaled : 0);
    }
  }
}
