import { incompleteBeta } from "./gamma.js";
import { bisect } from "./search.js";

/** Clopper and Pearson's lower bound on a probability, which is too high with chance at most `risk`. */
export function binomialLowerBound(successes: number, trials: number, risk: number): number {
  if (successes === 0) return 0;
  return bisect((probability) => incompleteBeta(probability, successes, trials - successes + 1) <= risk, 0, 1, 1e-9);
}

/** Clopper and Pearson's upper bound on a probability, which is too low with chance at most `risk`. */
export function binomialUpperBound(successes: number, trials: number, risk: number): number {
  return 1 - binomialLowerBound(trials - successes, trials, risk);
}

/** Wilson's score interval for a probability, `deviations` standard errors wide on each side. */
export function wilsonInterval(successes: number, trials: number, deviations: number): [number, number] {
  const pseudo = deviations ** 2;
  const centre = successes + pseudo / 2;
  const reach = deviations * Math.sqrt((successes * (trials - successes)) / trials + pseudo / 4);
  return [(centre - reach) / (trials + pseudo), (centre + reach) / (trials + pseudo)];
}
