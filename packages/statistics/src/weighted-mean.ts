// The option `weights` of a mean.
import { InputError, type ColumnSpec, type Estimate, type Interval } from "@hushstat/core";
import { anyThat } from "@hushstat/core/internal";
import { clamp, measurePolynomials, type Steps } from "@hushstat/mechanisms";
import { lightOption, type Polynomial } from "@hushstat/mechanisms/internal";
import { boundedBy, type NumericOptions } from "./column-options.js";
import { DESIGNS, plausibleShares, UNIT } from "./ratio.js";

export const weightOptions = {
  weights: anyThat<string>((given) => typeof given === "string", "the name of a column", { type: "string" })
    .optional()
    .describe("in a plan: a bounded column of weights."),
  weightBounds: lightOption.bounds
    .optional()
    .describe("from code: the public range of the weights, which the data then has as y."),
};

type Settings = NumericOptions & { readonly weights?: string; readonly weightBounds?: Interval };

/** Refuses options that a weighted mean cannot honour. */
export function requireWeighable(options: Settings & { readonly narrow: boolean; readonly sampling: boolean }): void {
  const { weights, weightBounds, narrow, sampling } = options;
  if (!weightBounds && weights === undefined) return;
  if (!weightBounds)
    throw new InputError("weights", "names a column of a plan. From code, give weightBounds and { x, y }.");
  if (weightBounds[0] < 0) throw new InputError("weightBounds", "must start at 0 or above.");
  if (narrow) throw new InputError("narrow", "cannot go with weights. Remove one of them.");
  if (sampling)
    throw new InputError("sampling", "cannot go with weights here. Use describe, whose intervals allow for both.");
}

/**
 * The weighted mean. Each row adds its weight, as a part of the largest, times what it adds to a plain mean's two totals, so
 * their ratio is read in the same way. A row with a blank weight is left out.
 */
export function* weightedMean(
  [x, weights]: readonly ColumnSpec[],
  [least, most]: Interval,
  options: Settings,
): Steps<Estimate<number>> {
  const [{ bounds, confidence }, design] = [options, DESIGNS[options.neighbours]];
  const timesWeight = (terms: Polynomial): Polynomial =>
    terms.flatMap(([factor, place]) => [
      place === undefined ? [(factor * least) / most] : [(factor * least) / most, place],
      place === undefined ? [factor * (1 - least / most), 1] : [factor * (1 - least / most), place, 1],
    ]);
  const values = [boundedBy(x, options), { of: weights, bounds: [least, most] as const }];
  const { totals, noise } = yield* measurePolynomials({ values, totals: design.totals.map(timesWeight) });
  const [{ total, count }, [low, high]] = [design.decode(totals), plausibleShares(design, totals, noise, confidence)];
  const toUnits = (part: number): number => clamp(bounds[0] + part * (bounds[1] - bounds[0]), bounds);
  return {
    value: toUnits(clamp(count > 0 ? total / count : 0.5, UNIT)),
    interval: [toUnits(low), toUnits(high)],
    covers: "noise",
  };
}
