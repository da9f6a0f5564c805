// Floating-point variates for simulations and bootstraps. Their low bits are not safe as privacy noise.

/** A source of uniform numbers in [0, 1). */
export interface Uniforms {
  uniform(): number;
}

/** A standard normal variate. */
export function normalVariate(source: Uniforms): number {
  return Math.sqrt(-2 * Math.log(1 - source.uniform())) * Math.cos(2 * Math.PI * source.uniform());
}

/** A gamma variate of scale 1. Marsaglia and Tsang, "A Simple Method for Generating Gamma Variables", 2000. */
export function gammaVariate(source: Uniforms, shape: number): number {
  if (shape < 1) return gammaVariate(source, shape + 1) * (1 - source.uniform()) ** (1 / shape);
  const mode = shape - 1 / 3;
  for (;;) {
    const z = normalVariate(source);
    const cube = (1 + z / Math.sqrt(9 * mode)) ** 3;
    if (cube > 0 && Math.log(source.uniform()) < (z * z) / 2 + mode * (1 - cube + Math.log(cube))) return mode * cube;
  }
}

/** A binomial variate in time logarithmic in `trials`: each step splits them at an order statistic. */
export function binomialVariate(source: Uniforms, trials: number, probability: number): number {
  let successes = 0;
  while (trials > 16) {
    const rank = Math.ceil(trials / 2);
    const below = gammaVariate(source, rank);
    const median = below / (below + gammaVariate(source, trials - rank + 1));
    if (median < probability) {
      [successes, trials, probability] = [successes + rank, trials - rank, (probability - median) / (1 - median)];
    } else {
      [trials, probability] = [rank - 1, probability / median];
    }
  }
  for (; trials > 0; trials--) if (source.uniform() < probability) successes++;
  return successes;
}
