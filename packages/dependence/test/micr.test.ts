import { auditMethod, statisticalAudit } from "@hushstat/audit";
import { miceLap, micr, micrGeom, micrLap, micrMatrix, ticrLap } from "@hushstat/dependence";
import { average, expectMean, repeat, seededRuns } from "#support";
import { expect, test } from "vitest";
import { bestInformation } from "../src/information.js";
import { fixedGridSensitivity, rankGridSensitivity } from "../src/sensitivity.js";
import { largestMove } from "./neighbouring-tables.js";
import { exact, expectLaplaceScale, parabola, ranges, uniformColumns } from "./samples.js";

test("MICr of a noisy parabola has the reference values", async () => {
  expect(await exact(micr(ranges), parabola)).toBeCloseTo(0.6799371577, 9);
  expect(await exact(micr({ ...ranges, full: true }), parabola)).toBeCloseTo(0.6959210373, 9);
  const scores = micrMatrix(parabola, ranges).map(({ score }) => score);
  expect([scores.length, average(scores)]).toEqual([209, expect.closeTo(0.4312470494, 9)]);
  expect(await exact(ticrLap({ ...ranges, epsilon: 1 }), parabola)).toBeCloseTo(0.4312470494, 9);
  expect(await exact(miceLap({ epsilon: 1 }), parabola)).toBeCloseTo(0.6919449848, 9);
  expect(await exact(micrGeom({ ...ranges, epsilon: 1 }), parabola)).toBeCloseTo(0.6405793701, 9);
});

test("the SIMD kernel agrees with the plain search, on sparse and on tied tables", () => {
  for (const rows of [5, 40, 400]) {
    const [x, y] = uniformColumns(2, rows, 99_991).map((column) => column.map((value) => Math.round(30 * value) / 30));
    const plain = (fixed, parts, free, runs) => {
      const bins = 7 * Math.min(parts, Math.floor(50 / parts));
      const binOf = (value, count) => Math.min(count - 1, Math.floor(count * value));
      const counts = new Int32Array(bins * parts);
      fixed.forEach((value, row) => counts[binOf(free[row], bins) * parts + binOf(value, parts)]++);
      return runs > parts ? 0 : bestInformation(counts, parts, runs)[runs] / Math.log2(runs);
    };
    const options = { xBounds: [0, 1], yBounds: [0, 1], maxCells: 50, clumpFactor: 7 };
    for (const { xParts, yParts, score } of micrMatrix({ x, y }, options)) {
      expect(score).toBeCloseTo(Math.max(plain(x, xParts, y, yParts), plain(y, yParts, x, xParts)), 11);
    }
  }
});

test("the sensitivity is the largest move over all neighbouring tables of 12 points", () => {
  expect([largestMove(3, 12), fixedGridSensitivity(12)]).toEqual(repeat(2, () => expect.closeTo(0.4228198867, 9)));
  expect(largestMove(2, 12)).toBeLessThan(fixedGridSensitivity(12));
  expect(fixedGridSensitivity(1000)).toBeCloseTo(0.0131340374, 9);
});

test.each([
  ["micr-lap", micrLap({ ...ranges, maxCells: 6, epsilon: 1 }), 0.0131340374],
  ["micr-lap as published", micrLap({ ...ranges, maxCells: 6, epsilon: 2, calibration: "paper" }), 0.0229315686],
  ["ticr-lap", ticrLap({ ...ranges, maxCells: 6, epsilon: 1 }), 0.0131340374],
  ["mice-lap", miceLap({ maxCells: 6, epsilon: 2 }), (4 * 0.0114077578) / 2],
])("the sensitivity sets the noise of %s", (_, estimator, scale) =>
  expectLaplaceScale(estimator, parabola, scale, 600),
);

test("the auditor reaches the bound of micr-lap and of micr-geom", async () => {
  for (const method of [micrLap, micrGeom]) {
    expect((await auditMethod(method, { runs: 8 })).worstShare).toBeGreaterThan(0.95);
  }
});

test("mice-lap stays within its bound on the ties that break the published form, and on an outlier", async () => {
  const x = repeat(1000, (row) => (row < 250 ? 0 : row < 750 ? 1 : 2));
  const y = x.map((value) => Number(value === 0));
  const estimator = miceLap({ maxCells: 4, epsilon: 1 });
  for (let seed = 0; seed < 20; seed++) {
    const before = await exact(estimator, { x, y }, seed);
    for (const cell of [2, 1e9]) {
      const move = before - (await exact(estimator, { x: x.with(400, cell), y }, seed));
      expect(Math.abs(move)).toBeLessThanOrEqual(rankGridSensitivity(1000, 4));
    }
  }
  expect(rankGridSensitivity(1000, 63)).toBeCloseTo(0.37, 2);
});

test("micr-geom has the reference mean", async () => {
  const releases = await seededRuns(micrGeom({ ...ranges, epsilon: 1 }), parabola, 100);
  expectMean(
    releases.map(({ value }) => value),
    0.501,
  );
});

test("micr-geom passes the audit that the published form fails", async () => {
  const x = repeat(250, (row) => Number(row >= 125));
  const pair = [
    { x, y: x },
    { x: x.with(249, 0), y: x },
  ];
  const estimator = micrGeom({ xBounds: [0, 1], yBounds: [0, 1], maxCells: 40, epsilon: 1 });
  expect((await statisticalAudit(estimator, pair, { runs: 4000 })).violated).toBe(false);
});

test("a constant column scores 0, and one outlier barely moves the private score", async () => {
  expect(await exact(micr({}), { x: parabola.x, y: parabola.y.map(() => 2) })).toBeCloseTo(0, 12);
  const spoiled = { ...parabola, x: parabola.x.with(0, 1e9) };
  const move = (await exact(micrLap({ ...ranges, epsilon: 1 }), spoiled)) - 0.6799371577;
  expect(Math.abs(move)).toBeLessThan(0.0131340374);
  expect(() => micrLap({ epsilon: 1 })).toThrow(/xBounds: is required/);
});

test("a search that cannot fit in memory is refused before the charge", () => {
  const estimator = micrLap({ ...ranges, maxCells: 50_000, full: true, epsilon: 1 });
  expect(() => estimator.check(parabola)).toThrow(/maxCells: .* more than 2 GB/);
});
