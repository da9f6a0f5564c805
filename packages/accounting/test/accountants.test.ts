import {
  advancedAccountant,
  basicAccountant,
  calibrateNoise,
  gdpToEpsilon,
  laplaceTableScale,
  laplaceTradeoff,
  pldAccountant,
  tightestEpsilon,
  zcdpAccountant,
  zcdpFromEpsilonDelta,
  zcdpToEpsilon,
} from "@hushstat/accounting";
import { logChoose } from "@hushstat/numeric";
import { expectRelative } from "#support";
import { expect, test } from "vitest";

const pld = pldAccountant({});
const sampled = (noiseMultiplier, count) => [
  { mechanism: "poissonGaussian", samplingRate: 0.02, noiseMultiplier, count },
];

test.each([
  [3, 1, 1e-18],
  [30, 1000, 1e-30],
  [0.3, 130, 1e-6],
  [500, 1, 1e-4],
  [2, 3, 0.2],
])(
  "PLD bounds the exact Gaussian curve closely: multiplier %d, %d times, delta %d",
  (noiseMultiplier, count, delta) => {
    const exact = gdpToEpsilon(Math.sqrt(count) / noiseMultiplier, delta);
    const epsilon = pld.epsilon([{ mechanism: "gaussian", noiseMultiplier, count }], delta);
    expect(epsilon).toBeGreaterThanOrEqual(exact);
    expect(epsilon).toBeLessThan(exact * 1.001);
  },
);

test.each([
  [0.1, 60],
  [12, 400],
  [40, 3],
])("PLD of pure releases meets the optimal composition theorem: epsilon %d, %d times", (each, count) => {
  const epsilon = pld.epsilon([{ mechanism: "pure", epsilon: each, count }], 1e-6);
  const deltaAt = (total) => {
    let delta = 0;
    for (let lies = 0; lies <= count; lies++) {
      const mass = Math.exp(logChoose(count, lies) + (count - lies) * each - count * Math.log1p(Math.exp(each)));
      delta += mass * Math.max(0, 1 - Math.exp(total - (count - 2 * lies) * each));
    }
    return delta;
  };
  expect(deltaAt(epsilon)).toBeLessThanOrEqual(1e-6);
  expect(deltaAt(epsilon * 0.999)).toBeGreaterThan(1e-6);
});

test("the closed-form accountants are looser than PLD, and no looser than the sum", () => {
  const events = [{ mechanism: "pure", epsilon: 0.1, count: 60 }];
  const tight = pld.epsilon(events, 1e-6);
  for (const looser of [advancedAccountant({}), zcdpAccountant({}), basicAccountant({})]) {
    const bound = looser.epsilon(events, 1e-6);
    expect(bound).toBeGreaterThan(tight);
    expect(bound).toBeLessThanOrEqual(6);
  }
});

test.each([20, 60, 400])("PLD of one Laplace release at epsilon %d meets its closed form", (each) => {
  const exact = each + 2 * Math.log1p(-0.1);
  const epsilon = pld.epsilon([{ mechanism: "laplace", noiseMultiplier: 1 / each }], 0.1);
  expect(epsilon).toBeGreaterThanOrEqual(exact);
  expect(epsilon).toBeLessThan(exact * 1.0001);
});

test("epsilon grows with steps and falls with noise and delta", () => {
  const base = tightestEpsilon(sampled(1, 100), 1e-6);
  expect(tightestEpsilon(sampled(1, 101), 1e-6)).toBeGreaterThan(base);
  expect(tightestEpsilon(sampled(1.01, 100), 1e-6)).toBeLessThan(base);
  expect(tightestEpsilon(sampled(1, 100), 2e-6)).toBeLessThan(base);
});

test("a count of k equals k single events", () => {
  const single = { mechanism: "laplace", noiseMultiplier: 4 };
  expect(tightestEpsilon(Array(7).fill(single), 1e-6)).toBe(tightestEpsilon([{ ...single, count: 7 }], 1e-6));
});

test("extreme costs get a finite, valid bound", () => {
  expect(tightestEpsilon([{ mechanism: "pure", epsilon: 1000 }], 1e-18)).toBeCloseTo(1000, 6);
  expect(tightestEpsilon([{ mechanism: "laplace", noiseMultiplier: 1e13 }], 0)).toBeCloseTo(1e-13, 20);
  const nearlyBare = tightestEpsilon(sampled(0.02, 10), 1e-6);
  expect(nearlyBare).toBeGreaterThan(1250);
  expect(nearlyBare).toBeLessThan(Infinity);
});

test("a zCDP cost never enters PLD as a Gaussian", () => {
  const events = [{ mechanism: "zcdp", rho: 0.125 }];
  expect(() => pld.epsilon(events, 1e-5)).toThrow(/no bound for "zcdp"/);
  expectRelative(tightestEpsilon(events, 1e-5), zcdpToEpsilon(0.125, 1e-5), 1e-8);
});

test("events with their own delta use it up", () => {
  const events = [{ mechanism: "approximate", epsilon: 0.5, delta: 1e-6, count: 2 }];
  expect(tightestEpsilon(events, 2e-6)).toBe(1);
  expect(tightestEpsilon(events, 1.9e-6)).toBe(Infinity);
});

test.each([
  [{ mechanism: "gaussian", noiseMultiplier: NaN }, /events\[0\].noiseMultiplier/],
  [{ mechanism: "pure", epsilon: -1 }, /events\[0\].epsilon/],
  [{ mechanism: "laplace", noiseMultiplier: 1, count: 1.5 }, /events\[0\].count/],
  [{ mechanism: "laplace", noiseMultiplier: 1, cuont: 9 }, /events\[0\].cuont: unknown key/],
  [{ mechanism: "cauchy" }, /events\[0\].mechanism/],
])("a malformed event is refused, never read as free: %o", (event, message) => {
  expect(() => tightestEpsilon([event], 1e-6)).toThrow(message);
});

test("calibrated noise stays within its target, and 0.1% less does not", () => {
  const multiplier = calibrateNoise((noise) => sampled(noise, 500), { epsilon: 2, delta: 1e-6 });
  expect(tightestEpsilon(sampled(multiplier, 500), 1e-6)).toBeLessThanOrEqual(2);
  expect(tightestEpsilon(sampled(multiplier * 0.999, 500), 1e-6)).toBeGreaterThan(2);
  expect(() => calibrateNoise((noise) => sampled(noise, 500), { epsilon: 2, delta: 0 })).toThrow(/Raise delta/);
  expectRelative(zcdpFromEpsilonDelta(1, 1e-8), 0.01720532, 1e-6);
});

test("the Laplace trade-off of a table has the published scales and profile", () => {
  expectRelative(laplaceTableScale(0.1), 15.4891, 1e-5);
  expectRelative(laplaceTableScale(1), 1.358905, 1e-5);
  const table = laplaceTradeoff({ scale: 1, shift: [1, -1] });
  expectRelative(table.mu, 1.305112, 1e-5);
  expectRelative(laplaceTradeoff({ scale: 1.2051, shift: [1, -1] }).mu, 1.111, 1e-3);
  expectRelative(table.delta(1), 1 - 1.25 * Math.exp(-0.5), 1e-12);
  expectRelative(table.beta((1.4 * Math.exp(-1.6)) / 4), (3.4 * Math.exp(-0.4)) / 4, 1e-9);
  expectRelative(pld.epsilon([{ mechanism: "laplaceTable", noiseMultiplier: 1 }], table.delta(1)), 1, 1e-4);
});

test("the Laplace trade-off agrees with closed forms and PLD for other shifts", () => {
  const line = laplaceTradeoff({ scale: 2.071403, shift: [2] });
  expectRelative(line.mu, 1, 1e-5);
  expectRelative(line.beta(0.3), Math.exp(-2 / 2.071403) / 1.2, 1e-9);
  expect([line.beta(0), line.beta(1)].map((beta) => Math.round(beta * 1e9) / 1e9)).toEqual([1, 0]);
  const uneven = laplaceTradeoff({ scale: 1, shift: [1.2, -0.5] });
  const events = [1.2, 0.5].map((move) => ({ mechanism: "laplace", noiseMultiplier: 1 / move }));
  for (const epsilon of [0.3, 1.2]) expectRelative(pld.epsilon(events, uneven.delta(epsilon)), epsilon, 1e-4);
});
