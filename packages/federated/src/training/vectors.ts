import { addScaled, type Vector } from "@hushstat/numeric";
import type { NodeId, Outgoing, Slot } from "../protocol/protocol.js";

/** No number on the wire is larger. */
export const WIRE_LIMIT = 1e12;

/** A copy with every entry within `reach` of zero, and 0 for NaN. It brings no two vectors apart. */
export function boxed(vector: Vector, reach = WIRE_LIMIT): Float64Array {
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

/** A slot for `length` numbers. */
export function vectorSlot(route: Pick<Slot, "from" | "to" | "kind">, length: number, dropouts: string): Slot {
  return { ...route, length, limit: WIRE_LIMIT, optional: dropouts === "tolerate" };
}

/** One vector for each of `receivers`. It is kept within the wire's limit, so a run that diverges still ends. */
export function send(kind: string, vector: Vector, receivers: readonly NodeId[]): Outgoing<Float64Array>[] {
  const payload = boxed(vector);
  return receivers.map((to) => ({ to, kind, payload }));
}
