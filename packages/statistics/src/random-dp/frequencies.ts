import { defineMethod, InputError, type Cells, type Estimator, type Level } from "@hushstat/core";
import { clamp, laplace, levelIndexer, option, pluck, requireCells } from "@hushstat/mechanisms";
import { filledColumn } from "@hushstat/mechanisms/internal";
import * as z from "zod";
import { bitRole, countOnes, requireBinary, toBits } from "../bits.js";
import { HALL_THESIS } from "../citations.js";
import { UNIT } from "../ratio.js";
import { levelsOf } from "../tables/crossing.js";
import { randomDpCost, randomDpOptions } from "./opt-in.js";

function requireRows(data: Cells): void {
  requireCells(data);
  if (data.length === 0) throw new InputError("data", "has no rows. A proportion needs at least one.");
}

/**
 * NOT differentially private. The share of cells that are true or positive: exact if 2 (count + 1) ≤ gamma n, and
 * otherwise with Laplace noise for a sensitivity of 1 / n. It has (epsilon, 0, gamma) random DP under replace-one.
 */
export const randomDpProportion = defineMethod({
  id: "random-dp-proportion",
  kind: "estimator",
  summary: "A proportion that is exact when small. Random DP only, which is not DP.",
  citation: HALL_THESIS,
  options: randomDpOptions,
  create(options): Estimator<Cells, number> {
    const noise = laplace({ sensitivity: 1, epsilon: options.epsilon });
    return {
      cost: randomDpCost(options, "blanks count as no"),
      check: requireRows,
      estimate(data, context) {
        const ones = countOnes(pluck(data, options.accessor));
        const isExact = 2 * (ones + 1) <= options.gamma * data.length;
        return { value: clamp((isExact ? ones : context.release(noise, ones)) / data.length, UNIT) };
      },
    };
  },
  plan: {
    roles: { x: bitRole },
    options({ x }) {
      requireBinary(x);
      // A blank counts as no, so a column that skips its blanks is refused.
      x.forEach(filledColumn);
      return {};
    },
    data: ({ x }, analysis) => toBits(x[0], analysis.x[0]),
  },
  audit: (epsilon) => [
    {
      options: { epsilon, gamma: 0.5, acceptRandomDp: true },
      table: { domains: [{ type: "categorical", levels: [0, 1] }], rows: 8, data: ([cells]) => cells },
    },
  ],
});

/**
 * NOT differentially private. The share of rows at each of k levels, with Laplace noise for a sensitivity of 2 / n,
 * except on the cells that the rule exempts: `zeros`, the empty ones if 2k ≤ gamma n; `small`, those with
 * count + 1 ≤ gamma n / 2k. It has (epsilon, 0, gamma) random DP under replace-one.
 */
export const randomDpHistogram = defineMethod({
  id: "random-dp-histogram",
  kind: "estimator",
  summary: "Shares by category, exact where empty or small. Random DP only, which is not DP.",
  citation: HALL_THESIS,
  options: randomDpOptions.extend({
    levels: option.levels,
    rule: z.enum(["zeros", "small"]).default("zeros").describe("which cells get no noise."),
  }),
  create(options): Estimator<Cells, { key: Level; share: number }[]> {
    const { levels, gamma, rule } = options;
    const noise = laplace({ sensitivity: 2, epsilon: options.epsilon });
    const placeOf = levelIndexer(levels);
    return {
      cost: randomDpCost(options, "blanks are in no cell"),
      check: requireRows,
      estimate(data, context) {
        const cells = pluck(data, options.accessor);
        const counts = new Float64Array(levels.length);
        for (let row = 0; row < cells.length; row++) {
          const place = placeOf(cells[row]);
          if (place >= 0) counts[place]++;
        }
        const noisy = context.release(noise, counts);
        const isExact = (count: number): boolean =>
          (rule === "small" || count === 0) && 2 * levels.length * (count + 1) <= gamma * cells.length;
        const released = counts.map((count, place) => (isExact(count) ? count : noisy[place]));
        return { value: levels.map((key, place) => ({ key, share: clamp(released[place] / cells.length, UNIT) })) };
      },
    };
  },
  plan: {
    roles: { x: { types: ["categorical"] } },
    options: ({ x }) => ({ levels: levelsOf(x[0]) }),
    data: ({ x }) => x[0],
  },
  audit: (epsilon) => [
    {
      options: { epsilon, gamma: 0.5, levels: ["a", "b"], acceptRandomDp: true },
      table: { domains: [{ type: "categorical", levels: ["a", "b"] }], rows: 8, data: ([cells]) => cells },
    },
  ],
});
