import { scoreAttack } from "@hushstat/audit";
import type { RandomSource } from "@hushstat/core";
import { addScaled, dot, mapEigenvalues, multiplyVector, norm, normalVariate, total, zeros } from "@hushstat/numeric";

const logistic = (margin: number): number => 1 / (1 + Math.exp(-margin));

/** The attack on one simulated logistic fit without noise, summed over its training rows and over as many fresh ones. */
export function attackSums(rows: number, dimension: number, random: RandomSource): { training: number; fresh: number } {
  const direction = new Float64Array(dimension).map(() => normalVariate(random));
  const truth = direction.map((entry) => entry / norm(direction));
  const [seen, unseen] = [0, 1].map(() =>
    Array.from({ length: rows }, () => {
      const x = truth.map(() => 2 * random.uniform() - 1);
      return { x, y: Number(random.uniform() < logistic(dot(x, truth))) };
    }),
  );
  const hessian = zeros(dimension);
  for (const { x } of seen) hessian.forEach((row, axis) => addScaled(row, x[axis] / 4, x));
  const [inverse, estimate] = [mapEigenvalues(hessian, (value) => 1 / value), new Float64Array(dimension)];
  for (let step = 0; step < 8; step++) {
    const gradient = new Float64Array(dimension);
    for (const { x, y } of seen) addScaled(gradient, y - logistic(dot(x, estimate)), x);
    addScaled(estimate, 1, multiplyVector(inverse, gradient));
  }
  const [training, fresh] = [seen, unseen].map((sample) =>
    total(sample.map((row) => scoreAttack({ estimate, truth, family: "logistic" }, row))),
  );
  return { training, fresh };
}
