// Geometric noise clamped to 0..n, followed by a remap, is optimal for every loss that grows with the error.
import * as z from "zod";

export const lossOption = z
  .enum(["absolute", "squared", "zero-one"])
  .default("absolute")
  .describe("the loss whose expectation is made least.");

export type Loss = z.output<typeof lossOption>;

export function lossOf(loss: Loss, error: number): number {
  return loss === "absolute" ? Math.abs(error) : loss === "squared" ? error * error : Number(error !== 0);
}

/** The public facts of a count. */
export interface CountProblem {
  readonly rows: number;
  readonly epsilon: number;
  readonly loss: Loss;
}

/** The answers that a noisy count may become, with their probabilities. */
export type Remap = (noisy: number) => readonly (readonly [answer: number, chance: number])[];

export const unchanged: Remap = (noisy) => [[noisy, 1]];

/** The chance of a clamped noisy count. Each end also takes the tail beyond it. */
export function noisyChance({ rows, epsilon }: CountProblem, noisy: number, truth: number): number {
  if (rows === 0) return 1;
  const weight = noisy === 0 || noisy === rows ? 1 : -Math.expm1(-epsilon);
  return (weight * Math.exp(-epsilon * Math.abs(noisy - truth))) / (1 + Math.exp(-epsilon));
}

/** The expected loss for each true count from 0 to `rows`. */
export function risksOf(problem: CountProblem, remap: Remap): Float64Array {
  const risks = new Float64Array(problem.rows + 1);
  for (let noisy = 0; noisy <= problem.rows; noisy++) {
    for (const [answer, chance] of remap(noisy)) {
      for (let truth = 0; truth <= problem.rows; truth++) {
        risks[truth] += chance * noisyChance(problem, noisy, truth) * lossOf(problem.loss, answer - truth);
      }
    }
  }
  return risks;
}
