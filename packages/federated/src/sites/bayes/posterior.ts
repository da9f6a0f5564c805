import { mapEigenvalues, multiplyVector, unpackSymmetric, type Rows, type Vector } from "@hushstat/numeric";
import { invertSymmetric } from "../algebra.js";

/** The cross-products of the features, and those of the features with the response, from a sum of `products`. */
export function unpackProducts(sum: Vector, width: number): { gram: Rows; moments: Float64Array } {
  const all = unpackSymmetric(sum, width + 1);
  all.forEach((row, at) => (row[at] *= Math.SQRT2));
  return { gram: all.slice(0, width).map((row) => row.subarray(0, width)), moments: all[width].subarray(0, width) };
}

/**
 * The posterior's precision, up to the precision of the residuals, and the way from moments to its mean. Noise often
 * leaves the cross-products indefinite, and flooring their eigenvalues alone leaves directions of pure noise, so a
 * ridge of the noise's own size goes on top of the prior's. Columns that are off centre put much of a fit in
 * weak directions, so for those it `fades` in the directions that stand above the noise.
 */
export function posteriorSolver(
  gram: Rows,
  priorRidge: Vector,
  noiseScale: number,
  fades = false,
): { precision: Rows; mean(moments: Vector): Float64Array } {
  const ridge = noiseScale * Math.sqrt(gram.length);
  const precision = mapEigenvalues(gram, (value) =>
    fades ? Math.hypot(Math.max(0, value), ridge) : Math.max(0, value) + ridge,
  );
  precision.forEach((row, at) => (row[at] += priorRidge[at]));
  const inverse = invertSymmetric(precision);
  return { precision, mean: (moments) => multiplyVector(inverse, moments) };
}

/** Tᵀ A T for the change of coordinates T from coefficients in their own units to encoded weights. */
export function precisionInOwnUnits(
  precision: Rows,
  scales: readonly { centre: number; radius: number }[],
  factor: number,
): number[][] {
  const lead = precision.length - scales.length;
  const applyAcross = (row: Vector): number[] => [
    ...(lead ? [row[0]] : []),
    ...scales.map(({ centre, radius }, at) => radius * row[lead + at] + (lead ? centre * row[0] : 0)),
  ];
  const half = precision.map(applyAcross);
  return half.map((_, column) => applyAcross(half.map((row) => factor * row[column])));
}
