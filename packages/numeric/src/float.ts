const view = new DataView(new ArrayBuffer(8));

/** A finite double as exactly `mantissa * 2^exponent`. */
export function toDyadic(value: number): { mantissa: bigint; exponent: number } {
  view.setFloat64(0, value);
  const biased = (view.getUint16(0) >> 4) & 0x7ff;
  const magnitude = (view.getBigUint64(0) & (2n ** 52n - 1n)) + (biased ? 2n ** 52n : 0n);
  return { mantissa: value < 0 ? -magnitude : magnitude, exponent: Math.max(biased, 1) - 1075 };
}

/** The largest power of two that is at most `value`, a positive normal double. */
export function floorPowerOfTwo(value: number): number {
  view.setFloat64(0, value);
  view.setUint32(0, view.getUint32(0) & 0x7ff00000);
  view.setUint32(4, 0);
  return view.getFloat64(0);
}

/** `start - first · second` over `length` entries, as if computed in twice the precision and then rounded. */
export function compensatedResidual(
  start: number,
  first: ArrayLike<number>,
  second: ArrayLike<number>,
  length: number,
): number {
  const highHalf = (value: number): number => value * 134217729 - (value * 134217729 - value);
  let sum = start;
  let lost = 0;
  for (let index = 0; index < length; index++) {
    const a = -first[index];
    const b = second[index];
    const aHigh = highHalf(a);
    const bHigh = highHalf(b);
    const product = a * b;
    const next = sum + product;
    const added = next - sum;
    lost += aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
    lost += sum - (next - added) + (product - added);
    sum = next;
  }
  return sum + lost;
}
