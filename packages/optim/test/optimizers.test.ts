import { renyiAccountant, tightestEpsilon } from "@hushstat/accounting";
import { auditMethod } from "@hushstat/audit";
import { createContext, insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import { countUp, norm } from "@hushstat/numeric";
import * as optim from "@hushstat/optim";
import { average, expectAllClose, expectMean, expectRelative, repeat } from "#support";
import { describe, expect, test } from "vitest";
import { splitBudget } from "../src/optimizers/adaptive-budget.js";
import { LOSS_UNITS, stepScores } from "../src/optimizers/line-search.js";

const { customModel, gradientSensitivity, linearModel } = optim;
const noiseless = async (training, data) => (await runWithoutNoiseForTests(training, data)).value;
const privacy = { epsilon: 1, delta: 1e-6 };

/** Half the squared distance from the one parameter to a label. It notes where its gradient is taken. */
function location(visited = []) {
  return customModel({
    size: 1,
    predict: ([at]) => at,
    loss: ([at], _, label) => (at - label) ** 2 / 2,
    gradient([at], _, label) {
      visited.push(at);
      return [at - label];
    },
  });
}
const labelled = (y) => ({ x: y.map(() => 0), y });

describe("a delayed preconditioner", () => {
  const data = {
    x: [
      [1, 0],
      [0, 4],
    ],
    y: [1, 2],
  };
  const model = linearModel({ inputs: 2, intercept: false });
  const rates = { learningRate: 0.1, adaptiveLearningRate: 0.02 };
  const options = { model, rows: 2, noiseMultiplier: 1, epochs: 8, delay: 2, stabilizer: 1e-3, ...rates };

  test.each([
    ["dp2Rmsprop", [0.34901537, 0.4], [0.03669427, 0.0475]],
    ["dp2Adagrad", [0.24251221, 0.38017075], [0.41585849, 0.5]],
    ["dp2Yogi", [0.34682155, 0.4], [0.03907084, 0.05]],
  ])("%s follows the reference run", async (name, parameters, secondMoment) => {
    const trained = await noiseless(optim[name](options), data);
    expectAllClose(trained.parameters, parameters, 1e-7);
    expectAllClose(trained.details.secondMoment, secondMoment, 1e-7);
  });

  test("is applied before the clipping by an extra query, and after it when the noise comes first", async () => {
    // One plain step gives (0.05, 0.05), with mean gradients (-0.5, -0.5). The next has (-0.95, -7.2) before clipping.
    const extra = await noiseless(optim.dp2ExtraQuery({ ...options, epochs: 2 }), data);
    expectAllClose(extra.parameters, [0.1, 0.1], 1e-7);
    expectAllClose(extra.details.secondMoment, [0.00625, 0.00625], 1e-7);
    const late = await noiseless(optim.dp2NoiseFirst({ ...options, epochs: 2, delay: 1 }), data);
    const moves = [0.475, 0.5].map((slope) => 0.05 + (0.02 * slope) / (Math.sqrt(0.025) + 1e-3));
    expectAllClose(late.parameters, moves, 1e-7);
  });

  test("costs what DP-SGD costs, and an extra query counts as one batch read twice", () => {
    const run = { model, rows: 25_000, batchSize: 64, epochs: 100, noiseMultiplier: 1 };
    const { events } = optim.dp2Rmsprop(run).cost;
    expect(events).toEqual(optim.dpSgd(run).cost.events);
    const sampled = { mechanism: "poissonGaussian", noiseMultiplier: 1, samplingRate: 64 / 25_000 };
    expect(events).toEqual([{ ...sampled, count: 39_100 }]);
    const published = [{ ...sampled, count: 39_000 }];
    const orders = repeat(30, (at) => at + 2);
    expect(tightestEpsilon(published, 1e-5)).toBeLessThan(renyiAccountant({ orders }).epsilon(published, 1e-5));
    expect(optim.dp2ExtraQuery({ ...run, delay: 100 }).cost.events).toEqual([
      { ...sampled, count: 391 },
      { ...sampled, noiseMultiplier: 1 / Math.SQRT2, count: 39_100 - 391 },
    ]);
  });
});

test("RMSProp, AdaGrad, momentum and weight decay follow their textbook rules", async () => {
  const options = { model: location(), rows: 1, noiseMultiplier: 1, clip: 10, epochs: 2, learningRate: 0.5 };
  const end = async (training) => (await noiseless(training, labelled([2]))).parameters[0];
  expect(await end(optim.dpSgd({ ...options, momentum: 0.5, weightDecay: 0.1 }))).toBeCloseTo(1 + 0.5 * 1.9, 9);
  expect(await end(optim.dpAdagrad(options))).toBeCloseTo(0.5 + 0.75 / 2.5, 4);
  expect(await end(optim.dpRmsprop({ ...options, memory: 0.75 }))).toBeCloseTo(1 + 0.5, 4);
});

describe("with no gradient at all", () => {
  const size = 20_000;
  const model = linearModel({ inputs: size, intercept: false });
  const options = { model, rows: 100, batchSize: 50, epochs: 1, noiseMultiplier: 3, clip: 2, learningRate: 0.1 };
  const plain = (0.1 * 3 * gradientSensitivity(2, "add-remove")) / 50;
  const fixed = { model, rows: 100, batchSize: 100, clip: 2, mu: 1 / 3, neighbours: "add-remove" };
  const layer = optim.network({ inputs: size - 1, layers: [{ type: "dense", units: 1 }], loss: "squared" });
  const threaded = { model: layer, initial: new Float64Array(size), workers: 2 };

  test.each([
    ["dpSgd", options, 2 * plain ** 2],
    ["dpSgd", { ...options, neighbours: "replace-one" }, 2 * (plain * (2.00390625 / 1.00390625)) ** 2],
    ["dp2Rmsprop", { ...options, adaptiveLearningRate: 0.04 }, plain ** 2 + (2 * plain) ** 2],
    ["dp2ExtraQuery", { ...options, adaptiveLearningRate: 0.04, delay: 2 }, plain ** 2 + (2 * plain) ** 2],
    ["dpMemf", { ...fixed, learningRate: 0.2 }, plain ** 2],
    ["acceleratedDpSrgd", { ...fixed, damping: 5 }, plain ** 2],
    ["dpSgd", { ...options, ...threaded }, 2 * plain ** 2],
    ["dp2Rmsprop", { ...options, ...threaded, adaptiveLearningRate: 0.04 }, plain ** 2 + (2 * plain) ** 2],
  ])("%s still moves every parameter by noise of the stated scale", async (name, settings, variance) => {
    const { parameters } = (await runSeededForTests(optim[name](settings), { x: [], y: [] }, 1)).value;
    expectMean([...parameters.map((entry) => entry ** 2)], variance);
  });
});

test("calibrated noise spends nearly all of epsilon, and a fixed order claims no sampling", () => {
  const options = { model: location(), rows: 1000, batchSize: 50, epochs: 3, ...privacy };
  const spent = tightestEpsilon(optim.dpSgd(options).cost.events, privacy.delta);
  expect(spent).toBeGreaterThan(0.999);
  expect(spent).toBeLessThanOrEqual(1);
  const [event] = optim.dpSgd({ ...options, sampling: "fixed" }).cost.events;
  expect(event).toMatchObject({ mechanism: "gaussian", count: 3 });
  expectRelative(tightestEpsilon([event], privacy.delta), 1, 1e-6);
});

test("accelerated descent follows the reference run, with either kind of noise", async () => {
  const options = { model: location(), mu: 1, batchSize: 1, damping: 6, clip: 100, shuffle: false };
  for (const noise of ["tree", "matrix"]) {
    for (const [at, expected] of [1 / 6, 7 / 18, 3 / 4].entries()) {
      const trained = await noiseless(
        optim.acceleratedDpSrgd({ ...options, noise }),
        labelled([1, 2, 3].slice(0, at + 1)),
      );
      expectAllClose(trained.parameters, [expected], 1e-9);
    }
  }
  const plain = await noiseless(optim.acceleratedDpSrgd({ ...options, gradients: "plain" }), labelled([1, 2]));
  expectAllClose(plain.parameters, [1 / 6 + (2 - 1 / 6) / 6], 1e-9);
  const bounded = await noiseless(optim.acceleratedDpSrgd({ ...options, radius: 0.2 }), labelled([1, 2, 3]));
  expectAllClose(bounded.parameters, [0.2], 1e-9);
});

test("recursive gradients with correlated noise follow the reference run", async () => {
  const visited = [];
  const settings = { mu: 1, batchSize: 2, epochs: 2, decay: 0.5, clip: 2, learningRate: 0.1, shuffle: false };
  const trained = await noiseless(optim.dpSrgMemf({ model: location(visited), ...settings }), labelled([1, 3, 2, -1]));
  expectAllClose([...new Set(visited), ...trained.parameters], [0, 0.15, 0.37, 0.681, 0.9928], 1e-7);
});

describe("adaptive-budget descent", () => {
  test("splits its budget as published, or evenly", () => {
    const paper = splitBudget({ epsilon: 1, delta: 1e-8, calibration: "paper" });
    const tight = splitBudget({ epsilon: 1, delta: 1e-8, calibration: "default" });
    const ours = [paper.total, paper.search, paper.gradient, tight.total, 200 * tight.search];
    [0.01321536, 3.472222e-5, 9.31199e-7, 0.01720532, 0.01720532].forEach((rho, at) =>
      expectRelative(ours[at], rho, 1e-6),
    );
  });

  test("never draws more than it charges, never lowers a gradient's budget, and finds the minimum", async () => {
    const training = optim.dpAgd({ model: location(), rho: 0.5 });
    const data = labelled(repeat(400, (row) => 1 + (row % 2)));
    const ends = [];
    for (let seed = 0; seed < 5; seed++) {
      const context = createContext(insecureSeededRandom(seed));
      let drawn = 0;
      const release = (mechanism, value) => {
        const [{ epsilon, noiseMultiplier }] = mechanism.cost.events;
        drawn += epsilon ? epsilon ** 2 / 8 : 0.5 / noiseMultiplier ** 2;
        return context.release(mechanism, value);
      };
      const { details, parameters } = (await training.estimate(data, { ...context, release })).value;
      expect(drawn).toBeLessThanOrEqual(0.5);
      expect(drawn).toBeGreaterThan(0.4);
      const budgets = details.trace.map(({ gradientRho }) => gradientRho);
      expect(budgets).toEqual(budgets.toSorted((first, second) => first - second));
      expect(budgets.at(-1)).toBeGreaterThan(budgets[0]);
      ends.push(parameters[0]);
    }
    expect(Math.abs(average(ends) - 1.5)).toBeLessThan(0.15);
  });

  test("clamps losses at both ends, counts NaN as the worst, and adds the ridge outside", () => {
    const objective = { losses: () => Float64Array.of(-5, NaN, 70, 0.5) };
    const line = {
      parameters: Float64Array.of(3),
      direction: Float64Array.of(1),
      lengths: [0, 2],
      lossClip: 1,
      ridge: 2,
    };
    expect(stepScores(objective, line)).toEqual([11.5 * LOSS_UNITS, 3.5 * LOSS_UNITS]);
    expect(stepScores(objective, { ...line, radius: 1.5 })).toEqual([4.75 * LOSS_UNITS, 3.5 * LOSS_UNITS]);
  });

  test("scores a line as the exact losses do", () => {
    const data = { x: repeat(60, (row) => [row - 30]), y: repeat(60, (row) => row % 2) };
    const objective = linearModel({ inputs: 1, loss: "logistic" }).bind(data);
    const along = objective.lossesAlong(Float64Array.of(0.1, 1), Float64Array.of(1, 0.5), countUp(60));
    expectAllClose(along(0.3), objective.losses(Float64Array.of(-0.2, 0.85), countUp(60)), 6e-7);
  });

  test("takes a heavy ridge to the origin", async () => {
    const trained = await noiseless(optim.dpAgd({ model: location(), rho: 1, rows: 2, ridge: 3 }), labelled([1, 1]));
    expect(Math.abs(norm(trained.parameters) - 0.25)).toBeLessThanOrEqual(0.05);
  });
});

test.each(["dpSgd", "dp2Rmsprop", "dp2ExtraQuery", "dpSrgMemf", "acceleratedDpSrgd", "dpAgd", "dpAgdLogistic"])(
  "the auditor comes close to the declared sensitivity of %s",
  async (name) => {
    const { worstShare, violated } = await auditMethod(optim[name], { runs: 20, trials: 100 });
    expect(violated).toBe(false);
    expect(worstShare).toBeGreaterThan(0.98);
  },
);
