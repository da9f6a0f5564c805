// Interval arithmetic on big integers, for the rare draws that floating point cannot decide.
import { toDyadic } from "@hushstat/numeric";

/** A real number lies between these two multiples of 2^-precision. */
export type Bounds = readonly [low: bigint, high: bigint];

const GUARD_BITS = 32n;

export function boundsOf(value: number, precision: number): Bounds {
  return times([1n << BigInt(precision), 1n << BigInt(precision)], value);
}

export function plus(first: Bounds, second: Bounds): Bounds {
  return [first[0] + second[0], first[1] + second[1]];
}

export function negated([low, high]: Bounds): Bounds {
  return [-high, -low];
}

/** The product with a double, which is taken as exact. */
export function times(bounds: Bounds, factor: number): Bounds {
  const { mantissa, exponent } = toDyadic(Math.abs(factor));
  const [low, high] = factor < 0 ? negated(bounds) : bounds;
  return [(low * mantissa) << BigInt(exponent), ((high * mantissa) << BigInt(exponent)) + 1n];
}

/** 2 atanh(top / bottom) for a ratio in [0, 1/3]. It falls short by under three units a term. */
function doubleAtanh(top: bigint, bottom: bigint, bits: bigint): bigint {
  let power = (top << bits) / bottom;
  const square = (power * power) >> bits;
  let sum = 0n;
  for (let odd = 1n; power > 0n; odd += 2n, power = (power * square) >> bits) sum += power / odd;
  return 2n * sum;
}

const logTwoByBits = new Map<bigint, bigint>();

/** ln(numerator / 2^shift) to within two units. */
function logarithm(numerator: bigint, shift: number, precision: number): bigint {
  const bits = BigInt(precision) + GUARD_BITS;
  const logTwo = logTwoByBits.get(bits) ?? doubleAtanh(1n, 3n, bits);
  logTwoByBits.set(bits, logTwo);
  const power = numerator.toString(2).length - 1;
  const base = 1n << BigInt(power);
  return (doubleAtanh(numerator - base, numerator + base, bits) + BigInt(power - shift) * logTwo) >> GUARD_BITS;
}

/** The logarithm of positive bounds that are multiples of 2^-shift. */
export function logOf([low, high]: Bounds, shift: number, precision: number): Bounds {
  return [logarithm(low, shift, precision) - 2n, logarithm(high, shift, precision) + 2n];
}

/** The floor of the square root. */
export function integerRoot(value: bigint): bigint {
  if (value <= 0n) return 0n;
  let root = 1n << BigInt((value.toString(2).length + 1) >> 1);
  for (let next = (root + value / root) >> 1n; next < root; next = (root + value / root) >> 1n) root = next;
  return root;
}

/** The floor of the number, if both bounds agree on it. */
export function commonFloor([low, high]: Bounds, precision: number): number | undefined {
  const floor = low >> BigInt(precision);
  return floor === high >> BigInt(precision) ? Number(floor) : undefined;
}
