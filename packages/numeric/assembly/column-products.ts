// Products of a block of columns of doubles. A column holds 512 rows, and a spare cache line keeps columns from
// competing for the same cache sets.

const COLUMN: usize = 512 * 8 + 64;

/** Maps a column to [-1, 1], times `steps` and cut towards zero. NaN becomes `fill`. It pads to 8 rows with zeros. */
export function quantize(
  column: usize,
  factors: usize,
  rows: i32,
  steps: f64,
  centre: f64,
  gain: f64,
  fill: f64,
): void {
  const centres = f64x2.splat(centre);
  const gains = f64x2.splat(gain * steps);
  const fills = f64x2.splat(fill * steps);
  const high = f64x2.splat(steps);
  const low = f64x2.splat(-steps);
  for (let at: usize = 0; at < <usize>rows * 8; at += 16) {
    const shifted = f64x2.sub(v128.load(column + at), centres);
    const scaled = f64x2.mul(f64x2.mul(shifted, v128.load(factors + at)), gains);
    const filled = v128.bitselect(scaled, fills, f64x2.eq(scaled, scaled));
    v128.store(column + at, f64x2.trunc(f64x2.pmax(f64x2.pmin(filled, high), low)));
  }
  for (let row = rows; row < ((rows + 7) & ~7); row++) store<f64>(column + <usize>row * 8, 0);
}

/** Packs a quantized column into 16-bit integers, in place. Adding 1.5 × 2^52 leaves an integer in the low word. */
export function narrow(column: usize, rows: i32): void {
  const shift = f64x2.splat(6755399441055744);
  for (let row: usize = 0; row < <usize>rows; row += 8) {
    const at = column + row * 8;
    const low = i32x4.shuffle(f64x2.add(v128.load(at), shift), f64x2.add(v128.load(at, 16), shift), 0, 2, 4, 6);
    const high = i32x4.shuffle(f64x2.add(v128.load(at, 32), shift), f64x2.add(v128.load(at, 48), shift), 0, 2, 4, 6);
    v128.store(column + row * 2, i16x8.narrow_i32x4_s(low, high));
  }
}

/** A 32-bit lane takes 128 products of a block, which fit as long as entries are below 2^12. */
function addProduct<Entry>(sum: v128, first: v128, second: v128): v128 {
  if (isFloat<Entry>()) return f64x2.add(sum, f64x2.mul(first, second));
  return i32x4.add(sum, i32x4.dot_i16x8_s(first, second));
}

function addLanes<Entry>(total: usize, lanes: v128): void {
  if (!isFloat<Entry>()) {
    const upper = i32x4.shuffle(lanes, lanes, 2, 3, 2, 3);
    lanes = f64x2.add(f64x2.convert_low_i32x4_s(lanes), f64x2.convert_low_i32x4_s(upper));
  }
  store<f64>(total, load<f64>(total) + f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1));
}

/**
 * Adds the inner products of the columns to the upper triangle of `totals`, in tiles of 3 by 2, the most that stay in
 * registers. `size` is a multiple of 3, and a column of zeros follows the last.
 */
export function addGram(block: usize, totals: usize, size: i32, rows: i32, isNarrow: bool): void {
  if (isNarrow) addTiles<i16>(block, totals, size, rows);
  else addTiles<f64>(block, totals, size, rows);
}

function addTiles<Entry>(block: usize, totals: usize, size: i32, rows: i32): void {
  const line = <usize>size * 8;
  for (let first = 0; first < size; first += 3) {
    for (let second = first; second < size; second += 2) {
      let sum00 = f64x2.splat(0);
      let sum01 = sum00;
      let sum10 = sum00;
      let sum11 = sum00;
      let sum20 = sum00;
      let sum21 = sum00;
      let left = block + first * COLUMN;
      let right = block + second * COLUMN;
      const end = left + <usize>rows * sizeof<Entry>();
      do {
        const right0 = v128.load(right);
        const right1 = v128.load(right, COLUMN);
        let entry = v128.load(left);
        sum00 = addProduct<Entry>(sum00, entry, right0);
        sum01 = addProduct<Entry>(sum01, entry, right1);
        entry = v128.load(left, COLUMN);
        sum10 = addProduct<Entry>(sum10, entry, right0);
        sum11 = addProduct<Entry>(sum11, entry, right1);
        entry = v128.load(left, 2 * COLUMN);
        sum20 = addProduct<Entry>(sum20, entry, right0);
        sum21 = addProduct<Entry>(sum21, entry, right1);
        left += 16;
        right += 16;
      } while (left < end);
      const corner = totals + first * line + second * 8;
      addLanes<Entry>(corner, sum00);
      addLanes<Entry>(corner + 8, sum01);
      addLanes<Entry>(corner + line, sum10);
      addLanes<Entry>(corner + line + 8, sum11);
      addLanes<Entry>(corner + 2 * line, sum20);
      addLanes<Entry>(corner + 2 * line + 8, sum21);
    }
  }
}
