// The Carathéodory body holds the first m Fourier moments of every law on the circle: those c for which the Hermitian
// Toeplitz matrix with first row (1, c) is positive semidefinite. A vector lists each moment's real and imaginary part.
import type { Mechanism, RandomSource } from "@hushstat/core";
import { symmetricEigen, zeros, type Vector } from "@hushstat/numeric";
import { kNorm } from "./shaped-noise.js";

/** Minus the least eigenvalue of the Toeplitz matrix with first row (0, c), found through its real form. */
export function caratheodoryGauge(moments: Vector): number {
  const size = moments.length / 2 + 1;
  const matrix = zeros(2 * size);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      if (row === column) continue;
      const at = 2 * (Math.abs(column - row) - 1);
      const imaginary = Math.sign(column - row) * moments[at + 1];
      matrix[row][column] = matrix[row + size][column + size] = moments[at];
      matrix[row + size][column] = imaginary;
      matrix[row][column + size] = -imaginary;
    }
  }
  return Math.max(0, -Math.min(...symmetricEigen(matrix).values));
}

/**
 * A uniform point of the body, by the Levinson recursion from reflection coefficients k. Its Jacobian is the product of
 * (1 - |k_j|²)^(2(m - j)), so the k_j are independent, with uniform phase and |k_j|² ~ Beta(1, 2(m - j) + 1).
 */
export function sampleCaratheodory(order: number, random: RandomSource): Float64Array {
  const moments = new Float64Array(2 * order);
  let predictor: [real: number, imaginary: number][] = [];
  let unexplained = 1;
  for (let step = 0; step < order; step++) {
    const square = 1 - (1 - random.uniform()) ** (1 / (2 * (order - step) - 1));
    const phase = 2 * Math.PI * random.uniform();
    const [real, imaginary] = [Math.cos(phase), Math.sin(phase)].map((part) => part * Math.sqrt(square));
    moments.set([unexplained * real, unexplained * imaginary], 2 * step);
    predictor.forEach(([a, b], lag) => {
      const at = 2 * (step - 1 - lag);
      moments[2 * step] += a * moments[at] - b * moments[at + 1];
      moments[2 * step + 1] += a * moments[at + 1] + b * moments[at];
    });
    predictor = predictor.map(([a, b], lag, all) => {
      const [c, d] = all[step - 1 - lag];
      return [a - (real * c + imaginary * d), b - (imaginary * c - real * d)];
    });
    predictor.push([real, imaginary]);
    unexplained *= 1 - square;
  }
  return moments;
}

/** K-norm noise in the shape of the body, for `order` moments whose sensitivity is in its gauge. */
export function caratheodoryNoise(options: {
  readonly order: number;
  readonly sensitivity: number;
  readonly epsilon: number;
}): Mechanism<Vector, Float64Array> {
  const { order, ...strength } = options;
  return kNorm({
    ...strength,
    dimension: 2 * order,
    gauge: caratheodoryGauge,
    sampleBody: (random) => sampleCaratheodory(order, random),
  });
}
