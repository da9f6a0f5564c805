import { bisect, multiplyVector, norm, symmetricEigen, transpose, type Rows, type Vector } from "@hushstat/numeric";

/** The minimiser of xᵀ A x / 2 - bᵀ x on the ball of this radius. The symmetric A may be indefinite. */
export function minimizeQuadraticOnBall(quadratic: Rows, linear: Vector, radius: number): Float64Array {
  const { values, vectors } = symmetricEigen(quadratic);
  const along = multiplyVector(vectors, linear);
  // Shifts count from the least one that makes A semidefinite, so that tiny ones keep their precision.
  const gaps = values.map((value) => value - Math.min(0, values[0]));
  const solution = (shift: number): Float64Array => along.map((entry, axis) => entry && entry / (gaps[axis] + shift));
  const fits = (shift: number): boolean => norm(solution(shift)) <= radius;
  const shift = fits(0) ? 0 : bisect(fits, (2 * norm(along)) / radius, 0);
  const coordinates = solution(shift);
  // If b has no part along the direction of negative curvature, the rest of the radius goes there.
  if (shift === 0 && values[0] < 0) coordinates[0] = Math.sqrt(Math.max(0, radius ** 2 - norm(coordinates) ** 2));
  return multiplyVector(transpose(vectors), coordinates);
}
