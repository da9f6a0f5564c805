import { clip } from "@hushstat/mechanisms";
import { addScaled, countUp, norm, subtract, total } from "@hushstat/numeric";
import { gradientSensitivity, linearModel, meanGradient, network } from "@hushstat/optim";
import { expectAllClose, repeat } from "#support";
import { describe, expect, test } from "vitest";
import { createModel } from "../src/models/create-model.js";
import { MODELS, normals, setUp } from "./fixtures.js";

const single = (objective, parameters, row) => meanGradient(objective, parameters, Int32Array.of(row));

describe.each(MODELS)("the %s model", (name, model, makeData) => {
  const isSingle = name.includes("network");

  test("has the gradient that finite differences give", () => {
    const { objective, parameters } = setUp(model, makeData, 3);
    const step = isSingle ? 2 ** -11 : 1e-6;
    const lossAt = (index, move) =>
      total(objective.losses(parameters.with(index, parameters[index] + move), countUp(3))) / 3;
    const differences = parameters.map((_, index) => (lossAt(index, step) - lossAt(index, -step)) / (2 * step));
    expect(norm(differences)).toBeGreaterThan(0.05);
    expectAllClose(meanGradient(objective, parameters), differences, isSingle ? 4e-3 : 1e-7);
  });

  test("clips each example after scaling and differencing", () => {
    const { objective, parameters, random } = setUp(model, makeData, 301);
    const scale = normals(model.size, random).map(Math.exp);
    const difference = { weight: 3, previous: normals(model.size, random, 0.3), previousWeight: 2 };
    for (const extras of [{}, { scale }, { scale, difference }]) {
      const expected = new Float64Array(model.size);
      for (let row = 0; row < 301; row++) {
        let gradient = single(objective, parameters, row);
        if (extras.difference) {
          gradient = single(objective, difference.previous, row).map((entry, at) => 3 * gradient[at] - 2 * entry);
        }
        addScaled(expected, 1, clip(extras.scale ? gradient.map((entry, at) => entry * scale[at]) : gradient, 1.5));
      }
      const sum = objective.gradientSum({ parameters, batch: countUp(301), clip: 1.5, ...extras });
      expect(norm(subtract(sum, expected)) / norm(expected)).toBeLessThan(isSingle ? 3e-4 : 1e-7);
    }
  });

  test("keeps any one row within the bound, and lets it spoil no other", () => {
    const { data, parameters, random } = setUp(model, makeData, 6);
    const junk = [NaN, Infinity, 1e308, 1e38, -1e25, 1e12, 1e-30, 1e-170, 5e-324, null, "junk", {}];
    const spoil = (row, cell) => (Array.isArray(row) ? row.with(0, cell) : { ...row, values: repeat(5, () => cell) });
    const spoilt = junk.flatMap((cell) => [
      [spoil(data.x[2], cell), data.y[2]],
      [data.x[2], cell],
      [cell, data.y[2]],
      [spoil(data.x[2], cell), 1e150],
    ]);
    for (const scale of [undefined, normals(model.size, random, 6).map(Math.exp)]) {
      const query = { parameters, clip: 0.01, scale };
      const others = model.bind(data).gradientSum({ ...query, batch: Int32Array.of(0, 1, 3, 4, 5) });
      for (const [row, label] of spoilt) {
        const objective = model.bind({ x: data.x.with(2, row), y: [...data.y].with(2, label) });
        const own = objective.gradientSum({ ...query, batch: Int32Array.of(2) });
        expect(norm(own)).toBeLessThanOrEqual(0.01);
        const sum = objective.gradientSum({ ...query, batch: countUp(6) });
        expect(norm(subtract(subtract(sum, others), own))).toBeLessThan(1e-8);
      }
    }
  });
});

test.each([500, 5000, 40_000])("a single-precision sum of %d equal gradients stays within its error bound", (rows) => {
  const { objective, parameters } = setUp(MODELS[7][1], MODELS[7][2], 1);
  const own = objective.gradientSum({ parameters, batch: Int32Array.of(0), clip: 0.1 });
  const sum = objective.gradientSum({ parameters, batch: new Int32Array(rows), clip: 0.1 });
  addScaled(sum, -rows, own);
  expect(norm(sum)).toBeLessThan((gradientSensitivity(0.1, "add-remove") - 0.1) / 2);
});

test.each([1, 2, 3])("%d threads give the plain sum", async (workers) => {
  const [, model, makeData] = MODELS.at(-1);
  const { objective, parameters, random } = setUp(model, makeData, 50);
  const threads = objective.inParallel(workers);
  try {
    for (const batch of [countUp(0), countUp(1), countUp(50), countUp(4100).map((row) => row % 50)]) {
      const query = { parameters, batch, clip: 1, scale: normals(model.size, random).map(Math.exp) };
      const expected = objective.gradientSum(query);
      for (const meanwhile of [undefined, () => 0]) {
        expect(norm(subtract(await threads.gradientSum(query, meanwhile), expected))).toBeLessThan(2 ** -9);
      }
    }
  } finally {
    threads.close();
  }
});

test("a network's scores are those of plain arithmetic, for rows longer than a panel", () => {
  const model = network({ inputs: 1030, layers: [{ type: "dense", units: 11 }, { type: "tanh" }] });
  const { parameters, data } = setUp(model, (rows, random) => ({ x: normals(rows * 1030, random, 0.2), y: [] }), 7);
  const expected = repeat(77, (at) => {
    const [row, unit] = [Math.floor(at / 11), at % 11];
    const terms = repeat(1030, (input) => data.x[row * 1030 + input] * parameters[input * 11 + unit]);
    return Math.tanh(total(terms) + parameters[1030 * 11 + unit]);
  });
  expectAllClose(model.forward(parameters, data.x), expected, 1e-5);
  expect(createModel(JSON.parse(JSON.stringify(model.spec))).forward(parameters, data.x)).toEqual(
    model.forward(parameters, data.x),
  );
});

test("a convolution and a pooling read the windows that they should", () => {
  const layers = [
    { type: "convolution", filters: 1, size: 2, padding: 1 },
    { type: "max-pool", size: 2 },
  ];
  // With weights 1, 10, 100, 1000 the top left window holds 1000, 2100, 4010 and 5421.
  const scores = network({ inputs: [3, 3, 1], layers }).forward(Float64Array.of(1, 10, 100, 1000, 0.5), [
    [1, 2, 3, 4, 5, 6, 7, 8, 9],
  ]);
  expect([...scores]).toEqual([5421.5, 6532.5, 8754.5, 9865.5]);
});

test("wrong shapes are refused with the cause", () => {
  const model = linearModel({ inputs: 3 });
  expect(() => model.check({ x: [[1, 2]], y: [1] })).toThrow(/x: has no row of 3/);
  expect(() => model.check({ x: new Float32Array(7), y: [1, 2] })).toThrow(/not whole rows of 3/);
  expect(() => model.check({ x: [[1, 2, 3]], y: [] })).toThrow(/y: must have one entry/);
  expect(() => linearModel({ inputs: 3, loss: "softmax" })).toThrow(/classes: /);
  expect(() => network({ inputs: 4, layers: [{ type: "convolution", filters: 2, size: 3 }] })).toThrow(
    /layers\[0\].size/,
  );
  expect(() => network({ inputs: 4, layers: [{ type: "residual", layers: [{ type: "dense", units: 3 }] }] })).toThrow(
    /Keep the shape/,
  );
  expect(() => network({ inputs: 4, layers: [{ type: "dense", units: 1 }] })).toThrow(/one for each class/);
  expect(() => createModel({ type: "lineal" })).toThrow(/Did you mean "linear"/);
});
