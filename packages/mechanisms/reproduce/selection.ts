import { gdpFromEpsilonDelta, gdpToDelta, zcdpFromEpsilonDelta } from "@hushstat/accounting";
import { createContext, insecureSeededRandom } from "@hushstat/core";
import { eptr, ldpDiscreteLaplace, localChannel, noisyHardThreshold, noisyMax } from "@hushstat/mechanisms";
import type { Cases, Check } from "../../../bench/cases.js";
import { eptrMidpoint } from "../src/stability/eptr-calibration.js";
import { draws, meanOf, relative, within } from "./checks.js";

export default {
  *"Mun, Kwak and Kim 2024: the privacy of the local randomisers"() {
    for (const mechanism of ["ldp-rappor", "ldp-genrr", "ldp-subset-selection"] as const) {
      const { base, gain, subsetSize } = localChannel({ mechanism, levels: 3, epsilon: 0.1 });
      const oddsOf = (chance: number): number => chance / (1 - chance);
      // Sets with and without the true level share their chance equally; RAPPOR's bits are independent.
      const ratio = oddsOf(base + gain) / oddsOf(subsetSize ? subsetSize / 3 : base);
      yield within(`the largest log likelihood ratio of ${mechanism} at epsilon 0.1`, Math.log(ratio), 0.1, 1e-9);
    }
    const reports = draws(ldpDiscreteLaplace({ levels: 40, epsilon: 1 }), 7, 5000).flat();
    const note = "the published form marks the true level by a fraction";
    yield within("the share of whole numbers in discrete reports", meanOf(reports, Number.isInteger), 1, 0, note);
  },
  *"Avella-Medina, Bradshaw and Loh 2023: the guarantee as epsilon and delta"() {
    yield within("the delta of mu 1 at epsilon 1", gdpToDelta(1, 1), 0.1269367, 1e-6);
  },
  *"Cai, Wang and Zhang 2020: noisy hard thresholding"() {
    const rho = zcdpFromEpsilonDelta(0.5, 1.25e-5);
    yield relative("the mu of epsilon 0.5 and delta 1.25e-5", gdpFromEpsilonDelta(0.5, 1.25e-5), 0.144364, 1e-3);
    yield relative("its rho", rho, 0.0087397, 1e-3);
    const { scale } = noisyHardThreshold({ sensitivity: 5e-4, sparsity: 10, rho: rho / 5 });
    yield relative("the noise of one of 5 steps that keep 10 coordinates", scale, 0.037819, 1e-3);
    const picks = draws(noisyHardThreshold({ sensitivity: 1, sparsity: 2, rho: 2 }), [3, -2, 1, 0], 200_000);
    const share = meanOf(picks, ({ indices }) => String(indices) === "0,1");
    yield within("the chance of keeping the largest two of (3, -2, 1, 0)", share, 0.62824, 0.005);
  },
  *"Lee and Kifer 2018: the noisy minimum of the scores 0, 1 and 2"() {
    const picks = draws(noisyMax({ sensitivity: 1, rho: 1 / 8, monotone: true, minimize: true }), [0, 1, 2], 200_000);
    for (const [score, expected] of [0.6652, 0.2447, 0.09].entries()) {
      yield within(
        `the chance of picking ${score}`,
        meanOf(picks, (pick) => pick === score),
        expected,
        0.005,
      );
    }
  },
  async *"Shen, Tong and Wang 2026: efficient propose-test-release"() {
    const shape = { propose: (score: number) => ({ score, estimate: [0] }), dimension: 1, sensitivity: 1 };
    yield within("the score of an even chance at epsilon 1 and delta 0.01", eptrMidpoint(1, 0.01), 10.2103404, 1e-6);
    const [estimator, context] = [eptr({ ...shape, epsilon: 1, delta: 0.01 }), createContext(insecureSeededRandom(1))];
    for (const [score, expected, tolerance] of [
      [0, 0, 0],
      [1, 0.009901, 0.0016],
      [10, 0.4737317, 0.008],
    ]) {
      let released = 0;
      for (let run = 0; run < 1e5; run++) released += Number((await estimator.estimate(score, context)).value.released);
      const note = tolerance ? "our tolerance: five standard errors of 100,000 runs" : undefined;
      yield within(`the chance of a release at score ${score}`, released / 1e5, expected, tolerance, note);
    }
    for (const [epsilon, delta, least, published] of [
      [1, 0.01, 2.0794, 6.215],
      [1, 1e-6, 6.5517, 10.5976],
      [4, 1e-6, 1.9195, 2.6494],
    ]) {
      const [options, at] = [{ ...shape, epsilon, delta }, `at epsilon ${epsilon} and delta ${delta}`];
      yield relative(`the least noise multiplier ${at}`, eptr(options).scale, least, 0.005);
      yield relative(`the published one ${at}`, eptr({ ...options, calibration: "paper" }).scale, published, 0.005);
    }
  },
} satisfies Cases<Check>;
