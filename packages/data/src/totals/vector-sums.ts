// Sums of clipped vectors. In memory the SIMD kernels make them; elsewhere they are spelled out as ordinary sums.
import type { Aggregation, ColumnSpec, DerivedColumn, Term } from "@hushstat/core";
import type { VectorSum } from "@hushstat/core/internal";
import { GRAM_STEPS } from "@hushstat/numeric";
import { expr } from "../expressions/build.js";
import { SUM_STEPS, type Design } from "./design.js";

/** Above the norm of any row whose entries are taken for 0. */
const LEAST_NORM = 1e-45;

const stepsOf = ({ products }: VectorSum): number => (products ? GRAM_STEPS[products] : SUM_STEPS);

/** How many of a part's integers make 1. */
export const integersPerUnit = (part: VectorSum): number => stepsOf(part) ** (part.products ? 2 : 1);

/** One part's integers. `factors` has one for each row of the design. */
export function sumVectors(design: Design, factors: Float64Array, part: VectorSum): bigint[] {
  const sums = part.products ? design.outer(factors, part.radius, part.products) : design.sum(factors, part.radius);
  return Array.from(sums, (sum) => BigInt(sum * integersPerUnit(part)));
}

/** The same aggregation in derived columns and sums of their steps. Cutting towards zero can only shorten a term. */
export function withoutVectorSums({ vectorSums, ...aggregation }: Aggregation): Aggregation {
  if (!vectorSums) return aggregation;
  const { vector, parts } = vectorSums;
  const axes = [...vector.entries.keys()];
  const entries = axes.map((axis) =>
    expr.dot(
      vector,
      axes.map((other) => Number(other === axis)),
    ),
  );
  const roundUp = 1 + (axes.length + 8) * Number.EPSILON;
  const most = expr.divide(1, expr.add(expr.multiply(expr.norm(vector), roundUp), LEAST_NORM));
  const least = expr.subtract(0, most);

  const [columns, values, sums] = [[] as DerivedColumn[], [] as Term[], [] as ([number] | [number, number])[]];
  for (const part of parts) {
    const clipped = expr.greatest(expr.least(expr.divide(part.factor, part.radius), most), least);
    const places = entries.map((entry) => {
      const column: ColumnSpec = { name: `\u0001term ${columns.length}`, type: "numeric" };
      columns.push({ column, expression: expr.multiply(entry, clipped) });
      return (
        values.push({ type: "steps", column, bounds: [-1, 1], origin: 0, scale: stepsOf(part), offset: 0, blank: 0 }) -
        1
      );
    });
    for (const [at, first] of places.entries()) {
      if (!part.products) sums.push([first]);
      else for (const second of places.slice(at)) sums.push([first, second]);
    }
  }
  return {
    ...aggregation,
    from: { type: "derive", from: aggregation.from ?? { type: "scan" }, columns },
    values,
    sums,
  };
}
