import { defineMethod } from "@hushstat/core";
import { addScaled } from "@hushstat/numeric";
import * as z from "zod";
import { gaussianNoise } from "../additive/gaussian-noise.js";
import { gaussianOptions } from "../additive/gaussian.js";
import { maxNormOption, normLimit } from "../multivariate/whitening.js";
import { vectorStream } from "./vector-stream.js";

/**
 * Answers each vector of a stream with the noisy sum so far. A record moves one step by at most `sensitivity` in L2,
 * and a step lies in at most floor(log2 steps) + 1 of the nodes that are released, each once.
 */
export const binaryTreeMechanism = defineMethod({
  id: "binary-tree-mechanism",
  kind: "mechanism",
  summary: "Running sums of a stream, with error that grows as the logarithm of its length.",
  citation: 'Dwork, Naor, Pitassi and Rothblum, "Differential Privacy under Continual Observation", 2010',
  options: gaussianOptions.extend({
    steps: z
      .int()
      .positive()
      .max(2 ** 30)
      .describe("the length of the stream."),
    maxNorm: maxNormOption,
  }),
  create({ steps, ...options }) {
    const levels = 32 - Math.clz32(steps);
    const maxNorm = normLimit(options);
    // A changed step passes through partial sums whose sizes double, so their roundings add up to a few of the last.
    const rounding = 2 * (levels + 2) * Number.EPSILON * steps * maxNorm;
    return vectorStream({
      name: "binary-tree-mechanism",
      noise: gaussianNoise((options.sensitivity + rounding) * Math.sqrt(levels), options),
      sensitivity: options.sensitivity,
      steps,
      period: steps,
      maxNorm,
      memory: steps,
      start(perturb) {
        // One node for each set bit of the number of steps so far, the largest first, with the noisy sum up to it.
        const nodes: { exact: Float64Array; noisySum: Float64Array }[] = [];
        return (exact, step, known) => {
          for (let carries = step; carries & 1; carries >>= 1) addScaled(exact, 1, nodes.splice(-1)[0].exact);
          const noisySum = known ?? perturb(exact);
          if (!known && nodes.length > 0) addScaled(noisySum, 1, nodes[nodes.length - 1].noisySum);
          nodes.push({ exact, noisySum });
          return noisySum.slice();
        };
      },
    });
  },
  audit: (epsilon) => [
    {
      options: { steps: 4, sensitivity: 1, epsilon, delta: 1e-3 },
      pairs: [
        [
          [[0], [2], [0], [1]],
          [[1], [2], [0], [1]],
        ],
      ],
    },
  ],
});
