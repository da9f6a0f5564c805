import { wilsonInterval } from "@hushstat/numeric";
import type { Feature } from "./features.js";
import type { Flattened } from "./values.js";

/** `sign * feature ≤ cut`. */
interface Condition {
  readonly feature: Feature;
  readonly sign: 1 | -1;
  readonly cut: number;
}

/** A set of outputs that seems more likely under one side than the other. */
export interface DistinguishingEvent {
  readonly conditions: readonly Condition[];
  readonly likelySide: number;
  /** The lower bound on epsilon that the runs used for choosing suggest. */
  readonly promise: number;
}

const MOST_CUTS = 200;

export function holds({ conditions }: Pick<DistinguishingEvent, "conditions">, output: Flattened): boolean {
  return conditions.every(({ feature, sign, cut }) => sign * feature.of(output) <= cut);
}

export function describeEvent({ conditions }: DistinguishingEvent): string {
  return conditions
    .map(({ feature, sign, cut }) => `${feature.name} ${sign > 0 ? "<=" : ">="} ${sign * cut}`)
    .join(" and ");
}

function countUpTo(sorted: Float64Array, cut: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= cut) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The best further condition on the outputs that meet `given`. Cuts crowd towards the tail, where leaks hide. */
function bestExtension(
  given: readonly Condition[],
  features: readonly Feature[],
  sides: readonly Flattened[][],
  promiseOf: (likely: number, unlikely: number) => number,
): DistinguishingEvent {
  const kept = sides.map((outputs) => outputs.filter((output) => holds({ conditions: given }, output)));
  let best: DistinguishingEvent = { conditions: given, likelySide: 0, promise: -Infinity };
  for (const feature of features) {
    const values = kept.map((outputs) => Float64Array.from(outputs, feature.of));
    for (const sign of [1, -1] as const) {
      const sorted = values.map((list) => list.map((value) => sign * value).sort());
      for (const likelySide of [0, 1]) {
        const [likely, unlikely] = [sorted[likelySide], sorted[1 - likelySide]];
        for (let step = 1; step <= MOST_CUTS && likely.length > 0; step++) {
          const cut = likely[Math.floor((likely.length - 1) * (step / MOST_CUTS) ** 2)];
          const promise = promiseOf(countUpTo(likely, cut), countUpTo(unlikely, cut));
          if (promise > best.promise) best = { conditions: [...given, { feature, sign, cut }], likelySide, promise };
        }
      }
    }
  }
  return best;
}

/** Greedily picks one threshold, and a second if it clearly helps. */
export function chooseEvent(
  features: readonly Feature[],
  sides: readonly Flattened[][],
  delta: number,
  deviations: number,
): DistinguishingEvent {
  const runs = sides[0].length;
  const promiseOf = (likely: number, unlikely: number): number =>
    Math.log(
      Math.max(0, wilsonInterval(likely, runs, deviations)[0] - delta) / wilsonInterval(unlikely, runs, deviations)[1],
    );
  const single = bestExtension([], features, sides, promiseOf);
  const double = bestExtension(single.conditions, features, sides, promiseOf);
  return double.promise > single.promise + 0.05 ? double : single;
}
