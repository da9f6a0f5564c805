import type { TaskInput } from "@hushstat/core/internal";
import { gaussianOnly } from "./gaussian-strength.js";
import { pureStrength, type Strength } from "./strength.js";
import { firstRoundVariance, type Task } from "./task.js";

/** For a task of one round that may spend a delta: Laplace or Gaussian noise, whichever is smaller on these columns. */
export function leastNoise(
  task: Omit<Task<unknown>, "strength">,
  input: TaskInput,
  epsilon: number,
  delta: number,
): Strength {
  const [pure, gaussian] = [pureStrength(epsilon), gaussianOnly({ epsilon, delta })];
  const varianceOf = (strength: Strength): number => firstRoundVariance({ ...task, strength }, input);
  return varianceOf(gaussian) < varianceOf(pure) ? gaussian : pure;
}
