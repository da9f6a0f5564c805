// Simulated studies with a known truth, for the quick tests and the full reproductions alike.
import { insecureSeededRandom, runSeededForTests, type Estimator, type RandomSource } from "@hushstat/core";
import type { Check } from "../../../bench/cases.js";

/** How often each thing that `judge` names comes true, over so many fresh samples. */
export async function ratesOver<Data, Value>(
  runs: number,
  estimator: Estimator<Data, Value>,
  draw: (random: RandomSource) => Data,
  judge: (value: Value) => Record<string, boolean>,
): Promise<Record<string, number>> {
  const counts: Record<string, number> = {};
  for (let run = 0; run < runs; run++) {
    const { value } = await runSeededForTests(estimator, draw(insecureSeededRandom(run)), 1e6 + run);
    for (const [name, holds] of Object.entries(judge(value))) counts[name] = (counts[name] ?? 0) + Number(holds);
  }
  return Object.fromEntries(Object.entries(counts).map(([name, count]) => [name, count / runs]));
}

/** Whether an interval, whose ends may be open, holds a value. */
export const holds = ([low, high]: readonly (number | null)[], value: number): boolean =>
  (low ?? -Infinity) <= value && value <= (high ?? Infinity);

/** One list for each field of so many drawn rows. `draw` gives the rows of one person. */
export function drawColumns(people: number, draw: (person: number) => unknown[][]): unknown[][] {
  const columns: unknown[][] = [];
  for (let person = 0; person < people; person++) {
    for (const row of draw(person)) row.forEach((cell, place) => (columns[place] ??= []).push(cell));
  }
  return columns;
}

/** A check that a figure lies from `low` to `high`. */
export const checkWithin = (name: string, ours: number, low: number, high: number): Check => ({
  name,
  ours,
  expected: Number(((low + high) / 2).toPrecision(6)),
  tolerance: Number(((high - low) / 2).toPrecision(6)) + 1e-9,
});

/** The median width of an interval over seeded runs on one data set. */
export async function medianWidth<Data, Value>(
  estimator: Estimator<Data, Value>,
  data: Data,
  intervalOf: (value: Value) => readonly number[],
  runs = 101,
): Promise<number> {
  const widths = [];
  for (let seed = 0; seed < runs; seed++) {
    const [low, high] = intervalOf((await runSeededForTests(estimator, data, seed)).value);
    widths.push(high - low);
  }
  return widths.sort((one, other) => one - other)[runs >> 1];
}

/** An epsilon at which the noise is far below any digit that a check reads. */
export const NO_NOISE = 1e6;
/** The width of an ordinary 95% interval, in standard errors. */
export const ERRORS_WIDE = 2 * 1.959964;
