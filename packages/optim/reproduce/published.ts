import { insecureSeededRandom, runSeededForTests, type RandomSource } from "@hushstat/core";
import { countUp, dot, logisticLoss, norm, normalVariate, sigmoid, total } from "@hushstat/numeric";
import * as optim from "@hushstat/optim";
import { dataRows, Unavailable, type Cases, type Check } from "../../../bench/cases.js";
import { HOW_TO_INSTALL, loadMnist } from "../../../examples/mnist/data.js";

const { linearModel } = optim;
const mean = (values: ArrayLike<number>): number => total(values) / values.length;
const repeat = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index));

function accuracy(trained: optim.TrainedModel, { x, y }: optim.Examples): number {
  return mean(trained.predictAll(x).map((prediction, row) => Number(Math.round(prediction) === y[row])));
}

const ADULT_BOUNDS = {
  age: [17, 90],
  education_num: [1, 16],
  hours_per_week: [1, 99],
  capital_gain: [0, 20_000],
  capital_loss: [0, 5000],
};
const ADULT_CATEGORIES = ["workclass", "marital_status", "occupation", "relationship", "race", "sex"];

/** Five scaled numbers and an indicator for each of 44 levels: the training split, then the test split. */
function adult(): optim.Examples[] {
  const rows = dataRows("adult.csv.gz");
  const levels = ADULT_CATEGORIES.flatMap((name) =>
    [...new Set(rows.map((row) => row[name]))].map((level) => [name, level]),
  );
  return ["train", "test"].map((split) => {
    const part = rows.filter((row) => row.split === split);
    const x = part.map((row) => [
      ...Object.entries(ADULT_BOUNDS).map(([name, [low, high]]) =>
        Math.min(1, (2 * (+row[name] - low)) / (high - low) - 1),
      ),
      ...levels.map(([name, level]) => Number(row[name] === level)),
    ]);
    return { x, y: part.map((row) => Number(row.income === ">50K")) };
  });
}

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
  async *adult() {
    const [train, test] = adult();
    const settings = [
      { loss: "logistic", epsilon: 1, calibration: "default", goal: [0.8516, 0.003, 0.3235, 0.004, 60, 95] },
      { loss: "logistic", epsilon: 0.1, calibration: "default", goal: [0.827, 0.012, 0.38, 0.02, 70, 95] },
      { loss: "logistic", epsilon: 1, calibration: "paper", goal: [0.848, 0.005, 0.335, 0.008, 300, 360] },
      { loss: "hinge", epsilon: 1, calibration: "default", goal: [0.85, 0.005, 0.354, 0.008, 60, 95] },
    ] as const;
    for (const { loss, epsilon, calibration, goal } of settings) {
      const model = linearModel({ inputs: 49, loss });
      const objective = model.bind(train);
      const training = optim.dpAgd({ model, epsilon, delta: 1e-8, calibration });
      const fits: optim.TrainedModel[] = [];
      for (let seed = 0; seed < 10; seed++) fits.push((await runSeededForTests(training, train, seed)).value);
      const check = (
        name: string,
        measure: (fit: optim.TrainedModel) => number,
        expected: number,
        tolerance: number,
      ) => ({
        name: `${loss} at epsilon ${epsilon}, ${calibration}: ${name}`,
        ours: mean(fits.map(measure)),
        expected,
        tolerance,
      });
      const meanLoss = (fit: optim.TrainedModel): number =>
        mean(objective.losses(fit.parameters, countUp(objective.rows)));
      yield check("test accuracy", (fit) => accuracy(fit, test), goal[0], goal[1]);
      yield check("training loss", meanLoss, goal[2], goal[3]);
      yield check("steps", (fit) => fit.details.trace?.length ?? 0, (goal[4] + goal[5]) / 2, (goal[5] - goal[4]) / 2);
    }
  },

  async *"word-counts"() {
    const model = linearModel({ inputs: 1000, loss: "logistic", intercept: false });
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
    yield* methods.map(([name, , expected, tolerance], at) => ({ name, ours: mean(scores[at]), expected, tolerance }));
  },

  async *accelerated() {
    const random = insecureSeededRandom(1000);
    const truth = repeat(10, () => 2 / Math.sqrt(10));
    const onSphere = (): number[] => {
      const point = repeat(10, () => normalVariate(random));
      return point.map((entry) => entry / norm(point));
    };
    const population = repeat(100_000, onSphere);
    const risk = (weights: ArrayLike<number>): number =>
      mean(population.map((row) => logisticLoss.value(dot(row, weights), sigmoid(dot(row, truth)))));
    const model = linearModel({ inputs: 10, loss: "logistic", intercept: false });
    const shared = { model, batchSize: 200, radius: 3, lipschitz: 1, smoothness: 1 / 4, epsilon: 1, delta: 1e-6 };
    const risks = { default: [] as number[], paper: [] as number[] };
    for (let seed = 0; seed < 20; seed++) {
      const x = repeat(40_000, onSphere);
      const data = { x, y: x.map((row) => Number(random.uniform() < sigmoid(dot(row, truth)))) };
      for (const calibration of ["default", "paper"] as const) {
        const { value } = await runSeededForTests(optim.acceleratedDpSrgd({ ...shared, calibration }), data, seed);
        risks[calibration].push(risk(value.parameters));
      }
    }
    const least = risk(truth);
    yield { name: "excess risk", ours: mean(risks.default) - least, expected: 0.0004, tolerance: 0.0002 };
    yield { name: "excess risk, paper", ours: mean(risks.paper) - least, expected: 0.028, tolerance: 0.003 };
  },

  async *mnist() {
    const mnist = loadMnist();
    if (!mnist) throw new Unavailable(HOW_TO_INSTALL);
    const model = linearModel({ inputs: 784, loss: "softmax", classes: 10 });
    const shared = { model, batchSize: 500, learningRate: 0.1, shuffle: false, epsilon: 0.1, delta: 1e-6 };
    // The paper's accuracies are 83.75, 83.59 and 82.56, with a looser conversion to epsilon and delta.
    const methods = [
      ["dp-srg-memf", optim.dpSrgMemf(shared), 84.1],
      ["dp-memf", optim.dpMemf(shared), 84.0],
      ["dp-memf on the workload of ones", optim.dpMemf({ ...shared, workload: "ones" }), 82.9],
      // The reference is the mean of 8 runs of a separate numpy implementation, which have a deviation of 3.
      ["independent noise", optim.dpMemf({ ...shared, factorization: "identity" }), 51.5, 4],
    ] as const;
    for (const [name, training, expected, tolerance = 0.8] of methods) {
      const scores: number[] = [];
      for (let seed = 0; seed < 5; seed++) {
        scores.push(100 * accuracy((await runSeededForTests(training, mnist.train, seed)).value, mnist.test));
      }
      yield { name, ours: mean(scores), expected, tolerance };
    }
  },
} satisfies Cases<Check>;
