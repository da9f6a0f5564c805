import { bisect, incompleteBeta } from "@hushstat/numeric";

/** Clopper and Pearson's lower bound on a probability, which is too high with chance at most `risk`. */
export function binomialLowerBound(successes: number, trials: number, risk: number): number {
  if (successes === 0) return 0;
  return bisect((probability) => incompleteBeta(probability, successes, trials - successes + 1) <= risk, 0, 1, 1e-9);
}

/** Clopper and Pearson's upper bound on a probability, which is too low with chance at most `risk`. */
export function binomialUpperBound(successes: number, trials: number, risk: number): number {
  return 1 - binomialLowerBound(trials - successes, trials, risk);
}
