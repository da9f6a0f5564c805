import type { Design } from "@hushstat/mechanisms";
import { cholesky, identity, invertLower, mapEigenvalues, multiply } from "@hushstat/numeric";
import { noiseEdge, type Allowance } from "./allowance.js";
import type { Schedule } from "./schedule.js";

/** A round may clip at a radius whose noise hides this share of a unit variance. */
const TOLERATED_NOISE = 0.02;
/** Cross-products are cut at 2^-11, so one round sees no variance below about this. */
const RESOLUTION = 1e-5;

/** What whitening did. */
export interface Whitening {
  /** The lower triangular map from encoded rows to whitened ones. */
  readonly map: Float64Array[];
  /** About the root mean square of the whitened rows' norms. */
  readonly typicalNorm: number;
}

/**
 * Rescales and decorrelates the design in place. Each round
 * releases the second moments of the clipped rows and divides by their root, with the noise level added so that no
 * direction is stretched too far. A direction that the noise hides in one round thus shows in a later one, and bounds
 * that are far too wide cost little. Biswas, Dong, Kamath and Ullman, "CoinPress", 2020.
 *
 * `reach` bounds the squared norm of a row at the start.
 */
export function whiten(design: Design, reach: number, schedule: Schedule, allowance: Allowance): Whitening {
  const size = design.width;
  const ones = new Float64Array(design.rows).fill(1);
  let map = identity(size);
  schedule.whitening.forEach((share, round) => {
    const affordable = (TOLERATED_NOISE * design.rows) / (2 * Math.sqrt(size) * allowance.outerDeviation(share, size));
    const squaredRadius = round === 0 ? reach : Math.max(reach, Math.min(affordable, 100 * size));
    const moments = allowance.outer(share, design, ones, Math.sqrt(squaredRadius), "coarse");
    const lift = Math.max((schedule.lift * noiseEdge(moments)) / design.rows, RESOLUTION * squaredRadius);
    reach = 0;
    const lifted = mapEigenvalues(moments.value, (sum) => {
      const variance = Math.max(0, sum / design.rows);
      reach += variance / (variance + lift);
      return variance + lift;
    });
    reach = Math.max(reach, 1);
    const factor = cholesky(lifted);
    if (!factor) return;
    const step = invertLower(factor);
    design.transform(step);
    map = multiply(step, map);
  });
  return { map, typicalNorm: Math.sqrt(reach) };
}
