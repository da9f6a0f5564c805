import { InputError, parseWith } from "@hushstat/core";
import { bitFlip, option } from "@hushstat/mechanisms";
import { bisect, total } from "@hushstat/numeric";
import * as z from "zod";
import { bitsPerNeighbour, itemOptions } from "./item-options.js";
import { DEFAULT_LAYOUT, layoutOptions, MOST_INDEX_BITS, resolveLayout } from "./layout.js";
import { gainOf, influenceAt, levelLaws } from "./likelihood.js";
import { unionNoise } from "./noisy-logic.js";

const plannerOptions = itemOptions.pick({ neighbours: true, itemsPerRow: true }).extend({
  items: z.number().min(1).max(1e12).describe("a guess at the number of distinct items in the union."),
  sketches: z.int().min(1).max(1e5).default(1),
  variant: z.enum(["symmetric", "xor"]).default("symmetric"),
  /** The sketches go through `mergeSketches` before the estimate. */
  merged: z.boolean().default(false),
  epsilon: option.epsilon.optional(),
  buckets: layoutOptions.buckets.optional(),
  relativeError: z.number().positive().optional(),
});

/** What {@link planSketch} takes. */
export type SketchPlanOptions = z.input<typeof plannerOptions>;

/** The options of each sketch, and the standard error of the union's count as a share of it. */
export interface SketchPlan {
  readonly epsilon: number;
  readonly buckets: number;
  readonly precision: number;
  readonly relativeError: number;
}

const EPSILON_RANGE = [1e-3, 100];

function evaluate(options: z.output<typeof plannerOptions>, epsilon: number, buckets: number): SketchPlan {
  const { items, sketches, variant } = options;
  // Six spare levels leave room for a wrong guess, and Presto wants a multiple of 8.
  const wanted = Math.max(DEFAULT_LAYOUT.precision, 8 * Math.ceil((Math.log2(items / buckets) + 6) / 8));
  const layout = resolveLayout({ buckets, precision: wanted });
  const { flipProbability: flip } = bitFlip({ epsilon, sensitivity: bitsPerNeighbour(options), variant });
  const model = { ...layout, variant, flipProbability: unionNoise(variant, new Array(sketches).fill(flip)) };
  const plan = { epsilon, buckets, precision: layout.precision };
  if (model.flipProbability >= 0.5 - 1e-7) return { ...plan, relativeError: Infinity };
  const { weights, standardError } = influenceAt(model, items);
  if (options.merged || variant === "xor") return { ...plan, relativeError: standardError / items };

  // The unbiased estimate of "this cell is empty" is noisiest when one sketch at most has the cell set.
  const noise = (flip * (1 - flip)) / (1 - 2 * flip) ** 2;
  const variances = levelLaws(model, items).map(
    ({ empty }, level) =>
      (weights[level] * gainOf(model)) ** 2 * ((1 + noise) ** (sketches - 1) * (empty + noise) - empty ** 2),
  );
  return { ...plan, relativeError: Math.sqrt(buckets * total(variances)) / items };
}

/**
 * Plans a union count before any privacy is spent. Given `epsilon`, it finds the error, or else the fewest buckets that
 * meet `relativeError`. Given `relativeError` without `epsilon`, it finds the least epsilon for each sketch.
 */
export function planSketch(given: SketchPlanOptions): SketchPlan {
  const options = parseWith(plannerOptions, given);
  const { epsilon, relativeError: target, buckets = DEFAULT_LAYOUT.buckets } = options;
  if (target === undefined) {
    if (epsilon === undefined) throw new InputError("epsilon", "give epsilon, relativeError or both.");
    return evaluate(options, epsilon, buckets);
  }
  const outOfReach = (best: SketchPlan, fix: string): InputError =>
    new InputError("relativeError", `is out of reach: the best is ${best.relativeError.toPrecision(2)}. ${fix}`);

  if (epsilon === undefined) {
    const [least, most] = EPSILON_RANGE.map((perBit) => perBit * bitsPerNeighbour(options));
    const at = (candidate: number): SketchPlan => evaluate(options, candidate, buckets);
    if (at(most).relativeError > target) throw outOfReach(at(most), "Use more buckets.");
    return at(bisect((candidate) => at(candidate).relativeError <= target, most, least, 1e-6));
  }
  if (options.buckets !== undefined) {
    throw new InputError("buckets", "follows from epsilon and relativeError. Leave out one of the three.");
  }
  // More buckets than items add noise, so the error is not monotone in them.
  const plans = Array.from({ length: MOST_INDEX_BITS }, (_, index) => evaluate(options, epsilon, 2 << index));
  const plan = plans.find(({ relativeError }) => relativeError <= target);
  if (plan) return plan;
  throw outOfReach(
    plans.sort((one, other) => one.relativeError - other.relativeError)[0],
    "Raise epsilon, or combine fewer sketches.",
  );
}
