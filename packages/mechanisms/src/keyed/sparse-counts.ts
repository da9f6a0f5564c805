import { InputError, parseWith, type Mechanism } from "@hushstat/core";
import { total } from "@hushstat/numeric";
import * as z from "zod";
import { requireIntegerScale } from "../additive/integer-noise.js";
import { bareCost } from "../additive/shared.js";
import { sampleDiscreteLaplace, sampleGeometric } from "../exact/discrete.js";
import { WIDEN } from "../margin.js";
import { option } from "../option.js";
import { countMoves, inKeyOrder, type KeyCounts } from "./counts.js";

/** Releases the large cells of a table, as `[cell, count]` in the order of the cells. */
export interface SparseCounts extends Mechanism<KeyCounts<number>, [number, number][]> {
  /** The least noisy count that is released. */
  readonly threshold: number;
}

/** The options of {@link sparseCounts}. */
export interface SparseCountsOptions {
  readonly epsilon: number;
  /** In L1. */
  readonly sensitivity: number;
  /** Cells are the integers from 0 to below this, which is at most 2^48. */
  readonly cells: number;
  /** About half this many empty cells are released. */
  readonly sparsity: number;
}

const countsOptions = z.object({
  epsilon: option.epsilon,
  sensitivity: option.sensitivity,
  cells: z
    .int()
    .positive()
    .max(2 ** 48),
  sparsity: z.number().positive(),
});

/** The chance that an empty cell passes is computed to a relative error far below this, which each cell pays for. */
const PASS_ROUNDING = 2 ** -40;
/** Less noise than this would let that chance underflow. */
const MOST_LOSS_PER_COUNT = 60;

/**
 * Has the law of two-sided geometric noise on every cell followed by a threshold, in time proportional to the occupied
 * and released cells. The gaps between the empty cells that pass are geometric, and so is their excess.
 */
export function sparseCounts(options: SparseCountsOptions): SparseCounts {
  const { epsilon, sensitivity, cells, sparsity } = parseWith(countsOptions, options);
  const lossPerCount = Math.min(MOST_LOSS_PER_COUNT, epsilon / sensitivity) - PASS_ROUNDING;
  if (lossPerCount < PASS_ROUNDING) throw new InputError("epsilon", "is too small for exact integer noise. Raise it.");
  const scale = requireIntegerScale(WIDEN / lossPerCount);
  const threshold = Math.floor(scale * Math.max(0, Math.log(cells / sparsity))) + 1;
  const passes = Math.exp(-threshold / scale) / (1 + Math.exp(-1 / scale));
  const gapScale = -1 / Math.log1p(-passes);
  const large = (entries: [number, number][]): [number, number][] => entries.filter(([, count]) => count >= threshold);
  return {
    name: "sparse counts",
    cost: bareCost({ mechanism: "pure", epsilon }, { epsilon, delta: 0 }),
    sensitivity,
    threshold,
    distance: (first, second) => total(countMoves(first, second)),
    sample(counts, random) {
      const kept = large(
        inKeyOrder(counts).map(([cell, count]) => [cell, count + sampleDiscreteLaplace(scale, random)]),
      );
      for (let cell = sampleGeometric(gapScale, random); cell < cells; cell += 1 + sampleGeometric(gapScale, random)) {
        if (counts.get(cell) === undefined) kept.push([cell, threshold + sampleGeometric(scale, random)]);
      }
      // Sorted again, or the order would show which cells are real.
      return inKeyOrder(kept);
    },
    withoutNoise: (counts) => large(inKeyOrder(counts)),
  };
}
