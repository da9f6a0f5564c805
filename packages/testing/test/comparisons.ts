// Made-up comparisons whose true means are known. A fifth of the outcomes are blank in each.
import type { ColumnSpec, RandomSource } from "@hushstat/core";
import type { TaskData } from "@hushstat/mechanisms";
import { normalVariate } from "@hushstat/numeric";
import { compare } from "@hushstat/testing";
import { drawColumns, holds, ratesOver } from "../../mechanisms/test/studies.js";

interface Scenario {
  /** The outcome, and then the covariate or the weights. */
  readonly x: readonly ColumnSpec[];
  readonly options?: object;
  /** The first group's true mean. The second's is `ratio` times that. */
  readonly mean: number;
  /** One person's rows: the group, then a cell for each of `x`. `scale` gives a group's mean over the first's. */
  rows(random: RandomSource, scale: (group: number) => number): unknown[][];
}

const number = (name: string, high: number, low = 0): ColumnSpec => ({ name, type: "numeric", bounds: [low, high] });
const binary = (name: string): ColumnSpec => ({ name, type: "categorical", levels: [0, 1] });
const flip = (random: RandomSource, chance: number): number => Number(random.uniform() < chance);
/** A log-normal draw whose mean is 1. */
const skewed = (random: RandomSource, spread: number): number =>
  Math.exp(spread * normalVariate(random) - spread ** 2 / 2);

/** One row for each person, of whom `second` are in the second group. */
function simple(
  column: ColumnSpec,
  mean: number,
  second: number,
  draw: (random: RandomSource, mean: number) => number,
): Scenario {
  return {
    x: [column],
    mean,
    rows(random, scale) {
      const group = flip(random, second);
      return [[group, draw(random, mean * scale(group))]];
    },
  };
}

/** Up to eight visits, whose costs share the person's own level. */
function visits(unit: object, groupOf: (random: RandomSource, own: number) => number): Scenario {
  return {
    x: [number("cost", 1500)],
    options: { unit },
    mean: 100,
    rows(random, scale) {
      const [own, level] = [flip(random, 0.5), skewed(random, 0.5)];
      return Array.from({ length: 1 + random.below(1 + random.below(8)) }, () => {
        const group = groupOf(random, own);
        return [group, 100 * scale(group) * level * (0.5 + random.uniform())];
      });
    },
  };
}

export const COMPARISONS: Record<string, Scenario> = {
  "a share": simple(binary("cured"), 0.3, 0.5, flip),
  "a rare share, in a group of a tenth": simple(binary("died"), 0.02, 0.1, flip),
  "a normal mean": simple(number("pressure", 300), 125, 0.4, (random, mean) => mean + 18 * normalVariate(random)),
  "a skewed mean, in a group of a fifth": simple(
    number("cost", 20_000),
    200,
    0.2,
    (random, mean) => mean * skewed(random, 1.1),
  ),
  "mostly zeros, with bounds 100 times too wide": simple(number("spend", 1e5), 10, 0.5, (random, mean) =>
    flip(random, 0.1) ? 10 * mean * skewed(random, 0.7) : 0,
  ),
  "a subgroup of a twentieth": simple(number("score", 20, -10), 4, 0.3, (random, mean) =>
    flip(random, 0.05) ? mean + 2 * normalVariate(random) : NaN,
  ),
  "a weighted share": {
    x: [binary("high"), number("weight", 12)],
    options: { weights: "weight" },
    // Those of weight 8 are a fifth of the sample and two thirds of the population.
    mean: (2 / 3) * 0.3 + (1 / 3) * 0.1,
    rows(random, scale) {
      const [group, isRare] = [flip(random, 0.5), flip(random, 0.2)];
      return [[group, flip(random, (isRare ? 0.3 : 0.1) * scale(group)), isRare ? 8 : 1]];
    },
  },
  "a covariate from before the test": {
    x: [number("after", 1000), number("before", 1000)],
    options: { covariate: "before" },
    mean: 150,
    rows(random, scale) {
      const [group, level] = [flip(random, 0.5), 150 * skewed(random, 0.5)];
      return [[group, level * scale(group) * (0.7 + 0.6 * random.uniform()), level * (0.7 + 0.6 * random.uniform())]];
    },
  },
  "visits of people in one group each": visits({ maxRows: 4, maxGroups: 1 }, (_, own) => own),
  "visits of people in both groups": visits({ maxRows: 4 }, (random) => flip(random, 0.5)),
};

/** The estimator of a scenario, and a way to draw its data. */
export function comparisonOf(name: string, settings: object, people: number, ratio: number) {
  const { x, options, rows } = COMPARISONS[name];
  const estimator = compare({ epsilon: 1, ...options, ...settings, columns: { x, group: [binary("arm")] } });
  const draw = (random: RandomSource): TaskData => {
    const [unit, group, ...cells] = drawColumns(people, (person) =>
      rows(random, (second) => (second ? ratio : 1)).map(([arm, outcome, ...rest]) => [
        person,
        arm,
        flip(random, 0.2) ? null : outcome,
        ...rest,
      ]),
    );
    return { x: cells, group: [group], ...(options && "unit" in options && { unit }) };
  };
  return { estimator, draw };
}

/** How often each interval holds its truth, and how often the test rejects at 5%. */
export function comparisonRates(name: string, settings: object, people: number, ratio: number, runs: number) {
  const [{ estimator, draw }, { mean }] = [comparisonOf(name, settings, people, ratio), COMPARISONS[name]];
  return ratesOver(runs, estimator, draw, ({ groups, differenceInterval, ratioInterval, pValue }) => ({
    first: holds(groups[0].interval, mean),
    second: holds(groups[1].interval, mean * ratio),
    difference: holds(differenceInterval, mean * (ratio - 1)),
    ratio: holds(ratioInterval, ratio),
    rejects: pValue <= 0.05,
  }));
}
