import { boostedTrees } from "@hushstat/learning";
import { total } from "@hushstat/numeric";
import { average, expectRelative } from "#support";
import { expect, test } from "vitest";
import { APPLICANT, applicants, categorical, DEFAULTS, fit, GRADE, LOSS, numeric, rowsOf } from "./made-up.js";

const [rows, fresh] = [applicants(20_000), applicants(1000, 2)];

/** The share of the variance of the best predictions that a model misses. */
function missed(predict, best) {
  const mean = average(fresh.map((row) => row[best]));
  return (
    average(fresh.map((row) => (predict(row) - row[best]) ** 2)) / average(fresh.map((row) => (mean - row[best]) ** 2))
  );
}

test.each([
  [0, 0.35],
  [1e-6, 0.2],
])("learns two classes under loose bounds, with delta %d", async (delta, most) => {
  const { value, warnings } = await fit(boostedTrees, rows, { x: APPLICANT, y: [DEFAULTS], epsilon: 1, delta });
  expect(missed((row) => value.probabilities(row)[1], "chance")).toBeLessThan(most);
  expect(value.importances.slice(0, 3).map(({ column }) => column)).not.toContain("idle");
  expect(total(value.importances.map(({ share }) => share))).toBeCloseTo(1);
  expect(warnings).toBeUndefined();
});

test("learns a skewed number, and is right on average", async () => {
  const { value } = await fit(boostedTrees, rows, { x: APPLICANT, y: [LOSS], epsilon: 1, delta: 1e-6 });
  expect(missed(value.predict, "expected")).toBeLessThan(0.35);
  expectRelative(average(fresh.map(value.predict)), average(fresh.map(({ expected }) => expected)), 0.05);
  expect(() => value.probabilities(fresh[0])).toThrow("predicts a number");
});

test("learns three classes", async () => {
  const { value } = await fit(boostedTrees, rows.slice(0, 5000), { x: APPLICANT, y: [GRADE], epsilon: 20, rounds: 8 });
  // The commonest grade has about half of the rows, and the best rule is right on under four in five.
  expect(average(fresh.map((row) => Number(value.predict(row) === row.grade)))).toBeGreaterThan(0.66);
  expect(total(value.probabilities(fresh[0]))).toBeCloseTo(1);
});

test("learns columns that matter only together", async () => {
  const x = [numeric("left", [-50, 50]), numeric("idle", [0, 1]), categorical("right", ["a", "b"])];
  const make = ({ normal, uniform, below }) => {
    const [left, side] = [normal(), below(2)];
    return { left, idle: uniform(), right: "ab"[side], defaults: left > 0 === side > 0 ? "yes" : "no" };
  };
  const { value } = await fit(boostedTrees, rowsOf(10_000, 3, make), { x, y: [DEFAULTS], epsilon: 1, delta: 1e-6 });
  // Trees on one column at a time would be right on half of the rows.
  expect(average(rowsOf(500, 4, make).map((row) => Number(value.predict(row) === row.defaults)))).toBeGreaterThan(0.85);
});

test("a blank is a value of its own, unless its column has a fill", async () => {
  const given = rowsOf(2000, 5, ({ below }) => below(3)).map((kind) => ({
    dose: [null, 1, 9][kind],
    loss: [500, 100, 300][kind],
  }));
  const predictions = async (missing) => {
    const x = [{ ...numeric("dose", [0, 10]), missing }];
    const { value } = await fit(boostedTrees, given, { x, y: [LOSS], epsilon: 1e5 });
    return [null, "junk", 1, 9, 1e300].map((dose) => Math.round(value.predict({ dose }) / 50) * 50);
  };
  expect(await predictions(undefined)).toEqual([500, 500, 100, 300, 300]);
  expect(await predictions(9)).toEqual([400, 400, 100, 400, 400]);
});

test("says so where there is nothing to learn, or too much noise", async () => {
  const x = APPLICANT.filter(({ name }) => name === "idle");
  expect((await fit(boostedTrees, rows, { x, y: [DEFAULTS], epsilon: 1 })).warnings[0]).toMatch(
    /no better than a constant/,
  );
  const faint = await fit(boostedTrees, rows.slice(0, 200), { x: APPLICANT, y: [DEFAULTS], epsilon: 0.5 });
  expect(faint.warnings[0]).toMatch(/noise is too large/);
});
