const PANEL_DEPTH: i32 = 1024;
const PANEL: usize = memory.data(PANEL_DEPTH * 32, 64);
const TILE: usize = memory.data(4 * 32, 64);

const STORE: i32 = 0;
const ADD: i32 = 1;
const ADD_TO_DOUBLES: i32 = 2;

/** Copies up to 8 columns side by side, so that the product reads them in order. */
function pack(right: usize, down: usize, across: usize, depth: i32, columns: i32): void {
  for (let to = PANEL, end = PANEL + depth * 32; to < end; to += 32, right += down) {
    if (across === 4 && columns === 8) {
      v128.store(to, v128.load(right));
      v128.store(to, v128.load(right, 16), 16);
    } else {
      for (let column = 0; column < 8; column++) {
        store<f32>(to + column * 4, column < columns ? load<f32>(right + column * across) : 0);
      }
    }
  }
}

/** Four rows times a stretch of the panel, held in eight registers. Missing rows repeat the first. */
function multiplyTile(left: usize, down: usize, across: usize, rows: i32, panel: usize, end: usize): void {
  const second: usize = rows > 1 ? down : 0;
  const third: usize = rows > 2 ? 2 * down : 0;
  const fourth: usize = rows > 3 ? 3 * down : 0;
  let low0 = f32x4.splat(0);
  let high0 = low0;
  let low1 = low0;
  let high1 = low0;
  let low2 = low0;
  let high2 = low0;
  let low3 = low0;
  let high3 = low0;
  do {
    const low = v128.load(panel);
    const high = v128.load(panel, 16);
    let factor = v128.load32_splat(left);
    low0 = f32x4.add(low0, f32x4.mul(factor, low));
    high0 = f32x4.add(high0, f32x4.mul(factor, high));
    factor = v128.load32_splat(left + second);
    low1 = f32x4.add(low1, f32x4.mul(factor, low));
    high1 = f32x4.add(high1, f32x4.mul(factor, high));
    factor = v128.load32_splat(left + third);
    low2 = f32x4.add(low2, f32x4.mul(factor, low));
    high2 = f32x4.add(high2, f32x4.mul(factor, high));
    factor = v128.load32_splat(left + fourth);
    low3 = f32x4.add(low3, f32x4.mul(factor, low));
    high3 = f32x4.add(high3, f32x4.mul(factor, high));
    left += across;
    panel += 32;
  } while (panel < end);
  v128.store(TILE, low0);
  v128.store(TILE, high0, 16);
  v128.store(TILE, low1, 32);
  v128.store(TILE, high1, 48);
  v128.store(TILE, low2, 64);
  v128.store(TILE, high2, 80);
  v128.store(TILE, low3, 96);
  v128.store(TILE, high3, 112);
}

function writeTile(to: usize, down: usize, rows: i32, columns: i32, mode: i32): void {
  for (let from = TILE, end = TILE + rows * 32; from < end; from += 32, to += down) {
    if (columns < 8) {
      for (let column = 0; column < columns; column++) {
        const entry = load<f32>(from + column * 4);
        if (mode === ADD_TO_DOUBLES) store<f64>(to + column * 8, load<f64>(to + column * 8) + entry);
        else store<f32>(to + column * 4, mode === ADD ? load<f32>(to + column * 4) + entry : entry);
      }
    } else if (mode === ADD_TO_DOUBLES) {
      v128.store(to, f64x2.add(v128.load(to), f64x2.promote_low_f32x4(v128.load64_zero(from))));
      v128.store(to, f64x2.add(v128.load(to, 16), f64x2.promote_low_f32x4(v128.load64_zero(from, 8))), 16);
      v128.store(to, f64x2.add(v128.load(to, 32), f64x2.promote_low_f32x4(v128.load64_zero(from, 16))), 32);
      v128.store(to, f64x2.add(v128.load(to, 48), f64x2.promote_low_f32x4(v128.load64_zero(from, 24))), 48);
    } else if (mode === ADD) {
      v128.store(to, f32x4.add(v128.load(to), v128.load(from)));
      v128.store(to, f32x4.add(v128.load(to, 16), v128.load(from, 16)), 16);
    } else {
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
    }
  }
}

/** The product of two strided matrices. At most `run` terms are added in single precision before they are written. */
export function multiply(
  result: usize,
  left: usize,
  leftDown: i32,
  leftAcross: i32,
  right: usize,
  rightDown: i32,
  rightAcross: i32,
  rows: i32,
  inner: i32,
  columns: i32,
  mode: i32,
  run: i32,
): void {
  const bytes = mode === ADD_TO_DOUBLES ? 8 : 4;
  for (let first = 0; first < inner; first += PANEL_DEPTH) {
    const depth = min(PANEL_DEPTH, inner - first);
    for (let column = 0; column < columns; column += 8) {
      const width = min(8, columns - column);
      pack(right + (first * rightDown + column * rightAcross) * 4, rightDown * 4, rightAcross * 4, depth, width);
      for (let row = 0; row < rows; row += 4) {
        const height = min(4, rows - row);
        for (let term = 0; term < depth; term += run) {
          const start = left + (row * leftDown + (first + term) * leftAcross) * 4;
          const end = PANEL + min(depth, term + run) * 32;
          multiplyTile(start, leftDown * 4, leftAcross * 4, height, PANEL + term * 32, end);
          const how = mode === STORE && first + term > 0 ? ADD : mode;
          writeTile(result + (row * columns + column) * bytes, columns * bytes, height, width, how);
        }
      }
    }
  }
}

/** `count` products of one shape, each a step further on in all three arrays. */
export function multiplyEach(
  result: usize,
  left: usize,
  leftDown: i32,
  leftAcross: i32,
  right: usize,
  rightDown: i32,
  rightAcross: i32,
  rows: i32,
  inner: i32,
  columns: i32,
  count: i32,
  leftStep: i32,
  rightStep: i32,
): void {
  for (; count > 0; count--, result += rows * columns * 4, left += leftStep * 4, right += rightStep * 4) {
    multiply(result, left, leftDown, leftAcross, right, rightDown, rightAcross, rows, inner, columns, STORE, inner);
  }
}
