import { createRequire } from "node:module";
import { createContext, insecureSeededRandom, secureRandom } from "@hushstat/core";
import { dpSgd, network } from "@hushstat/optim";
import { seconds, Unavailable, type Cases, type Comparison } from "../../../bench/cases.js";

const [INPUTS, HIDDEN, CLASSES, BATCH] = [784, 256, 10, 512];
const NAME = "a step of a 784-256-10 network on 512 rows";
const [WARM_UP_STEPS, TIMED_STEPS] = [15, 45];

const coins = insecureSeededRandom(1);
const data = {
  x: new Float32Array(BATCH * INPUTS).map(() => coins.uniform()),
  y: new Int32Array(BATCH).map(() => coins.below(CLASSES)),
};
const model = network({
  inputs: INPUTS,
  layers: [{ type: "dense", units: HIDDEN }, { type: "relu" }, { type: "dense", units: CLASSES }],
});

/** The least time between two steps of a real run, with secure noise if it is private. */
async function ourStep(isPrivate: boolean, workers = 1): Promise<number> {
  const ends: number[] = [];
  const strength = isPrivate ? { noiseMultiplier: 1 } : ({ notPrivate: true } as const);
  const epochs = WARM_UP_STEPS + TIMED_STEPS;
  const training = dpSgd({ model, rows: BATCH, batchSize: BATCH, epochs, learningRate: 0.01, workers, ...strength });
  await training.estimate(data, createContext(secureRandom(), { onProgress: () => ends.push(performance.now()) }));
  return Math.min(...ends.slice(WARM_UP_STEPS).map((end, at) => end - ends[WARM_UP_STEPS + at - 1])) / 1000;
}

/** The best of each of two measurements, taken in turns, since a shared machine is slow for seconds at a time. */
async function inTurns(
  ours: () => Promise<number>,
  baseline: () => Promise<number>,
): Promise<Pick<Comparison, "ours" | "baseline">> {
  const best = { ours: Infinity, baseline: Infinity };
  for (let turn = 0; turn < 10; turn++) {
    best.ours = Math.min(best.ours, await ours());
    best.baseline = Math.min(best.baseline, await baseline());
  }
  return best;
}

/** It is over 200 MB, so it is looked up at run time and is no dependency. */
async function tensorFlow() {
  const require = createRequire(import.meta.url);
  try {
    const tf = require("@tensorflow/tfjs");
    require("@tensorflow/tfjs-backend-wasm").setThreadsCount(1);
    if (await tf.setBackend("wasm")) return tf;
  } catch (error) {
    if ((error as { code?: string }).code !== "MODULE_NOT_FOUND") throw error;
  }
  throw new Unavailable(
    "run npm install --prefix FOLDER @tensorflow/tfjs @tensorflow/tfjs-backend-wasm, and set NODE_PATH to FOLDER/node_modules",
  );
}

async function tensorFlowStep(): Promise<number> {
  const tf = await tensorFlow();
  const [x, labels] = [tf.tensor2d(data.x, [BATCH, INPUTS]), tf.oneHot(tf.tensor1d(data.y, "int32"), CLASSES)];
  const weights = [[INPUTS, HIDDEN], [HIDDEN], [HIDDEN, CLASSES], [CLASSES]].map((shape) =>
    tf.variable(tf.randomNormal(shape, 0, 0.05, "float32", 1)),
  );
  const optimizer = tf.train.sgd(0.01);
  const loss = (): unknown => {
    const hidden = tf.relu(tf.add(tf.matMul(x, weights[0]), weights[1]));
    return tf.losses.softmaxCrossEntropy(labels, tf.add(tf.matMul(hidden, weights[2]), weights[3]));
  };
  return seconds(() => optimizer.minimize(loss), TIMED_STEPS);
}

export default {
  async *tensorflow() {
    const baseline = await tensorFlowStep();
    yield { name: NAME, beside: "TensorFlow.js on WebAssembly", ours: await ourStep(false), baseline, target: 1 };
  },
  async *private() {
    const { ours, baseline } = await inTurns(
      () => ourStep(true),
      () => ourStep(false),
    );
    yield { name: `${NAME}, private`, beside: "our step without privacy", ours, baseline, target: 1 / 3 };
  },
  async *workers() {
    for (const isPrivate of [false, true]) {
      const { ours, baseline } = await inTurns(
        () => ourStep(isPrivate, 2),
        () => ourStep(isPrivate),
      );
      yield { name: `${NAME}${isPrivate ? ", private" : ""}, two workers`, beside: "one", ours, baseline, target: 1.6 };
    }
  },
} satisfies Cases<Comparison>;
