import { defineMethod } from "@hushstat/core";
import { isList } from "@hushstat/data/internal";
import { addScaled, norm, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { gaussianNoise } from "../additive/gaussian-noise.js";
import { gaussianOptions } from "../additive/gaussian.js";
import { maxNormOption, normLimit } from "../multivariate/whitening.js";
import { matrixFactorizationStrategy, strategySensitivity, type Strategy } from "./strategy.js";
import { vectorStream } from "./vector-stream.js";

function isStrategy(value: unknown): boolean {
  const { rows, batchesPerEpoch } = (value ?? {}) as Strategy;
  const isRow = (row: Strategy["rows"][number], step: number): boolean =>
    isList(row) && row.length <= step + 1 && norm(row, 1) < Infinity && Boolean(row[row.length - 1]);
  return (
    Number.isInteger(batchesPerEpoch) &&
    batchesPerEpoch > 0 &&
    Array.isArray(rows) &&
    rows.length > 0 &&
    rows.every(isRow)
  );
}

/**
 * Answers each vector of a stream with that vector plus noise that later steps partly cancel. It releases C x plus
 * independent noise row by row and solves for x. A record may move the same batch of every epoch, each time by at most
 * `sensitivity` in L2, so the order must never be reshuffled.
 */
export const matrixFactorizationNoise = defineMethod({
  id: "matrix-factorization-noise",
  kind: "mechanism",
  summary: "Gaussian noise correlated across the steps of a stream by a strategy matrix.",
  citation:
    'Choquette-Choo, McMahan, Rush and Thakurta, "Multi-Epoch Matrix Factorization Mechanisms for Private Machine Learning", 2023',
  options: gaussianOptions.extend({
    strategy: z
      .custom<Strategy>(isStrategy, "must be an invertible lower triangular strategy. Use matrixFactorizationStrategy.")
      .describe("how the noise is correlated."),
    maxNorm: maxNormOption,
  }),
  create({ strategy, ...options }) {
    const { rows, batchesPerEpoch } = strategy;
    const band = rows.reduce((most, row) => Math.max(most, row.length), 0);
    const maxNorm = normLimit(options);
    const rounding = (band + 4) * Number.EPSILON * maxNorm * norm(rows.map((row) => norm(row, 1)));
    return vectorStream({
      name: "matrix-factorization-noise",
      noise: gaussianNoise(options.sensitivity * strategySensitivity(strategy) + rounding, options),
      sensitivity: options.sensitivity,
      steps: rows.length,
      period: batchesPerEpoch,
      maxNorm,
      memory: band - 1,
      start(perturb) {
        const recent: { exact: Float64Array; noisy: Float64Array }[] = [];
        function answer(exact: Float64Array, row: Vector): Float64Array {
          const diagonal = row[row.length - 1];
          const earlier = recent.slice(recent.length - (row.length - 1));
          const mixed = new Float64Array(exact.length);
          addScaled(mixed, diagonal, exact);
          earlier.forEach((past, lag) => addScaled(mixed, row[lag], past.exact));
          const noisy = perturb(mixed);
          earlier.forEach((past, lag) => addScaled(noisy, -row[lag], past.noisy));
          for (let at = 0; at < noisy.length; at++) noisy[at] /= diagonal;
          return noisy;
        }
        return (exact, step, known) => {
          const noisy = known ?? answer(exact, rows[step]);
          if (recent.push({ exact, noisy }) >= band) recent.shift();
          return noisy.slice();
        };
      },
    });
  },
  audit: (epsilon) => [
    {
      options: {
        strategy: matrixFactorizationStrategy({ batchesPerEpoch: 2, epochs: 2 }),
        sensitivity: 1,
        epsilon,
        delta: 1e-3,
      },
      pairs: [
        [
          [[0], [2], [0], [1]],
          [[1], [2], [1], [1]],
        ],
      ],
    },
  ],
});
