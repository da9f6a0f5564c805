// Adds the products of two tables to a third. `src/graphical/contract.ts` describes a step, and is this kernel's twin.

/** The bytes of one loop of a step: its length, and its stride in the result and in each operand. */
const LOOP: usize = 16;

function addProducts(result: usize, first: usize, second: usize, bytes: usize): void {
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    const product = f64x2.mul(v128.load(first + at), v128.load(second + at));
    v128.store(result + at, f64x2.add(v128.load(result + at), product));
  }
  if (at < bytes) store<f64>(result + at, load<f64>(result + at) + load<f64>(first + at) * load<f64>(second + at));
}

function addMultiples(result: usize, first: usize, factor: f64, bytes: usize): void {
  const factors = f64x2.splat(factor);
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16)
    v128.store(result + at, f64x2.add(v128.load(result + at), f64x2.mul(v128.load(first + at), factors)));
  if (at < bytes) store<f64>(result + at, load<f64>(result + at) + load<f64>(first + at) * factor);
}

function dot(first: usize, second: usize, bytes: usize): f64 {
  let sums = f64x2.splat(0);
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) sums = f64x2.add(sums, f64x2.mul(v128.load(first + at), v128.load(second + at)));
  const sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  return at < bytes ? sum + load<f64>(first + at) * load<f64>(second + at) : sum;
}

function total(first: usize, bytes: usize): f64 {
  let sums = f64x2.splat(0);
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) sums = f64x2.add(sums, v128.load(first + at));
  const sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  return at < bytes ? sum + load<f64>(first + at) : sum;
}

function walk(loop: usize, last: usize, result: usize, first: usize, second: usize): void {
  const resultStride = <usize>load<i32>(loop, 4) * 8;
  const firstStride = <usize>load<i32>(loop, 8) * 8;
  const secondStride = <usize>load<i32>(loop, 12) * 8;
  const isDeep = loop + LOOP < last;
  const bytes = <usize>load<i32>(last) * 8;
  const resultMoves = load<i32>(last, 4) !== 0;
  const secondMoves = load<i32>(last, 12) !== 0;
  for (let left = load<i32>(loop); left > 0; left--) {
    if (isDeep) walk(loop + LOOP, last, result, first, second);
    else if (resultMoves && secondMoves) addProducts(result, first, second, bytes);
    else if (resultMoves) addMultiples(result, first, load<f64>(second), bytes);
    else if (secondMoves) store<f64>(result, load<f64>(result) + dot(first, second, bytes));
    else store<f64>(result, load<f64>(result) + total(first, bytes) * load<f64>(second));
    result += resultStride;
    first += firstStride;
    second += secondStride;
  }
}

/** Runs the step of `length` words at `step`, on the numbers that begin at `values`. */
export function contract(values: usize, step: usize, length: i32): void {
  const result = values + <usize>load<i32>(step, 4) * 8;
  const first = values + <usize>load<i32>(step, 8) * 8;
  const second = values + <usize>load<i32>(step, 12) * 8;
  memory.fill(result, 0, <usize>load<i32>(step) * 8);
  walk(step + LOOP, step + <usize>length * 4 - LOOP, result, first, second);
}
