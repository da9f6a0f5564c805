import { InputError, parseWith } from "@hushstat/core";
import { option } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import * as z from "zod";
import { cellCount } from "./layout.js";
import {
  CountFit,
  deviationsFor,
  gainOf,
  influenceAt,
  missChance,
  type CellModel,
  type CountEstimate,
} from "./likelihood.js";
import { requireSignal, unionNoise } from "./noisy-logic.js";
import { releasedWordsOf, requireCombinable, requireReleased, type ReleasedSketch } from "./released-sketch.js";

/** The settings of an estimate. */
export interface CardinalityOptions {
  /** The coverage of the interval; 0.95 by default. */
  readonly confidence?: number;
  /** `"presto"` gives Presto's figure, which is too high when a sketch is nearly full. */
  readonly compatibility?: "presto";
}

const optionsSchema = z.strictObject({ confidence: option.confidence, compatibility: z.literal("presto").optional() });
const MOST_INTERSECTED = 6;

const modelOf = ({ layout, variant, flipProbability }: ReleasedSketch): CellModel => ({
  ...layout,
  variant,
  flipProbability,
});

/**
 * Fits the union to each cell's chance of reading 1 after a merge, which spares the merge's own coins. `influence`
 * holds each cell's first-order part in the estimate.
 */
function fitUnion(
  sketches: readonly ReleasedSketch[],
  likePresto: boolean,
): { fit: CountFit; influence: Float64Array } {
  const { layout, variant } = sketches[0];
  const flipProbability = unionNoise(
    variant,
    sketches.map((sketch) => sketch.flipProbability),
  );
  requireSignal(flipProbability, "sketches");
  const model = { ...layout, variant, flipProbability, likePresto };

  // The product over sketches of an unbiased estimate of "this cell is empty".
  const empty = new Float64Array(cellCount(layout)).fill(1);
  for (const sketch of sketches) {
    const [words, own] = [releasedWordsOf(sketch), modelOf(sketch)];
    const factors = [(1 - missChance(own)) / gainOf(own), -missChance(own) / gainOf(own)];
    for (let cell = 0; cell < empty.length; cell++) empty[cell] *= factors[(words[cell >>> 5] >>> (cell & 31)) & 1];
  }
  const [hit, gain] = [1 - missChance(model), gainOf(model)];
  const chances = empty.map((product) => Math.max(0, hit - gain * product));
  const fit = new CountFit(model, levelsOf(chances, layout.buckets).map(total));
  const { weights } = influenceAt(model, fit.value);
  return { fit, influence: chances.map((chance, cell) => chance * weights[Math.floor(cell / layout.buckets)]) };
}

function levelsOf(cells: Float64Array, buckets: number): Float64Array[] {
  return Array.from({ length: cells.length / buckets }, (_, level) =>
    cells.subarray(level * buckets, (level + 1) * buckets),
  );
}

/** The standard error of a sum of influences. A level's cells share one law, so their spread reflects any overlap. */
function spreadOf(influence: Float64Array, buckets: number): number {
  const squares = levelsOf(influence, buckets).map((cells) => {
    const mean = total(cells) / buckets;
    return cells.reduce((sum, cell) => sum + (cell - mean) ** 2, 0);
  });
  return Math.sqrt((total(squares) * buckets) / (buckets - 1));
}

/**
 * The number of distinct items in a released sketch, or in the union of a list of them, by maximum likelihood. It is
 * post-processing and costs no privacy. Hehir, "Problems of Discrete Inference with Noisy or Incomplete Data", 2023.
 */
export function sfmCardinality(
  sketches: ReleasedSketch | readonly ReleasedSketch[],
  options: CardinalityOptions = {},
): CountEstimate {
  const { confidence, compatibility } = parseWith(optionsSchema, options);
  const likePresto = compatibility === "presto";
  if (!Array.isArray(sketches)) {
    requireReleased(sketches, "sketch");
    const sketch = sketches as ReleasedSketch;
    return new CountFit({ ...modelOf(sketch), likePresto }, sketch.ones).estimate(confidence);
  }
  requireCombinable(sketches);
  if (sketches.length === 1) return sfmCardinality(sketches[0], options);
  const { fit, influence } = fitUnion(sketches, likePresto);
  return fit.estimate(confidence, spreadOf(influence, fit.model.buckets));
}

/**
 * The number of items that are in all of 2 to 6 released sketches, by inclusion and exclusion over their unions. Its
 * error is about that of the whole union, however small the overlap.
 */
export function sfmIntersection(sketches: readonly ReleasedSketch[], options: CardinalityOptions = {}): CountEstimate {
  const { confidence, compatibility } = parseWith(optionsSchema, options);
  requireCombinable(sketches);
  if (sketches.length < 2 || sketches.length > MOST_INTERSECTED) {
    throw new InputError("sketches", `must list 2 to ${MOST_INTERSECTED} sketches, not ${sketches.length}.`);
  }
  const { layout } = sketches[0];
  const combined = new Float64Array(cellCount(layout));
  let [sum, smallest, saturated] = [0, Infinity, false];
  for (let subset = 1; subset < 2 ** sketches.length; subset++) {
    const members = sketches.filter((_, index) => (subset >> index) & 1);
    const { fit, influence } = fitUnion(members, compatibility === "presto");
    const sign = members.length % 2 === 1 ? 1 : -1;
    for (let cell = 0; cell < combined.length; cell++) combined[cell] += sign * influence[cell];
    sum += sign * fit.value;
    smallest = Math.min(smallest, fit.value);
    saturated ||= fit.estimate(confidence, spreadOf(influence, layout.buckets)).saturated;
  }
  const standardError = spreadOf(combined, layout.buckets);
  const margin = deviationsFor(confidence) * standardError;
  const value = Math.max(0, Math.min(sum, smallest));
  return {
    value,
    standardError,
    interval: [Math.max(0, Math.min(value, sum - margin)), Math.max(0, sum) + margin],
    saturated,
  };
}
