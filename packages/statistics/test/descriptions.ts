// A made-up population to describe, whose true means and shares are known.
import type { ColumnSpec, RandomSource } from "@hushstat/core";
import type { TaskData } from "@hushstat/mechanisms";
import { normalVariate } from "@hushstat/numeric";
import { describe } from "@hushstat/statistics";
import { drawColumns, holds, ratesOver } from "../../mechanisms/test/studies.js";

const X: ColumnSpec[] = [
  { name: "age", type: "numeric", bounds: [0, 120] },
  { name: "cost", type: "numeric", bounds: [0, 50_000] },
  { name: "smoking", type: "categorical", levels: [0, 1, 2] },
];
const WEIGHT: ColumnSpec = { name: "weight", type: "numeric", bounds: [0, 6] };
const GROUP: ColumnSpec = { name: "arm", type: "categorical", levels: [0, 1] };
const SHARES = [0.7, 0.27, 0.03];

/**
 * A fifth of each column is blank, and the second group is a subgroup of a seventh. A quarter of the people have a weight
 * of 3, which makes them half of the population, and they are 20 years older.
 */
export function descriptionOf(settings: { weights?: string; epsilon?: number }, people: number) {
  const x = settings.weights ? [...X, WEIGHT] : X;
  const draw = (random: RandomSource): TaskData => {
    const sometimes = (cell: number): number | null => (random.uniform() < 0.2 ? null : cell);
    const [group, ...cells] = drawColumns(people, () => {
      const [isOlder, luck] = [random.uniform() < 0.25, random.uniform()];
      const own = [
        (isOlder ? 65 : 45) + 9 * normalVariate(random),
        500 * Math.exp(normalVariate(random) - 1 / 2),
        Number(luck > SHARES[0]) + Number(luck > 1 - SHARES[2]),
      ];
      return [[Number(random.below(7) === 0), ...own.map(sometimes), isOlder ? 3 : 1]];
    });
    return { x: cells.slice(0, x.length), group: [group] };
  };
  return { estimator: describe({ epsilon: 1, ...settings, columns: { x, group: [GROUP] } }), draw };
}

/** How often the interval of each line holds its truth. */
export function descriptionRates(settings: { weights?: string; epsilon?: number }, people: number, runs: number) {
  const { estimator, draw } = descriptionOf(settings, people);
  const means: Record<string, number> = { age: settings.weights ? 55 : 50, cost: 500 };
  return ratesOver(runs, estimator, draw, (lines) =>
    Object.fromEntries(
      lines.map(({ column, group, level, interval }) => [
        `${column} ${level ?? ""} in ${group}`,
        holds(interval, means[column] ?? SHARES[Number(level)]),
      ]),
    ),
  );
}
