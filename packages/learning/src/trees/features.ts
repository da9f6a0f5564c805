// The ways in which a column can divide the rows, and the choice of which columns to cross next.
import type { ColumnSpec, RandomSource } from "@hushstat/core";
import { total } from "@hushstat/numeric";
import { drawByWeight } from "../draw-by-weight.js";
import type { Axis } from "../survey/columns.js";
import { quantilesOf, type Sketch } from "../survey/sketch.js";
import { MOST_TREE_COLUMNS } from "./tree.js";

/** A column, with its sketch if it is a number. */
export interface Feature {
  readonly column: ColumnSpec;
  readonly sketch?: Sketch;
}

/** One side of a table. Its last cell holds the blanks. */
export interface FeatureAxis extends Axis {
  /** The place of the column among the model's. */
  readonly column: number;
  /** A number's cuts. A category has a cell for each level. */
  readonly cuts?: readonly number[];
}

const [LEAST_BINS, MOST_BINS, MOST_CELLS] = [3, 64, 4096];

/** Cuts at a random phase, so that tables of few bins can together draw a fine curve. */
function cutsOf({ edges, shares }: Sketch, bins: number, random: RandomSource): number[] {
  // By the root of the shares, a heap of equal values leaves some cuts for the tails.
  const [weights, phase] = [shares.map(Math.sqrt), 0.1 + 0.8 * random.uniform()];
  const parts = Array.from({ length: bins - 1 }, (_, below) => (below + phase) / (bins - 1));
  // Every value is clamped to its bounds, so a cut at the lower one would divide nothing.
  return [...new Set(quantilesOf(edges, weights, parts))].filter((cut) => cut > edges[0]);
}

const levelsOf = ({ column }: Feature): number => (column.type === "categorical" ? column.levels.length : 0);

/** The sides of a table that crosses these features, in about so many cells that hold rows. */
export function axesOf(
  features: readonly Feature[],
  chosen: readonly number[],
  cells: number,
  random: RandomSource,
): FeatureAxis[] {
  const numbers = chosen.filter((place) => features[place].sketch).length;
  const forNumbers = chosen.reduce((left, place) => left / (levelsOf(features[place]) || 1), cells);
  const bins = Math.max(LEAST_BINS, Math.min(MOST_BINS, Math.round(forNumbers ** (1 / numbers))));
  return chosen.map((place) => {
    const { column, sketch } = features[place];
    if (column.type === "categorical") {
      const { levels } = column;
      const term = { type: "levels", column, levels, blank: levels.length, other: levels.length } as const;
      return { column: place, term, size: levels.length + 1 };
    }
    const cuts = sketch ? cutsOf(sketch, bins, random) : [];
    const term = { type: "bins", column, edges: cuts, blank: cuts.length + 1 } as const;
    return { column: place, cuts, term, size: cuts.length + 2 };
  });
}

/** A set of features is measured again if it is expected to gain at least this, in units of chi-square. */
const WORTH_REPEATING = 3;
/** After a short step on coarse bins, about this part of a set's gain is still to be had. */
const LEFT_TO_GAIN = 0.25;
/** A random set has one of these sizes. */
const SET_SIZES = [1, 2, 2, MOST_TREE_COLUMNS];

/**
 * Chooses the features of each table. It tries each feature alone first. Then it takes turns between the set that has the
 * most left to give and a random set, which leans to the features that have mattered.
 */
export class FeatureChooser {
  readonly #promises = new Map<string, { readonly chosen: readonly number[]; readonly gain: number }>();
  readonly #gains: number[];
  #turn = 0;

  constructor(
    private readonly features: readonly Feature[],
    private readonly cells: number,
    private readonly random: RandomSource,
  ) {
    this.#gains = features.map(() => 0);
    features.forEach((_, place) => this.#promises.set(String(place), { chosen: [place], gain: Infinity }));
  }

  /** The sets for one round. They share no feature, or their trees would explain the same thing twice. */
  choose(count: number): (readonly number[])[] {
    const sets: (readonly number[])[] = [];
    while (sets.length < count && sets.flat().length < this.features.length) {
      const taken = sets.flat();
      const free = [...this.#promises.values()].filter(({ chosen }) => !chosen.some((place) => taken.includes(place)));
      const best = free.reduce((one, other) => (other.gain > one.gain ? other : one));
      const repeats = best.gain === Infinity || (this.#turn++ % 2 === 0 && best.gain > WORTH_REPEATING);
      sets.push(repeats ? best.chosen : this.#freshSet(taken));
    }
    return sets;
  }

  /** A random set. One that crosses features is drawn again, a few times, if it has been measured already. */
  #freshSet(taken: readonly number[]): number[] {
    const wanted = SET_SIZES[this.random.below(SET_SIZES.length)];
    for (let tries = 4; ; tries--) {
      const chosen = this.#randomSet(wanted, taken);
      if (tries === 0 || wanted === 1 || !this.#promises.has(chosen.join())) return chosen;
    }
  }

  #randomSet(wanted: number, taken: readonly number[]): number[] {
    const roots = this.#gains.map(Math.sqrt);
    const floor = 1 + Math.max(...roots) / 8;
    const chosen: number[] = [];
    for (let room = Math.min(MOST_CELLS, Math.max(LEAST_BINS ** 2, 3 * this.cells)); chosen.length < wanted;) {
      const needs = (place: number): number => levelsOf(this.features[place]) || LEAST_BINS;
      const open = [...roots.keys()].filter(
        (place) => !taken.includes(place) && !chosen.includes(place) && (chosen.length === 0 || needs(place) <= room),
      );
      if (open.length === 0) break;
      const weights = open.map((place) => floor + roots[place]);
      const place = open[drawByWeight(weights, this.random)];
      chosen.push(place);
      room /= needs(place);
    }
    return chosen.sort((one, other) => one - other);
  }

  /** Notes what each feature of a set has gained. */
  learn(chosen: readonly number[], gains: readonly number[]): void {
    chosen.forEach((place, at) => (this.#gains[place] += gains[at]));
    this.#promises.set(chosen.join(), { chosen, gain: 0 });
    const useful = chosen.filter((_, at) => gains[at] > 0);
    const gain = LEFT_TO_GAIN * total(gains);
    if (useful.length > 0) this.#promises.set(useful.join(), { chosen: useful, gain });
  }
}
