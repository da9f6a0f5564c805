import { insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import { sparseCounts } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import { contingencyTable, oneWayMargins, sparseHistogram } from "@hushstat/statistics";
import { average, expectLaw, expectMean, repeat, seededRuns } from "#support";
import { expect, test } from "vitest";

const exact = async (estimator, data) => (await runWithoutNoiseForTests(estimator, data)).value;
const totalOf = (cells) => total(cells.map(({ count }) => count));
const levels = [
  ["a", "b"],
  [1, 2, 3],
];

test("a table lists every combination, the last column fastest", async () => {
  const cells = await exact(contingencyTable({ levels, raw: true, epsilon: 1 }), {
    x: ["b", "a", "b", "c"],
    y: [1, 3, "1", 1],
  });
  expect(cells.map(({ key, count }) => `${key.join("")}=${count}`).join(" ")).toBe("a1=0 a2=0 a3=1 b1=2 b2=0 b3=0");
});

test("a table is never negative and keeps a public total, less the rows that fit no cell", async () => {
  const rows = repeat(300, (row) => ["a", 1 + (row % 2)]);
  const estimator = contingencyTable({ levels, epsilon: 1 });
  for (const { value } of await seededRuns(estimator, rows, 30)) {
    expect(totalOf(value)).toBeCloseTo(300, 9);
    expect(value.every(({ count }) => count >= 0)).toBe(true);
  }
  const releases = await seededRuns(estimator, [...rows, ...new Array(100).fill(null)], 300);
  expectMean(
    releases.map(({ value }) => totalOf(value)),
    300,
  );
});

test("under add-remove a table's total is noisy", async () => {
  const releases = await seededRuns(
    contingencyTable({ levels, neighbours: "add-remove", epsilon: 1 }),
    new Array(99).fill(["a", 1]),
    1000,
  );
  expectMean(
    releases.map(({ value }) => (totalOf(value) - 99) ** 2),
    6 / (2 * Math.sinh(0.5) ** 2),
  );
});

test("shrinkage and projection cut the squared error of 15 cells of 20 from 3000 to 238", async () => {
  const flat = repeat(15, Number);
  const rows = repeat(300, (row) => row % 15);
  for (const [raw, expected] of [
    [true, 3000],
    [false, 238],
  ]) {
    const releases = await seededRuns(contingencyTable({ levels: [flat], mu: 0.1, raw }), rows, 2000);
    expectMean(
      releases.map(({ value }) => total(value.map(({ count }) => (count - 20) ** 2))),
      expected,
    );
  }
});

test("empty and occupied cells follow the law of noise on every cell", () => {
  const noise = sparseCounts({ epsilon: 1, sensitivity: 2, cells: 3, sparsity: 1 });
  expect(noise.threshold).toBe(3);
  const [random, ratio] = [insecureSeededRandom(1), Math.exp(-0.5)];
  const draws = repeat(20_000, () => new Map(noise.sample(new Map([[1, 1]]), random)));
  for (const [cell, count] of [0, 1, 0].entries()) {
    const atLeast = (value) => ratio ** (value - count) / (1 + ratio);
    expectLaw(
      draws.map((draw) => Math.min(3, (draw.get(cell) ?? 2) - 2)),
      [1 - atLeast(3), atLeast(3) - atLeast(4), atLeast(4) - atLeast(5), atLeast(5)],
    );
  }
});

test("a histogram of 2^40 cells keeps its large cells, in order, among evenly spread false ones", async () => {
  const estimator = sparseHistogram({ cells: 2 ** 40, sparsity: 2000, epsilon: 1 });
  const { value } = await runSeededForTests(estimator, [...new Array(500).fill(2 ** 40 - 1), 5, 2 ** 40, 0.5], 1);
  const keys = value.map(({ key }) => key);
  expect(keys).toEqual(keys.toSorted((first, second) => first - second));
  expect(value.at(-1)).toEqual({ key: 2 ** 40 - 1, count: expect.closeTo(500, -2) });
  const expected = (2 ** 40 * Math.exp(-estimator.threshold / 2)) / (1 + Math.exp(-0.5));
  expect(Math.abs(keys.length - expected)).toBeLessThan(5 * Math.sqrt(expected));
  for (const digitOf of [(key) => Math.floor(key / 2 ** 38), (key) => key % 4]) {
    expectLaw(keys.map(digitOf), [0.25, 0.25, 0.25, 0.25]);
  }
});

test("a sparse histogram names cells by their levels, at any epsilon", async () => {
  const { value } = await runSeededForTests(sparseHistogram({ levels, epsilon: 1e9 }), [["b", 2]], 1);
  expect(value).toEqual([{ key: ["b", 2], count: 1 }]);
});

test("k margins get noise of scale k, or Gaussian noise where that is smaller", async () => {
  const margins = await exact(oneWayMargins({ attributes: ["p", "q"], epsilon: 1 }), [[1, 0], [true, true], null]);
  expect(margins.map(({ key, count }) => `${key}${count}`)).toEqual(["p2", "q1"]);
  const releases = await seededRuns(
    oneWayMargins({ attributes: 3, delta: 1e-6, allowNegative: true, epsilon: 1 }),
    [],
    2000,
  );
  expectMean(
    releases.map(({ value }) => average(value.map(({ count }) => Math.abs(count)))),
    1 / Math.sinh(1 / 3),
  );
  expect(oneWayMargins({ attributes: 30, delta: 1e-6, epsilon: 1 }).cost.events[0].mechanism).toBe("gaussian");
});
