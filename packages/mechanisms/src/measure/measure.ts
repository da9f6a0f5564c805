// The everyday form of measuring: counts and sums in their own units. It only rescales what the general form gives.
import type { Level } from "@hushstat/core";
import { boundedValue, type Bounded } from "./bounded-values.js";
import type { RowsRequest } from "./frame.js";
import { measureByKeys } from "./measure-by-keys.js";
import type { NoiseLaw } from "./measure-polynomials.js";
import type { Polynomial } from "./polynomials.js";
import type { Steps } from "./request.js";

/** What to add up. */
export interface MeasureRequest extends RowsRequest {
  /** The part of the allowance to spend; all of it by default. */
  readonly share?: number;
  /** Values to add up, where `1` counts the rows. A row with a blank value is left out of all. By default, `[1]`. */
  readonly sums?: readonly (Bounded | 1)[];
}

/** Noisy sums. */
export interface Measured {
  readonly groups: readonly { readonly keys: readonly Level[]; readonly sums: readonly number[] }[];
  /** For each of the sums, the law of its noise in its own units. */
  readonly noise: readonly Omit<NoiseLaw, "simulate">[];
}

/** Noisy counts and sums, by group. Each sum gets noise in proportion to its own bounds. */
export function* measure({ sums = [1], ...request }: MeasureRequest = {}): Steps<Measured> {
  const values = sums.flatMap((sum) => (sum === 1 ? [] : boundedValue(sum)));
  const units = sums.map((sum) =>
    sum === 1 || sums.length === 1 ? 1 : Math.max(...boundedValue(sum).bounds.map(Math.abs)),
  );
  let place = -1;
  const polynomials = sums.map((sum, at): Polynomial => {
    if (sum === 1) return [[1]];
    const [low, high] = values[++place].bounds;
    return [[low / units[at]], [(high - low) / units[at], place]];
  });
  const { keys, totals, noise } = yield* measureByKeys({ ...request, values, totals: polynomials });
  return {
    groups: keys.map((own, group) => ({
      keys: own,
      sums: units.map((unit, at) => unit * totals[group * units.length + at]),
    })),
    noise: units.map((unit) => ({
      scale: unit * noise.scale,
      variance: unit ** 2 * noise.variance,
      errorBound: (confidence) => unit * noise.errorBound(confidence),
    })),
  };
}
