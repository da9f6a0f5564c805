import { ExactSums, READ_ROUNDING } from "@hushstat/data/internal";
import { floorPowerOfTwo, norm, type Vector } from "@hushstat/numeric";

/** The factor that brings a vector within `bound`, rounding included. It is 0 if any entry is not finite. */
export function clipFactor(vector: Vector, bound: number, order: 1 | 2 = 2): number {
  const size = norm(vector, order) * (1 + (vector.length + 4) * Number.EPSILON);
  // A subnormal quotient has few digits and may have been rounded far up.
  return size <= bound ? 1 : size < Infinity ? Math.max(0, bound / size - Number.MIN_VALUE) : 0;
}

/** A copy of `vector` scaled into the L1 or L2 ball. A vector with an entry that is not finite becomes zero. */
export function clip(vector: Vector, bound: number, order: 1 | 2 = 2): Float64Array {
  const factor = clipFactor(vector, bound, order);
  return factor === 0 ? new Float64Array(vector.length) : new Float64Array(vector).map((entry) => entry * factor);
}

/** The exact sum of vectors clipped to a norm. The object that clips also states the sensitivity. */
export class ClippedSum {
  readonly #sums: ExactSums;
  readonly #step: number;

  constructor(
    readonly dimension: number,
    readonly bound: number,
    readonly order: 1 | 2 = 2,
  ) {
    this.#sums = new ExactSums(dimension);
    this.#step = floorPowerOfTwo(bound) * 2 ** -40;
  }

  /** Adds one row's vector. One of the wrong length, or with an entry that is not finite, adds nothing. */
  add(vector: Vector): void {
    const factor = vector.length === this.dimension ? clipFactor(vector, this.bound, this.order) : 0;
    if (factor === 0) return;
    // Truncating can only shorten the vector.
    for (let axis = 0; axis < vector.length; axis++) {
      this.#sums.add(axis, Math.trunc((vector[axis] * factor) / this.#step));
    }
  }

  read(): Float64Array {
    return this.#sums.read(this.#step);
  }

  /** In the norm of the clipping. A replaced row can swing from one side of the ball to the other. */
  sensitivity(neighbours: "replace-one" | "add-remove" | "zero-out"): number {
    return (neighbours === "replace-one" ? 2 : 1) * this.bound * READ_ROUNDING;
  }
}
