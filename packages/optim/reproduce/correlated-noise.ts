// Choquette-Choo, Ganesh and Thakurta, "Optimal Rates for DP-SCO with a Single Epoch and Large Batches", 2024. The
// expected values come from a separate implementation.
import { insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import { dot, logisticLoss, norm, normalVariate, sigmoid } from "@hushstat/numeric";
import * as optim from "@hushstat/optim";
import { Unavailable, type Cases, type Check } from "../../../bench/cases.js";
import { HOW_TO_INSTALL, loadMnist } from "../../../examples/mnist/data.js";
import { accuracy, mean, repeat } from "./shared.js";

/** With no noise, the end of a descent on half the squared distance to each of these numbers. */
async function endOf(training: optim.Trainer, y: number[]): Promise<number> {
  return (await runWithoutNoiseForTests(training, { x: y.map(() => [1]), y })).value.parameters[0];
}

export default {
  async *"Choquette-Choo, Ganesh and Thakurta 2024: a few steps without noise"() {
    const shared = { model: optim.linearModel({ inputs: 1, intercept: false }), mu: 1, shuffle: false };
    const accelerated = optim.acceleratedDpSrgd({ ...shared, batchSize: 1, damping: 6, clip: 100 });
    for (const [at, expected] of [1 / 6, 7 / 18, 3 / 4].entries()) {
      const ours = await endOf(accelerated, [1, 2, 3].slice(0, at + 1));
      yield {
        name: `accelerated-dp-srgd after step ${at + 1}`,
        ours,
        expected: Number(expected.toFixed(9)),
        tolerance: 1e-7,
      };
    }
    for (const [at, expected] of [0.15, 0.37, 0.681, 0.9928].entries()) {
      const learningRate = (step: number): number => (step <= at ? 0.1 : 0);
      const recursive = optim.dpSrgMemf({ ...shared, batchSize: 2, epochs: 2, decay: 0.5, clip: 2, learningRate });
      yield {
        name: `dp-srg-memf after step ${at + 1}`,
        ours: await endOf(recursive, [1, 3, 2, -1]),
        expected,
        tolerance: 1e-7,
      };
    }
  },

  async *"Choquette-Choo, Ganesh and Thakurta 2024: accelerated logistic regression in one pass"() {
    const random = insecureSeededRandom(1000);
    const truth = repeat(10, () => 2 / Math.sqrt(10));
    const onSphere = (): number[] => {
      const point = repeat(10, () => normalVariate(random));
      return point.map((entry) => entry / norm(point));
    };
    const population = repeat(100_000, onSphere);
    const risk = (weights: ArrayLike<number>): number =>
      mean(population.map((row) => logisticLoss.value(dot(row, weights), sigmoid(dot(row, truth)))));
    const model = optim.linearModel({ inputs: 10, loss: "logistic", intercept: false });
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
    yield {
      name: "excess risk with the default constants",
      ours: mean(risks.default) - least,
      expected: 0.0004,
      tolerance: 0.0002,
    };
    yield {
      name: "excess risk with the theorem's constants",
      ours: mean(risks.paper) - least,
      expected: 0.028,
      tolerance: 0.003,
    };
  },

  async *"Choquette-Choo, Ganesh and Thakurta 2024: MNIST in one pass at epsilon 0.1"() {
    const mnist = loadMnist();
    if (!mnist) throw new Unavailable(HOW_TO_INSTALL);
    const { train, test } = mnist;
    const model = optim.linearModel({ inputs: 784, loss: "softmax", classes: 10 });
    const shared = { model, batchSize: 500, learningRate: 0.1, shuffle: false, epsilon: 0.1, delta: 1e-6 };
    async function score(name: string, training: optim.Trainer, expected: number, note: string): Promise<Check> {
      const scores: number[] = [];
      for (let seed = 0; seed < 5; seed++) {
        scores.push(100 * accuracy((await runSeededForTests(training, train, seed)).value, test));
      }
      return { name: `test accuracy in percent of ${name}`, ours: mean(scores), expected, tolerance: 0.8, note };
    }
    const published = (percent: number): string => `The paper has ${percent}, with a looser conversion to epsilon.`;
    yield await score("dp-srg-memf", optim.dpSrgMemf(shared), 84.1, published(83.75));
    yield await score("dp-memf", optim.dpMemf(shared), 84.0, published(83.59));
    yield await score(
      "dp-memf on the workload of ones",
      optim.dpMemf({ ...shared, workload: "ones" }),
      82.9,
      published(82.56),
    );

    const independent = { ...shared, factorization: "identity" } as const;
    yield await score(
      "independent noise at the same rate",
      optim.dpMemf(independent),
      52.3,
      "The reference is not in the paper. It is the mean of 100 runs in numpy, whose standard deviation is 2.5.",
    );
    const tuned = await score(
      "independent noise at the rate 0.03",
      optim.dpMemf({ ...independent, learningRate: 0.03 }),
      58,
      "The rate is ours: the best of seven in numpy, where it gives 58.9. So is the tolerance: three standard errors of five runs.",
    );
    yield { ...tuned, tolerance: 2.8 };
  },
} satisfies Cases<Check>;
