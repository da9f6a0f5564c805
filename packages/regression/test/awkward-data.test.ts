import * as regression from "@hushstat/regression";
import { describe, expect, test } from "vitest";
import { repeat } from "#support";
import { expectReload, seeded } from "./released.js";

const features = [
  { name: "a", bounds: [0, 1] },
  { name: "b", bounds: [0, 1] },
];
const numeric = { features, target: { bounds: [0, 1] }, epsilon: 50 };
const binary = { features, target: { levels: [0, 1] }, epsilon: 50 };
const delta = 1e-6;
const at = repeat(9, (index) => [(index % 3) / 2, Math.floor(index / 3) / 2]);

const settings = [
  ["rkhsErm", { ...binary, delta, at, ridge: 1e-8 }],
  ["rkhsErm", { ...binary, delta, at, loss: "logistic", ridge: 1e-8 }],
  ["rkhsErm", { ...numeric, delta, at }],
  ["gpCloaking", { ...numeric, delta, at }],
  ["gpCloaking", { ...binary, delta, at, bandwidth: 1e-9, objective: "logdet" }],
  ["gpPriorNoise", { ...numeric, delta, at, bandwidth: 1e9 }],
  ["binnedMeans", numeric],
  ["gpIntegralBinning", { ...numeric, bandwidth: 400 }],
  ["eptrOls", { ...numeric, delta }],
  ["eptrBayes", { ...binary, delta }],
  ["eptrNw", { ...numeric, delta }],
  ["covariancePerturbation", numeric],
  ["outputPerturbation", { ...binary, ridge: 1e-8 }],
  ["covNr", { ...numeric, grid: 5, excessLoss: 5 }],
  ["outputNr", { ...binary, grid: 5, excessLoss: 5 }],
  ["doublingMethod", { ...binary, excessLoss: 5 }],
  ["histOfTree", { ...numeric, hidden: ["a"], split: "cart" }],
  ["adHistOfTree", { ...numeric, hidden: ["a"], estimator: "ratio" }],
  ["labelLdpTree", binary],
  ["ldpHistogram", numeric],
];

const tables = {
  empty: { x: [], y: [] },
  "one row": { x: [[0.2, 0.9]], y: [1] },
  constant: { x: repeat(40, () => [0.5, 0.5]), y: repeat(40, () => 1) },
  "collinear and separable": { x: repeat(40, (row) => [row / 40, row / 40]), y: repeat(40, (row) => Number(row > 19)) },
  junk: {
    x: repeat(40, (row) => [null, { a: 1e308 }, "text", [NaN]][row % 4]),
    y: repeat(40, (row) => [NaN, {}, 1][row % 3]),
  },
};

describe.each(settings)("%s %#", (name, options) => {
  test("gives a finite model that reloads, or a typed refusal, on awkward data", async () => {
    const estimator = regression[name](options);
    for (const [table, data] of Object.entries(tables)) {
      const value = await seeded(estimator, data);
      if (value.released === false) {
        expect(value).toEqual({ released: false });
        continue;
      }
      const model = value.model ?? value.value ?? value;
      const rows = [[0.3, 0.6], { a: 1, b: 0 }, null];
      expect(rows.map(model.predict).every(Number.isFinite), table).toBe(true);
      expect(model.summary()).not.toMatch(/NaN|undefined/);
      expectReload(model, rows, []);
    }
  });

  test("treats an outlier as its clamped value", async () => {
    const x = repeat(400, (row) => [(row % 20) / 19, Math.floor(row / 20) / 19]);
    const y = repeat(400, (row) => row % 2);
    const [wild, clamped] = [
      { x: x.with(0, [-7, 0]), y: options.target.bounds ? y.with(1, 30) : y },
      { x, y },
    ].map((data) => seeded(regression[name](options), data));
    expect(JSON.stringify(await wild)).toBe(JSON.stringify(await clamped));
  });

  test("refuses unpaired rows before the charge", () => {
    expect(() => regression[name](options).check({ x: [[0, 0]], y: [] })).toThrow(/one y for each x/);
  });
});

test("hyperparameter selection picks a candidate on awkward data", async () => {
  for (const data of Object.values(tables)) {
    const candidates = [{ bandwidth: 0.5 }, { bandwidth: 2 }];
    const { index } = await seeded(regression.gpHyperparameterSelection({ ...numeric, candidates, steps: 5 }), data);
    expect([0, 1]).toContain(index);
  }
});

test.each([
  ["gpCloaking", { ...numeric, delta }, 5000],
  ["gpPriorNoise", { ...numeric, delta }, 5000],
  ["gpHyperparameterSelection", numeric, 1500],
  ["rkhsErm", { ...binary, delta }, 684784],
])("%s refuses a million rows with its limit", (name, options, limit) => {
  const column = new Float64Array(1e6);
  expect(() => regression[name](options).check({ x: { columns: [column, column] }, y: column })).toThrow(
    `has 1000000 rows, and the limit here is ${limit}`,
  );
});
