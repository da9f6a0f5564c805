// Sums of feature rows, in double precision, over many subsets or many pairings at once.

const PANEL_BYTES: i32 = 64;
const TABLE_BYTES: i32 = 256 * PANEL_BYTES;

/** Adds to each mask's 8 `sums` those of the 32 `rows` of 8 doubles that its word selects. */
export function addMaskedRows(rows: usize, tables: usize, words: usize, sums: usize, maskCount: i32): void {
  for (let group = 0; group < 4; group++) {
    const table = tables + group * TABLE_BYTES;
    for (let subset = 1; subset < 256; subset++) {
      const smaller = table + (subset & (subset - 1)) * PANEL_BYTES;
      const row = rows + (group * 8 + ctz(subset)) * PANEL_BYTES;
      for (let offset = 0; offset < PANEL_BYTES; offset += 16) {
        const sum = f64x2.add(v128.load(smaller + offset), v128.load(row + offset));
        v128.store(table + subset * PANEL_BYTES + offset, sum);
      }
    }
  }
  for (let mask = 0; mask < maskCount; mask++) {
    const word = load<u32>(words + mask * 4);
    const sums0 = tables + (word & 255) * PANEL_BYTES;
    const sums1 = tables + TABLE_BYTES + ((word >> 8) & 255) * PANEL_BYTES;
    const sums2 = tables + 2 * TABLE_BYTES + ((word >> 16) & 255) * PANEL_BYTES;
    const sums3 = tables + 3 * TABLE_BYTES + (word >> 24) * PANEL_BYTES;
    for (let offset: usize = 0; offset < <usize>PANEL_BYTES; offset += 16) {
      const first = f64x2.add(v128.load(sums0 + offset), v128.load(sums1 + offset));
      const second = f64x2.add(v128.load(sums2 + offset), v128.load(sums3 + offset));
      v128.store(sums, f64x2.add(v128.load(sums), f64x2.add(first, second)));
      sums += 16;
    }
  }
}

/** Adds one 4 by 4 block of the product, over the rows that `order` lists up to `end`. */
function addBlock(
  block: usize,
  left: usize,
  leftBytes: i32,
  right: usize,
  rightBytes: i32,
  order: usize,
  end: usize,
): void {
  let low0 = v128.load(block);
  let high0 = v128.load(block, 16);
  let low1 = v128.load(block, 32);
  let high1 = v128.load(block, 48);
  let low2 = v128.load(block, 64);
  let high2 = v128.load(block, 80);
  let low3 = v128.load(block, 96);
  let high3 = v128.load(block, 112);
  for (; order < end; order += 4) {
    const partner = right + load<i32>(order) * rightBytes;
    const low = v128.load(partner);
    const high = v128.load(partner, 16);
    let factor = v128.load64_splat(left);
    low0 = f64x2.add(low0, f64x2.mul(factor, low));
    high0 = f64x2.add(high0, f64x2.mul(factor, high));
    factor = v128.load64_splat(left, 8);
    low1 = f64x2.add(low1, f64x2.mul(factor, low));
    high1 = f64x2.add(high1, f64x2.mul(factor, high));
    factor = v128.load64_splat(left, 16);
    low2 = f64x2.add(low2, f64x2.mul(factor, low));
    high2 = f64x2.add(high2, f64x2.mul(factor, high));
    factor = v128.load64_splat(left, 24);
    low3 = f64x2.add(low3, f64x2.mul(factor, low));
    high3 = f64x2.add(high3, f64x2.mul(factor, high));
    left += leftBytes;
  }
  v128.store(block, low0);
  v128.store(block, high0, 16);
  v128.store(block, low1, 32);
  v128.store(block, high1, 48);
  v128.store(block, low2, 64);
  v128.store(block, high2, 80);
  v128.store(block, low3, 96);
  v128.store(block, high3, 112);
}

/**
 * The squared Frobenius norm of the sum of left[i]ᵀ right[order[i]]. Rows are doubles, and their lengths in bytes are
 * multiples of 32. `product` is scratch space.
 */
export function pairedProductNorm(
  product: usize,
  left: usize,
  leftBytes: i32,
  right: usize,
  rightBytes: i32,
  order: usize,
  rows: i32,
): f64 {
  const productBytes = (leftBytes * rightBytes) / 8;
  memory.fill(product, 0, productBytes);
  // A chunk of rows stays in the first cache while every block visits it.
  for (let first = 0; first < rows; first += 64) {
    const chunk = left + <usize>first * leftBytes;
    const end = order + min(rows, first + 64) * 4;
    let block = product;
    for (let across = 0; across < rightBytes; across += 32) {
      for (let down = 0; down < leftBytes; down += 32) {
        addBlock(block, chunk + down, leftBytes, right + across, rightBytes, order + first * 4, end);
        block += 128;
      }
    }
  }
  let squares: f64 = 0;
  for (let at = product; at < product + productBytes; at += 8) squares += load<f64>(at) * load<f64>(at);
  return squares;
}
