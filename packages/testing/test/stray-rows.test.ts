import { gdpHomogeneityTest } from "@hushstat/testing";
import { expect, test } from "vitest";
import { releasesOf } from "./expectations.js";

test("where the noise needs the public total, a row in no group counts in the first", async () => {
  const estimator = gdpHomogeneityTest({
    mu: 1,
    levels: ["a", "b"],
    groups: ["north", "south"],
    replicates: 19,
    mechanism: "rank-deficient-gaussian",
  });
  const [{ value }] = await releasesOf(estimator, { x: ["a", "b", "b", "a"], group: ["north", "south", "?", null] });
  expect(Array.from(value)).toEqual([2, 1, 0, 1]);
});
