// Columns such as insurance claims, which are 0 in most rows and have all their spread in a thin, long tail.
import { boostedTrees, evaluate, pca } from "@hushstat/learning";
import { average, expectRelative } from "#support";
import { expect, test } from "vitest";
import { fit, numeric, rowsOf } from "./made-up.js";

const [AGE, CLAIM] = [numeric("age", [0, 100]), numeric("claim", [0, 1e7])];
const claims = (share) =>
  rowsOf(20_000, 1, ({ normal, uniform }) => ({
    age: 80 * uniform(),
    claim: uniform() < share ? 1e4 * Math.exp(normal()) : 0,
  }));

test("a tail of 7% of the rows is found, with no delta", async () => {
  const rows = claims(0.07);
  const { value: model } = await fit(boostedTrees, rows, { x: [AGE], y: [CLAIM], epsilon: 1 });
  expectRelative(average(rows.slice(0, 500).map(model.predict)), average(rows.map(({ claim }) => claim)), 0.6);
  const { value } = await fit(evaluate, rows, { x: [AGE], y: [CLAIM], epsilon: 1 });
  const rmse = Math.sqrt(average(rows.map(({ age, claim }) => (age - claim) ** 2)));
  expect(value.rmseInterval[0]).toBeLessThan(rmse);
  expect(value.rmseInterval[1]).toBeGreaterThan(rmse);
});

test("a tail that the noise can hide is warned of", async () => {
  const rows = claims(0.002).map((row) => ({ ...row, age: 0 }));
  for (const [method, options] of [
    [boostedTrees, { x: [AGE], y: [CLAIM] }],
    [evaluate, { x: [AGE], y: [CLAIM] }],
    [pca, { x: [CLAIM], k: 1 }],
  ])
    expect((await fit(method, rows, { ...options, epsilon: 1 })).warnings[0]).toMatch(
      /^Nearly all rows have about the same/,
    );
});
