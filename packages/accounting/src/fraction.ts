import { toDyadic } from "@hushstat/numeric";

/** An exact non-negative rational number. */
export interface Fraction {
  readonly top: bigint;
  readonly bottom: bigint;
}

export const ZERO: Fraction = { top: 0n, bottom: 1n };

/**
 * The simple fraction that a double stands for: the first convergent within 2^-51 of it. So 0.1 is 1/10, and eleven
 * charges of 1/11 fill a budget of 1 exactly. Every mechanism widens its noise by far more than that gap.
 */
export function toFraction(value: number): Fraction {
  if (value === 0) return ZERO;
  const { mantissa, exponent } = toDyadic(value);
  const top = mantissa << BigInt(Math.max(exponent, 0));
  const bottom = 1n << BigInt(Math.max(-exponent, 0));
  let [earlier, latest]: Fraction[] = [ZERO, { top: 1n, bottom: 0n }];
  for (let [dividend, divisor] = [top, bottom]; ; [dividend, divisor] = [divisor, dividend % divisor]) {
    const whole = dividend / divisor;
    [earlier, latest] = [
      latest,
      { top: whole * latest.top + earlier.top, bottom: whole * latest.bottom + earlier.bottom },
    ];
    const gap = latest.top * bottom - top * latest.bottom;
    if ((gap < 0n ? -gap : gap) << 51n <= top * latest.bottom) return latest;
  }
}

/** Finer than the least double. */
const FINEST_BITS = 1100n;

/**
 * `sum + count * value`. After dozens of unrelated amounts the sum is rounded up to a multiple of 2^-1100, so that its
 * digits stop growing.
 */
export function addTo(sum: Fraction, value: number, count = 1): Fraction {
  const { top, bottom } = toFraction(value);
  let [shared, rest] = [sum.bottom, bottom];
  while (rest !== 0n) [shared, rest] = [rest, shared % rest];
  const exact = {
    top: sum.top * (bottom / shared) + BigInt(count) * top * (sum.bottom / shared),
    bottom: sum.bottom * (bottom / shared),
  };
  if (exact.bottom >> (2n * FINEST_BITS) === 0n) return exact;
  return { top: (exact.top << FINEST_BITS) / exact.bottom + 1n, bottom: 1n << FINEST_BITS };
}

export function exceeds(sum: Fraction, limit: number): boolean {
  const { top, bottom } = toFraction(limit);
  return sum.top * bottom > top * sum.bottom;
}

/** The nearest double. */
export function toNumber({ top, bottom }: Fraction): number {
  const digits = Math.max(0, 30 + String(bottom).length - String(top).length);
  return Number(`${(top * 10n ** BigInt(digits)) / bottom}e-${digits}`);
}

/** The exact sum of `count * value` over the terms, rounded once. */
export function exactTotal(terms: readonly (readonly [value: number, count: number])[]): number {
  if (terms.some(([value]) => value === Infinity)) return Infinity;
  return toNumber(terms.reduce((sum, [value, count]) => addTo(sum, value, count), ZERO));
}
