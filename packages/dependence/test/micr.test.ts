import { runWithoutNoiseForTests } from "@hushstat/core";
import { micr, micrLap, micrMatrix } from "@hushstat/dependence";
import { average, expectMean, lehmer, repeat, seededRuns } from "#support";
import { expect, test } from "vitest";
import { fixedGridSensitivity } from "../src/sensitivity.js";

const next = lehmer(1);
const points = repeat(1000, () => [next(), next()]);
const parabola = { x: points.map(([x]) => x), y: points.map(([x, noise]) => 4 * (x - 0.5) ** 2 + noise / 2) };
const ranges = { xBounds: [0, 1], yBounds: [0, 1.5] };
const exact = async (estimator, data) => (await runWithoutNoiseForTests(estimator, data)).value;

test("MICr of a noisy parabola has the reference values", async () => {
  expect(await exact(micr(ranges), parabola)).toBeCloseTo(0.6799371577, 9);
  expect(await exact(micr({ ...ranges, full: true }), parabola)).toBeCloseTo(0.6959210373, 9);
  const scores = micrMatrix(parabola, ranges).map(({ score }) => score);
  expect([scores.length, average(scores)]).toEqual([209, expect.closeTo(0.4312470494, 9)]);
});

test("the sensitivity has the reference values, and sets the noise", async () => {
  expect([1000, 12].map(fixedGridSensitivity)).toEqual([
    expect.closeTo(0.0131340374, 9),
    expect.closeTo(0.4228198867, 9),
  ]);
  const estimator = micrLap({ ...ranges, maxCells: 6, epsilon: 1 });
  const truth = await exact(estimator, parabola);
  expectMean(
    (await seededRuns(estimator, parabola, 2000)).map(({ value }) => Math.abs(value - truth)),
    0.0131340374,
  );
});

test("a constant column scores 0, and one outlier barely moves the private score", async () => {
  expect(await exact(micr({}), { x: parabola.x, y: parabola.y.map(() => 2) })).toBeCloseTo(0, 12);
  const spoiled = { ...parabola, x: parabola.x.with(0, 1e9) };
  expect(Math.abs((await exact(micrLap({ ...ranges, epsilon: 1 }), spoiled)) - 0.6799371577)).toBeLessThan(
    0.0131340374,
  );
  expect(() => micrLap({ epsilon: 1 })).toThrow(/xBounds: is required/);
});
