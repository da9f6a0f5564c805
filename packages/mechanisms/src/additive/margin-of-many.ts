import { normalQuantile } from "@hushstat/numeric";
import type { AdditiveMechanism } from "./shared.js";

/**
 * The margin of a weighted sum of independent draws, over the weights' length. Such a sum of Laplace variables has tails
 * between those of one of them and of a normal variable.
 */
export function marginOfMany(noise: Pick<AdditiveMechanism, "variance" | "errorBound">, confidence: number): number {
  return Math.max(noise.errorBound(confidence), -Math.sqrt(noise.variance) * normalQuantile((1 - confidence) / 2));
}
