import { defineMethod, InputError, type Cells, type Estimator, type Interval, type RandomSource } from "@hushstat/core";
import { clamp, laplace, option, pluck, requireCells } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import * as z from "zod";
import { HALL_THESIS } from "../citations.js";
import { randomDpCost, randomDpOptions } from "./opt-in.js";

type Influence = (first: number, second: number) => number;

const FINITE: Interval = [-1e100, 1e100];

const rankFor = (rows: number, gamma: number): number => Math.floor((gamma * Math.floor(rows / 2)) / 3);

/** The j-th largest influence over disjoint pairs. They must be random: neighbours in a sorted file are too alike. */
export function sampledInfluence(
  values: Float64Array,
  influence: Influence,
  gamma: number,
  random: RandomSource,
): number {
  const shuffled = random.shuffle(values.slice());
  const sizes = new Float64Array(Math.floor(values.length / 2)).map((_, pair) =>
    clamp(influence(shuffled[2 * pair], shuffled[2 * pair + 1]), FINITE, FINITE[1]),
  );
  return sizes.sort()[sizes.length - rankFor(values.length, gamma)];
}

/**
 * NOT differentially private. A statistic of unbounded values, by default their mean, with Laplace noise scaled to a
 * high quantile of `influence` over random pairs. Replacing x by y must move the statistic by at most
 * influence(x, y) / n. By exchangeability, each of the three values that a replacement involves exceeds that quantile
 * with chance at most gamma / 3, which gives (epsilon, 0, gamma) random DP for every n. The statistic is
 * computed in floating point, and its rounding is not covered.
 */
export const randomDpSensitivity = defineMethod({
  id: "random-dp-sensitivity",
  kind: "estimator",
  summary: "A mean or other statistic with no bounds. Random DP only, which is not DP.",
  citation: HALL_THESIS,
  options: randomDpOptions.extend({
    statistic: option.callback<(values: Float64Array) => number>().optional().describe("the mean by default."),
    influence: option.callback<Influence>().optional().describe("symmetric; |x - y| by default, which fits the mean."),
    missing: z.number().default(0).describe("takes the place of a blank."),
  }),
  create(options): Estimator<Cells, number> {
    const { epsilon, gamma, missing } = options;
    if (!options.statistic !== !options.influence) {
      throw new InputError("influence", "and statistic belong together. Give both or neither.");
    }
    const { statistic = (values) => total(values) / values.length, influence = (x, y) => Math.abs(x - y) } = options;
    return {
      cost: randomDpCost(options, `blanks count as ${missing}`),
      check(data) {
        requireCells(data);
        if (rankFor(data.length, gamma) > 0) return;
        throw new InputError("gamma", `needs at least ${2 * Math.ceil(3 / gamma)} rows. Raise it, or add rows.`);
      },
      estimate(data, context) {
        const values = Float64Array.from(pluck(data, options.accessor), (cell) => clamp(cell, FINITE, missing));
        const sensitivity = Math.max(
          1e-120,
          sampledInfluence(values, influence, gamma, context.random) / values.length,
        );
        return { value: context.release(laplace({ sensitivity, epsilon }), statistic(values)) };
      },
    };
  },
  plan: {
    roles: { x: { types: ["numeric"], unbounded: true } },
    options({ x: [{ missing }] }) {
      if (missing === "skip")
        throw new InputError("x", "skips blanks, but the size must be public. Give a fill value.");
      return { missing: missing as number | undefined };
    },
    data: ({ x }) => x[0],
  },
  audit: (epsilon) => [
    {
      options: { epsilon, gamma: 0.5, acceptRandomDp: true },
      table: { domains: [{ type: "numeric" }], rows: 12, data: ([cells]) => cells },
    },
  ],
});
