import type { Interval } from "@hushstat/core";
import { clamp } from "@hushstat/data/internal";
import { norm, type Vector } from "@hushstat/numeric";
import { clip } from "../bounding/clipped-sum.js";
import { WIDEN } from "../margin.js";

/**
 * What each client adds to a sum, as plain data: its record clipped to a `ball`, or clamped to a `box`, or the
 * indicator of the `category` that its first entry numbers, or the `products` of its entries clamped to [-1, 1].
 * Products are the upper triangle, row by row, with the diagonal divided by √2.
 */
export type SumQuery =
  | { readonly kind: "ball"; readonly length: number; readonly radius: number }
  | { readonly kind: "box"; readonly bounds: readonly Interval[] }
  | { readonly kind: "category"; readonly levels: number }
  | { readonly kind: "products"; readonly size: number };

/** A query's bounding rule, with the sensitivity that the rule gives. */
export interface BoundedQuery {
  readonly length: number;
  /** The largest L2 distance between two clients' vectors. */
  readonly sensitivity: number;
  /** No entry of a vector is larger in size. */
  readonly entryBound: number;
  /** One client's vector, in a new list. An entry of the record that is absent or not finite counts as 0. */
  vectorOf(record: Vector): Float64Array;
}

function finiteEntries(record: Vector, length: number): Float64Array {
  const entries = new Float64Array(length);
  for (let axis = 0; axis < length; axis++) if (Number.isFinite(record?.[axis])) entries[axis] = record[axis];
  return entries;
}

function boxQuery(bounds: readonly Interval[]): BoundedQuery {
  return {
    length: bounds.length,
    sensitivity: norm(bounds.map(([low, high]) => high - low)) * (1 + (bounds.length + 4) * Number.EPSILON),
    entryBound: norm(bounds.flat(), "max"),
    vectorOf: (record) => finiteEntries(record, bounds.length).map((entry, axis) => clamp(entry, bounds[axis])),
  };
}

/** Two weighted triangles are ½|uuᵀ - vvᵀ|² = ½(|u|⁴ + |v|⁴) - (u·v)² ≤ size² apart, squared. */
function productsQuery(size: number): BoundedQuery {
  const length = (size * (size + 1)) / 2;
  return {
    length,
    // Each product is off by under 2^-51, which moves a vector by under 2^-51 size.
    sensitivity: size * WIDEN,
    entryBound: 1,
    vectorOf(record) {
      const entries = finiteEntries(record, size).map((entry) => Math.max(-1, Math.min(1, entry)));
      const products = new Float64Array(length);
      for (let row = 0, next = 0; row < size; row++) {
        products[next++] = entries[row] * entries[row] * Math.SQRT1_2;
        for (let column = row + 1; column < size; column++) products[next++] = entries[row] * entries[column];
      }
      return products;
    },
  };
}

/** The bounding rule of a query. */
export function boundedQuery(query: SumQuery): BoundedQuery {
  if (query.kind === "box") return boxQuery(query.bounds);
  if (query.kind === "products") return productsQuery(query.size);
  if (query.kind === "ball") {
    const { length, radius } = query;
    const vectorOf = (record: Vector): Float64Array => clip(finiteEntries(record, length), radius);
    return { length, sensitivity: 2 * radius, entryBound: radius, vectorOf };
  }
  return {
    length: query.levels,
    sensitivity: Math.SQRT2,
    entryBound: 1,
    vectorOf(record) {
      const indicator = new Float64Array(query.levels);
      indicator[clamp(Math.floor(finiteEntries(record, 1)[0]), [0, query.levels - 1])] = 1;
      return indicator;
    },
  };
}
