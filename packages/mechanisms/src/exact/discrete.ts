import type { RandomSource } from "@hushstat/core";
import { toDyadic } from "@hushstat/numeric";
import { decide, exponentialError, LazyUniform } from "./lazy-uniform.js";
import { exponentialFloor } from "./rounded-laplace.js";

/** True with exactly this probability: its binary digits are compared with fresh bits until they differ. */
export function sampleBernoulli(probability: number, random: RandomSource): boolean {
  for (let rest = probability; rest > 0;) {
    const digits = Math.floor(rest * 2 ** 32);
    const word = random.uint32();
    if (word !== digits) return word < digits;
    rest = rest * 2 ** 32 - digits;
  }
  return false;
}

/** An integer k ≥ 0 with probability proportional to exp(-k / scale), exactly. */
export function sampleGeometric(scale: number, random: RandomSource): number {
  return exponentialFloor(0, 0, scale, random.uniform(), random);
}

/** An integer k with probability proportional to exp(-|k| / scale), exactly. */
export function sampleDiscreteLaplace(scale: number, random: RandomSource): number {
  for (;;) {
    const size = sampleGeometric(scale, random);
    if (random.uint32() & 1) return size;
    if (size !== 0) return -size;
  }
}

/** Whether an exponential variable exceeds (size - variance / scale)² / (2 variance), in exact arithmetic. */
export function exactlyAccepts(size: number, variance: number, scale: number, uniform: LazyUniform): boolean {
  const { mantissa, exponent } = toDyadic(variance);
  const [top, bottom] = [mantissa << BigInt(Math.max(exponent, 0)), 1n << BigInt(Math.max(-exponent, 0))];
  const numerator = (BigInt(size) * BigInt(scale) * bottom - top) ** 2n;
  const denominator = 2n * top * bottom * BigInt(scale) ** 2n;
  return decide((precision) => {
    const [low, high] = uniform.exponential(precision);
    const bar = (numerator << BigInt(precision)) / denominator;
    return low > bar ? true : high < bar ? false : undefined;
  });
}

/**
 * An integer k with probability proportional to exp(-k² / (2 variance)), exactly, by rejection from discrete Laplace
 * noise. Canonne, Kamath and Steinke, "The Discrete Gaussian for Differential Privacy", 2020.
 */
export function sampleDiscreteGaussian(variance: number, random: RandomSource): number {
  const scale = Math.floor(Math.sqrt(variance)) + 1;
  for (;;) {
    const candidate = sampleDiscreteLaplace(scale, random);
    const size = Math.abs(candidate);
    const bar = (size - variance / scale) ** 2 / (2 * variance);
    const prefix = random.uniform();
    const exponential = -Math.log(prefix);
    const decided = Math.abs(exponential - bar) > exponentialError(prefix, exponential + bar);
    if (decided ? exponential > bar : exactlyAccepts(size, variance, scale, new LazyUniform(prefix, random))) {
      return candidate;
    }
  }
}
