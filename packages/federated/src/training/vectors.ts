import { addScaled, type Vector } from "@hushstat/numeric";

/** A copy with every entry within `reach` of zero, and 0 for NaN. It brings no two vectors apart. */
export function boxed(vector: Vector, reach: number): Float64Array {
  const copy = new Float64Array(vector.length);
  for (let at = 0; at < copy.length; at++) copy[at] = Math.max(-reach, Math.min(reach, vector[at])) || 0;
  return copy;
}

/** The sum of `factor * vector` over the terms, in their order. */
export function combine(terms: readonly (readonly [factor: number, vector: Vector])[]): Float64Array {
  const sum = new Float64Array(terms[0][1].length);
  for (const [factor, vector] of terms) addScaled(sum, factor, vector);
  return sum;
}

/** The mean of at least one vector. */
export function average(vectors: readonly Vector[]): Float64Array {
  return combine(vectors.map((vector) => [1 / vectors.length, vector]));
}

/** Vectors of one length, end to end. */
export function stack(vectors: readonly Vector[]): Float64Array {
  const stacked = new Float64Array(vectors.length * vectors[0].length);
  vectors.forEach((vector, place) => stacked.set(vector, place * vector.length));
  return stacked;
}
