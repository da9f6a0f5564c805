import { runSeededForTests } from "@hushstat/core";
import { bestGrid, dependence, uic, uicLap, uicMatrix, uicSmoothed } from "@hushstat/dependence";
import { expectAllClose, repeat } from "#support";
import { expect, test } from "vitest";
import { smoother } from "../src/uic/smoothing.js";
import {
  exact,
  expectLaplaceScale,
  firstRows,
  independent,
  lattice,
  parabola,
  ranges,
  uniformColumns,
} from "./samples.js";

const grid = (xParts, yParts, score) => ({ xParts, yParts, score: expect.closeTo(score, 9) });
const unit = [0, 1];

test("UIC has the reference values and best grids, in any units", async () => {
  expect(bestGrid(uicMatrix(lattice, { maxCells: 9 }))).toEqual(grid(4, 2, 0.5695547817));
  expect(bestGrid(uicMatrix(parabola))).toEqual(grid(24, 2, 0.6650506151));
  const tiny = { x: parabola.x.map((value) => value * 1e-5), y: parabola.y.map((value) => value * 1e-5) };
  expect(await exact(uic({}), tiny)).toBeCloseTo(0.6650506151, 9);
  expect(await exact(uic(ranges), parabola)).toBeCloseTo(0.6675665332, 9);
  expect(await exact(uicSmoothed({ nearest: 20 }), parabola)).toBeCloseTo(0.9056715198, 9);
});

test("a vector may be on either side, as rows or as columns", () => {
  const columns = uniformColumns(2, 5000);
  const rows = columns[0].map((first, row) => [first, columns[1][row]]);
  const sums = rows.map(([first, second]) => first + second);
  expect(bestGrid(uicMatrix({ x: rows, y: sums }))).toEqual(grid(9, 2, 0.8849744627));
  expect(bestGrid(uicMatrix({ x: sums, y: { columns } }))).toEqual(grid(2, 9, 0.8849744627));
  expect(bestGrid(uicMatrix({ x: rows, y: rows })).score).toBeCloseTo(1, 3);
});

test("the SIMD kernel agrees with counting each grid, by passes and by bisection", () => {
  const data = { x: parabola.x.map((value) => Math.round(12 * value)), y: parabola.y };
  // A category of one level adds no cells, but makes its side a vector.
  const [x, y] = [data.x, data.y].map((cells) => ({ columns: [cells, cells] }));
  const padding = [{}, { levels: [0] }];
  const expected = uicMatrix(data).map(({ xParts, yParts, score }) => grid(xParts, yParts, score));
  expect(uicMatrix({ x, y }, { xColumns: padding, yColumns: padding })).toEqual(expected);
  expect(uicMatrix({ ...data, x }, { xColumns: padding })).toEqual(expected);
  expect(uicMatrix({ ...data, y }, { yColumns: padding })).toEqual(expected);
});

test("ranks make UIC proof against an outlier", async () => {
  const line = repeat(1000, (row) => row / 999);
  const spoiled = { x: line.with(999, 1e6), y: line };
  expect(await exact(uic({}), spoiled)).toBeCloseTo(0.005, 3);
  expect(await exact(uic({ ranks: true }), spoiled)).toBeCloseTo(1, 9);
});

test("smoothing invents dependence, and its permutation test sees through that", async () => {
  const smoothed = uicSmoothed({ nearest: 50, permutations: 99, alpha: 0.01 });
  const invented = await exact(smoothed, independent);
  expect([invented.score > 0.4, invented.reject]).toEqual([true, false]);
  expect((await exact(smoothed, parabola)).reject).toBe(true);
  expect(await exact(uicSmoothed({ halfWidth: 2 }), firstRows(parabola, 100))).toBeCloseTo(0, 12);
});

test("neighbourhoods match a full search, with ties by index", () => {
  const [first, second, values] = uniformColumns(3, 60).map((column) => Float64Array.from(column));
  const axes = [first, second].map((axis) => axis.map((value) => Math.floor(5 * value)));
  const gaps = (point, other) => axes.map((axis) => Math.abs(axis[point] - axis[other]));
  const distance = (point, other) =>
    point === other ? -1 : gaps(point, other).reduce((sum, gap) => sum + gap ** 2, 0);
  const meanOver = (points) => points.reduce((sum, point) => sum + values[point], 0) / points.length - values[0];
  const all = [...values.keys()];
  const nearest = all.map((point) => all.toSorted((a, b) => distance(point, a) - distance(point, b)).slice(0, 7));
  const boxes = all.map((point) => all.filter((other) => Math.max(...gaps(point, other)) < 2));
  expectAllClose(smoother(axes, { nearest: 7 })(values), nearest.map(meanOver), 1e-12);
  expectAllClose(smoother(axes, { halfWidth: 2 })(values), boxes.map(meanOver), 1e-12);
});

test("uic-lap adds noise of the derived scale, which is smaller for two vectors", async () => {
  expect(await exact(uicLap({ ...ranges, epsilon: 1 }), parabola)).toBeCloseTo(0.6675665332, 9);
  await expectLaplaceScale(uicLap({ ...ranges, maxCells: 8, epsilon: 1 }), parabola, 0.0131340374, 600);
  const [first, second, third] = uniformColumns(3, 100);
  const vectors = { x: { columns: [first, second] }, y: { columns: [first, third] } };
  const estimator = uicLap({ xBounds: [unit, unit], yBounds: [unit, unit], maxCells: 16, epsilon: 2 });
  await expectLaplaceScale(estimator, vectors, (51 * Math.log2(51) - 49 * Math.log2(49)) / 400, 2500);
});

test("settings that cannot work are refused with one that would", () => {
  const wide = { columns: uniformColumns(5, 1000) };
  expect(() => uic({}).check({ x: wide, y: wide })).toThrow(/maxCells: is 63 .* at least 1024/);
  expect(() => uicLap({ xBounds: unit, epsilon: 1 })).toThrow(/yBounds: is required/);
  expect(() => uicLap({ xBounds: unit, yColumns: [{ name: "age" }], epsilon: 1 })).toThrow(/yColumns\[0\]: needs/);
  expect(() => uicLap({ ...ranges, epsilon: 1 }).check({ x: wide, y: parabola.y })).toThrow(/5 coordinates/);
  expect(() => uic({ xBounds: unit, xLevels: [1] }).check(parabola)).toThrow(/only one of/);
  expect(() => uicSmoothed({})).toThrow(/exactly one of nearest/);
  expect(() => uicSmoothed({ nearest: 21 }).check(lattice)).toThrow(/exceeds the 20 rows/);
});

test("the dependence task chooses by the declared domains, and names its choice", async () => {
  const run = (options, data) => runSeededForTests(dependence({ ...options, epsilon: 1e6 }), data, 1);
  const result = (method, value) => ({ method, value: expect.closeTo(value, 2) });
  const halves = parabola.x.map((value) => (value < 0.5 ? "low" : "high"));
  const levels = ["low", "high"];
  expect(await run(ranges, parabola)).toMatchObject(result("micr-lap", 0.68));
  expect(await run({ xLevels: levels, yBounds: unit }, { x: halves, y: parabola.x })).toMatchObject(
    result("uic-lap", 1),
  );
  expect(await run({ xLevels: levels, yBounds: unit }, { x: halves, y: independent.y })).toMatchObject({
    value: expect.closeTo(0, 1),
  });

  // Neither coordinate alone says anything of y.
  const people = halves.map((half, row) => ({ half, noise: independent.y[row] }));
  const parity = people.map(({ half, noise }) => (half === "low") === noise < 0.5);
  const xColumns = [
    { name: "half", levels },
    { name: "noise", bounds: unit },
  ];
  expect(await run({ xColumns, yLevels: [false, true] }, { x: people, y: parity })).toMatchObject(result("uic-lap", 1));
});

test("two categories score their information over that of the one with fewer levels", async () => {
  const x = repeat(40, (row) => row % 20);
  const xLevels = x.slice(0, 20);
  const score = (yLevels, y) => exact(dependence({ xLevels, yLevels, epsilon: 1 }), { x, y });
  expect(
    await score(
      [0, 1],
      x.map((level) => Number(level < 5)),
    ),
  ).toBeCloseTo(2 - 0.75 * Math.log2(3), 12);
  expect(await score(["only"], x)).toBe(0);
});

test("no row's length makes a private score refuse", async () => {
  const y = [0, 1, 0, 1];
  const scalar = dependence({ xBounds: unit, yBounds: unit, epsilon: 1 });
  const vector = dependence({ xBounds: [unit, unit], yBounds: unit, maxCells: 8, epsilon: 1 });
  for (const last of [null, 0.5, "junk", [0.5, 0.5], [0.5, 0.5, 0.5]]) {
    const x = [null, null, null, last];
    for (const estimator of [scalar, vector]) expect(await exact(estimator, { x, y })).toBe(0);
  }
  expect(() => vector.check({ x: new Float64Array(4), y })).toThrow(/1 coordinates/);
  expect(() => scalar.check({ x: { columns: [y, y] }, y })).toThrow(/2 coordinates/);
});
