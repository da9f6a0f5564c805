import { insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests, type Estimator } from "@hushstat/core";
import {
  acsbmSpectral,
  communityError,
  edgeFlipSpectralDcbm,
  edgeFlipSpectralSbm,
  type AcsbmFit,
  type Edges,
  type Membership,
} from "@hushstat/graph";
import { dataRows, type Cases, type Check } from "../../../bench/cases.js";
import { randomGraph } from "../test/random-graph.js";

export default {
  async *"Hehir 2023: the two camps of the political blogs, 12 runs"() {
    const truth = dataRows("polblogs-nodes.csv").map(({ label }) => label);
    const edges = dataRows("polblogs-edges.csv").map(({ source, target }) => [source, target]);
    const accuracy = async (method: Estimator<Edges, Membership[]>, run: typeof runSeededForTests): Promise<number> => {
      let error = 0;
      for (let seed = 0; seed < 12; seed++)
        error += communityError((await run(method, edges, seed)).value, truth).overall;
      return 1 - error / 12;
    };
    const options = { epsilon: 1, nodes: truth.length, k: 2 };
    for (const [name, method, run, expected] of [
      ["degree-corrected, no noise", edgeFlipSpectralDcbm(options), runWithoutNoiseForTests, 0.948],
      ["degree-corrected, epsilon 4", edgeFlipSpectralDcbm({ ...options, epsilon: 4 }), runSeededForTests, 0.883],
      ["degree-corrected, epsilon 2", edgeFlipSpectralDcbm({ ...options, epsilon: 2 }), runSeededForTests, 0.802],
      ["degree-corrected, epsilon 1", edgeFlipSpectralDcbm(options), runSeededForTests, 0.717],
      ["uncorrected, no noise", edgeFlipSpectralSbm(options), runWithoutNoiseForTests, 0.642],
    ] as const) {
      yield { name: `accuracy, ${name}`, ours: await accuracy(method, run), expected, tolerance: 0.015 };
    }
  },
  async *"Hehir 2023: three planted communities of 200 nodes, 30 runs"() {
    const random = insecureSeededRandom(-1);
    const truth = Array.from({ length: 600 }, (_, node) => node % 3);
    let error = 0;
    for (let seed = 0; seed < 30; seed++) {
      const edges = randomGraph(600, (one, other) => (truth[one] === truth[other] ? 0.25 : 0.05), random);
      const { value } = await runSeededForTests(edgeFlipSpectralSbm({ epsilon: 1, nodes: 600, k: 3 }), edges, seed);
      error += communityError(value, truth).overall;
    }
    yield { name: "the share of nodes misplaced at epsilon 1", ours: error / 30, expected: 0.104, tolerance: 0.015 };
  },
  async *"Hehir 2023: communities beside two covariates, 2,000 nodes"() {
    const random = insecureSeededRandom(-2);
    const effects = [-0.7, 0.1];
    let [worstError, worstEffect] = [0, 0];
    for (let seed = 0; seed < 6; seed++) {
      const [truth, first, second] = [3, 2, 2].map((levels) =>
        Array.from({ length: 2000 }, () => random.below(levels)),
      );
      const chance = (one: number, other: number): number => {
        const same = (trait: number[]): number => Number(trait[one] === trait[other]);
        return Math.exp(-1 - 0.5 * same(truth) + effects[0] * same(first) + effects[1] * same(second));
      };
      const method = acsbmSpectral({ epsilon: 3, nodes: 2000, k: 3, covariates: { first, second }, output: "model" });
      const fit = (await runSeededForTests(method, randomGraph(2000, chance, random), seed)).value as AcsbmFit;
      worstError = Math.max(worstError, communityError(fit.communities, truth).overall);
      worstEffect = Math.max(
        worstEffect,
        ...fit.coefficients.map(({ estimate }, at) => Math.abs(estimate - effects[at])),
      );
    }
    yield {
      name: "the share of nodes misplaced in the worst of 6 runs at epsilon 3",
      ours: worstError,
      expected: 0,
      tolerance: 0.005,
    };
    yield { name: "the worst miss of a covariate's effect", ours: worstEffect, expected: 0, tolerance: 0.015 };
  },
} satisfies Cases<Check>;
