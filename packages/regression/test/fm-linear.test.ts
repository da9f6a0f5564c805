import { insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import { fmLinear } from "@hushstat/regression";
import { expectAllClose, repeat } from "#support";
import { expect, test } from "vitest";
import { solveTrimmed, solveWithFloor } from "../src/functional/quadratic-repair.js";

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
