import { InputError } from "@hushstat/core";
import { dot, type Kernel, type Vector } from "@hushstat/numeric";
import { compensatedResidual } from "../multivariate/compensated-residual.js";
import { SortedLine } from "./sorted-line.js";

/** A Gaussian process revealed one point at a time. */
export interface Conditioner {
  /**
   * Whitens the function's `value` at a new point given the earlier ones, passes it through `perturb`, and colours the
   * result back. A point seen before gets its earlier answer, and `perturb` is not called.
   */
  answer(point: Vector, value: number, perturb: (whitened: number) => number): number;
}

/** The most points for which the jitter exceeds the rounding of the factorisation. */
export const MOST_DENSE_POINTS = 4096;
/** Jitter keeps the inverse factor below 2^12.5, and each side's residual is below 2^-51 of its whitened value. */
export const DENSE_ROUNDING = 2 ** -37;

/** Any kernel with K(x, x) ≤ `kernelBound`: the Cholesky factor grows by one row a point. Jitter only adds noise. */
export function denseConditioner(kernel: Kernel, kernelBound: number): Conditioner {
  const jitter = 2 ** -24 * kernelBound;
  const earlier: { point: Vector; row: Float64Array }[] = [];
  const [whitened, noisy]: number[][] = [[], []];
  const answers = new Map<string, number>();
  return {
    answer(point, value, perturb) {
      const key = Array.from(point).join();
      const known = answers.get(key);
      if (known !== undefined) return known;

      const size = earlier.length;
      const row = new Float64Array(size + 1);
      earlier.forEach((other, index) => {
        let rest = kernel(point, other.point);
        for (let inner = 0; inner < index; inner++) rest -= row[inner] * other.row[inner];
        row[index] = rest / other.row[index];
      });
      const diagonal = kernel(point, point);
      const variance = diagonal + jitter - dot(row, row);
      if (!(diagonal <= kernelBound && variance >= jitter / 2)) {
        throw new InputError("kernel", "must be positive semidefinite, with K(x, x) at most kernelBound.");
      }
      row[size] = Math.sqrt(variance);
      earlier.push({ point: Array.from(point), row });
      whitened.push(compensatedResidual(value, row, whitened, size) / row[size]);
      noisy.push(perturb(whitened[size]));
      const answer = dot(row, noisy);
      answers.set(key, answer);
      return answer;
    },
  };
}

/** Points closer than this, in units of the kernel's length, count as one, which keeps each deviation above 2^-12. */
const RESOLUTION = 2 ** -24;

/** Each whitened value has a few roundings of the function's size, over a deviation of at least 2^-12. */
export function markovRounding(points: number): number {
  return 2 ** -36 * Math.sqrt(points);
}

/** The kernel exp(-rate |x - y|) on a line is Markov, so only the two neighbouring answers matter. */
export function markovConditioner(rate: number): Conditioner {
  const known = new SortedLine([-Infinity, Infinity].map((at) => ({ at, value: 0, answer: 0 })));
  return {
    answer(point, value, perturb) {
      const [left, right] = known.around(point[0]);
      const [leftGap, rightGap] = [rate * (point[0] - left.at), rate * (right.at - point[0])];
      if (Math.min(leftGap, rightGap) < RESOLUTION) return (leftGap < rightGap ? left : right).answer;

      const unexplained = (gap: number): number => -Math.expm1(-2 * gap);
      const across = unexplained(leftGap + rightGap);
      const leftWeight = (Math.exp(-leftGap) * unexplained(rightGap)) / across;
      const rightWeight = (Math.exp(-rightGap) * unexplained(leftGap)) / across;
      const deviation = Math.sqrt((unexplained(leftGap) * unexplained(rightGap)) / across);
      const noisy = perturb((value - leftWeight * left.value - rightWeight * right.value) / deviation);
      const answer = leftWeight * left.answer + rightWeight * right.answer + deviation * noisy;
      known.add({ at: point[0], value, answer });
      return answer;
    },
  };
}
