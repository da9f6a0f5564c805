import type { Vector } from "./vector.js";

/** The names of the built-in kernels. All are positive definite, with values in [0, 1]. */
export type KernelName = "gaussian" | "laplace" | "imq";

/** A positive semidefinite function of two points. */
export type Kernel = (first: Vector, second: Vector) => number;

/** With h the bandwidth: exp(-|x-y|²/h²), exp(-|x-y|₁/h), or (1 + |x-y|²/h²)^(-1/2). */
export function kernel(name: KernelName, bandwidth: number): Kernel {
  return (first, second) => {
    let distance = 0;
    for (let axis = 0; axis < first.length; axis++) {
      const gap = (first[axis] - second[axis]) / bandwidth;
      distance += name === "laplace" ? Math.abs(gap) : gap * gap;
    }
    return name === "imq" ? 1 / Math.sqrt(1 + distance) : Math.exp(-distance);
  };
}
