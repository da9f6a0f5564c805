// One site's part of the noise on some real totals, for a sum of integers modulo 2^64.
import type { RandomSource } from "@hushstat/core";
import type { SharedDraw } from "@hushstat/core/internal";
import { clamp } from "@hushstat/data/internal";
import { floorPowerOfTwo } from "@hushstat/numeric";
import { sampleDiscreteGaussian } from "../exact/discrete.js";
import { ROUNDING_PART } from "../measure/across-sites.js";
import { shareVariance } from "./distributed-gaussian.js";

/** How a site turns its totals into what it adds to the sum. All but `encode` follows from public facts. */
export interface SiteNoise {
  /** The value of one integer step. */
  readonly step: number;
  /** The L2 distance, in steps, by which a neighbour can move the sum of the sites' integers. */
  readonly sensitivity: number;
  /** The variance parameter of one site's draw, in squared steps. */
  readonly variance: number;
  encode(values: Float64Array): Float64Array;
  /** It is secret, and protects nothing until enough draws are added up. */
  draw(random: RandomSource): number;
}

/** The sums of a thousand sites stay within 64 bits. A clamp moves no two totals apart. */
const LARGEST = 2 ** 52;
/** Under this many steps to its deviation, the noise is exact and far from overflow. */
const MOST_STEPS = 2 ** 36;

/**
 * The distributed discrete Gaussian (see `distributedGaussian`). Rounding moves a site's totals by at most half a step an
 * entry, in each of two neighbours, and a replaced owner may leave one site and come to another. So the sensitivity in steps
 * gains twice the root of the length, and the step is small enough for that to be within {@link ROUNDING_PART}.
 */
export function siteNoise({ sensitivity: given, rho, values: { length } }: SharedDraw, hiddenDraws: number): SiteNoise {
  const rounding = 2 * Math.sqrt(Math.max(1, length));
  const step = floorPowerOfTwo(given * Math.max(ROUNDING_PART / rounding, 1 / (Math.sqrt(2 * rho) * MOST_STEPS)));
  const sensitivity = given / step + rounding;
  const variance = shareVariance(sensitivity, rho, hiddenDraws);
  return {
    step,
    sensitivity,
    variance,
    encode: (values) => values.map((value) => Math.round(clamp(value / step, [-LARGEST, LARGEST])) + 0),
    draw: (random) => sampleDiscreteGaussian(variance, random),
  };
}
