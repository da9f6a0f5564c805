// These files must open unchanged in every later release. Never write them again.
import { dpMemf, linearModel, parseTrainedModel } from "@hushstat/optim";
import { expectAllClose, repeat } from "#support";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseCheckpoint } from "../src/training/checkpoint.js";
import { memoryStore } from "./fixtures.js";

const bytesOf = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

test("a model on declared columns, of version 1, opens whole", () => {
  const text = String(bytesOf("trained-table-v1.json"));
  const trained = parseTrainedModel(text);
  expect([...trained.parameters]).toEqual([-0.2284796269711583, 2.4690887863291815, 1.1634662558783806]);
  expect(trained.coefficients.map(({ name }) => name)).toEqual(["(intercept)", "age", "smoker=yes"]);
  expectAllClose(
    trained.coefficients.map(({ estimate }) => estimate),
    [-5.166657199629522, 0.12345443931645908, 1.1634662558783806],
    1e-12,
  );
  expect(trained.details.trace).toEqual([
    { length: 2, rejections: 0, gradientRho: 0.2, spentRho: 0.4 },
    { length: 1.1, rejections: 0, gradientRho: 0.2, spentRho: 0.8 },
  ]);
  expect(trained.predict({ age: 50, smoker: "no" })).toBeCloseTo(0.732249311792483, 12);
  expect(trained.toJSON()).toEqual(JSON.parse(text));
});

test("a network of version 1 opens whole", () => {
  const stored = JSON.parse(bytesOf("trained-network-v1.json"));
  const trained = parseTrainedModel(stored);
  expect(trained.parameters).toHaveLength(20);
  expect([trained.parameters[0], trained.parameters[19]]).toEqual([0.3256967861834372, -0.02831871509552002]);
  expect(trained.details.noiseMultiplier).toBe(1);
  expect(trained.details.secondMoment[0]).toBe(0.00014109674850715234);
  expectAllClose(trained.scores([repeat(9, (pixel) => pixel / 8)]), [0.10328688472509384, 1.1584035158157349], 1e-6);
  expect(trained.toJSON()).toEqual(stored);
});

test("a checkpoint of version 1 opens whole, and its run can be finished", async () => {
  const bytes = bytesOf("checkpoint-v1.bin");
  const { batchKey, ...checkpoint } = parseCheckpoint(bytes);
  const answer = Float64Array.of(0.8011326789855957, -2.5201914310455322);
  expect(Buffer.from(batchKey).toString("hex")).toBe(
    "86f08b55978ba7770c54b5ec2548ad9684ed47ea3ed984ee4036399a72aadafc",
  );
  expect(checkpoint).toEqual({
    step: 3,
    secure: true,
    options: "f0bfdc844c4c2701e1a36b536ac78cb8943e6f5cab347b98fdb26270f2f464a3",
    data: "3497b8655ea0e65af64b5f32e25fee5bcad2e809caf8760a420bc4af7ec94c0d",
    state: [
      Float64Array.of(0.0063547475337982166, -0.007525659441947929),
      Float64Array.of(0.2749868583679199, 0.06205385684967046),
      Float64Array.of(0.013229418992996213, -0.005974313020706168),
      answer,
    ],
    recent: [{ query: Float64Array.of(-0.3268955896823448, -0.9913546021368629), answer }],
  });

  const settings = { model: linearModel({ inputs: 1 }), mu: 1, batchSize: 2, epochs: 2, factorization: "banded-root" };
  const training = dpMemf({ ...settings, learningRate: () => 0, checkpoint: { store: memoryStore(bytes) } });
  const { value, guarantee } = await training.resume({ x: [[1], [2], [3], [4]], y: [1, 0, 1, 0] });
  expect(value.parameters).toEqual(checkpoint.state[0]);
  expect(guarantee).toMatchObject({ type: "dp", neighbours: "zero-out" });
});
