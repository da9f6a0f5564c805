import type { RowVector } from "@hushstat/core";
import type { Steps } from "@hushstat/mechanisms";
import { cholesky, identity, invertLower, mapEigenvalues, multiply } from "@hushstat/numeric";
import { noiseEdge, type Measurer } from "./measuring.js";
import type { Schedule } from "./schedule.js";

/** A round may clip at a radius whose noise hides this share of a unit variance. */
const TOLERATED_NOISE = 0.02;
/** Cross-products are cut at 2^-11, so one round sees no variance below about this. */
const RESOLUTION = 1e-5;

/** What whitening did. */
export interface Whitening {
  /** The whitened rows. */
  readonly vector: RowVector;
  /** The lower triangular map from encoded rows to whitened ones. */
  readonly map: Float64Array[];
  /** About the root mean square of the whitened rows' norms. */
  readonly typicalNorm: number;
}

/**
 * Rescales and decorrelates the rows. Each round
 * measures the second moments of the clipped rows and divides by their root, with the noise level added so that no
 * direction is stretched too far. A direction that the noise hides in one round thus shows in a later one, and bounds
 * that are far too wide cost little. Biswas, Dong, Kamath and Ullman, "CoinPress", 2020.
 *
 * `reach` bounds the squared norm of a row at the start.
 */
export function* whiten(encoded: RowVector, reach: number, schedule: Schedule, measurer: Measurer): Steps<Whitening> {
  const [size, rows] = [encoded.entries.length, measurer.count];
  let [vector, map] = [encoded, identity(size)];
  for (const [round, share] of schedule.whitening.entries()) {
    const affordable = (TOLERATED_NOISE * rows) / (2 * Math.sqrt(size) * (yield* measurer.outerDeviation(share, size)));
    const squaredRadius = round === 0 ? reach : Math.max(reach, Math.min(affordable, 100 * size));
    const part = { share, factor: 1, radius: Math.sqrt(squaredRadius), products: "coarse" } as const;
    const [moments] = (yield* measurer.sums(vector, [], [part])).outers;
    const lift = Math.max((schedule.lift * noiseEdge(moments)) / rows, RESOLUTION * squaredRadius);
    reach = 0;
    const lifted = mapEigenvalues(moments.value, (sum) => {
      const variance = Math.max(0, sum / rows);
      reach += variance / (variance + lift);
      return variance + lift;
    });
    reach = Math.max(reach, 1);
    const factor = cholesky(lifted);
    if (!factor) continue;
    const step = invertLower(factor);
    vector = { entries: vector.entries, maps: [...(vector.maps ?? []), step] };
    map = multiply(step, map);
  }
  return { vector, map, typicalNorm: Math.sqrt(reach) };
}
