// Made-up tables in natural units: their columns are skewed or far off centre, and their bounds are loose.
import { insecureSeededRandom, type RandomSource } from "@hushstat/core";
import type { ColumnOption } from "@hushstat/mechanisms";
import { normalVariate, sigmoid } from "@hushstat/numeric";

/** How to draw a row, and what a careful user would declare about it. */
export interface Shape {
  readonly features: readonly ColumnOption[];
  /** The bounds of a numeric response. */
  readonly bounds: readonly [number, number];
  /** The features, and a signal with a mean near 0 and a deviation near 1. */
  draw(random: RandomSource): [cells: (number | string)[], signal: number];
  /** Takes a standardised response to its own units. */
  inUnits(standard: number): number;
}

const exponential = (random: RandomSource): number => -Math.log(1 - random.uniform());

/** The shapes by name. */
export const SHAPES = {
  skewed: {
    features: [
      { name: "age", bounds: [0, 120] },
      { name: "income", bounds: [0, 500_000] },
      { name: "illnesses", bounds: [0, 60] },
      { name: "insured", levels: ["no", "yes"] },
    ],
    bounds: [0, 200],
    draw(random) {
      const [older, richer, iller] = [exponential(random) - 1, normalVariate(random), exponential(random) - 1];
      const [income, isInsured] = [30_000 * Math.exp(0.5 * richer + 0.1 * older), random.uniform() < 0.8];
      const cells = [
        Math.min(110, 35 + 10 * older),
        income,
        Math.round(4 + 3 * iller + older),
        isInsured ? "yes" : "no",
      ];
      return [cells, 0.4 * older - (income - 34_000) / 45_000 + 0.6 * iller + (Number(isInsured) - 0.8)];
    },
    inUnits: (standard) => 20 + 4 * standard,
  },
  "off centre": {
    features: [
      { name: "year", bounds: [1900, 2100] },
      { name: "pressure", bounds: [0, 400] },
      { name: "region", levels: ["north", "south", "west"] },
    ],
    bounds: [0, 10_000],
    draw(random) {
      const [later, place] = [(random.uniform() - 0.5) * Math.sqrt(12), random.below(5)];
      const higher = 0.7 * later + 0.7 * normalVariate(random);
      const cells = [Math.round(2015 + 4 * later), 125 + 12 * higher, ["north", "south", "west"][Math.min(2, place)]];
      return [cells, 1.2 * higher - 0.9 * later + (Number(place === 1) - 0.2)];
    },
    inUnits: (standard) => 7500 + 150 * standard,
  },
  /** For the methods that smooth over a grid or a tree, which can take few features. */
  curve: {
    features: [{ name: "age", bounds: [0, 120] }],
    bounds: [0, 200],
    draw(random) {
      const age = Math.min(100, 18 + 8 * (exponential(random) + exponential(random) + exponential(random)));
      return [[age], 1.5 * Math.tanh((age - 40) / 14)];
    },
    inUnits: (standard) => 30 + 6 * standard,
  },
} satisfies Record<string, Shape>;

/** The kinds of response. */
export type Response = "number" | "binary" | "count";

/** Rows with their declared columns. */
export interface AwkwardTable {
  readonly features: readonly ColumnOption[];
  readonly target: ColumnOption;
  readonly x: (number | string)[][];
  readonly y: number[];
}

function poissonVariate(rate: number, random: RandomSource): number {
  let count = 0;
  for (let waited = exponential(random); waited < rate; waited += exponential(random)) count++;
  return count;
}

/** Draws a table. About half of a numeric response's variance is noise, which is skewed too. */
export function awkwardTable(shape: Shape, response: Response, rows: number, seed: number): AwkwardTable {
  const random = insecureSeededRandom(seed);
  const drawn = Array.from({ length: rows }, () => shape.draw(random));
  const respond = {
    number: (signal: number) => shape.inUnits(signal + 0.7 * (exponential(random) - 1 + normalVariate(random))),
    binary: (signal: number) => Number(random.uniform() < sigmoid(1.5 * signal - 0.7)),
    count: (signal: number) => Math.min(200, poissonVariate(3 * Math.exp(0.3 * signal), random)),
  }[response];
  const domain = { number: { bounds: shape.bounds }, binary: { levels: [0, 1] }, count: { bounds: [0, 200] as const } };
  return {
    features: shape.features,
    target: { name: "y", ...domain[response] },
    x: drawn.map(([cells]) => cells),
    y: drawn.map(([, signal]) => respond(signal)),
  };
}
