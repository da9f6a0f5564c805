import { kMeans } from "@hushstat/learning";
import { expectAllClose, expectRelative, repeat } from "#support";
import { expect, test } from "vitest";
import { CUSTOMER, customers, fit, numeric, rowsOf, SEGMENTS } from "./made-up.js";

const rows = customers(10_000);

test.each([0, 1e-6])("finds unequal, skewed segments under loose bounds, with delta %d", async (delta) => {
  const { value, warnings } = await fit(kMeans, rows, { x: CUSTOMER, k: 3, epsilon: 1, delta });
  SEGMENTS.forEach(({ share, age, spend }, place) => {
    expectRelative(value.centres[place][0], age, 0.05);
    expectRelative(value.centres[place][1], spend, 0.1);
    expectRelative(value.sizes[place], share * rows.length, 0.15);
    expect(value.predict({ age, spend })).toBe(place);
  });
  expect(warnings).toBeUndefined();
});

test("with little noise, each centre is the mean of the rows that are nearest to it", async () => {
  const some = rows.slice(0, 2000);
  const { value } = await fit(kMeans, some, { x: CUSTOMER, k: 3, epsilon: 1e8 });
  const homes = some.map(value.predict);
  value.centres.forEach((centre, place) => {
    const own = some.filter((_, row) => homes[row] === place);
    const means = CUSTOMER.map(({ name }) => own.reduce((sum, row) => sum + row[name], 0) / own.length);
    expectAllClose(centre, means, 0.01);
    expect(value.sizes[place]).toBe(own.length);
  });
});

test("finds all of nine clusters on a grid, where Lloyd's steps from a random start seldom do", async () => {
  const x = [numeric("east", [-500, 500]), numeric("north", [-500, 500])];
  const grid = rowsOf(9000, 2, ({ normal, below }) => ({
    east: 10 * below(3) + normal(),
    north: 10 * below(3) + normal(),
  }));
  const { value } = await fit(kMeans, grid, { x, k: 9, epsilon: 2, delta: 1e-6 });
  const found = value.centres.map((centre) => centre.map((own) => Math.round(own / 2) * 2 + 0).join());
  expect(found.sort()).toEqual(repeat(9, (cell) => `${10 * Math.floor(cell / 3)},${10 * (cell % 3)}`));
});

test("the scale decides which column counts", async () => {
  const x = [numeric("flag", [0, 1]), numeric("amount", [0, 1000])];
  const mixed = rowsOf(1000, 3, ({ uniform, below }) => ({ flag: below(2), amount: 1000 * uniform() }));
  const flagsOf = async (scale) =>
    (await fit(kMeans, mixed, { x, k: 2, epsilon: 1e4, scale })).value.centres
      .map(([flag]) => flag)
      .sort((one, other) => one - other);
  for (const scale of ["auto", "bounds", "sd"]) expectAllClose(await flagsOf(scale), [0, 1], 0.01);
  expectAllClose(await flagsOf("none"), [0.5, 0.5], 0.1);
});

test.each([1e-60, 1e60])("units of %d change nothing", async (unit) => {
  const some = rows.slice(0, 500).map(({ age }) => ({ age: age * unit }));
  const { value } = await fit(kMeans, some, { x: [numeric("age", [0, 150 * unit])], k: 1, epsilon: 1e5 });
  expectRelative(value.centres[0][0], some.reduce((sum, { age }) => sum + age, 0) / 500, 1e-4);
});

test("rows with a blank are left out, and spare centres are empty and named", async () => {
  const few = [...repeat(200, (row) => ({ age: row % 2 ? 20 : 70, spend: 5 })), { age: null, spend: 9e5 }];
  const { value, warnings } = await fit(kMeans, few, { x: CUSTOMER, k: 3, epsilon: 1e6 });
  expect(value.sizes).toEqual([100, 100, 0]);
  expectAllClose(
    value.centres
      .slice(0, 2)
      .map(([age]) => age)
      .sort(),
    [20, 70],
    0.01,
  );
  expect(warnings).toEqual([expect.stringContaining("counting from 0: 2.")]);
});

test("says so where the noise hides the clusters", async () => {
  const { warnings } = await fit(kMeans, rows.slice(0, 100), { x: CUSTOMER, k: 3, epsilon: 0.1 });
  expect(warnings[0]).toMatch(/noise is too large/);
});
