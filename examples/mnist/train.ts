// Outside this repository, import from "@hushstat/accounting" and "@hushstat/optim".
import { availableParallelism } from "node:os";
import { openBudget } from "../../packages/accounting/dist/index.js";
import { dpSgd, network } from "../../packages/optim/dist/index.js";
import { HOW_TO_INSTALL, loadMnist } from "./data.js";

const mnist = loadMnist();
if (!mnist) {
  console.error(`MNIST is missing: ${HOW_TO_INSTALL}`);
  process.exit(2);
}

// The small tanh network of Papernot, Thakurta, Song, Chien and Erlingsson, "Tempered Sigmoid Activations for Deep
// Learning with Differential Privacy", 2021.
const model = network({
  inputs: [28, 28, 1],
  layers: [
    { type: "convolution", filters: 16, size: 8, stride: 2, padding: 2 },
    { type: "tanh" },
    { type: "max-pool", size: 2, stride: 1 },
    { type: "convolution", filters: 32, size: 4, stride: 2 },
    { type: "tanh" },
    { type: "max-pool", size: 2, stride: 1 },
    { type: "dense", units: 32 },
    { type: "tanh" },
    { type: "dense", units: 10 },
  ],
});

const privacy = { epsilon: 3, delta: 1e-5 };
const training = dpSgd({
  model,
  ...privacy,
  rows: 60_000,
  batchSize: 512,
  epochs: 6,
  clip: 0.1,
  momentum: 0.9,
  learningRate: (step, steps) => 1.5 * (1 - step / steps),
  workers: Math.min(4, availableParallelism()),
});

const BAR_WIDTH = 40;
let shown = 0;

function drawBar({ done, total, secondsLeft = 0 }: { done: number; total: number; secondsLeft?: number }): void {
  const filled = Math.floor((BAR_WIDTH * done) / total);
  if (!process.stderr.isTTY && filled === shown) return;
  shown = filled;
  const line = `[${"#".repeat(filled).padEnd(BAR_WIDTH)}] step ${done} of ${total}, ${Math.ceil(secondsLeft)} s left`;
  process.stderr.write(`${line.padEnd(78)}${process.stderr.isTTY && done < total ? "\r" : "\n"}`);
}

const budget = openBudget({ ...privacy, neighbours: "add-remove" });
const { value: trained } = await budget.run(training, mnist.train, { onProgress: drawBar });

const { x, y } = mnist.test;
const correct = trained.predictAll(x).filter((digit, row) => digit === y[row]).length;
console.log(`Test accuracy ${(100 * correct) / y.length}% at epsilon ${privacy.epsilon} and delta ${privacy.delta}.`);
