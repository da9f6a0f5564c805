// Made-up cohorts with a Weibull baseline, which no piecewise-constant one matches exactly.
import { insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { normalVariate, zeros } from "@hushstat/numeric";
import { coxRegression, type CoxData } from "@hushstat/survival";

/** The log hazard ratios. The last column has no effect. */
export const TRUTH = [0.07, 0.6, 0];

export const COHORT = {
  features: [
    { name: "age", bounds: [0, 120] },
    { name: "marker", bounds: [0.01, 40] },
    { name: "arm", levels: [0, 1] },
  ],
  time: { name: "years", bounds: [0, 40] },
  event: { name: "died", levels: [0, 1] },
  formula: "Surv(years, died) ~ age + log(marker) + arm",
} as const;

/** Skewed covariates, follow-up of at most 12 years, and a fifth of the markers blank. */
export function drawCohort(people: number, seed: number, shape = 1.5): CoxData {
  const random = insecureSeededRandom(seed);
  const exponential = (): number => -Math.log(1 - random.uniform());
  const [age, marker, arm, time, event] = zeros(5, people);
  for (let row = 0; row < people; row++) {
    const logMarker = 0.5 * normalVariate(random);
    age[row] = Math.min(100, 45 + 9 * (exponential() + exponential()));
    marker[row] = random.uniform() < 0.2 ? NaN : Math.exp(logMarker);
    arm[row] = random.below(2);
    const life = 20 * (exponential() / Math.exp(TRUTH[0] * (age[row] - 60) + TRUTH[1] * logMarker)) ** (1 / shape);
    time[row] = Math.min(life, 12, 30 * random.uniform());
    event[row] = Number(time[row] === life);
  }
  return { x: { columns: [age, marker, arm] }, time, event };
}

/** The least coverage of a coefficient, and how often the true null is rejected. Hazards rise in half the cohorts. */
export async function coxRates(people: number, runs: number, epsilon = 1): Promise<{ coverage: number; size: number }> {
  const [estimator, hits] = [coxRegression({ ...COHORT, epsilon, delta: 1e-6 }), TRUTH.map(() => 0)];
  let rejections = 0;
  for (let run = 0; run < runs; run++) {
    const { value } = await runSeededForTests(estimator, drawCohort(people, run, run % 2 ? 1.5 : 0.6), 1e6 + run);
    value.coefficients.forEach(
      ({ interval: [low, high] = [NaN, NaN] }, at) => (hits[at] += Number(low <= TRUTH[at] && TRUTH[at] <= high)),
    );
    rejections += Number(Number(value.coefficients[2].pValue) < 0.05);
  }
  return { coverage: Math.min(...hits) / runs, size: rejections / runs };
}
