import { InputError, type RandomSource } from "@hushstat/core";
import type { Vector } from "@hushstat/numeric";
import { requireIntegerScale } from "../additive/integer-noise.js";
import { sampleDiscreteGaussian } from "../exact/discrete.js";
import { WIDEN } from "../margin.js";
import { boundedQuery, type SumQuery } from "./bounded-query.js";

/** The public facts from which each client works out its own noise. */
export interface DistributedGaussianOptions {
  readonly query: SumQuery;
  readonly rho: number;
  /** Vectors are rounded to multiples of 2^-fractionBits. */
  readonly fractionBits: number;
  /** The most clients that a sum can cover. */
  readonly clients: number;
  /** The least number of draws in a sum that the adversary does not know. */
  readonly hiddenDraws: number;
}

/** One party's part of the noise on a sum of integers. */
export interface DistributedGaussian {
  readonly length: number;
  /** The value of one integer step. */
  readonly step: number;
  /** The L2 distance, in steps, by which replacing one record can move the sum. */
  readonly sensitivity: number;
  /** The variance parameter of one draw, in squared steps. */
  readonly variance: number;
  /** A record bounded and then rounded to whole steps. */
  encode(record: Vector): Float64Array;
  /** One draw for each entry, in whole steps. It is secret, and protects nothing until enough draws are added up. */
  draw(random: RandomSource): Float64Array;
}

/** From this variance on, a sum of discrete Gaussians is as private as one, up to 3e-68 in rho for each term. */
const LEAST_VARIANCE = 16;

/** The variance of one draw, in squared steps, at which any `hiddenDraws` together give rho-zCDP. */
export function shareVariance(sensitivity: number, rho: number, hiddenDraws: number): number {
  return Math.max(LEAST_VARIANCE, Math.ceil(((sensitivity / Math.sqrt(2 * rho * hiddenDraws)) * WIDEN) ** 2));
}

/**
 * The distributed discrete Gaussian, for sums modulo 2^64 under replace-one. Rounding moves each of two vectors by at
 * most half a step an entry, so the sensitivity in steps is the query's plus √length. Any `hiddenDraws` draws together
 * have the variance that rho-zCDP needs; the widening of the scale covers what their sum lacks of being a discrete
 * Gaussian. Noise is added after rounding, which could otherwise erase it.
 * Kairouz, Liu and Steinke, "The Distributed Discrete Gaussian Mechanism for Federated Learning with Secure
 * Aggregation", 2021.
 */
export function distributedGaussian(options: DistributedGaussianOptions): DistributedGaussian {
  const { rho, fractionBits, clients, hiddenDraws } = options;
  if (!(rho > 0 && rho < Infinity)) throw new InputError("rho", "must be a positive number.");
  if (!(hiddenDraws >= 1)) throw new InputError("hiddenDraws", "must be at least 1.");
  const query = boundedQuery(options.query);
  const steps = 2 ** fractionBits;
  const sensitivity = steps * query.sensitivity + Math.sqrt(query.length);
  const variance = shareVariance(sensitivity, rho, hiddenDraws);
  const largest = steps * query.entryBound + 1;
  if (!(largest <= 2 ** 52 && clients * largest + 12 * Math.sqrt(clients * variance) < 2 ** 63)) {
    throw new InputError("fractionBits", "lets the sum or its noise overflow 64 bits. Lower it, or raise epsilon.");
  }
  requireIntegerScale(Math.sqrt(variance));
  return {
    length: query.length,
    step: 1 / steps,
    sensitivity,
    variance,
    encode(record) {
      const vector = query.vectorOf(record);
      for (let axis = 0; axis < vector.length; axis++) vector[axis] = Math.round(vector[axis] * steps);
      return vector;
    },
    draw(random) {
      const noise = new Float64Array(query.length);
      for (let axis = 0; axis < noise.length; axis++) noise[axis] = sampleDiscreteGaussian(variance, random);
      return noise;
    },
  };
}
