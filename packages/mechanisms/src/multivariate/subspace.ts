import { InputError } from "@hushstat/core";
import { addScaled, dot, multiplyVector, type Rows, type Vector } from "@hushstat/numeric";

/** The public affine subspace that a statistic is known to lie in. */
export interface Subspace {
  /** The coordinates of a vector in the subspace's orthonormal basis. */
  coordinates(vector: Vector): Float64Array;
  point(coordinates: Vector): Float64Array;
}

/** Vectors with a given total, in the Helmert basis. Running sums make both directions linear in the length. */
export function fixedTotal(total: number): Subspace {
  return {
    coordinates(vector) {
      let running = 0;
      return new Float64Array(vector.length - 1).map((_, index) => {
        running += vector[index];
        return (running - (index + 1) * vector[index + 1]) / Math.sqrt((index + 1) * (index + 2));
      });
    },
    point(coordinates) {
      const point = new Float64Array(coordinates.length + 1);
      let running = total / point.length;
      for (let cell = coordinates.length; cell > 0; cell--) {
        const weight = coordinates[cell - 1] / Math.sqrt(cell * (cell + 1));
        point[cell] = running - cell * weight;
        running += weight;
      }
      point[0] = running;
      return point;
    },
  };
}

/** The span of orthonormal `basis` vectors, moved to pass through `offset`. */
export function spannedBy(basis: Rows, offset: Vector = new Float64Array(basis[0].length)): Subspace {
  const isUnitary = (vector: Vector, row: number): boolean =>
    vector.length === offset.length &&
    basis.every((other, column) => Math.abs(dot(vector, other) - Number(row === column)) < 1e-8);
  if (!basis.every(isUnitary)) {
    throw new InputError("basis", "must list orthonormal vectors, each as long as the statistic and the offset.");
  }
  const inside = multiplyVector(basis, offset);
  return {
    coordinates: (vector) => multiplyVector(basis, vector),
    point(coordinates) {
      const point = Float64Array.from(offset);
      basis.forEach((vector, index) => addScaled(point, coordinates[index] - inside[index], vector));
      return point;
    },
  };
}
