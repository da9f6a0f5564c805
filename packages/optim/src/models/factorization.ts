import { parseWith } from "@hushstat/core";
import { dot, normalVariate } from "@hushstat/numeric";
import * as z from "zod";
import { sumExampleGradients } from "./example-gradients.js";
import { countExamples, countRows, readLabels, visitRow } from "./inputs.js";
import type { Inputs, Model } from "./model.js";

const count = z.int().positive();
const factorizationOptions = z
  .strictObject({ users: count, items: count, rank: count })
  .refine(({ users, items, rank }) => (users + items) * rank <= 2 ** 28, "has over 2^28 parameters. Lower the rank.");

const INITIAL_DEVIATION = 0.1;

/**
 * Predicts a rating as the inner product of a user's and an item's factors, under squared loss. A row is
 * `[user, item]`, both counted from 0 in public lists. Training protects one rating, not all of a user's.
 */
export function factorizationModel(options: { users: number; items: number; rank: number }): Model {
  const { users, items, rank } = parseWith(factorizationOptions, options);
  const size = (users + items) * rank;
  const isBelow = (id: number, limit: number): boolean => Number.isInteger(id) && id >= 0 && id < limit;

  /** Where the two factors of a row start. */
  function startsOf(x: Inputs, row: number): number[] | undefined {
    const ids = [0, 0];
    visitRow(x, row, 2, (index, value) => (ids[index] = value));
    return isBelow(ids[0], users) && isBelow(ids[1], items) ? [ids[0] * rank, (users + ids[1]) * rank] : undefined;
  }
  const score = (parameters: Float64Array, starts?: number[]): number =>
    starts ? dot(parameters.subarray(starts[0], starts[0] + rank), parameters.subarray(starts[1])) : NaN;

  return {
    size,
    outputs: 1,
    spec: { type: "factorization", ...options },
    initial: (random) => new Float64Array(size).map(() => INITIAL_DEVIATION * normalVariate(random)),
    forward: (parameters, x) => new Float64Array(countRows(x, 2)).map((_, row) => score(parameters, startsOf(x, row))),
    decide: ([rating]) => rating,
    check: (data) => countExamples(data, 2),
    bind({ x, y }) {
      const ratings = readLabels(y);
      return {
        rows: ratings.length,
        losses: (parameters, batch) =>
          Float64Array.from(batch, (row) => (score(parameters, startsOf(x, row)) - ratings[row]) ** 2 / 2),
        gradientSum: (query) =>
          sumExampleGradients(query, (parameters, row) => {
            const starts = startsOf(x, row);
            if (!starts) return undefined;
            const error = score(parameters, starts) - ratings[row];
            const [indices, values] = [new Int32Array(2 * rank), new Float64Array(2 * rank)];
            for (let at = 0; at < rank; at++) {
              indices[at] = starts[0] + at;
              indices[rank + at] = starts[1] + at;
              values[at] = error * parameters[starts[1] + at];
              values[rank + at] = error * parameters[starts[0] + at];
            }
            return { indices, values };
          }),
      };
    },
  };
}
