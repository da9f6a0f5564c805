import { addScaled, transformRows, type GramPrecision, type Rows, type Vector } from "@hushstat/numeric";
import { CrossProducts } from "./cross-products.js";
import { ExactSums, READ_ROUNDING } from "./exact-sums.js";

const STEPS = 2 ** 40;
/** This many integers of at most 2^40 add up exactly in a double. */
const BLOCK_ROWS = 4096;
/** Above the norm of any row whose squares underflow. */
const LEAST_NORM = 1e-150;

/**
 * The rows of a regression, stored by column, with exact sums of multiples of them. Every sum clips each row's term
 * itself, so its sensitivity holds whatever the factors are, provided that each depends on its own row alone.
 * A row whose squared norm is not finite becomes zero.
 */
export class Design {
  /** Replacing a row moves {@link sum} by at most this in L2 norm: from one side of the unit ball to the other. */
  static readonly sumSensitivity = 2 * READ_ROUNDING;
  /** The same for {@link outer}, in Frobenius norm, since |uuᵀ - vvᵀ|² = |u|⁴ + |v|⁴ - 2(u·v)². */
  static readonly outerSensitivity = Math.SQRT2 * READ_ROUNDING;

  /** Each row's L2 norm, rounded up. */
  readonly norms: Float64Array;
  readonly rows: number;
  readonly #clipped: Float64Array;

  /** Takes over the columns, and may change them. */
  constructor(readonly columns: readonly Float64Array[]) {
    this.rows = columns[0].length;
    this.norms = new Float64Array(this.rows);
    this.#clipped = new Float64Array(this.rows);
    this.#measure();
  }

  #measure(): void {
    const { columns, norms } = this;
    norms.fill(0);
    let axis = 0;
    for (; axis + 4 <= columns.length; axis += 4) addFourSquares(norms, columns, axis);
    for (; axis < columns.length; axis++) addSquares(norms, columns[axis]);
    const roundUp = 1 + (columns.length + 8) * Number.EPSILON;
    for (let row = 0; row < norms.length; row++) {
      if (!(norms[row] < Infinity)) {
        norms[row] = 0;
        for (const column of columns) column[row] = 0;
      }
      norms[row] = Math.sqrt(norms[row]) * roundUp + LEAST_NORM;
    }
  }

  /** Whether a row is zero, as given or because it was not finite. */
  isZero(row: number): boolean {
    return this.norms[row] <= LEAST_NORM;
  }

  /** Replaces each row x with `lower` x, for a lower triangular matrix. */
  transform(lower: Rows): void {
    transformRows(this.columns, lower);
    this.#measure();
  }

  /** Each row's inner product with the first entries of `weights`. */
  predict(weights: Vector): Float64Array {
    const predictions = new Float64Array(this.rows);
    const { columns } = this;
    let axis = 0;
    for (; axis + 4 <= columns.length; axis += 4) addFourMultiples(predictions, weights, columns, axis);
    for (; axis < columns.length; axis++) addScaled(predictions, weights[axis], columns[axis]);
    return predictions;
  }

  #clip(factors: Float64Array, bound: number, unit: number): Float64Array {
    const [clipped, norms] = [this.#clipped, this.norms];
    for (let row = 0; row < clipped.length; row++) {
      const most = 1 / norms[row];
      const factor = factors[row] / bound;
      clipped[row] = (factor > most ? most : factor < -most ? -most : factor || 0) * unit;
    }
    return clipped;
  }

  /** The sum of u = factor x / bound, with each u clipped to the unit ball. A factor of NaN counts as 0. */
  sum(factors: Float64Array, bound: number): Float64Array {
    const clipped = this.#clip(factors, bound, STEPS);
    const sums = new ExactSums(this.columns.length);
    for (let start = 0; start < this.rows; start += BLOCK_ROWS) {
      const end = Math.min(this.rows, start + BLOCK_ROWS);
      this.columns.forEach((column, axis) => sums.add(axis, truncatedDot(clipped, column, start, end)));
    }
    return sums.read(1 / STEPS);
  }

  /** The sum of u uᵀ for the same u: its upper triangle, row by row. */
  outer(factors: Float64Array, bound: number, precision?: GramPrecision): Float64Array {
    const products = new CrossProducts(this.columns.length, precision);
    products.add(this.columns, this.#clip(factors, bound, 1));
    return products.read();
  }
}

// Taking four columns at a time saves passes over the target.

function addSquares(target: Float64Array, column: Float64Array): void {
  for (let row = 0; row < target.length; row++) target[row] += column[row] * column[row];
}

function addFourSquares(target: Float64Array, columns: readonly Float64Array[], at: number): void {
  const [first, second, third, fourth] = [columns[at], columns[at + 1], columns[at + 2], columns[at + 3]];
  for (let row = 0; row < target.length; row++) {
    target[row] +=
      first[row] * first[row] + second[row] * second[row] + third[row] * third[row] + fourth[row] * fourth[row];
  }
}

function addFourMultiples(target: Float64Array, weights: Vector, columns: readonly Float64Array[], at: number): void {
  const [a, b, c, d] = [+weights[at], +weights[at + 1], +weights[at + 2], +weights[at + 3]];
  const [first, second, third, fourth] = [columns[at], columns[at + 1], columns[at + 2], columns[at + 3]];
  for (let row = 0; row < target.length; row++) {
    target[row] += a * first[row] + b * second[row] + c * third[row] + d * fourth[row];
  }
}

/** Truncating can only shorten a row's term. */
function truncatedDot(first: Float64Array, second: Float64Array, start: number, end: number): number {
  let even = 0;
  let odd = 0;
  let row = start;
  for (; row + 1 < end; row += 2) {
    even += Math.trunc(first[row] * second[row]);
    odd += Math.trunc(first[row + 1] * second[row + 1]);
  }
  return even + odd + (row < end ? Math.trunc(first[row] * second[row]) : 0);
}
