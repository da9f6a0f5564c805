import type { Vector } from "@hushstat/numeric";

/** How slowly Adam forgets gradients and their squares, and what keeps its divisor from 0. */
interface AdamSettings {
  readonly first: number;
  readonly second: number;
  readonly stabilizer: number;
}

/**
 * Moves `parameters` in place along public gradients: uphill for a positive rate, downhill for a negative one.
 * Kingma and Ba, "Adam: A Method for Stochastic Optimization", 2015.
 */
export function adam(parameters: Float64Array, settings: AdamSettings): (gradient: Vector, rate: number) => void {
  const [first, second] = [new Float64Array(parameters.length), new Float64Array(parameters.length)];
  let steps = 0;
  return (gradient, rate) => {
    steps++;
    for (let at = 0; at < parameters.length; at++) {
      first[at] += (1 - settings.first) * (gradient[at] - first[at]);
      second[at] += (1 - settings.second) * (gradient[at] ** 2 - second[at]);
      const spread = Math.sqrt(second[at] / (1 - settings.second ** steps)) + settings.stabilizer;
      parameters[at] += (rate * first[at]) / (1 - settings.first ** steps) / spread;
    }
  };
}
