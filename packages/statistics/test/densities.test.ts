import { analyticGaussianSigma, openBudget } from "@hushstat/accounting";
import { insecureSeededRandom, runWithoutNoiseForTests } from "@hushstat/core";
import { normalDensity, total } from "@hushstat/numeric";
import { caratheodoryKde, densityAt, fourierKde, gpKde } from "@hushstat/statistics";
import { average, expectAllClose, expectMean, expectRelative, repeat, seededRuns } from "#support";
import { expect, test } from "vitest";
import { caratheodoryGauge, sampleCaratheodory } from "../../mechanisms/src/multivariate/caratheodory.js";
import { fourierSensitivities } from "../src/densities/fourier-kde.js";

const exact = async (estimator, data) => (await runWithoutNoiseForTests(estimator, data)).value;
const densitiesOf = ({ points }) => points.map(({ density }) => density);
const bump = (gap, width) => normalDensity(gap / width) / width;
const ages = repeat(100, (row) => 20 + ((row * row) % 41));
const estimators = [
  ["gp-kde", gpKde, { delta: 1e-6 }],
  ["gp-kde, Sobolev", gpKde, { delta: 1e-6, process: "sobolev" }],
  ["fourier-kde", fourierKde, { order: 30 }],
  ["caratheodory-kde", caratheodoryKde, { order: 30 }],
];

test.each(estimators)(
  "without noise %s is the kernel estimate, in the column's units",
  async (_name, method, options) => {
    const at = [15, 33, 60];
    const value = await exact(method({ ...options, bounds: [10, 90], bandwidth: 4, at, epsilon: 1 }), ages);
    const expected = at.map((point) => average(ages.map((age) => bump(point - age, 4))));
    expectAllClose(densitiesOf(value), expected, 1e-9);
  },
);

test.each(estimators.slice(0, 3))(
  "without noise %s is the kernel estimate on a plane",
  async (_name, method, options) => {
    const frame = {
      bounds: [
        [0, 10],
        [-100, 100],
      ],
      bandwidth: [1, 30],
      at: [[4, 10]],
    };
    const value = await exact(method({ ...options, ...frame, epsilon: 1 }), [
      [5, -20],
      [3.5, 0],
    ]);
    expectAllClose(densitiesOf(value), [(bump(1, 1) * bump(30, 30) + bump(0.5, 1) * bump(10, 30)) / 2], 1e-9);
  },
);

test.each(estimators)("a noisy grid from %s is a density", async (_name, method, options) => {
  const [{ value }] = await seededRuns(
    method({ ...options, bounds: [0, 100], grid: 11, epsilon: 1 }),
    [...ages, null],
    1,
  );
  const densities = densitiesOf(value);
  expect(Math.min(...densities)).toBeGreaterThanOrEqual(0);
  expect(10 * (total(densities) - densities[0] / 2 - densities[10] / 2)).toBeCloseTo(1, 12);
});

test("a series works anywhere after a trip through JSON, and skipped blanks do not dilute it", async () => {
  const estimator = fourierKde({ bounds: [10, 90], bandwidth: 4, order: 30, missing: "skip", epsilon: 1 });
  const { series } = JSON.parse(JSON.stringify(await exact(estimator, [50, null, null])));
  expect(densityAt(series, 51.5)).toBeCloseTo(bump(1.5, 4), 9);
});

test("the sensitivities are the derived ones", () => {
  const options = { bounds: [0, 1], bandwidth: 0.1, epsilon: 1, delta: 0.1 };
  const multiplier = analyticGaussianSigma(1, 0.1);
  expectRelative(gpKde(options).deviation(100), 0.061264, 2e-5);
  expectRelative(gpKde(options).deviation(100) / multiplier, 0.056419, 1e-5);
  expectRelative(gpKde({ ...options, process: "sobolev" }).deviation(100) / multiplier, 0.0673003, 1e-5);
  expectRelative(fourierSensitivities(10, 1).l2, 7.154988, 1e-6);
  expectRelative(fourierSensitivities(1, 1).l1, 4, 1e-6);
});

test("batch and online noise have the kernel's covariance", async () => {
  const estimator = gpKde({ bounds: [0, 1], bandwidth: 0.1, at: [0.4, 0.5], normalize: false, epsilon: 1, delta: 0.1 });
  const data = new Array(100).fill(0.5);
  const truth = densitiesOf(await exact(estimator, data));
  const [online, random] = [estimator.online(data), insecureSeededRandom(1)];
  for (const draws of [
    (await seededRuns(estimator, data, 2000)).map(({ value }) => densitiesOf(value)),
    repeat(2000, () => online.sample([0.5, 0.9, 0.4], random)).map(([middle, , left]) => [left, middle]),
  ]) {
    const noises = draws.map((pair) => pair.map((density, point) => (density - truth[point]) / 0.061264));
    expectMean(
      noises.map(([left]) => left),
      0,
    );
    expectMean(
      noises.map(([left]) => left ** 2),
      1,
    );
    expectMean(
      noises.map(([left, middle]) => left * middle),
      Math.exp(-0.5),
    );
  }
});

test("an online session is charged once and repeats its answers", () => {
  const budget = openBudget({ epsilon: 1, delta: 1e-6 });
  const session = budget.open(gpKde({ bounds: [0, 100], epsilon: 1, delta: 1e-6 }).online(ages));
  expect([session.ask(30), session.ask(40)]).toEqual([session.ask(30), session.ask(40)]);
  expect(budget.spent).toEqual({ epsilon: 1, delta: 1e-6 });
});

test.each([
  [fourierKde, {}, 21 * 7.154988 ** 2],
  [fourierKde, { noise: "laplace" }, 2 * 20 * 7.154988 ** 2],
])("Fourier coefficients get noise of the stated variance: %#", async (method, options, variance) => {
  const estimator = method({ ...options, bounds: [0, 1], bandwidth: 1e-6, order: 10, padding: 0, at: [0], epsilon: 1 });
  const releases = await seededRuns(estimator, [null], 1500);
  expectMean(
    releases.map(({ value }) => average(value.series.coefficients.slice(1).map((each) => each ** 2))),
    variance,
  );
});

test("points of the Carathéodory body are uniform in it", () => {
  const random = insecureSeededRandom(1);
  const points = repeat(4000, () => sampleCaratheodory(2, random));
  expectMean(
    points.map((point) => point[0] ** 2 + point[1] ** 2),
    0.25,
  );
  expectMean(
    points.map((point) => point[2] ** 2 + point[3] ** 2),
    0.4,
  );
  for (const order of [2, 5]) {
    const gauges = repeat(800, () => caratheodoryGauge(sampleCaratheodory(order, random)));
    expect(Math.max(...gauges)).toBeLessThanOrEqual(1 + 1e-9);
    expectMean(gauges, (2 * order) / (2 * order + 1));
  }
});

test("moving a point by 1 / (m + 1) has gauge m + 1", () => {
  const moments = (x) =>
    repeat(10, (index) => [Math.cos, Math.sin].map((wave) => wave(2 * Math.PI * (index + 1) * x))).flat();
  expectRelative(caratheodoryGauge(moments(0).map((moment, index) => moment - moments(1 / 11)[index])), 11, 1e-9);
});

test.each([
  [fourierKde, { at: [1e308] }, /at: each point/],
  [fourierKde, { at: [[0, 1]] }, /at: each point/],
  [fourierKde, { at: [0], grid: 5 }, /grid: cannot go with at/],
  [fourierKde, { bandwidth: [1, 2] }, /bandwidth: has 2 entries for 1 axes/],
  [fourierKde, { bandwidth: 1e-9 }, /bandwidth: needs too many coefficients/],
  [caratheodoryKde, { bounds: repeat(2, () => [0, 1]) }, /bounds: must be one range/],
  [gpKde, {}, /delta: Gaussian noise needs/],
])("a bad density is refused when it is made: %#", (method, options, message) => {
  expect(() => method({ bounds: [0, 1], epsilon: 1, ...options })).toThrow(message);
});
