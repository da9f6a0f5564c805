import { analyticGaussianSigma, gdpToDelta } from "@hushstat/accounting";
import { softplus } from "@hushstat/numeric";

/** The score at which a release is as likely as a refusal. A score of 1 must pass with probability below delta. */
export function eptrMidpoint(epsilon: number, delta: number): number {
  return 1 + (2 / epsilon) * Math.log(Math.max(1 / delta, 1 / epsilon));
}

const multipliers = new Map<string, number>();

/**
 * The least noise multiplier for which, at every score, the neighbour's chance of a release times the Gaussian delta
 * at the epsilon that the test leaves is at most delta. Each cell of log-odds is bounded from its worse ends.
 */
export function eptrMultiplier(epsilon: number, delta: number): number {
  const key = `${epsilon} ${delta}`;
  let multiplier = multipliers.get(key) ?? 0;
  if (multiplier > 0) return multiplier;

  const shift = epsilon / 2;
  const cover = (logOdds: number, chance: number): void => {
    const left = epsilon - Math.min(shift, softplus(-logOdds) - softplus(-logOdds - shift));
    if (chance * gdpToDelta(1 / multiplier, left) > delta) multiplier = analyticGaussianSigma(left, delta / chance);
  };
  const [first, last] = [-shift * eptrMidpoint(epsilon, delta), 16];
  const cells = 8192;
  const width = (last - first) / cells;
  cover(last, 1);
  // Coarse passes come close to the answer, so the fine one rarely has to solve.
  for (const stride of [256, 16, 1]) {
    for (let cell = 0; cell < cells; cell += stride) {
      const logOdds = first + cell * width;
      cover(logOdds, Math.exp(-softplus(-(logOdds + width + shift))));
    }
  }
  multipliers.set(key, multiplier);
  return multiplier;
}
