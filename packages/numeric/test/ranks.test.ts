import { midranks, rankValues } from "@hushstat/numeric";
import { expect, test } from "vitest";

const values = [3, NaN, -0, 3, Infinity, 0, -Infinity];

test("ties keep their order of arrival, and NaN comes last", () => {
  expect([...rankValues(values).order]).toEqual([6, 2, 5, 0, 3, 4, 1]);
  expect([...rankValues(values, [6, 5, 4, 3, 2, 1, 0]).order]).toEqual([6, 5, 2, 3, 0, 4, 1]);
  expect([...rankValues(values).ties]).toEqual([0, 1, 3, 5, 6, 7]);
});

test("tied values share the mean of their ranks", () => {
  expect([...midranks(values)]).toEqual([3.5, 6, 1.5, 3.5, 5, 1.5, 0]);
  expect(midranks([])).toHaveLength(0);
});
