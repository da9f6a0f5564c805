import { runSeededForTests } from "@hushstat/core";
import { eptr, ptr } from "@hushstat/mechanisms";
import { expectLaw, expectMean, expectRelative, seededRuns } from "#support";
import { expect, test } from "vitest";
import { eptrMidpoint } from "../src/stability/eptr-calibration.js";

const options = {
  propose: (score) => ({ score, estimate: [5] }),
  dimension: 1,
  sensitivity: 1,
  epsilon: 1,
  delta: 0.01,
};
const expectReleaseRate = async (estimator, score, rate) =>
  expectLaw(
    (await seededRuns(estimator, score, 20_000)).map(({ value }) => Number(value.released)),
    [1 - rate, rate],
  );

test("efficient PTR releases with the published probabilities, and never at score 0", async () => {
  expectRelative(eptrMidpoint(1, 0.01), 10.2103404, 1e-8);
  await expectReleaseRate(eptr(options), 1, 1 / 101);
  await expectReleaseRate(eptr(options), 10, 0.4737317);
  await expectReleaseRate(eptr({ ...options, delta: 1e-6 }), 29.481089, 0.604687);
  expect((await seededRuns(eptr(options), 0, 3000)).some(({ value }) => value.released)).toBe(false);
});

test.each([
  [1, 0.01, 2.0794, 6.215],
  [1, 1e-6, 6.5517, 10.5976],
  [4, 1e-6, 1.9195, 2.6494],
])("at (%d, %d) the least multiplier is %d and the published one %d", async (epsilon, delta, least, published) => {
  const estimator = eptr({ ...options, epsilon, delta });
  expectRelative(estimator.scale, least, 0.005);
  expectRelative(eptr({ ...options, epsilon, delta, calibration: "paper" }).scale, published, 1e-4);
  expectMean(
    (await seededRuns(estimator, 1000, 5000)).map(({ value }) => (value.value[0] - 5) ** 2),
    least ** 2,
  );
});

test("the published noise is refused where it is not private", () => {
  expect(eptr({ ...options, epsilon: 18, calibration: "paper" }).cost.events[0].mechanism).toBe("approximate");
  expect(() => eptr({ ...options, epsilon: 20, calibration: "paper" })).toThrow(/not private/);
});

test("an error or a NaN in the proposal is a refusal like any other", async () => {
  for (const propose of [
    () => JSON.parse("{"),
    () => ({ score: 99, estimate: [NaN] }),
    () => ({ score: NaN, estimate: [1] }),
  ]) {
    expect((await runSeededForTests(eptr({ ...options, propose }), null, 1)).value).toEqual({ released: false });
  }
});

test("classical PTR passes unstable data with probability delta / 2, and adds noise for half of epsilon", async () => {
  await expectReleaseRate(ptr(options), 0, 0.005);
  await expectReleaseRate(ptr(options), 1, 0.005 * Math.exp(0.5));
  expectRelative(ptr({ ...options, epsilon: 2, delta: 1e-5 }).scale, 3.730631634815942, 1e-9);
});
