import { parseWith, type EpsilonDelta, type Mechanism } from "@hushstat/core";
import { total } from "@hushstat/numeric";
import * as z from "zod";
import { bareCost } from "../additive/shared.js";
import { sampleBernoulli } from "../exact/discrete.js";
import { WIDEN } from "../margin.js";
import { option } from "../option.js";
import { countMoves, inKeyOrder, type KeyCounts } from "./counts.js";

/** Releases keys, given how many people hold each. */
export interface PartitionSelection extends Mechanism<KeyCounts<string>, string[]> {
  /** The chance that a key held by this many people is released. */
  keepProbability(people: number): number;
}

/** The smaller of the two is the one that is sampled, so both tails keep their relative precision. */
interface Chances {
  readonly keep: number;
  readonly drop: number;
}

const selectionOptions = z.object({ epsilon: option.epsilon, delta: option.delta, keysTouched: z.int().positive() });

const ROUNDING = 2 ** -50;

/** Each step is the largest that (epsilon, delta) allows, rounded against release. */
function chanceTable({ epsilon, delta }: EpsilonDelta): (people: number) => Chances {
  const growth = Math.max(1, Math.exp(Math.min(epsilon, 700)) * (1 - ROUNDING));
  const table: Chances[] = [{ keep: 0, drop: 1 }];
  return (people) => {
    while (table.length <= people && table[table.length - 1].drop > 0) {
      const last = table[table.length - 1];
      const mostKeep = Math.max(last.keep, (growth * last.keep + delta) * (1 - ROUNDING));
      const leastDrop = (Math.max(0, last.drop * (1 + ROUNDING) - delta) / growth) * (1 + ROUNDING);
      const keep = Math.max(last.keep, Math.min(mostKeep, 1 - leastDrop));
      const drop = Math.min(last.drop, Math.max(leastDrop, 1 - mostKeep));
      table.push(keep < 0.5 ? { keep, drop: 1 - keep } : { keep: 1 - drop, drop });
    }
    return table[Math.min(people, table.length - 1)];
  };
}

/**
 * Keeps each key with the largest probability that its share of epsilon and delta allows, and sorts those kept.
 * Neighbours may differ in `keysTouched` counts, by one each. Desfontaines, Voss, Gipson and Mandayam, "Differentially
 * Private Partition Selection", 2022.
 */
export function partitionSelection(options: EpsilonDelta & { readonly keysTouched: number }): PartitionSelection {
  const { epsilon, delta, keysTouched } = parseWith(selectionOptions, options);
  const chancesAt = chanceTable({ epsilon: epsilon / keysTouched / WIDEN, delta: delta / keysTouched / WIDEN });
  const select = (holders: KeyCounts<string>, isKept: (chances: Chances) => boolean): string[] =>
    inKeyOrder(holders)
      .filter(([, people]) => isKept(chancesAt(people)))
      .map(([key]) => key);
  return {
    name: "partition selection",
    cost: bareCost({ mechanism: "approximate", epsilon, delta }, { epsilon, delta }),
    sensitivity: keysTouched,
    distance: (first, second) => total(countMoves(first, second).map((move) => (move > 1 ? Infinity : move))),
    sample: (holders, random) =>
      select(holders, ({ keep, drop }) =>
        keep < 0.5 ? sampleBernoulli(keep, random) : !sampleBernoulli(drop, random),
      ),
    withoutNoise: (holders) => select(holders, ({ keep }) => keep >= 0.5),
    keepProbability: (people) => chancesAt(people).keep,
  };
}
