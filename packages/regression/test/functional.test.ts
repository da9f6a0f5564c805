import { insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import { fmLinear, fmLogistic, fmTaylor, functionalMechanism } from "@hushstat/regression";
import { expectAllClose, expectRelative, repeat, seededRuns } from "#support";
import { cholesky } from "@hushstat/numeric";
import { expect, test } from "vitest";
import { solveTrimmed, solveWithFloor } from "../src/functional/quadratic-repair.js";
import { estimates, recordDraws } from "./draws.js";

const random = insecureSeededRandom(1);
const options = {
  features: [
    { name: "age", bounds: [20, 80] },
    { name: "smoker", levels: ["no", "yes"] },
  ],
  target: { bounds: [0, 200] },
};
const x = repeat(20_000, () => ({ age: 20 + 60 * random.uniform(), smoker: random.uniform() < 0.3 ? "yes" : "no" }));
const y = x.map(({ age, smoker }) => 10 + 1.5 * age + (smoker === "yes" ? 25 : 0));

test("coefficients come back in the columns' own units, and predict agrees", async () => {
  const { value } = await runWithoutNoiseForTests(fmLinear({ ...options, epsilon: 1 }), { x, y });
  expect(value.coefficients.map(({ name }) => name)).toEqual(["(intercept)", "age", "smoker=yes"]);
  expectAllClose(
    value.coefficients.map(({ estimate }) => estimate),
    [10, 1.5, 25],
    1e-3,
  );
  expect([value.predict({ age: 40, smoker: "yes" }), value.predict([40, "no"])]).toEqual([
    expect.closeTo(95, 2),
    expect.closeTo(70, 2),
  ]);
});

test("the two repairs give the reference solutions", () => {
  expectAllClose(
    solveTrimmed(
      [
        [2, 3],
        [3, 2],
      ],
      [1, 0],
      0,
    ),
    [0.1, 0.1],
    1e-12,
  );
  expectAllClose(
    solveWithFloor(
      [
        [2, 3],
        [3, 2],
      ],
      [1, 0],
      1,
    ),
    [0.6, -0.4],
    1e-12,
  );
});

test("a private fit is close on ample data, and finite on collinear data", async () => {
  const { value } = await runSeededForTests(fmLinear({ ...options, epsilon: 1 }), { x, y }, 1);
  expect(value.coefficients[1].estimate).toBeCloseTo(1.5, 1);
  const constant = await runSeededForTests(fmLinear({ ...options, epsilon: 1 }), { x: [x[0], x[0]], y: [1, 1] }, 1);
  expect(Number.isFinite(constant.value.predict(x[1]))).toBe(true);
});

const unit = { bounds: [-1, 1] };
const paperRows = { x: [1, 0.9, -0.5], y: [0.4, 0.3, -1] };

test("the paper's example gives its objective, minimum and sensitivity", async () => {
  const estimator = fmLinear({ features: [unit], target: unit, intercept: false, epsilon: 1e9, calibration: "paper" });
  const { value, draws } = await recordDraws(estimator, paperRows);
  expectAllClose(draws[0].input, [2.06, 2.34], 1e-5);
  expect(draws[0].mechanism.sensitivity).toBe(8);
  expectAllClose(estimates(value), [117 / 206], 1e-5);
});

test("the logistic fit is twice least squares on labels of ±1", async () => {
  const estimator = fmLogistic({ features: [unit], target: { levels: [0, 1] }, epsilon: 1e9 });
  const { value } = await runWithoutNoiseForTests(estimator, { x: [-0.5, 0, 1], y: [1, 0, 1] });
  expectAllClose(estimates(value), [4 / 7, 4 / 7], 1e-9);
  expect(value.predict(-1)).toBeCloseTo(0.5, 9);
});

test.each([
  [1, 2.25, 2.5],
  [2, 5.25, 5.5],
  [3, 9.25, 9.5],
])("with %i features the sums move by %f on a grid, within the declared %f", async (width, largest, declared) => {
  const estimator = fmLinear({ features: repeat(width, () => unit), target: unit, intercept: false, epsilon: 1 });
  const draws = [];
  for (let code = 0; code < 5 ** (width + 1); code++) {
    const [response, ...row] = repeat(width + 1, (axis) => (Math.floor(code / 5 ** axis) % 5) / 2 - 1);
    draws.push((await recordDraws(estimator, { x: [row], y: [response] })).draws[0]);
  }
  const { mechanism } = draws[0];
  const moves = draws.map((first) => Math.max(...draws.map(({ input }) => mechanism.distance(first.input, input))));
  expect(Math.max(...moves)).toBe(largest);
  expectRelative(mechanism.scale, declared, 1e-5);
});

test("chunks, typed columns and rows give the same sums", async () => {
  const sums = async (data) => (await recordDraws(fmLinear({ ...options, epsilon: 1 }), data)).draws[0].input;
  async function* chunks() {
    for (const [start, end] of [
      [0, 7],
      [7, 7],
      [7, 13_001],
      [13_001, 20_000],
    ]) {
      yield { x: x.slice(start, end), y: y.slice(start, end) };
    }
  }
  const whole = await sums({ x, y });
  expect(await sums({ chunks: chunks() })).toEqual(whole);
  const columns = [Float64Array.from(x, ({ age }) => age), x.map(({ smoker }) => smoker)];
  expectAllClose(await sums({ x: { columns }, y }), whole, 1e-5);
  const junk = [NaN, Infinity, -1e308];
  const [plain, typed] = [junk, Float64Array.from(junk)].map((ages) => ({ x: { columns: [ages, junk] }, y: junk }));
  expect(await sums(typed)).toEqual(await sums(plain));
});

test("a refit on fewer features is the fit on those features", async () => {
  const fit = async (features) =>
    (await runWithoutNoiseForTests(fmLinear({ ...options, features, epsilon: 1e6 }), { x, y })).value;
  const full = await fit(options.features);
  expectAllClose(
    estimates(full.refit({ features: ["smoker"] })),
    estimates(await fit(options.features.slice(1))),
    1e-9,
  );
  expect(estimates(full.refit({ ridge: 1e12 }))[1]).toBeCloseTo(0, 6);
  expect(() => full.refit({ features: ["agee"] })).toThrow(/not in this model.*age/);
});

test("resampling doubles the noise and nearly always ends on a convex objective", async () => {
  const settings = { features: [unit], target: unit, epsilon: 1 };
  const countConvex = async (repair) => {
    const releases = await seededRuns(fmLinear({ ...settings, repair }), paperRows, 300);
    const convex = releases.filter(({ value }) => cholesky(value.moments.gram)).length;
    return [convex, releases[0].value.moments.deviation];
  };
  const [[plain, deviation], [resampled, doubled]] = [await countConvex("floor"), await countConvex("resample")];
  expectRelative(doubled, 2 * deviation, 1e-12);
  expect(plain).toBeLessThan(150);
  expect(resampled).toBeGreaterThan(275);
});

test("the Taylor expansion of the logistic loss gives the logistic fit", async () => {
  const objective = fmTaylor({
    dimension: 2,
    terms: [
      { direction: ([feature]) => [1, feature], slope: 1 / 2, curvature: 1 / 4 },
      { direction: ([feature, label]) => [label, label * feature], slope: -1, curvature: 0 },
    ],
  });
  const rows = [
    [-0.5, 1],
    [0, 0],
    [1, 1],
  ];
  const { value } = await runWithoutNoiseForTests(functionalMechanism({ ...objective, clip: 7, epsilon: 1e9 }), rows);
  expectAllClose(value.minimizer, [4 / 7, 4 / 7], 1e-9);
});

test("a quartic is minimised within its radius, past a local minimum", async () => {
  const quartic = { monomials: [[4], [3], [2]], clip: 20, epsilon: 1 };
  const { value } = await runWithoutNoiseForTests(functionalMechanism({ ...quartic, radius: 3 }), [[3, -4, -12]]);
  expectAllClose(value.minimizer, [2], 1e-5);
  expect(() => functionalMechanism(quartic)).toThrow(/radius: is needed above degree 2/);
});
