// Gaussian processes and the kernel SVM on Howell's census of the !Kung.
import { analyticGaussianSigma } from "@hushstat/accounting";
import { runSeededForTests, runWithoutNoiseForTests, type Estimator } from "@hushstat/core";
import { cholesky, dot, norm, solveFactored, subtract, total } from "@hushstat/numeric";
import {
  binnedMeans,
  gpCloaking,
  gpHyperparameterSelection,
  gpIntegralBinning,
  gpPriorNoise,
  rkhsErm,
  type KernelClassifier,
  type RegressionData,
} from "@hushstat/regression";
import { dataRows, type Cases, type Check } from "../../../bench/cases.js";
import { binWithBin, binWithPoint } from "../src/gp/bins.js";
import { drawsOf, entries } from "./support/checks.js";

const mean = (values: readonly number[]): number => total(values) / values.length;
const squaredError = (first: readonly number[], second: readonly number[]): number =>
  mean(first.map((value, row) => (value - second[row]) ** 2));

async function meanOverRuns<Value>(
  estimator: Estimator<RegressionData, Value>,
  data: RegressionData,
  runs: number,
  measure: (value: Value) => number,
): Promise<number> {
  let sum = 0;
  for (let seed = 0; seed < runs; seed++) sum += measure((await runSeededForTests(estimator, data, seed)).value);
  return sum / runs;
}

function women(): { x: number[]; y: number[] } {
  const rows = dataRows("howell1.csv").filter(({ male }) => Number(male) === 0);
  return { x: rows.map(({ age }) => Number(age)), y: rows.map(({ height }) => Number(height)) };
}

const columns = { features: [{ bounds: [0, 90] }], target: { bounds: [60, 160] } } as const;
const variances = { priorVariance: 625, residualVariance: 196 };
const privacy = { epsilon: 1, delta: 0.01 };

export default {
  async *"Smith 2018: a process on three points"() {
    const data = { x: [0, 1, 2], y: [1, 0, 0.5] };
    const prior = { priorMean: 0, bandwidth: 1, priorVariance: 1, residualVariance: 0.25, at: [0.5, 3] };
    const options = { features: [{ bounds: [0, 3] }], target: { bounds: [0, 1] }, ...prior, mu: 1 } as const;
    const { values } = (await runWithoutNoiseForTests(gpCloaking(options), data)).value;
    yield* entries("posterior mean", values, [0.455276, 0.324239], 1e-6);
    for (const [name, calibration, expected] of [
      ["exact", "default", 0.849608],
      ["published", "paper", 1.391024],
    ] as const) {
      const [[variance]] = (
        await runSeededForTests(gpPriorNoise({ ...options, calibration }), data, 1)
      ).value.noiseCovariance();
      yield { name: `${name} sensitivity of prior noise`, ours: Math.sqrt(variance), expected, tolerance: 1e-6 };
    }
    for (const [objective, expected] of [
      ["logdet", [0.24412, -0.07, 0.33894]],
      ["trace", [0.24814, -0.05144, 0.33223]],
    ] as const) {
      const [[first, both], [, second]] = (
        await runSeededForTests(gpCloaking({ ...options, objective }), data, 1)
      ).value.noiseCovariance();
      yield* entries(`shape of cloaking noise by ${objective}`, [first, both, second], expected, 2e-3);
    }
    yield { name: "kernel between two bins", ours: binWithBin([0, 1], [1, 3]), expected: 0.385417, tolerance: 1e-6 };
    yield {
      name: "kernel between a bin and a point",
      ours: binWithPoint([0, 1], 2),
      expected: 0.340664,
      tolerance: 1e-6,
    };
  },

  async *"Smith 2018: prior noise on the !Kung heights"() {
    const data = women();
    const prior = { ...columns, ...privacy, bandwidth: 25, priorVariance: 1, residualVariance: 0.3, at: data.x };
    const sensitivityOf = async (calibration: "default" | "paper"): Promise<number> => {
      const { value } = await runSeededForTests(gpPriorNoise({ ...prior, calibration }), data, 1);
      return Math.sqrt(value.noiseCovariance()[0][0]) / analyticGaussianSigma(1, 0.01) / 100;
    };
    const [exact, published] = [await sensitivityOf("default"), await sensitivityOf("paper")];
    const note = "Ours includes a bound on rounding, and the tolerance is ours.";
    yield { name: "exact sensitivity over the range", ours: exact, expected: 0.498674, tolerance: 1e-4, note };
    yield { name: "published bound on it", ours: published, expected: 4.381627, tolerance: 1e-4, note };
    const scale = (100 * published * Math.sqrt(2 * Math.log(200))) / 50;
    yield { name: "the paper's noise scale at epsilon 50", ours: scale, expected: 28.53, tolerance: 0.005 };
    const unclipped = gpPriorNoise({ ...prior, target: { bounds: [0, 200] }, priorMean: mean(data.y) });
    const { values } = (await runWithoutNoiseForTests(unclipped, data)).value;
    yield {
      name: "root mean squared error without noise",
      ours: Math.sqrt(squaredError(values, data.y)),
      expected: 6.81,
      tolerance: 0.005,
    };
  },

  async *"Smith 2018: cloaking on the !Kung heights"() {
    const data = women();
    for (const [objective, noise, error] of [
      ["trace", 5.556, 8.8],
      ["logdet", 6.565, 9.47],
    ] as const) {
      const estimator = gpCloaking({ ...columns, ...privacy, ...variances, bandwidth: 25, at: data.x, objective });
      const { value: model } = await runSeededForTests(estimator, data, 1);
      const { factor } = model.toJSON().noise as { factor: number[][] };
      yield { name: `rank of the noise, by ${objective}`, ours: factor[0].length, expected: 8, tolerance: 0 };
      const covariance = model.noiseCovariance();
      const deviation = Math.sqrt(mean(covariance.map((row, site) => row[site])));
      yield {
        name: `deviation of the noise, by ${objective}`,
        ours: deviation,
        expected: noise,
        tolerance: 0.005 * noise,
      };
      const squares = await meanOverRuns(estimator, data, 2000, ({ values }) => squaredError(values, data.y));
      yield {
        name: `root mean squared error, by ${objective}`,
        ours: Math.sqrt(squares),
        expected: error,
        tolerance: 0.2,
      };
    }
    const mu = 1 / Math.sqrt(2 * Math.log(2 / privacy.delta));
    const classical = gpCloaking({ ...columns, ...variances, bandwidth: 25, at: data.x, objective: "logdet", mu });
    const { value: plain } = await runWithoutNoiseForTests(classical, data);
    const noiseVariance = mean(plain.noiseCovariance().map((row, site) => row[site]));
    yield {
      name: "root mean squared error, by logdet with the paper's Gaussian constant",
      ours: Math.sqrt(squaredError(plain.values, data.y) + noiseVariance),
      expected: 13.3,
      tolerance: 0.05,
      note: "Ours is the exact expectation over the noise. The paper has 12.2, after other preprocessing.",
    };
  },

  async *"Smith 2018: binning on the !Kung heights"() {
    const data = women();
    const options = { ...columns, bins: 9, epsilon: 1 };
    const plain = await meanOverRuns(binnedMeans(options), data, 2000, ({ means }) =>
      squaredError(
        data.x.map((age) => means[Math.floor(age / 10)]),
        data.y,
      ),
    );
    yield { name: "root mean squared error of bin means", ours: Math.sqrt(plain), expected: 12.97, tolerance: 0.3 };
    const smoothed = await meanOverRuns(
      gpIntegralBinning({ ...options, ...variances, bandwidth: 25 }),
      data,
      300,
      (model) => squaredError(data.x.map(model.predict), data.y),
    );
    yield {
      name: "root mean squared error after smoothing",
      ours: Math.sqrt(smoothed),
      expected: 8.66,
      tolerance: 0.3,
    };
  },

  async *"Smith 2018: choosing a bandwidth"() {
    const candidates = [3, 9, 27, 81].map((bandwidth) => ({ bandwidth, ...variances }));
    const estimator = gpHyperparameterSelection({
      ...columns,
      candidates,
      residualBound: 30,
      epsilon: 1,
      release: privacy,
    });
    const data = women();
    const [{ sensitivity, input: scores }] = await drawsOf<number[]>(estimator, data);
    // Scores are on the scale where heights span 2 in place of 100.
    yield { name: "sensitivity", ours: sensitivity * 50 ** 2, expected: 12799.5, tolerance: 0.1 };
    const weights = scores.map((score) => Math.exp((score - Math.max(...scores)) / (2 * sensitivity)));
    for (const [index, expected] of [0, 0.154, 0.607, 0.239].entries()) {
      const name = `chance of bandwidth ${candidates[index].bandwidth}`;
      yield { name, ours: weights[index] / total(weights), expected, tolerance: 0.01 };
    }
    const scoresWith = async (row: number, height: number): Promise<number[]> =>
      (await drawsOf<number[]>(estimator, { ...data, y: data.y.with(row, height) }))[0].input;
    let largest = 0;
    for (const row of data.y.keys()) {
      largest = Math.max(largest, norm(subtract(await scoresWith(row, 60), await scoresWith(row, 160)), "max"));
    }
    const name = "largest change of a loss when one height crosses the range";
    yield { name, ours: largest * 50 ** 2, expected: 3373, tolerance: 0.5 };
  },

  async *"Hall 2012: kernel SVM on the !Kung adults"() {
    const adults = dataRows("howell1.csv").filter(({ age }) => Number(age) >= 18);
    const x = adults.map(({ height, weight }) => [(Number(height) - 130) / 50, (Number(weight) - 25) / 40]);
    const data = { x, y: adults.map(({ male }) => Number(male)) };
    const features = [{ bounds: [0, 1] }, { bounds: [0, 1] }] as const;
    const estimator = rkhsErm({
      features,
      target: { levels: [0, 1] },
      bandwidth: 0.3,
      ridge: 0.05,
      epsilon: 1,
      delta: 1e-5,
    });
    const accuracy = (model: { predict(row: unknown): unknown }): number =>
      mean(x.map((row, index) => Number(model.predict(row) === data.y[index])));

    const exact = (await runWithoutNoiseForTests(estimator, data)).value as KernelClassifier;
    const sites = exact.points as number[][];
    const gram = sites.map((one, row) =>
      sites.map(
        (other, column) =>
          Math.exp(-(Math.hypot(one[0] - other[0], one[1] - other[1]) ** 2) / 0.18) + (row === column ? 2 ** -25 : 0),
      ),
    );
    const squaredNorm = dot(exact.values, solveFactored(cholesky(gram) ?? [], exact.values));
    const hinge = mean(x.map((row, index) => Math.max(0, 1 - (2 * data.y[index] - 1) * exact.score(row))));
    yield { name: "objective", ours: hinge + 0.05 * squaredNorm, expected: 0.630623, tolerance: 1e-6 };
    yield { name: "accuracy without noise", ours: accuracy(exact), expected: 0.8267, tolerance: 1e-4 };
    yield { name: "noise deviation", ours: exact.noiseDeviation, expected: 0.21197, tolerance: 1e-5 };
    yield {
      name: "mean accuracy",
      ours: await meanOverRuns(estimator, data, 40, accuracy),
      expected: 0.818,
      tolerance: 0.01,
    };
  },
} satisfies Cases<Check>;
