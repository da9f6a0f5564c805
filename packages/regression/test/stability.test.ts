import { openBudget } from "@hushstat/accounting";
import { createContext, insecureSeededRandom } from "@hushstat/core";
import { eptrBayes, eptrNw, eptrOls } from "@hushstat/regression";
import { expect, test } from "vitest";
import { average, expectAllClose, expectMean, expectRelative, rateTolerance, repeat, seededRuns } from "#support";
import { leastEigenvalue } from "../src/stability/least-eigenvalue.js";
import { expectReload, noiseless, seeded } from "./released.js";

const unit = { bounds: [-1, 1] };
const circle = {
  x: repeat(200, (row) => [Math.cos(row), Math.sin(row)]),
  y: repeat(200, (row) => 0.6 * Math.cos(row) - 0.3 * Math.sin(row) + 0.1 * Math.cos(5 * row)),
};
const privacy = { epsilon: 1, delta: 1e-6 };
/** The least valid noise multiplier at that cost. */
const MULTIPLIER = 6.5517;
const ols = {
  ...privacy,
  features: [unit, unit],
  target: unit,
  intercept: false,
  rowNorm: 1,
  radius: 1,
  stability: 0.35,
};

async function proposalOf(estimator, data) {
  let seen;
  const release = (_mechanism, proposal) => ((seen = proposal), { released: false });
  await estimator.estimate(data, { ...createContext(insecureSeededRandom(1)), release });
  return seen;
}

test("least squares on a circle has the known estimate, score, release rate and noise", async () => {
  const { score, estimate } = await proposalOf(eptrOls(ols), circle);
  expectAllClose([...estimate, score], [0.6004127, -0.2995965, 29.481089], 1e-6);
  const released = (await seededRuns(eptrOls(ols), circle, 1500)).filter(({ value }) => value.released);
  expect(Math.abs(released.length / 1500 - 0.604687)).toBeLessThan(rateTolerance(0.604687, 1500));
  expectMean(
    released.map(({ value }) => (value.value.coefficients[0].estimate - 0.6004127) ** 2),
    (0.0428571 * MULTIPLIER) ** 2,
  );
});

test("the paper's score on the circle passes with probability 0.000584", async () => {
  const { score } = await proposalOf(eptrOls({ ...ols, calibration: "paper" }), circle);
  expectRelative(1 / (1 + Math.exp((1 + 2 * Math.log(1e6) - score) / 2)), 0.000584, 1e-3);
});

test.each([1, 2, 8, 32])("the least eigenvalue of size %i is within its proven error", (size) => {
  // A constant matrix has one eigenvalue above 0, and each entry here is exact.
  for (const least of [0, 2 ** -30, 3, 2 ** 20]) {
    const matrix = repeat(size, (row) =>
      repeat(size, (column) => (size > 1 ? 1000 : 0) + (row === column ? least : 0)),
    );
    const bound = (size + 2) ** 2 * Number.EPSILON * size * matrix[0][0];
    expect(Math.abs(leastEigenvalue(matrix) - least)).toBeLessThanOrEqual(bound);
  }
});

test("coefficients are in the columns' own units", async () => {
  const x = repeat(300, (row) => [20 + (row % 41), row % 2 ? "yes" : "no"]);
  const y = x.map(([age, smoker]) => 5 + 0.5 * age + (smoker === "yes" ? 7 : 0));
  const features = [
    { name: "age", bounds: [20, 60] },
    { name: "smoker", levels: ["no", "yes"] },
  ];
  const { value } = await noiseless(eptrOls({ ...privacy, features, target: { bounds: [0, 50] } }), { x, y });
  expectAllClose(
    value.coefficients.map(({ estimate }) => estimate),
    [5, 0.5, 7],
    1e-9,
  );
});

test("a refusal says nothing else, and spends the whole cost", async () => {
  const budget = openBudget(privacy);
  const release = await budget.run(eptrOls(ols), { x: circle.x.map(([first]) => [first, first]), y: circle.y });
  expect(release.value).toEqual({ released: false });
  expect(budget.spent).toEqual(privacy);
});

const bayes = {
  ...privacy,
  features: [{ name: "size", bounds: [0, 20] }],
  target: { levels: ["s", "m", "l"] },
  deviation: 2,
  stability: 0.1,
};
const sizes = { x: repeat(1000, (row) => [4, 4, 4, 10, 16][row % 5]), y: repeat(1000, (row) => [..."sssml"][row % 5]) };

test("the Bayes classifier has the class shares and means, and noise of the stated size", async () => {
  expect((await proposalOf(eptrBayes(bayes), sizes)).score).toBe(99);
  const { value } = await noiseless(eptrBayes(bayes), sizes);
  expectAllClose(
    value.classes.flatMap(({ share, mean }) => [share, ...mean]),
    [0.6, 4, 0.2, 10, 0.2, 16],
    1e-9,
  );
  // The larger class pushes the border from 7 to 7 + (4 / 6) ln 3.
  expect([7.7, 7.8, 13.1].map(value.predict)).toEqual(["s", "m", "l"]);
  expectReload(value, [1, 9, { size: 19 }], ["deviations"]);
  const errors = (await seededRuns(eptrBayes(bayes), sizes, 300)).map(
    ({ value }) => value.value.classes[1].mean[0] - 10,
  );
  expectMean(
    errors.map((error) => error ** 2),
    (2 * MULTIPLIER * 0.002 * Math.sqrt(2 * 50 ** 2 + 2)) ** 2,
  );
});

test("a declared class with no row is refused", async () => {
  expect(await seeded(eptrBayes({ ...bayes, target: { levels: [..."smlx"] } }), sizes)).toEqual({ released: false });
});

const ramp = { x: repeat(4001, (row) => row / 400), y: repeat(4001, (row) => (row / 400) ** 2) };
const smooth = {
  ...privacy,
  features: [{ bounds: [0, 10] }],
  target: { bounds: [0, 100] },
  bandwidth: 0.5,
  stability: 0.05,
};

test("kernel regression has the bias of its order, and its noise grows with the root of the points", async () => {
  const valuesOf = async (kernel) => (await noiseless(eptrNw({ ...smooth, kernel, at: [4, 6] }), ramp)).value.values;
  expectAllClose(await valuesOf("eq"), [16.25, 36.25], 1e-6);
  expectAllClose(await valuesOf("eq-order-4"), [16, 36], 1e-6);
  const deviationOf = async (change) => (await seeded(eptrNw({ ...smooth, ...change }), ramp)).value.noiseDeviation;
  const one = (MULTIPLIER * 100) / (0.05 * 4001);
  expectRelative(await deviationOf({ at: [5] }), one, 0.005);
  expectRelative(await deviationOf({ at: [3, 4, 5, 6] }), 2 * one, 0.005);
  expectRelative(await deviationOf({ at: [5], kernel: "eq-order-4" }), 2 * one, 0.005);
});

test("kernel regression works with its defaults, and refuses if any point has no rows near it", async () => {
  const { value } = await seeded(
    eptrNw({ features: smooth.features, target: smooth.target, epsilon: 20, delta: 1e-6 }),
    ramp,
  );
  expect(average(ramp.x.map((x, row) => Math.abs(value.predict(x) - ramp.y[row])))).toBeLessThan(4);
  expectReload(value, [0, 3.3], ["points", "values"]);
  expect(await seeded(eptrNw({ ...smooth, at: [1, 9] }), { x: ramp.x.map((x) => x / 4), y: ramp.y })).toEqual({
    released: false,
  });
});

test("the Bayes classifier pulls a row beyond the radius back to it", async () => {
  const { value } = await noiseless(eptrBayes({ ...bayes, rowNorm: 1 }), sizes);
  expectAllClose(
    value.classes.map(({ mean }) => mean[0]),
    [8, 10, 12],
    1e-9,
  );
});
