import { sensitivitySearch } from "@hushstat/audit";
import { decentralizedWorSgd, dpNorm, localGlobalSgd } from "@hushstat/federated";
import { customModel, network } from "@hushstat/optim";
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
