import { sensitivitySearch } from "@hushstat/audit";
import { decentralizedWorSgd, dpNorm, localGlobalSgd } from "@hushstat/federated";
import { customModel, linearModel, network } from "@hushstat/optim";
import { repeat } from "#support";
import { expect, test } from "vitest";
import { STRENGTH } from "./training-support.js";

const layers = [{ type: "dense", units: 3 }, { type: "tanh" }, { type: "dense", units: 1 }];
const perceptron = network({ inputs: 1, layers, loss: "squared" });
/** Rows labelled 0 push two nearby models far apart, so a bound that assumes convexity fails. */
const ridge = customModel({
  size: 1,
  predict: ([at]) => at,
  loss: () => 0,
  gradient: ([at], _row, label) => [label || -Math.tanh(50 * at)],
});
const tableWith = (label) => ({ x: repeat(16, () => [1]), y: repeat(16, (row) => (row === 0 ? label : 0)) });

test.each([
  ["a network", perceptron],
  ["a concave loss", ridge],
])("the sensitivities hold for %s", async (_name, model) => {
  const options = { ...STRENGTH, model, parties: 2, batchSize: 1, clip: 1, learningRate: 0.1 };
  for (const trainer of [decentralizedWorSgd(options), localGlobalSgd(options), dpNorm({ ...options, rounds: 5 })]) {
    const { finding, worstShare } = await sensitivitySearch(trainer, { pairs: [[tableWith(1e3), tableWith(-1e3)]] });
    expect(finding).toBeUndefined();
    expect(worstShare).toBeGreaterThan(0.5);
  }
});

const numbers = { type: "numeric", bounds: [-9, 9] };
const softmax = linearModel({ inputs: 2, loss: "softmax", classes: 3 });
const logistic = linearModel({ inputs: 2, loss: "logistic" });

test.each([
  ["softmax with idle clipping", { model: softmax }, "convex"],
  ["clipped softmax", { model: softmax, clip: 0.1, dualPenalty: 0 }, "smooth"],
  ["clipped logistic, with a ridge", { model: logistic, clip: 0.1, ridge: 0.1 }, "convex"],
])("the sensitivities of hidden models hold for %s", async (_name, { dualPenalty, ...extra }, mode) => {
  const options = { ...STRENGTH, ...extra, rowNorm: 2, parties: 2, batchSize: 1 };
  const table = {
    domains: [numbers, numbers, { type: "categorical", levels: [0, 1, 2] }],
    rows: 6,
    data: ([first, second, y]) => ({ x: first.map((cell, row) => [cell, second[row]]), y }),
  };
  for (const trainer of [
    localGlobalSgd(options),
    dpNorm({ ...options, mode, dualPenalty, rounds: 4, localSteps: 3 }),
  ]) {
    const { finding, worstShare } = await sensitivitySearch(trainer, { table }, { trials: 40 });
    expect(finding).toBeUndefined();
    expect(worstShare).toBeGreaterThan(0.2);
  }
});
