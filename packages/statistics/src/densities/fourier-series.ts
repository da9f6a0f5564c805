import { dot, type Vector } from "@hushstat/numeric";
import { toPoint } from "./frame.js";

/**
 * A periodic function by its coefficients. Along an axis the basis is 1, then √2 cos and √2 sin of each frequency; the
 * whole basis is their products, with the last axis varying fastest. It holds no data.
 */
export interface FourierSeries {
  /** The highest frequency. */
  readonly order: number;
  readonly axes: readonly { readonly start: number; readonly period: number }[];
  readonly coefficients: readonly number[];
}

/** Fills `products` with every product of one factor from each list. */
export function tensorProduct(factors: readonly Vector[], products: Float64Array): Float64Array {
  products[0] = 1;
  let size = 1;
  for (const list of factors) {
    for (let earlier = size - 1; earlier >= 0; earlier--) {
      const base = products[earlier];
      for (let index = 0; index < list.length; index++) products[earlier * list.length + index] = base * list[index];
    }
    size *= list.length;
  }
  return products;
}

/** The value of every basis function at a point. The array is reused. Rotating loses a few roundings a frequency. */
export function fourierBasis({ order, axes }: Omit<FourierSeries, "coefficients">): (point: Vector) => Float64Array {
  const factors = axes.map(() => new Float64Array(2 * order + 1).fill(1));
  const products = new Float64Array((2 * order + 1) ** axes.length);
  return (point) => {
    axes.forEach(({ start, period }, axis) => {
      const angle = (2 * Math.PI * (point[axis] - start)) / period;
      const [stepCos, stepSin, list] = [Math.cos(angle), Math.sin(angle), factors[axis]];
      for (let at = 1, cos = Math.SQRT2, sin = 0; at < list.length; at += 2) {
        list[at] = cos * stepCos - sin * stepSin;
        list[at + 1] = sin * stepCos + cos * stepSin;
        cos = list[at];
        sin = list[at + 1];
      }
    });
    return axes.length === 1 ? factors[0] : tensorProduct(factors, products);
  };
}

/** The density that `fourierKde` or `caratheodoryKde` released, at any point and no cost. It can dip below 0. */
export function densityAt(series: FourierSeries, point: number | Vector): number {
  return dot(series.coefficients, fourierBasis(series)(toPoint(point, series.axes, "point")));
}
