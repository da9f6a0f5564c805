import type { RandomSource } from "@hushstat/core";
import { logOf, negated, type Bounds } from "./fixed-point.js";

/**
 * The relative error allowed to Math.log and the few operations around it: about 250 units in the last place.
 * Engines are within one.
 */
export const FLOAT_ERROR = 2 ** -44;

/** A bound on |E - approximate|, where E = -ln U and `approximate` comes from the first 53 bits of U. */
export function exponentialError(prefix: number, approximate: number): number {
  return 2 ** -52 / prefix + (approximate + 1) * FLOAT_ERROR;
}

/** A uniform real in [0, 1) whose later bits are drawn only when a decision needs them. */
export class LazyUniform {
  numerator: bigint;
  bits = 53;

  constructor(
    prefix: number,
    private readonly random: RandomSource,
  ) {
    this.numerator = BigInt(prefix * 2 ** 53);
  }

  refine(): void {
    this.numerator = (this.numerator << 32n) | BigInt(this.random.uint32());
    this.bits += 32;
  }

  /** Bounds on the exponential variable -ln U. */
  exponential(precision: number): Bounds {
    while (this.bits < precision - 32 || this.numerator === 0n) this.refine();
    return negated(logOf([this.numerator, this.numerator + 1n], this.bits, precision));
  }
}

/** Raises the precision until `attempt` has an answer, which happens with probability one. */
export function decide<Answer>(attempt: (precision: number) => Answer | undefined): Answer {
  for (let precision = 96; ; precision += 64) {
    const answer = attempt(precision);
    if (answer !== undefined) return answer;
  }
}
