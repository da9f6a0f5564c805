// The law of an estimate's error: a sum of independent normal and Laplace parts. It is all post-processing.
import { clamp } from "@hushstat/data/internal";
import { bisect, normalCdf, normalDensity, normalQuantile, total } from "@hushstat/numeric";

/** One independent part of an error. Sampling error and Gaussian noise are normal. */
export interface ErrorPart {
  readonly variance: number;
  readonly isLaplace?: boolean;
  /** The variance is that of so many equal draws added up; 1 by default. */
  readonly draws?: number;
}

/** The error that one draw of some measured noise makes. Only Gaussian noise has its scale as its deviation. */
export function errorOf({ scale, variance }: { readonly scale: number; readonly variance: number }): ErrorPart {
  return { variance, isLaplace: Math.abs(variance - scale ** 2) > 1e-6 * variance };
}

/** The same error times a factor. */
export const scaledError = ({ variance, isLaplace, draws }: ErrorPart, factor: number): ErrorPart => ({
  variance: variance * factor ** 2,
  isLaplace,
  draws,
});

/** Many draws of one noise, each times its own factor, as one part that has their variance and their kurtosis. */
export function summedError({ variance, isLaplace }: ErrorPart, factors: readonly number[]): ErrorPart {
  let [squares, fourths] = [0, 0];
  for (const factor of factors) {
    squares += factor * factor;
    fourths += (factor * factor) ** 2;
  }
  return { variance: variance * squares, isLaplace, draws: fourths > 0 ? squares ** 2 / fourths : 1 };
}

/** The variance that some noise would have if its request had `times` the share of the allowance. */
export const varianceAtShare = ({ variance, isLaplace }: ErrorPart, times: number): number =>
  variance / times ** (isLaplace ? 2 : 1);

export const varianceOf = (parts: readonly ErrorPart[]): number => total(parts.map(({ variance }) => variance));

/** The saddlepoint approximation of Lugannani and Rice, 1980. Each tilt below `most` stands for one distance and its tail. */
interface Saddlepoints {
  readonly most: number;
  deviationsAt(tilt: number): number;
  tailAt(tilt: number): number;
}

/** Those of an error scaled to a variance of 1, or nothing if it is normal. They are within a few percent of the truth. */
function saddlepointsOf(parts: readonly ErrorPart[]): Saddlepoints | undefined {
  const [variance, heavy] = [varianceOf(parts), parts.filter((part) => part.isLaplace && part.variance > 0)];
  if (heavy.length === 0) return undefined;
  const normal = Math.max(0, 1 - varianceOf(heavy) / variance);
  // The squared scale of each Laplace draw.
  const squares = heavy.map((part) => part.variance / variance / 2 / (part.draws ?? 1));
  const overDraws = (term: (square: number, rest: number) => number, tilt: number): number =>
    squares.reduce((sum, square, at) => sum + (heavy[at].draws ?? 1) * term(square, 1 - square * tilt ** 2), 0);
  const deviationsAt = (tilt: number): number =>
    tilt * (normal + overDraws((square, rest) => (2 * square) / rest, tilt));
  const tailAt = (tilt: number): number => {
    const logMoment = (normal * tilt ** 2) / 2 - overDraws((square) => Math.log1p(-square * tilt ** 2), tilt);
    const curvature = normal + overDraws((square, rest) => (2 * square * (2 - rest)) / rest ** 2, tilt);
    const root = Math.sqrt(2 * (tilt * deviationsAt(tilt) - logMoment));
    return 2 * (normalCdf(-root) + normalDensity(root) * (1 / (tilt * Math.sqrt(curvature)) - 1 / root));
  };
  return { most: Math.min(100, Math.max(...squares) ** -0.5), deviationsAt, tailAt };
}

/**
 * The chance that the error is more than so many of its standard deviations from 0, on either side. Laplace noise has
 * heavier tails than the normal law, which matters to small p-values.
 */
export function errorTail(parts: readonly ErrorPart[], deviations: number): number {
  // Close to 0 the approximation loses its digits, and any law's tail is close to 1.
  const points = deviations > 0.01 && saddlepointsOf(parts);
  if (!points) return 2 * normalCdf(-deviations);
  return clamp(points.tailAt(bisect((tilt) => points.deviationsAt(tilt) < deviations, 0, points.most, 1e-11)), [0, 1]);
}

/** The number of its standard deviations within which the error stays with probability `confidence`. */
export function errorReach(parts: readonly ErrorPart[], confidence: number): number {
  const points = saddlepointsOf(parts);
  if (!points) return -normalQuantile((1 - confidence) / 2);
  return points.deviationsAt(bisect((tilt) => points.tailAt(tilt) > 1 - confidence, 0, points.most, 1e-9));
}
