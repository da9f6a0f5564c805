import { normalCdf, wilsonInterval } from "@hushstat/numeric";
import { expectAllClose, expectRelative } from "#support";
import { expect, test } from "vitest";
import {
  asShare,
  cautiousSquares,
  errorReach,
  errorTail,
  momentsOfParts,
  plausibleMeans,
  summedError,
  sumsOfParts,
  withSquares,
} from "../src/internal.js";

const LAPLACE = { variance: 2, isLaplace: true };

test.each([0.5, 2, 4, 9])("the tail at %d deviations is near the exact one, for normal and Laplace errors", (at) => {
  expect(errorTail([{ variance: 3 }, { variance: 1 }], at)).toBe(2 * normalCdf(-at));
  expectRelative(errorTail([LAPLACE], at), Math.exp(-at * Math.SQRT2), 0.09);
  // The sum of two has the tail (1 + x / 2) exp(-x).
  expectRelative(errorTail([LAPLACE, LAPLACE], at), (1 + at) * Math.exp(-2 * at), 0.05);
  expectRelative(errorTail([summedError(LAPLACE, [1, -1])], at), errorTail([LAPLACE, LAPLACE], at), 1e-9);
});

test("Laplace noise needs a wider interval than normal noise of its variance, until many draws are added", () => {
  expectRelative(errorReach([LAPLACE], 0.999), Math.log(1000) / Math.SQRT2, 0.01);
  expectRelative(errorReach([summedError(LAPLACE, new Array(500).fill(1))], 0.95), 1.96, 0.001);
});

test("without noise a share gets Wilson's interval, and a mean the ordinary one", () => {
  const sums = sumsOfParts([37, 3], [0, 1], { variance: 0 });
  expectAllClose(plausibleMeans(asShare(sums), 2), wilsonInterval(3, 40, 2), 1e-9);
  expectAllClose(plausibleMeans(withSquares(sums, 0.25), 2), [2 / 40, 4 / 40], 1e-9);
});

test("a mean of rows that the noise hides may be anything", () => {
  expect(plausibleMeans(asShare(sumsOfParts([1, 2], [0, 1], LAPLACE)), 2)).toEqual([0, 1]);
});

test("the three parts of 0.2 and 0.6 give their count, their sum and their squared distances from 0.4", () => {
  const { weight, total, squares } = momentsOfParts([0.64 + 0.16, 0.32 + 0.48, 0.04 + 0.36], LAPLACE);
  expectAllClose([weight, total, squares.value], [2, 0.8, 0.08], 1e-12);
});

test("squares that the noise has made negative stay positive, and clear ones hardly change", () => {
  for (const value of [-1e6, -3, 0]) expect(cautiousSquares({ value, deviation: 1 })).toBeGreaterThan(0.4);
  expectRelative(cautiousSquares({ value: 1000, deviation: 1 }), 1000, 0.001);
});
