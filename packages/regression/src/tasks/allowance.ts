import type { Context, Cost } from "@hushstat/core";
import { Design, gaussian, laplace, READ_ROUNDING, resolveMu } from "@hushstat/mechanisms";
import { unpackSymmetric, type GramPrecision, type Vector } from "@hushstat/numeric";

/** A noisy value with the standard deviation of its noise on one entry. */
export interface Noisy<Value> {
  readonly value: Value;
  readonly deviation: number;
}

/** Shares that add up to 1 in floating point must not add up to more in fact. */
const SHARE_ROUNDING = 1 - 1e-12;

/** The whole privacy of a fit: Gaussian DP if delta is above 0, else pure. */
export interface Strength {
  readonly cost: Cost;
  readonly isPure: boolean;
  /** Mu, or epsilon if the fit is pure. */
  readonly level: number;
}

/** The cost of any sequence of releases from one {@link Allowance}. */
export function strengthOf(epsilon: number, delta: number): Strength {
  const scope = { neighbours: "replace-one", trust: "central", stated: { epsilon, delta } } as const;
  if (delta === 0)
    return { cost: { events: [{ mechanism: "pure", epsilon }], ...scope }, isPure: true, level: epsilon };
  const { mu } = resolveMu({ epsilon, delta });
  return { cost: { events: [{ mechanism: "gaussian", noiseMultiplier: 1 / mu }], ...scope }, isPure: false, level: mu };
}

/**
 * Spends one fit's privacy in shares that add up to at most 1: shares of mu² on Gaussian noise, or of epsilon on
 * Laplace noise. The shares follow from public sizes alone, so plain adaptive composition applies.
 */
export class Allowance {
  #left = 1 + 1e-13;

  constructor(
    private readonly strength: Strength,
    private readonly context: Context,
  ) {}

  /** The noise's deviation for a value whose sensitivity is `l2`, and whose move touches `entries` entries. */
  deviation(share: number, l2: number, entries: number): number {
    const { isPure, level } = this.strength;
    return isPure ? (Math.sqrt(2 * entries) * l2) / (level * share) : l2 / (level * Math.sqrt(share));
  }

  /** The L1 sensitivity is at most √entries times the L2 one. */
  #release(share: number, l2: number, entries: number, values: Vector): Noisy<Float64Array> {
    if ((this.#left -= share) < 0) throw new RangeError("The shares of a fit add up to more than 1.");
    const { isPure, level } = this.strength;
    const noise = isPure
      ? laplace({ sensitivity: Math.sqrt(entries) * l2, epsilon: level * share * SHARE_ROUNDING })
      : gaussian({ sensitivity: l2, mu: level * Math.sqrt(share) * SHARE_ROUNDING });
    return { value: this.context.release(noise, values), deviation: Math.sqrt(noise.variance) };
  }

  /** Counts to which each row adds 1 in one place. Replacing a row moves two of them. */
  counts(share: number, counts: Vector): Noisy<Float64Array> {
    return this.#release(share, Math.SQRT2, 2, counts);
  }

  /** The sum of factor x, with each term clipped to norm `bound`. */
  sum(share: number, design: Design, factors: Float64Array, bound: number): Noisy<Float64Array> {
    const exact = design.sum(factors, bound);
    const { value, deviation } = this.#release(share, Design.sumSensitivity, exact.length, exact);
    return { value: value.map((entry) => entry * bound), deviation: deviation * bound };
  }

  /**
   * The sum of the outer products of those terms. Entries off the diagonal count twice in the Frobenius norm, so they
   * are released times √2 and get half the variance. `deviation` is theirs.
   */
  outer(
    share: number,
    design: Design,
    factors: Float64Array,
    bound: number,
    precision?: GramPrecision,
  ): Noisy<Float64Array[]> {
    const size = design.width;
    const stretch = new Float64Array((size * (size + 1)) / 2).fill(Math.SQRT2);
    for (let row = 0, entry = 0; row < size; entry += size - row++) stretch[entry] = 1;
    const exact = design.outer(factors, bound, precision).map((sum, entry) => sum * stretch[entry]);
    // The stretch rounds each total once more.
    const { value, deviation } = this.#release(share, Design.outerSensitivity * READ_ROUNDING, exact.length, exact);
    const packed = value.map((sum, entry) => (sum / stretch[entry]) * bound ** 2);
    return { value: unpackSymmetric(packed, size), deviation: (deviation / Math.SQRT2) * bound ** 2 };
  }

  /** The deviation that {@link outer} would have at a bound of 1. */
  outerDeviation(share: number, size: number): number {
    return this.deviation(share, 1, (size * (size + 1)) / 2);
  }
}

/** About the spectral norm of a symmetric noise matrix: smaller eigenvalues carry no signal. */
export function noiseEdge({ value, deviation }: Noisy<readonly unknown[]>): number {
  return 2 * Math.sqrt(value.length) * deviation;
}
