// Li, Zaheer, Liu, Reddi, McMahan and Smith, "Differentially Private Adaptive Optimization with Delayed
// Preconditioners", 2023. The expected values come from a separate implementation; the paper's data sets are not used.
import { renyiAccountant, tightestEpsilon } from "@hushstat/accounting";
import { insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests, type RandomSource } from "@hushstat/core";
import { poissonBatch } from "@hushstat/mechanisms";
import { norm, sigmoid } from "@hushstat/numeric";
import * as optim from "@hushstat/optim";
import type { Cases, Check } from "../../../bench/cases.js";
import { accuracy, mean, repeat } from "./shared.js";

function poissonVariate(random: RandomSource, rate: number): number {
  let count = 0;
  for (let product = random.uniform(); product > Math.exp(-rate); product *= random.uniform()) count++;
  return count;
}

/** Counts of 1,000 words. Ten common ones use up the clipping bound, and the label depends on the rare ones alone. */
function wordCounts(rows: number, random: RandomSource): optim.Examples {
  const x = repeat(rows, () => ({ indices: [] as number[], values: [] as number[] }));
  const y = x.map(({ indices, values }) => {
    let score = 0;
    for (let word = 1; word <= 1000; word++) {
      const count = poissonVariate(random, word <= 10 ? 20 : 10 / word);
      if (count === 0) continue;
      indices.push(word - 1);
      values.push(count);
      if (word > 20) score += word % 2 ? -count : count;
    }
    return Number(random.uniform() < sigmoid(score));
  });
  return { x, y };
}

export default {
  async *"Li, Zaheer, Liu, Reddi, McMahan and Smith 2023: eight steps without noise"() {
    const model = optim.linearModel({ inputs: 2, intercept: false });
    const rates = { learningRate: 0.1, adaptiveLearningRate: 0.02 };
    const options = { model, rows: 2, noiseMultiplier: 1, epochs: 8, delay: 2, stabilizer: 1e-3, ...rates };
    const data = { x: Float64Array.of(1, 0, 0, 4), y: [1, 2] };
    const names = ["weight 1", "weight 2", "second moment 1", "second moment 2"];
    for (const [method, values] of [
      [optim.dp2Rmsprop, [0.34901537, 0.4, 0.03669427, 0.0475]],
      [optim.dp2Adagrad, [0.24251221, 0.38017075, 0.41585849, 0.5]],
      [optim.dp2Yogi, [0.34682155, 0.4, 0.03907084, 0.05]],
    ] as const) {
      const { parameters, details } = (await runWithoutNoiseForTests(method(options), data)).value;
      const ours = [...parameters, ...(details.secondMoment ?? [])];
      yield* values.map((expected, at) => ({
        name: `${method.id}: ${names[at]}`,
        ours: ours[at],
        expected,
        tolerance: 1e-7,
      }));
    }
  },

  async *"Li, Zaheer, Liu, Reddi, McMahan and Smith 2023: the cost and the noise"() {
    const run = {
      model: optim.linearModel({ inputs: 1 }),
      rows: 25_000,
      batchSize: 64,
      epochs: 100,
      noiseMultiplier: 1,
    };
    const [delayed, plain] = [optim.dp2Rmsprop(run), optim.dpSgd(run)].map(({ cost }) => cost?.events ?? []);
    const published = delayed.map((event) => ({ ...event, count: 39_000 }));
    const renyi = renyiAccountant({ orders: repeat(63, (at) => at + 2) }).epsilon(published, 1e-5);
    const note = "An epoch is 390 steps there, and is rounded up to 391 here.";
    yield { name: "epsilon of 39,000 steps by Renyi DP", ours: renyi, expected: 3.03408, tolerance: 1e-5, note };
    yield {
      name: "PLD gives less (1 if so)",
      ours: Number(tightestEpsilon(published, 1e-5) < renyi),
      expected: 1,
      tolerance: 0,
    };
    const excess = tightestEpsilon(delayed, 1e-5) - tightestEpsilon(plain, 1e-5);
    yield { name: "epsilon of dp2-rmsprop less that of dp-sgd", ours: excess, expected: 0, tolerance: 0 };

    const model = optim.linearModel({ inputs: 50_000, intercept: false });
    for (const [phase, learningRate, adaptiveLearningRate, clip] of [
      ["plain", 0.1, 0, 1],
      ["preconditioned", 0, 0.1, 5],
    ] as const) {
      const rates = { learningRate: () => learningRate, adaptiveLearningRate: () => adaptiveLearningRate };
      const training = optim.dp2Rmsprop({ model, rows: 100, batchSize: 50, epochs: 1, noiseMultiplier: 3, ...rates });
      const { parameters } = (await runSeededForTests(training, { x: [], y: [] }, 1)).value;
      const ours = norm(parameters) / Math.sqrt(model.size) / ((0.1 * 3 * clip) / 50);
      yield {
        name: `deviation of a ${phase} step with no gradient, over the formula's`,
        ours,
        expected: 1,
        tolerance: 0.03,
      };
    }
    const random = insecureSeededRandom(1);
    const variance = mean(repeat(50_000, () => (poissonBatch(500, 0.1, random).length - 50) ** 2));
    yield {
      name: "variance of a batch's size, over the binomial one",
      ours: variance / 45,
      expected: 1,
      tolerance: 0.03,
    };
  },

  async *"Li, Zaheer, Liu, Reddi, McMahan and Smith 2023: simulated word counts"() {
    const model = optim.linearModel({ inputs: 1000, loss: "logistic", intercept: false });
    const shared = { model, rows: 10_000, batchSize: 100, epochs: 20, noiseMultiplier: 1 };
    const delayed = { ...shared, learningRate: 0.03, delay: 50 };
    const methods = [
      ["dp2-rmsprop", optim.dp2Rmsprop({ ...delayed, adaptiveLearningRate: 0.3 }), 0.69, 0.045],
      ["dp-rmsprop", optim.dpRmsprop({ ...shared, learningRate: 0.01 }), 0.66, 0.02],
      ["dp-sgd", optim.dpSgd({ ...shared, learningRate: 0.3 }), 0.6, 0.04],
      ["dp2-noise-first", optim.dp2NoiseFirst({ ...delayed, adaptiveLearningRate: 0.003 }), 0.55, 0.03],
    ] as const;
    const scores = methods.map((): number[] => []);
    for (let seed = 0; seed < 20; seed++) {
      const random = insecureSeededRandom(1000 + seed);
      const [train, test] = repeat(2, () => wordCounts(10_000, random));
      for (const [at, [, training]] of methods.entries()) {
        scores[at].push(accuracy((await runSeededForTests(training, train, seed)).value, test));
      }
    }
    yield* methods.map(([name, , expected, tolerance], at) => ({
      name: `test accuracy of ${name}`,
      ours: mean(scores[at]),
      expected,
      tolerance,
    }));
  },
} satisfies Cases<Check>;
