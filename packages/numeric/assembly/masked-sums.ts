// Sums of a kernel matrix over many subsets at once, a tile of 32 rows by 64 columns at a time.
// Entries are integers (multiples of 2^-20), so every sum is exact in any order.

const ROWS: i32 = 32;
const ROW_BYTES: i32 = ROWS * 4;
const TABLE_BYTES: i32 = 256 * ROW_BYTES;
const ENTRIES: i32 = ROWS * 64;

/**
 * Writes the distances of a tile's pairs, column by column: squared Euclidean, or L1 if `absolute`. `points` holds one
 * axis after another, `stride` doubles each.
 */
export function fillDistances(
  distances: usize,
  points: usize,
  stride: i32,
  axes: i32,
  firstRow: i32,
  firstColumn: i32,
  absolute: bool,
): void {
  const end = points + <usize>(axes * stride) * 8;
  for (let column = firstColumn; column < firstColumn + 64; column++) {
    for (let row = firstRow; row < firstRow + ROWS; row += 8) {
      let sum0 = f64x2.splat(0);
      let sum1 = sum0;
      let sum2 = sum0;
      let sum3 = sum0;
      for (let axis = points; axis < end; axis += stride * 8) {
        const centre = v128.load64_splat(axis + column * 8);
        const rows = axis + row * 8;
        const gap0 = f64x2.sub(v128.load(rows), centre);
        const gap1 = f64x2.sub(v128.load(rows, 16), centre);
        const gap2 = f64x2.sub(v128.load(rows, 32), centre);
        const gap3 = f64x2.sub(v128.load(rows, 48), centre);
        if (absolute) {
          sum0 = f64x2.add(sum0, f64x2.abs(gap0));
          sum1 = f64x2.add(sum1, f64x2.abs(gap1));
          sum2 = f64x2.add(sum2, f64x2.abs(gap2));
          sum3 = f64x2.add(sum3, f64x2.abs(gap3));
        } else {
          sum0 = f64x2.add(sum0, f64x2.mul(gap0, gap0));
          sum1 = f64x2.add(sum1, f64x2.mul(gap1, gap1));
          sum2 = f64x2.add(sum2, f64x2.mul(gap2, gap2));
          sum3 = f64x2.add(sum3, f64x2.mul(gap3, gap3));
        }
      }
      v128.store(distances, sum0);
      v128.store(distances, sum1, 16);
      v128.store(distances, sum2, 32);
      v128.store(distances, sum3, 48);
      distances += 64;
    }
  }
}

/** Adds `distance` to each of a tile's pairs whose `codes` differ. */
export function addMismatches(distances: usize, codes: usize, distance: f64, firstRow: i32, firstColumn: i32): void {
  const added = f64x2.splat(distance);
  for (let column = firstColumn; column < firstColumn + 64; column++) {
    const code = v128.load64_splat(codes + column * 8);
    for (let row = firstRow; row < firstRow + ROWS; row += 2) {
      const differs = f64x2.ne(v128.load(codes + row * 8), code);
      v128.store(distances, f64x2.add(v128.load(distances), v128.and(differs, added)));
      distances += 16;
    }
  }
}

/**
 * Replaces each distance x by the 64th root of exp(-x), as a series cut after the sixth power. Its 64th power is then
 * within 2e-11 of exp(-x) up to x = 22, and both are below 3e-10 beyond.
 */
function takeExponentialRoots(distances: usize): void {
  for (let at = distances; at < distances + ENTRIES * 8; at += 16) {
    const x = f64x2.mul(f64x2.pmin(v128.load(at), f64x2.splat(22)), f64x2.splat(-1.0 / 64));
    const square = f64x2.mul(x, x);
    const low = f64x2.add(f64x2.splat(1), x);
    const middle = f64x2.add(f64x2.splat(1.0 / 2), f64x2.mul(x, f64x2.splat(1.0 / 6)));
    const high = f64x2.add(f64x2.splat(1.0 / 24), f64x2.mul(x, f64x2.splat(1.0 / 120)));
    const tail = f64x2.add(high, f64x2.mul(square, f64x2.splat(1.0 / 720)));
    v128.store(at, f64x2.add(low, f64x2.mul(square, f64x2.add(middle, f64x2.mul(square, tail)))));
  }
}

/** Turns distances into kernel values: exp(-x), or 1 / sqrt(1 + x) if `inverseRoot`. */
export function applyKernel(distances: usize, inverseRoot: bool): void {
  const one = f64x2.splat(1);
  if (!inverseRoot) takeExponentialRoots(distances);
  for (let at = distances; at < distances + ENTRIES * 8; at += 16) {
    let value = v128.load(at);
    if (inverseRoot) {
      value = f64x2.div(one, f64x2.sqrt(f64x2.add(one, value)));
    } else {
      value = f64x2.mul(value, value);
      value = f64x2.mul(value, value);
      value = f64x2.mul(value, value);
      value = f64x2.mul(value, value);
      value = f64x2.mul(value, value);
      value = f64x2.mul(value, value);
    }
    v128.store(at, value);
  }
}

/** Rounds values in [0, 1] into `tile`, and keeps only the strict lower triangle of a matrix of `count` rows. */
export function roundTile(tile: usize, values: usize, count: i32, firstRow: i32, firstColumn: i32): void {
  const scale = f64x2.splat(1048576);
  // Adding 2^52 leaves the rounded value in the low word.
  const shift = f64x2.splat(4503599627370496);
  for (let column = firstColumn; column < firstColumn + 64; column++) {
    for (let row = firstRow; row < firstRow + ROWS; row += 4) {
      const low = f64x2.add(f64x2.mul(v128.load(values), scale), shift);
      const high = f64x2.add(f64x2.mul(v128.load(values, 16), scale), shift);
      const rows = i32x4.add(i32x4.splat(row), i32x4(0, 1, 2, 3));
      const kept = v128.and(i32x4.gt_s(rows, i32x4.splat(column)), i32x4.lt_s(rows, i32x4.splat(count)));
      v128.store(tile, v128.and(i32x4.shuffle(low, high, 0, 2, 4, 6), kept));
      tile += 16;
      values += 32;
    }
  }
}

/** Adds the tile's row and column sums to `margins`, one double a point. */
export function addMargins(tile: usize, margins: usize, firstRow: i32, firstColumn: i32): void {
  for (let column = 0; column < 64; column++) {
    let sums = i32x4.splat(0);
    for (let row = 0; row < ROWS; row += 4) sums = i32x4.add(sums, v128.load(tile + column * ROW_BYTES + row * 4));
    sums = i32x4.add(sums, i32x4.shuffle(sums, sums, 2, 3, 0, 1));
    const at = margins + (firstColumn + column) * 8;
    store<f64>(at, load<f64>(at) + <f64>(i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1)));
  }
  for (let row = 0; row < ROWS; row += 4) {
    let sums = i32x4.splat(0);
    for (let column = 0; column < 64; column++) sums = i32x4.add(sums, v128.load(tile + column * ROW_BYTES + row * 4));
    const at = margins + (firstRow + row) * 8;
    const upper = i32x4.shuffle(sums, sums, 2, 3, 0, 1);
    v128.store(at, f64x2.add(v128.load(at), f64x2.convert_low_i32x4_s(sums)));
    v128.store(at, f64x2.add(v128.load(at, 16), f64x2.convert_low_i32x4_s(upper)), 16);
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
      v128.store(target, i32x4.add(v128.load(smaller, 0), v128.load(column, 0)), 0);
      v128.store(target, i32x4.add(v128.load(smaller, 16), v128.load(column, 16)), 16);
      v128.store(target, i32x4.add(v128.load(smaller, 32), v128.load(column, 32)), 32);
      v128.store(target, i32x4.add(v128.load(smaller, 48), v128.load(column, 48)), 48);
      v128.store(target, i32x4.add(v128.load(smaller, 64), v128.load(column, 64)), 64);
      v128.store(target, i32x4.add(v128.load(smaller, 80), v128.load(column, 80)), 80);
      v128.store(target, i32x4.add(v128.load(smaller, 96), v128.load(column, 96)), 96);
      v128.store(target, i32x4.add(v128.load(smaller, 112), v128.load(column, 112)), 112);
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
