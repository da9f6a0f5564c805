import type { Cost } from "@hushstat/core";
import { gridStep } from "../exact/grid.js";
import { addLaplace } from "../exact/rounded-laplace.js";
import { WIDEN } from "../margin.js";
import { additive, type AdditiveMechanism } from "./shared.js";

/** Laplace noise of at least `leastScale`, at a cost that the caller has derived. */
export function laplaceNoise(leastScale: number, sensitivity: number, cost: Cost): AdditiveMechanism {
  const scale = leastScale * WIDEN;
  const errorBound = (confidence: number): number => -scale * Math.log1p(-confidence) + gridStep(scale);
  const parts = { name: "laplace", cost, sensitivity, scale, variance: 2 * scale ** 2, errorBound };
  return additive(parts, 1, (values, random) => addLaplace(values, scale, random));
}
