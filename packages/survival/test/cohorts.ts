// Made-up cohorts whose true survival is known. A fifth of the times are blank in each.
import type { ColumnSpec, RandomSource } from "@hushstat/core";
import type { TaskData } from "@hushstat/mechanisms";
import { kaplanMeier, logRank } from "@hushstat/survival";
import { drawColumns, holds, ratesOver } from "../../mechanisms/test/studies.js";

interface Cohort {
  /** The declared upper bound of the times. */
  readonly bound: number;
  /** Survival is exp(-(time / scale) ^ shape). */
  readonly scale: number;
  readonly shape: number;
  /** Each group's share of the people. They may add up to less than 1, as in a subgroup. */
  readonly shares: readonly number[];
  readonly at: readonly number[];
  /** Times are rounded up to whole numbers, and so tie. */
  readonly isWhole?: boolean;
  censor(random: RandomSource, group: number): number;
}

const waiting = (random: RandomSource): number => -Math.log(1 - random.uniform());

export const COHORTS: Record<string, Cohort> = {
  "staggered entry": {
    ...{ bound: 2000, scale: 1200, shape: 1.3, shares: [0.5, 0.5], at: [100, 365, 730, 1460] },
    censor: (random) => 600 + 1200 * random.uniform(),
  },
  "early deaths, bounds 20 times too wide, and one group censored far more": {
    ...{ bound: 36_500, scale: 600, shape: 0.5, shares: [0.7, 0.3], at: [30, 365, 1000] },
    censor: (random, group) => Math.min(1826, (group ? 400 : 4000) * waiting(random)),
  },
  "rare events, and a study that ends on one day": {
    ...{ bound: 1000, scale: 9000, shape: 1, shares: [0.5, 0.5], at: [180, 365, 500] },
    censor: () => 365,
  },
  "whole years, in three groups": {
    ...{ bound: 15, scale: 7, shape: 1.5, shares: [0.6, 0.3, 0.1], at: [1, 5, 8], isWhole: true },
    censor: (random, group) => 1 + random.below(group === 1 ? 8 : 12),
  },
  "a subgroup of a tenth": {
    ...{ bound: 120, scale: 40, shape: 1, shares: [0.06, 0.04], at: [12, 36, 60] },
    censor: (random) => 100 * random.uniform(),
  },
};

/** The columns of a cohort, and a way to draw its data. The last group's hazard is `ratio` times the others'. */
export function cohortOf(name: string, people: number, ratio = 1) {
  const { bound, scale, shape, shares, isWhole, censor } = COHORTS[name];
  const columns: Record<"x" | "y" | "group", ColumnSpec[]> = {
    x: [{ name: "time", type: "numeric", bounds: [0, bound] }],
    y: [{ name: "died", type: "categorical", levels: [0, 1] }],
    group: [{ name: "arm", type: "categorical", levels: [...shares.keys()] }],
  };
  const draw = (random: RandomSource): TaskData => {
    const [x, y, group] = drawColumns(people, () => {
      let rest = random.uniform();
      const arm = shares.findIndex((share) => (rest -= share) < 0);
      const exact = scale * (waiting(random) / (arm === shares.length - 1 ? ratio : 1)) ** (1 / shape);
      const [time, end] = [isWhole ? Math.ceil(exact) : exact, censor(random, arm)];
      return [[random.uniform() < 0.2 ? null : Math.min(time, end), Number(time <= end), arm]];
    });
    return { x: [x], y: [y], group: [group] };
  };
  return { columns, draw };
}

/** How often the band holds the truth at each time in each group, and how often each median's interval does. */
export function curveRates(name: string, settings: object, people: number, runs: number) {
  const [{ columns, draw }, { scale, shape, at, isWhole }] = [cohortOf(name, people), COHORTS[name]];
  const median = (isWhole ? Math.ceil : Number)(scale * Math.LN2 ** (1 / shape));
  return ratesOver(runs, kaplanMeier({ epsilon: 1, ...settings, at, columns }), draw, (points) =>
    Object.fromEntries(
      points.flatMap((point) => [
        [`${point.key} at ${point.at}`, holds(point.interval, Math.exp(-((point.at / scale) ** shape)))],
        [`median of ${point.key}`, holds(point.medianInterval, median)],
      ]),
    ),
  );
}

/** How often the log-rank test rejects at 5%. */
export async function rejectionRate(name: string, settings: object, people: number, ratio: number, runs: number) {
  const { columns, draw } = cohortOf(name, people, ratio);
  const test = logRank({ epsilon: 1, ...settings, columns });
  return (await ratesOver(runs, test, draw, ({ reject }) => ({ reject }))).reject;
}
