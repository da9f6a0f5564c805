import { runWithoutBudget } from "@hushstat/accounting";
import { bestGrid, micApprox, mice, micMatrix, micr, tic, uic } from "@hushstat/dependence";
import { average, expectAllClose, rateTolerance, repeat } from "#support";
import { expect, test } from "vitest";
import { exact, firstRows, independent, lattice, parabola, uniformColumns } from "./samples.js";

const tied = {
  x: repeat(100, (row) => Math.floor(row / 3)),
  y: repeat(100, (row) => (row ** 2 % 17) + Math.floor(row / 10)),
};

test.each([
  ["a lattice", lattice, { maxCells: 9 }, [0.6479446064, 3.2336524676, 0.5695547817, 2.9373287874]],
  ["tied values", tied, {}, [0.3169681402, 3.4774112931, 0.3169681402, 3.1819889286]],
  ["a noisy parabola", parabola, {}, [0.7588193956, 66.7814077145, 0.6858289016, 64.5170861604]],
])("MIC, TIC, MICe and TICe of %s are those of minepy", async (_, data, options, expected) => {
  const estimators = [micApprox(options), tic(options), mice(options), tic({ ...options, estimator: "mice" })];
  expectAllClose(await Promise.all(estimators.map((estimator) => exact(estimator, data))), expected, 1e-9);
});

test("the matrix gives minepy's asymmetry, edge value and cell number", async () => {
  const values = await Promise.all(["mas", "mev", "mcn"].map((statistic) => exact(micApprox({ statistic }), parabola)));
  expectAllClose(values, [0.4902093624, 0.7588193956, 5.9541963104], 1e-9);
  const entries = micMatrix(parabola);
  expect(bestGrid(entries)).toEqual({ xParts: 31, yParts: 2, score: expect.closeTo(0.7588193956, 9) });
  expect(await exact(tic({ statistic: "mean" }), parabola)).toBeCloseTo(66.7814077145 / entries.length, 9);
});

test.each(Object.entries({ micApprox, mice, tic, micr, uic }))(
  "%s of a constant or empty column is 0",
  async (_, method) => {
    for (const cell of [7, null]) {
      expect(await exact(method({}), { x: tied.x, y: tied.y.map(() => cell) })).toBeCloseTo(0, 12);
    }
  },
);

test("MICe sees ranks alone, with blanks above all values", async () => {
  const stretched = {
    x: tied.x.map((value) => (value === 33 ? null : value ? Math.exp(value) : -Infinity)),
    y: tied.y,
  };
  expect(micMatrix(stretched, { estimator: "mice" })).toEqual(micMatrix(tied, { estimator: "mice" }));
});

test("the permutation test finds a parabola, and holds its level", async () => {
  const found = await exact(tic({ permutations: 99 }), firstRows(parabola, 60));
  expect(found).toEqual({ score: await exact(tic({}), firstRows(parabola, 60)), pValue: 0.01, reject: true });

  const columns = uniformColumns(800, 24);
  const rejections = [];
  for (let trial = 0; trial < 400; trial++) {
    const data = { x: columns[2 * trial], y: columns[2 * trial + 1] };
    rejections.push(Number((await exact(tic({ permutations: 4, alpha: 0.2 }), data, trial)).reject));
  }
  expect(Math.abs(average(rejections) - 0.2)).toBeLessThan(rateTolerance(0.2, 400));
});

test("a long test can be stopped", async () => {
  const controller = new AbortController();
  const controls = { signal: controller.signal, onProgress: () => controller.abort() };
  await expect(runWithoutBudget(tic({ permutations: 1e6 }), independent, controls)).rejects.toThrow(/aborted/);
});

test("settings that cannot work are refused with one that would", () => {
  expect(() => tic({ permutations: 18 })).toThrow(/permutations: .* Use at least 19/);
  expect(() => mice({ alpha: 0.6 })).toThrow(/alpha: .* use exponent/);
  expect(() => mice({ statistic: "mcn", permutations: 99 })).toThrow(/cannot test the cell number/);
  expect(() => mice({ maxCells: 9, exponent: 0.5 }).check(tied)).toThrow(/Remove one/);
  expect(() => mice({}).check(firstRows(tied, 3))).toThrow(/at least 4/);
  expect(() => mice({}).check({ x: tied.x, y: lattice.y })).toThrow(/one y for each x/);
});
