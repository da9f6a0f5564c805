// What the noise of one measurement says of others.
import type { NoiseLaw } from "@hushstat/mechanisms";

/** Noise is taken to be at least this, since no fit needs to be nearer than a part of one row. */
const LEAST_DEVIATION = 0.05;

/** Gaussian or Laplace noise on each count of a table. */
export class Noise {
  private constructor(
    readonly kind: "gaussian" | "laplace",
    readonly scale: number,
    readonly share: number,
  ) {}

  static of({ scale, variance }: NoiseLaw, share: number): Noise {
    return new Noise(Math.abs(variance / scale ** 2 - 1) < 1e-6 ? "gaussian" : "laplace", scale, share);
  }

  /** The noise that another share of the allowance would get. */
  at(share: number): Noise {
    return new Noise(this.kind, this.scale * (this.share / share) ** (this.kind === "gaussian" ? 0.5 : 1), share);
  }

  /** The share that gets half this noise. */
  get halvingShare(): number {
    return this.share * (this.kind === "gaussian" ? 4 : 2);
  }

  get deviation(): number {
    return Math.max(LEAST_DEVIATION, this.kind === "gaussian" ? this.scale : Math.SQRT2 * this.scale);
  }

  /** The mean size of the noise on one count. */
  get meanError(): number {
    return this.deviation * (this.kind === "gaussian" ? Math.sqrt(2 / Math.PI) : Math.SQRT1_2);
  }

  // The next two bounds fail with a chance of at most exp(-risk). They are Chernoff's, and hold for Laplace noise on the
  // integers too, whose moment generating functions are smaller.

  /** Bounds the sum of the noise on some counts, each taken with a sign that is fixed in advance. */
  sumBound(counts: number, risk: number): number {
    return this.scale * (this.kind === "gaussian" ? Math.sqrt(2 * counts * risk) : 2 * Math.sqrt(counts * risk) + risk);
  }

  /** Bounds the sum of the sizes of the noise on some counts. */
  distanceBound(counts: number, risk: number): number {
    const mean = this.kind === "gaussian" ? counts * Math.sqrt(2 / Math.PI) : counts + risk;
    return this.scale * (mean + Math.sqrt(2 * counts * risk));
  }
}
