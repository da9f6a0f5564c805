import { addScaled, dot, norm, symmetricEigen, zeros, type Uniforms } from "@hushstat/numeric";

/** An eigenvalue with its unit eigenvector. */
export interface Eigenpair {
  readonly value: number;
  readonly vector: Float64Array;
}

/** A symmetric matrix, known by its products with vectors. */
export interface SymmetricOperator {
  readonly size: number;
  /** Returns a new array. */
  multiply(vector: Float64Array): Float64Array;
}

/** A pair has converged when its residual is this share of the largest eigenvalue. */
const TOLERANCE = 1e-6;
/** The steps in which an overlooked eigenvalue must show itself. */
const PROBE_STEPS = 16;

const byMagnitude = (first: { value: number }, second: { value: number }): number =>
  Math.abs(second.value) - Math.abs(first.value);

/** Removes the components along an orthonormal basis and returns the length left. */
function orthogonalize(vector: Float64Array, basis: readonly Float64Array[]): number {
  const before = norm(vector);
  const sweep = (): number => {
    for (let index = basis.length - 1; index >= 0; index--) addScaled(vector, -dot(vector, basis[index]), basis[index]);
    return norm(vector);
  };
  // Heavy cancellation leaves rounding errors along the basis, which a second sweep removes.
  const after = sweep();
  return after < 0.1 * before ? sweep() : after;
}

/** The eigenpairs of a tridiagonal matrix, the largest in magnitude first. */
function ritzPairs(diagonal: readonly number[], beside: readonly number[]): Eigenpair[] {
  const matrix = zeros(diagonal.length);
  diagonal.forEach((entry, row) => {
    matrix[row][row] = entry;
    if (row > 0) matrix[row][row - 1] = matrix[row - 1][row] = beside[row - 1];
  });
  const { values, vectors } = symmetricEigen(matrix);
  return values.map((value, index) => ({ value, vector: vectors[index] })).sort(byMagnitude);
}

/** One Lanczos run orthogonal to `known`. It gives up to `wanted` pairs, all above `floor` in magnitude. */
function lanczosRun(
  operator: SymmetricOperator,
  known: readonly Eigenpair[],
  wanted: number,
  floor: number,
  source: Uniforms,
): Eigenpair[] {
  const basis = known.map(({ vector }) => vector);
  const mostSteps = Math.min(operator.size - known.length, 200 + 4 * wanted);
  const [diagonal, beside]: number[][] = [[], []];
  let next: Float64Array = new Float64Array(operator.size).map(() => source.uniform() - 0.5);
  let length = orthogonalize(next, basis);
  let scale = Math.abs(known[0]?.value ?? 0);

  for (let step = 1, checkAt = Math.max(PROBE_STEPS, 2 * wanted); ; step++) {
    for (let index = 0; index < next.length; index++) next[index] /= length;
    basis.push(next);
    next = operator.multiply(next);
    diagonal.push(dot(next, basis[basis.length - 1]));
    scale = Math.max(scale, norm(next));
    length = orthogonalize(next, basis);
    beside.push(length);

    const isLast = step === mostSteps || length <= 1e-10 * scale;
    if (!isLast && step < checkAt) continue;
    checkAt = Math.ceil(1.3 * step);
    const pairs = ritzPairs(diagonal, beside)
      .slice(0, wanted)
      .filter(({ value }) => Math.abs(value) > floor + TOLERANCE * scale);
    if (!isLast && pairs.some(({ vector }) => Math.abs(length * vector[step - 1]) > TOLERANCE * scale)) continue;
    return pairs.map(({ value, vector: weights }) => {
      const vector = new Float64Array(operator.size);
      weights.forEach((weight, index) => addScaled(vector, weight, basis[known.length + index]));
      return { value, vector };
    });
  }
}

/**
 * The `count` eigenpairs that are largest in magnitude, in that order, by Lanczos' method with full
 * reorthogonalisation. One run sees a repeated eigenvalue once, so further runs search the rest of the space. A run
 * stops after 200 + 4 `count` products, and eigenvalues too crowded to separate by then come back mixed.
 */
export function dominantEigenpairs(operator: SymmetricOperator, count: number, source: Uniforms): Eigenpair[] {
  let found: Eigenpair[] = [];
  for (let run = 0; run < 2 * count && found.length < operator.size; run++) {
    const floor = found.length < count ? -Infinity : Math.abs(found[count - 1].value);
    const more = lanczosRun(operator, found, Math.max(1, count - found.length), floor, source);
    if (more.length === 0) break;
    found = [...found, ...more].sort(byMagnitude).slice(0, count);
  }
  return found;
}
