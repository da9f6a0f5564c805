// What each row adds to the sums of a fit, and what those sums look like once they have noise.
import type { Expression, RowVector } from "@hushstat/core";
import { expr } from "@hushstat/data/internal";
import { multiply, symmetricEigen, total, transpose } from "@hushstat/numeric";

/** A noisy value with the standard deviation of its noise on one entry. */
export interface Noisy<Value> {
  readonly value: Value;
  readonly deviation: number;
}
export type NoisyMatrix = Noisy<readonly Float64Array[]>;

/** About the spectral norm of a symmetric noise matrix: smaller eigenvalues carry no signal. */
export function noiseEdge({ value, deviation }: NoisyMatrix): number {
  return 2 * Math.sqrt(value.length) * deviation;
}

const spectra = new WeakMap<object, ReturnType<typeof symmetricEigen>>();

/** Applies `change` to a measured matrix's eigenvalues. A fit does so several times for one, so they are kept. */
export function withEigenvalues({ value }: NoisyMatrix, change: (eigenvalue: number) => number): Float64Array[] {
  const spectrum = spectra.get(value) ?? symmetricEigen(value);
  spectra.set(value, spectrum);
  const scaled = spectrum.values.map(change).map((own, at) => spectrum.vectors[at].map((entry) => entry * own));
  return multiply(transpose(spectrum.vectors), scaled);
}

export const traceOf = ({ value }: NoisyMatrix): number => total(value.map((row, axis) => row[axis]));

/** A vector for each row, of which the first `size` coordinates count. Any others are 0. */
export interface Coordinates {
  readonly vector: RowVector;
  readonly size: number;
}

/** A multiple of each row's vector. */
export interface RowTerm extends Coordinates {
  readonly factor: Expression;
}

/** A row's part in the gradient of a loss, and the vector whose outer product is its part in the Hessian. */
export interface Slopes {
  readonly score: RowTerm;
  readonly root: RowTerm;
}

/** The noisy sums of those parts. */
export interface Derivatives {
  readonly gradient: Noisy<Float64Array>;
  readonly hessian: NoisyMatrix;
  /** The sum of the outer products of the scores, if it was paid for. */
  readonly scoreMoments?: NoisyMatrix;
}

/** A product in which a factor of 1 costs no work. */
export const times = (first: Expression, second: Expression): Expression =>
  first === 1 ? second : second === 1 ? first : expr.multiply(first, second);

export const predictorOf = ({ vector }: Coordinates, weights: ArrayLike<number>): Expression =>
  expr.dot(
    vector,
    Float64Array.from(vector.entries, (_, axis) => weights[axis] ?? 0),
  );

/** A term's coordinates, one by one. */
export function entriesOf({ vector, size, factor }: RowTerm): Expression[] {
  return Array.from({ length: size }, (_, axis) => {
    const unit = vector.entries.map((_, other) => Number(other === axis));
    return times(factor, vector.maps?.length ? expr.dot(vector, unit) : vector.entries[axis]);
  });
}
