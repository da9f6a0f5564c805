// What is left of a task's allowance, and what a share of it buys. Every schedule here is planned from these figures.
import { measurePolynomials, type RowStep, type Steps } from "@hushstat/mechanisms";
import type { ColumnSpec } from "@hushstat/core";
import { presence } from "@hushstat/data/internal";
import { total } from "@hushstat/numeric";

const COUNT_SHARE = 0.02;
/**
 * An empty bin far from the data that is taken for a full one would multiply all later noise. So a bin with no full
 * neighbour must pass the usual threshold this many times, which noise does less than once in 30,000 draws.
 */
export const APART = 1.4;

/** Hands out shares of the allowance. */
export class Purse {
  #left = 1 - COUNT_SHARE;

  /** `unitDeviation` is that of the noise on each count of a histogram that is given the whole allowance. */
  constructor(
    /** The number of rows, which is noisy unless it is public. It is at least 1. */
    readonly rows: number,
    readonly isGaussian: boolean,
    private readonly unitDeviation: number,
  ) {}

  get left(): number {
    return this.#left;
  }

  /** Spends a share, by default all that is left. */
  take(share = this.#left): number {
    const taken = Math.min(share, this.#left);
    this.#left -= taken;
    return taken;
  }

  /** The deviation of the noise on each count of a histogram that is given this share. */
  deviation(share: number): number {
    return this.unitDeviation / (this.isGaussian ? Math.sqrt(share) : share);
  }

  /** The share that brings a histogram's noise down to this deviation, kept within some limits. */
  shareFor(deviation: number, least: number, most: number): number {
    return Math.max(least, Math.min(most, (this.unitDeviation / deviation) ** (this.isGaussian ? 2 : 1)));
  }

  /** What the noise on a sum of so many counts passes, on one side, about once in 2,000 draws. */
  threshold(share: number, counts = 1): number {
    // Laplace noise has long tails, which a sum soon loses.
    const deviations = this.isGaussian ? 3.3 : 3.3 + 1.6 / counts ** 0.7;
    return deviations * Math.sqrt(counts) * this.deviation(share);
  }
}

/** Counts the rows, which also shows how strong the noise is under the task's relation and caps. */
export function* openPurse(rows: readonly RowStep[], anyColumn: ColumnSpec): Steps<Purse> {
  // All rows share one cell, and get the noise of a histogram.
  const term = { ...presence(anyColumn), blank: 0, ...(anyColumn.type === "numeric" ? { codes: [0] } : { other: 0 }) };
  const { totals, noise, sizes } = yield* measurePolynomials({ rows, cells: [{ term, size: 1 }], share: COUNT_SHARE });
  const isGaussian = Math.abs(noise.variance / noise.scale ** 2 - 1) < 0.01;
  const unitDeviation = noise.scale * (isGaussian ? Math.sqrt(COUNT_SHARE) : Math.SQRT2 * COUNT_SHARE);
  return new Purse(Math.max(1, total(sizes ?? totals)), isGaussian, unitDeviation);
}
