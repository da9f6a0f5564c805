import type { Vector } from "./vector.js";

/** The names of the built-in kernels. All are positive definite, with values in [0, 1]. */
export type KernelName = "gaussian" | "laplace" | "imq";

/** A positive semidefinite function of two points. */
export type Kernel = (first: Vector, second: Vector) => number;

function ofDistance(name: KernelName, distance: number): number {
  return name === "imq" ? 1 / Math.sqrt(1 + distance) : Math.exp(-distance);
}

/** With h the bandwidth: exp(-|x-y|²/h²), exp(-|x-y|₁/h), or (1 + |x-y|²/h²)^(-1/2). */
export function kernel(name: KernelName, bandwidth: number): Kernel {
  return (first, second) => {
    let distance = 0;
    for (let axis = 0; axis < first.length; axis++) {
      const gap = (first[axis] - second[axis]) / bandwidth;
      distance += name === "laplace" ? Math.abs(gap) : gap * gap;
    }
    return ofDistance(name, distance);
  };
}

/** Points with numeric and categorical coordinates, column by column. */
export interface MixedPoints {
  readonly size: number;
  /** Finite numbers, in units of the bandwidth. */
  readonly axes: readonly Float64Array[];
  /** Two different codes add `distance` to |x-y|²/h², or to |x-y|₁/h. */
  readonly categories: readonly { readonly codes: Float64Array; readonly distance: number }[];
}

/** A symmetric matrix with entries in [0, 1], computed on demand. */
export interface KernelMatrix {
  readonly size: number;
  /** A bound on the rounding error of one entry. */
  readonly error: number;
  entry(row: number, column: number): number;
}

/** The matrix of a built-in kernel. Its error bound assumes that `Math.exp` is within 8 units in the last place. */
export function kernelMatrixOf(name: KernelName, { size, axes, categories }: MixedPoints): KernelMatrix {
  const isAbsolute = name === "laplace";
  return {
    size,
    // A relative error in the distance moves any of the kernels by less than half as much.
    error: (10 + (axes.length + categories.length) / 4) * Number.EPSILON,
    entry(row, column) {
      let sum = 0;
      for (let axis = 0; axis < axes.length; axis++) {
        const gap = axes[axis][row] - axes[axis][column];
        sum += isAbsolute ? Math.abs(gap) : gap * gap;
      }
      for (let axis = 0; axis < categories.length; axis++) {
        const { codes, distance } = categories[axis];
        if (codes[row] !== codes[column]) sum += distance;
      }
      return ofDistance(name, sum);
    },
  };
}
