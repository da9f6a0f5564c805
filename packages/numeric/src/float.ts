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
