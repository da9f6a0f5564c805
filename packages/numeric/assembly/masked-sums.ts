// Sums of a kernel matrix over many subsets at once, a tile of 32 rows by 64 columns at a time.
// Entries are integers (multiples of 2^-20), so every sum is exact in any order.

const ROWS: i32 = 32;
const ROW_BYTES: i32 = ROWS * 4;
const TABLE_BYTES: i32 = 256 * ROW_BYTES;

/** exp(-x) for x >= 0, within 1e-11: halve six times, sum the series, square six times. */
function negativeExp(x: v128): v128 {
  const small = f64x2.mul(f64x2.pmin(x, f64x2.splat(20)), f64x2.splat(-1.0 / 64));
  let sum = f64x2.add(f64x2.splat(1.0 / 5040), f64x2.mul(small, f64x2.splat(1.0 / 40320)));
  sum = f64x2.add(f64x2.splat(1.0 / 720), f64x2.mul(small, sum));
  sum = f64x2.add(f64x2.splat(1.0 / 120), f64x2.mul(small, sum));
  sum = f64x2.add(f64x2.splat(1.0 / 24), f64x2.mul(small, sum));
  sum = f64x2.add(f64x2.splat(1.0 / 6), f64x2.mul(small, sum));
  sum = f64x2.add(f64x2.splat(0.5), f64x2.mul(small, sum));
  sum = f64x2.add(f64x2.splat(1), f64x2.mul(small, sum));
  sum = f64x2.add(f64x2.splat(1), f64x2.mul(small, sum));
  sum = f64x2.mul(sum, sum);
  sum = f64x2.mul(sum, sum);
  sum = f64x2.mul(sum, sum);
  sum = f64x2.mul(sum, sum);
  sum = f64x2.mul(sum, sum);
  return f64x2.mul(sum, sum);
}

/** Two kernel values as integers in lanes 0 and 2. Adding 2^52 leaves the rounded value in the low word. */
function roundedKernel(distance: v128, kind: i32): v128 {
  const one = f64x2.splat(1);
  const value = kind === 2 ? f64x2.div(one, f64x2.sqrt(f64x2.add(one, distance))) : negativeExp(distance);
  return f64x2.add(f64x2.mul(value, f64x2.splat(1048576)), f64x2.splat(4503599627370496));
}

/**
 * Fills `tile` column by column with the strict lower triangle of the kernel matrix. `points` holds one axis after
 * another, `stride` doubles each, in units of the bandwidth. Kinds: 0 Gaussian, 1 Laplace, 2 inverse multiquadric.
 */
export function fillTile(
  tile: usize,
  points: usize,
  stride: i32,
  axes: i32,
  count: i32,
  firstRow: i32,
  firstColumn: i32,
  kind: i32,
): void {
  for (let column = firstColumn; column < firstColumn + 64; column++) {
    for (let row = firstRow; row < firstRow + ROWS; row += 4) {
      let low = f64x2.splat(0);
      let high = f64x2.splat(0);
      for (let axis = 0; axis < axes; axis++) {
        const base = points + <usize>(axis * stride) * 8;
        const centre = v128.load64_splat(base + column * 8);
        const lowGap = f64x2.sub(v128.load(base + row * 8), centre);
        const highGap = f64x2.sub(v128.load(base + row * 8, 16), centre);
        low = f64x2.add(low, kind === 1 ? f64x2.abs(lowGap) : f64x2.mul(lowGap, lowGap));
        high = f64x2.add(high, kind === 1 ? f64x2.abs(highGap) : f64x2.mul(highGap, highGap));
      }
      const values = i32x4.shuffle(roundedKernel(low, kind), roundedKernel(high, kind), 0, 2, 4, 6);
      const rows = i32x4.add(i32x4.splat(row), i32x4(0, 1, 2, 3));
      const kept = v128.and(i32x4.gt_s(rows, i32x4.splat(column)), i32x4.lt_s(rows, i32x4.splat(count)));
      v128.store(tile, v128.and(values, kept));
      tile += 16;
    }
  }
}

/** Adds the tile's row and column sums to `margins`, one double a point. */
export function addMargins(tile: usize, margins: usize, firstRow: i32, firstColumn: i32): void {
  for (let column = 0; column < 64; column++) {
    let sum = 0;
    for (let row = 0; row < ROWS; row++) sum += load<i32>(tile + column * ROW_BYTES + row * 4);
    const at = margins + (firstColumn + column) * 8;
    store<f64>(at, load<f64>(at) + <f64>sum);
  }
  for (let row = 0; row < ROWS; row++) {
    let sum = 0;
    for (let column = 0; column < 64; column++) sum += load<i32>(tile + column * ROW_BYTES + row * 4);
    const at = margins + (firstRow + row) * 8;
    store<f64>(at, load<f64>(at) + <f64>sum);
  }
}

/** For each 8 columns, tabulates the sums of all 256 subsets of them. */
function tabulate(tile: usize, tables: usize): void {
  for (let group = 0; group < 8; group++) {
    const table = tables + group * TABLE_BYTES;
    for (let subset = 1; subset < 256; subset++) {
      const smaller = table + (subset & (subset - 1)) * ROW_BYTES;
      const column = tile + (group * 8 + ctz(subset)) * ROW_BYTES;
      const target = table + subset * ROW_BYTES;
      for (let offset = 0; offset < ROW_BYTES; offset += 16) {
        v128.store(target + offset, i32x4.add(v128.load(smaller + offset), v128.load(column + offset)));
      }
    }
  }
}

/** Adds to each of `sums` the tile's entries whose row and column are both in that mask. */
export function addMaskedSums(
  tile: usize,
  tables: usize,
  rowMasks: usize,
  columnMasks: usize,
  sums: usize,
  maskCount: i32,
): void {
  tabulate(tile, tables);
  const laneBits = i32x4(1, 2, 4, 8);
  for (let mask = 0; mask < maskCount; mask++) {
    const low = load<u32>(columnMasks + mask * 4);
    const high = load<u32>(columnMasks + (maskCount + mask) * 4);
    const sums0 = tables + (low & 255) * ROW_BYTES;
    const sums1 = tables + TABLE_BYTES + ((low >> 8) & 255) * ROW_BYTES;
    const sums2 = tables + 2 * TABLE_BYTES + ((low >> 16) & 255) * ROW_BYTES;
    const sums3 = tables + 3 * TABLE_BYTES + (low >> 24) * ROW_BYTES;
    const sums4 = tables + 4 * TABLE_BYTES + (high & 255) * ROW_BYTES;
    const sums5 = tables + 5 * TABLE_BYTES + ((high >> 8) & 255) * ROW_BYTES;
    const sums6 = tables + 6 * TABLE_BYTES + ((high >> 16) & 255) * ROW_BYTES;
    const sums7 = tables + 7 * TABLE_BYTES + (high >> 24) * ROW_BYTES;
    let rowBits = v128.load32_splat(rowMasks + mask * 4);
    let lanes = i32x4.splat(0);
    for (let offset: usize = 0; offset < <usize>ROW_BYTES; offset += 16) {
      const first = i32x4.add(v128.load(sums0 + offset), v128.load(sums1 + offset));
      const second = i32x4.add(v128.load(sums2 + offset), v128.load(sums3 + offset));
      const third = i32x4.add(v128.load(sums4 + offset), v128.load(sums5 + offset));
      const fourth = i32x4.add(v128.load(sums6 + offset), v128.load(sums7 + offset));
      const rows = i32x4.add(i32x4.add(first, second), i32x4.add(third, fourth));
      lanes = i32x4.add(lanes, v128.and(rows, i32x4.eq(v128.and(rowBits, laneBits), laneBits)));
      rowBits = i32x4.shr_u(rowBits, 4);
    }
    lanes = i32x4.add(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
    // A full tile reaches 2^31, so it is read unsigned.
    const sum = <u32>(i32x4.extract_lane(lanes, 0) + i32x4.extract_lane(lanes, 1));
    store<f64>(sums + mask * 8, load<f64>(sums + mask * 8) + <f64>sum);
  }
}
