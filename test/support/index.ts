// Helpers shared by all tests. Each statistical check raises a false alarm with probability FALSE_ALARM.
import { runSeededForTests } from "@hushstat/core";
import { chiSquareSurvival, normalQuantile } from "@hushstat/numeric";
import { expect } from "vitest";

export const FALSE_ALARM = 1e-6;
const DEVIATIONS = -normalQuantile(FALSE_ALARM / 2);

export function expectRelative(actual, expected, tolerance) {
  expect(Math.abs(actual / expected - 1), `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

export function expectAllClose(actual, expected, tolerance) {
  expect(actual).toHaveLength(expected.length);
  Array.from(expected).forEach((value, index) => {
    expect(Math.abs(actual[index] - value), `${actual[index]} against ${value}`).toBeLessThanOrEqual(tolerance);
  });
}

export const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const average = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The values of `count` seeded runs. */
export async function seededRuns(runnable, data, count) {
  const releases = [];
  for (let seed = 0; seed < count; seed++) releases.push(await runSeededForTests(runnable, data, seed));
  return releases;
}

/** The mean of independent draws is `expected`, by their own standard error. */
export function expectMean(draws, expected) {
  const mean = average(draws);
  const error = Math.sqrt(average(draws.map((draw) => (draw - mean) ** 2)) / draws.length);
  expect(Math.abs(mean - expected), `mean ${mean} against ${expected}`).toBeLessThanOrEqual(DEVIATIONS * error);
}

/** How far a frequency over `trials` may stray from `probability`. */
export function rateTolerance(probability, trials) {
  return DEVIATIONS * Math.sqrt((probability * (1 - probability)) / trials);
}

/** Pearson's test of category draws 0..k-1 against their probabilities. */
export function expectLaw(draws, probabilities) {
  const counts = probabilities.map(() => 0);
  for (const draw of draws) counts[draw]++;
  expect(counts.reduce((sum, count) => sum + count)).toBe(draws.length);
  const statistic = probabilities.reduce(
    (sum, probability, index) => sum + (counts[index] - probability * draws.length) ** 2 / (probability * draws.length),
    0,
  );
  expect(chiSquareSurvival(statistic, counts.length - 1), `counts ${counts}`).toBeGreaterThan(FALSE_ALARM);
}

/** Pearson's test against a CDF, on the cells between ascending `cuts` and both tails beyond them. */
export function expectCdf(draws, cdf, cuts) {
  const levels = [0, ...cuts.map(cdf), 1];
  expectLaw(
    Array.from(draws, (draw) => cuts.findLastIndex((cut) => draw > cut) + 1),
    levels.slice(1).map((level, index) => level - levels[index]),
  );
}

/** The Lehmer stream that published acceptance values use. */
export function lehmer(seed) {
  return () => (seed = (48271 * seed) % 2147483647) / 2147483647;
}
