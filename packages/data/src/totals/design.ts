import {
  GRAM_STEPS,
  TallMatrix,
  type GramPrecision,
  type Rows,
  type ScaledColumn,
  type Vector,
} from "@hushstat/numeric";
import { ExactSums, READ_ROUNDING } from "./exact-sums.js";

/** A sum counts each row's term in this many steps to the unit. */
export const SUM_STEPS = 2 ** 40;
/** Above the norm of any row whose squares underflow. */
const LEAST_NORM = 1e-150;

/**
 * The rows of a regression, with exact sums of multiples of them. Every sum clips each row's term itself, so its
 * sensitivity holds whatever the factors are, provided that each depends on its own row alone. A row whose squared norm
 * is not finite becomes zero.
 */
export class Design {
  /** Replacing a row moves {@link sum} by at most this in L2 norm: from one side of the unit ball to the other. */
  static readonly sumSensitivity = 2 * READ_ROUNDING;
  /** The same for {@link outer}, in Frobenius norm, since |uuᵀ - vvᵀ|² = |u|⁴ + |v|⁴ - 2(u·v)². */
  static readonly outerSensitivity = Math.SQRT2 * READ_ROUNDING;

  /** Lends `work` a design of copies of these columns, and wipes it when `work` returns. */
  static using<Result>(columns: readonly (Vector | ScaledColumn)[], work: (design: Design) => Result): Result {
    const design = Design.open(columns);
    try {
      return work(design);
    } finally {
      design.free();
    }
  }

  /** A design of copies of these columns, which the caller must {@link Design.free | free}. */
  static open(columns: readonly (Vector | ScaledColumn)[]): Design {
    return new Design(new TallMatrix(columns));
  }

  /** Each row's L2 norm, rounded up. */
  readonly norms: Float64Array;
  readonly rows: number;
  readonly width: number;
  readonly #matrix: TallMatrix;
  readonly #clipped: Float64Array;

  private constructor(matrix: TallMatrix) {
    this.#matrix = matrix;
    this.rows = matrix.squares.length;
    this.width = matrix.width;
    this.norms = new Float64Array(this.rows);
    this.#clipped = new Float64Array(this.rows);
    this.#measure();
  }

  /** Wipes the rows. */
  free(): void {
    this.#matrix.free();
  }

  #measure(): void {
    const [{ squares }, norms] = [this.#matrix, this.norms];
    const roundUp = 1 + (this.width + 8) * Number.EPSILON;
    for (let row = 0; row < norms.length; row++) norms[row] = Math.sqrt(squares[row]) * roundUp + LEAST_NORM;
  }

  /** Whether a row is zero, as given or because it was not finite. */
  isZero(row: number): boolean {
    return this.norms[row] <= LEAST_NORM;
  }

  /** Copies of the columns. */
  readColumns(): Float64Array[] {
    return Array.from({ length: this.width }, (_, axis) => this.#matrix.column(axis));
  }

  /** Replaces each row x with `lower` x, for a lower triangular matrix. */
  transform(lower: Rows): void {
    this.#matrix.transform(lower);
    this.#measure();
  }

  /** Each row's inner product with the first entries of `weights`. */
  predict(weights: Vector): Float64Array {
    return this.#matrix.multiply(weights);
  }

  /** The factors that take each row to its term, in `steps` to the unit. Cutting to whole steps can only shorten it. */
  #clip(factors: Float64Array, bound: number, steps: number): Float64Array {
    const [clipped, norms] = [this.#clipped, this.norms];
    for (let row = 0; row < clipped.length; row++) {
      const most = 1 / norms[row];
      const factor = factors[row] / bound;
      clipped[row] = (factor > most ? most : factor < -most ? -most : factor || 0) * steps;
    }
    return clipped;
  }

  /** The sum of u = factor x / bound, with each u clipped to the unit ball. A factor of NaN counts as 0. */
  sum(factors: Float64Array, bound: number): Float64Array {
    const sums = new ExactSums(this.width);
    this.#matrix.integerSums(this.#clip(factors, bound, SUM_STEPS), (axis, part) => sums.add(axis, part));
    return sums.read(1 / SUM_STEPS);
  }

  /** The sum of u uᵀ for the same u: its upper triangle, row by row. */
  outer(factors: Float64Array, bound: number, precision: GramPrecision = "fine"): Float64Array {
    const [sums, steps] = [new ExactSums((this.width * (this.width + 1)) / 2), GRAM_STEPS[precision]];
    this.#matrix.integerGram(this.#clip(factors, bound, steps), precision, (entry, part) => sums.add(entry, part));
    return sums.read(steps ** -2);
  }
}
