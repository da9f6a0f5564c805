/** Within 2e-7, from exp(-2|x|) = 2^whole exp(rest). */
function tanh(x: v128): v128 {
  const one = f32x4.splat(1);
  const power = f32x4.mul(f32x4.pmin(f32x4.abs(x), f32x4.splat(10)), f32x4.splat(-2 * Mathf.LOG2E));
  // Adding 1.5 * 2^23 leaves the nearest integer in the low bits.
  const shifted = f32x4.add(power, f32x4.splat(12582912));
  const rest = f32x4.mul(f32x4.sub(power, f32x4.sub(shifted, f32x4.splat(12582912))), f32x4.splat(Mathf.LN2));
  let series = f32x4.add(f32x4.splat(1.0 / 120), f32x4.mul(rest, f32x4.splat(1.0 / 720)));
  series = f32x4.add(f32x4.splat(1.0 / 24), f32x4.mul(rest, series));
  series = f32x4.add(f32x4.splat(1.0 / 6), f32x4.mul(rest, series));
  series = f32x4.add(f32x4.splat(0.5), f32x4.mul(rest, series));
  series = f32x4.add(one, f32x4.mul(rest, f32x4.add(one, f32x4.mul(rest, series))));
  const decay = f32x4.mul(series, i32x4.add(i32x4.shl(shifted, 23), one));
  return v128.or(f32x4.div(f32x4.sub(one, decay), f32x4.add(one, decay)), v128.and(x, i32x4.splat(1 << 31)));
}

// The entrywise kernels work four entries at a time, so they may run into the padding that follows every array.

export function activate(result: usize, input: usize, count: i32, isTanh: bool): void {
  for (let at: usize = 0; at < usize(count) * 4; at += 16) {
    const entry = v128.load(input + at);
    v128.store(result + at, isTanh ? tanh(entry) : f32x4.pmax(entry, f32x4.splat(0)));
  }
}

export function activateBack(result: usize, slopes: usize, output: usize, count: i32, isTanh: bool): void {
  for (let at: usize = 0; at < usize(count) * 4; at += 16) {
    const value = v128.load(output + at);
    const slope = v128.load(slopes + at);
    if (isTanh) v128.store(result + at, f32x4.mul(slope, f32x4.sub(f32x4.splat(1), f32x4.mul(value, value))));
    else v128.store(result + at, v128.and(slope, f32x4.gt(value, f32x4.splat(0))));
  }
}

export function add(result: usize, first: usize, second: usize, count: i32): void {
  for (let at: usize = 0; at < usize(count) * 4; at += 16) {
    v128.store(result + at, f32x4.add(v128.load(first + at), v128.load(second + at)));
  }
}

export function square(result: usize, input: usize, count: i32, floor: f32): void {
  for (let at: usize = 0; at < usize(count) * 4; at += 16) {
    const entry = v128.load(input + at);
    v128.store(result + at, f32x4.pmax(f32x4.mul(entry, entry), f32x4.splat(floor)));
  }
}
