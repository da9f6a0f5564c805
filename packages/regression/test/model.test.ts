import { parseModel } from "@hushstat/regression";
import { expectAllClose } from "#support";
import { expect, test } from "vitest";
import { linearModel } from "../src/model/linear-model.js";

const columns = [
  { name: "age", bounds: [20, 80] },
  { name: "smoker", levels: ["no", "yes"] },
];
const covariance = [
  [0.04, 0.01, 0],
  [0.01, 0.09, 0],
  [0, 0, 0.25],
];
const model = linearModel(columns, { weights: [0.5, 0.3, -1], response: { centre: 100, radius: 10 }, covariance });
const stored = JSON.stringify(model);

test("weights and their covariance come back in the columns' own units", () => {
  const read = (key) => model.coefficients.map((coefficient) => coefficient[key]);
  expect(read("name")).toEqual(["(intercept)", "age", "smoker=yes"]);
  expectAllClose(read("estimate"), [100, 0.1, -10], 1e-12);
  expectAllClose(read("standardError"), [Math.sqrt(4 + 25 - 10 / 3), 0.1, 5], 1e-12);
  expectAllClose(read("interval")[2], [-19.79982, -0.20018], 1e-5);
  expect(model.predict({ age: 500, smoker: "yes" })).toBeCloseTo(98, 10);
});

test("tests of one coefficient and of several follow the covariance", () => {
  expect(model.test({ "smoker=yes": 0 }).pValue).toBeCloseTo(0.0455003, 6);
  expect(model.test({ age: 0, "smoker=yes": 0 }).pValue).toBeCloseTo(Math.exp(-5 / 2), 10);
  expect(model.summary()).toMatch(/smoker=yes +-10 +5 +-2.00 +0.0455 +-19.8 +-0.2002/);
  expect(() => model.test({ agee: 0 })).toThrow(/agee: is not a coefficient.*age/);
});

test("a stored model reloads to the same predictions and the same text", () => {
  const loaded = parseModel(stored);
  expect(loaded.predict([33, "no"])).toBe(model.predict([33, "no"]));
  expect(JSON.stringify(loaded)).toBe(stored);
});

test.each([
  [stored.slice(0, -9), /not valid JSON/],
  [null, /format/],
  [{ ...model.toJSON(), version: 2 }, /version: is 2.*Upgrade/],
  [{ ...model.toJSON(), version: "1" }, /version: is "1".*Pass what/],
  [{ ...model.toJSON(), kind: "linaer" }, /kind.*linear/],
  [{ ...model.toJSON(), columns: columns.slice(1) }, /coefficients: do not match/],
  [{ ...model.toJSON(), covariance: [[1]] }, /covariance: does not match/],
  [{ ...model.toJSON(), covariance: covariance.with(2, [0, 0, -1]) }, /covariance: has a negative variance/],
  [stored.replace('"estimate":-10', '"estimate":null'), /coefficients\[2\].estimate/],
])("a damaged model is refused (%#)", (damaged, message) => {
  expect(() => parseModel(damaged)).toThrow(message);
});

test("a prediction from the wrong number of cells is refused", () => {
  expect(() => model.predict([33])).toThrow(/row: has another number of cells/);
  expect(() => model.predictAll({ columns: [[33]] })).toThrow(/rows: has 1 columns and features lists 2/);
});
