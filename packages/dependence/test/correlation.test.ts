import { auditMethod, sensitivitySearch } from "@hushstat/audit";
import { correlation } from "@hushstat/dependence";
import { average, expectMean, rateTolerance, repeat, seededRuns } from "#support";
import { expect, test } from "vitest";
import { exact, uniformColumns } from "./samples.js";

const bounds = { xBounds: [0, 1], yBounds: [0, 1] };
const spearman = { coefficient: "spearman" };
const [along, noise] = uniformColumns(2, 300);
const mixed = (weight) => ({ x: along, y: along.map((value, row) => weight * value + (1 - weight) * noise[row]) });

test("without noise both coefficients are those of R's cor, with ties and blanks", async () => {
  const data = { x: [1, 2, 2, 4, 7, 9, null, 5], y: [3, 1, 4, 4, 4, 8, 2, "junk"] };
  const wide = { xBounds: [0, 10], yBounds: [-5, 10], epsilon: 1e6 };
  expect(await exact(correlation(wide), data)).toBeCloseTo(0.7976952931, 5);
  expect(await exact(correlation({ ...wide, neighbours: "add-remove" }), data)).toBeCloseTo(0.7976952931, 5);
  expect(await exact(correlation({ ...spearman, epsilon: 1e6 }), data)).toBeCloseTo(0.8008534347, 9);
  expect(await exact(correlation({ ...wide, xMissing: 3, yMissing: 0 }), data)).toBeCloseTo(0.5923982255, 5);
});

test("Pearson's bounds are reached, and Spearman's on the sum of products", async () => {
  const shareOf = async (options, first, second) =>
    (await sensitivitySearch(correlation({ ...options, epsilon: 1 }), { pairs: [[first, second]] })).worstShare;
  const shares = [
    await shareOf(bounds, { x: [1], y: [1] }, { x: [1 / 3], y: [1 / 3] }),
    await shareOf({ ...bounds, neighbours: "add-remove" }, { x: [], y: [] }, { x: [1], y: [0] }),
  ];
  // The sensitivity is derived from a hull around the curve of the squares, which lies a little outside it.
  expect(shares).toEqual([expect.closeTo(0.99865, 4), expect.closeTo(0.99986, 4)]);
  const line = repeat(9, (row) => row);
  expect(await shareOf(spearman, { x: line, y: line }, { x: line, y: line.with(8, -1) })).toBeCloseTo(2 / 3, 4);
  expect((await auditMethod(correlation, { runs: 8, trials: 1500 })).findings).toEqual([]);
});

test.each([
  ["Pearson", bounds, 16 / 3 / 100],
  ["Spearman", spearman, (1.5 * 6) / 301],
])("%s's noise near 0 has the derived scale", async (_, options, scale) => {
  const estimator = correlation({ ...options, epsilon: 10 });
  const even = along.map((_, row) => (row + 0.5) / 300);
  const data = { x: even, y: even.map((_, row) => Math.abs(2 * row - 299) / 300) };
  const errors = (await seededRuns(estimator, data, 1500)).map(({ value }) => Math.abs(value));
  expectMean(errors, scale / 10);
});

test.each([
  ["Pearson's, weak", { ...bounds, epsilon: 2 }, mixed(0.1)],
  ["Pearson's, strong", { ...bounds, epsilon: 2, neighbours: "add-remove" }, mixed(0.7)],
  ["Pearson's, in loose bounds", { xBounds: [0, 4], yBounds: [-1, 1], epsilon: 8 }, mixed(0.7)],
  ["Pearson's, with a variance lost in noise", { xBounds: [0, 1], yBounds: [-3, 3], epsilon: 2 }, mixed(0.7)],
  ["Spearman's", { ...spearman, epsilon: 0.5 }, mixed(0.5)],
  ["Spearman's, with ties", { ...spearman, epsilon: 1 }, { x: along.map(Math.round), y: mixed(0.5).y }],
])("the interval of %s covers the data's correlation", async (_, options, data) => {
  const truth = await exact(correlation({ ...options, epsilon: 1e6 }), data);
  const releases = await seededRuns(correlation(options), data, 1500);
  const coverage = average(releases.map(({ interval }) => Number(interval[0] <= truth && truth <= interval[1])));
  expect(coverage).toBeGreaterThan(0.95 - rateTolerance(0.95, 1500));
  expect(releases.every(({ value, interval }) => interval[0] <= value && value <= interval[1])).toBe(true);
});

test("the interval is not much wider than it must be", async () => {
  const releases = await seededRuns(correlation({ ...bounds, epsilon: 10 }), mixed(0.5), 1000);
  const truth = await exact(correlation({ ...bounds, epsilon: 10 }), mixed(0.5));
  const errors = releases.map(({ value }) => Math.abs(value - truth)).sort((first, second) => first - second);
  expect(average(releases.map(({ interval }) => interval[1] - interval[0])) / 2).toBeLessThan(1.3 * errors[950]);
});

test.each(["pearson", "spearman"])("to %s, a value beyond the bounds counts as the bound", async (coefficient) => {
  const estimator = correlation({ ...bounds, coefficient, epsilon: 1e6 });
  const withLast = (cell) => exact(estimator, { x: [0, 0.5, 1, cell], y: [0, 1, 0.5, 0.25] });
  expect(await withLast(50)).toBe(await withLast(1));
});

test("constant and empty columns give a result, and bad settings are refused", async () => {
  for (const options of [bounds, spearman]) {
    for (const cell of [0.25, null]) {
      const data = { x: along, y: along.map(() => cell) };
      expect(await exact(correlation({ ...options, epsilon: 1 }), data)).toBeCloseTo(0, 9);
    }
  }
  expect(() => correlation({ xBounds: [0, 1], epsilon: 1 })).toThrow(/yBounds: is required/);
  expect(() => correlation({ ...spearman, neighbours: "add-remove", epsilon: 1 })).toThrow(/public number of rows/);
});

test("the guarantee names the fill that is used, which lies within the bounds", () => {
  const { cost } = correlation({ xBounds: [0, 60], yBounds: [0, 1], xMissing: 999, epsilon: 1 });
  expect(cost.notes).toEqual(["blanks in x count as 60", "other blanks are skipped"]);
});
