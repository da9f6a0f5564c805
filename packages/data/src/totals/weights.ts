// Capping by weights. Each of a person's rows counts by min(1, cap / their rows), first within each group and then in all.
// That has the mean of dropping rows at random, less variance, and needs no sort.
//
// Weights are whole multiples of 2^-40, cut downwards, and multiply exact integers. So a person's weights add up to at
// most each cap, and what they add lies in the convex hull of what a choice of whole rows within those caps could add.
// Every bound on a norm that holds for such a choice therefore holds here.
import type { Aggregation, Totals } from "@hushstat/core";
import { LargeMap } from "../cells/large-map.js";

/** The weight of a row that counts in full. */
export const FULL_WEIGHT = 2 ** 40;

/**
 * The weight of a row, given the share of its group's rows and the share of the rest that the caps leave room for. Taking
 * 1 from the full weight outweighs the four roundings on the way.
 */
export const weightOf = (inGroup: number, inAll: number): number =>
  inGroup * inAll < 1 ? Math.floor(inGroup * inAll * (FULL_WEIGHT - 1)) : FULL_WEIGHT;

/** Whether an aggregation is answered by weights. A weighted row is neither there nor absent, except as a sign of its person. */
export const isWeighed = ({ unit, distinct }: Aggregation): boolean =>
  Boolean(unit?.mayWeigh) && (!distinct || distinct.name === unit?.column.name);

/** Weighted totals, from plain ones whose last key is the weight. A person has one weight in each group. */
export function weighed({ keys, rows, sums, distinct }: Totals): Totals {
  const [own, weights] = [keys.slice(0, -1), keys[keys.length - 1]];
  const [places, firsts, people] = [new LargeMap<string, number>(), [] as number[], [] as number[]];
  const [masses, ...totals] = [rows, ...sums].map((): bigint[] => []);
  for (let entry = 0; entry < rows.length; entry++) {
    const [key, weight] = [JSON.stringify(own.map((list) => list[entry])), BigInt(weights[entry])];
    const place = places.get(key) ?? firsts.push(entry) - 1;
    places.set(key, place);
    masses[place] = (masses[place] ?? 0n) + weight * BigInt(rows[entry]);
    totals.forEach((list, sum) => (list[place] = (list[place] ?? 0n) + weight * sums[sum][entry]));
    people[place] = (people[place] ?? 0) + (distinct?.[entry] ?? 0);
  }
  return {
    keys: own.map((list) => firsts.map((entry) => list[entry])),
    rows: masses.map((mass) => Number(mass) / FULL_WEIGHT),
    sums: totals,
    ...(distinct && { distinct: people }),
    weighted: true,
  };
}
