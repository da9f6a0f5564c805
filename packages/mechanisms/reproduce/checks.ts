import { insecureSeededRandom, type Mechanism } from "@hushstat/core";
import { total } from "@hushstat/numeric";
import type { Check } from "../../../bench/cases.js";

export const within = (name: string, ours: number, expected: number, tolerance: number, note?: string): Check => ({
  name,
  ours,
  expected,
  tolerance,
  note,
});

export const relative = (name: string, ours: number, expected: number, share: number, note?: string): Check =>
  within(name, ours, expected, Number((share * expected).toPrecision(3)), note);

export function draws<Input, Output>(mechanism: Mechanism<Input, Output>, input: Input, count: number): Output[] {
  const random = insecureSeededRandom(1);
  return Array.from({ length: count }, () => mechanism.sample(input, random));
}

/** The mean of a number, or the share of a condition. */
export function meanOf<Item>(items: ArrayLike<Item>, measure: (item: Item) => number | boolean): number {
  return total(Array.from(items, (item) => Number(measure(item)))) / items.length;
}
