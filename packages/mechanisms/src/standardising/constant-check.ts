// Whether a fit predicts better than a constant, from one noisy sum.
import type { Vector } from "@hushstat/numeric";
import { createEncoder, type ColumnOption } from "../bounding/encoder.js";
import type { Frame } from "./frame.js";
import { comparisonSum, type EncodedTable } from "./survey-sums.js";

/** A row's excess error is clamped at this many variances of the response. */
const CHECK_RANGE = 4;

const NO_GAIN =
  "A private check did not find that this fit predicts better than a constant. Noise may dominate its coefficients: raise epsilon, use fewer features or give tighter bounds.";

/** The two halves of a check. */
export interface ConstantCheck {
  /** The exact sum, whose reach is `comparisonReach`. The predictions are in the response's units, or from 0 to 1. */
  sumOf(table: EncodedTable, predictions: Vector): Float64Array;
  /** Warns if the fit seems worse than the constant, or if noise of this deviation could hide that it is a tenth worse. */
  warningsOf(noisySum: number, deviation: number): string[];
}

/** The constant is the response's noisy mean, or for a fit that `givesLabels` the commoner label. */
export function constantCheck(target: ColumnOption, frame: Frame, givesLabels: boolean): ConstantCheck {
  const [{ centre, radius }] = createEncoder([target]).features;
  const own = frame.spreads[frame.spreads.length - 1];
  const variance = own.radius ** 2;
  const [constant, unit] = givesLabels ? [Math.round(own.centre), 1] : [own.centre, CHECK_RANGE * variance];
  return {
    sumOf: (table, predictions) =>
      comparisonSum(
        table,
        Float64Array.from(predictions, (each) => (each - centre) / radius),
        constant,
        unit,
      ),
    warningsOf(noisySum, deviation) {
      // The constant is noisy too, and the response may vary less than its noisy spread says.
      const worst = (unit * (noisySum + 2.5 * deviation)) / frame.rows + 2 * frame.meanDoubt;
      return noisySum > 0 || worst > 0.1 * frame.leastSpread ** 2 ? [NO_GAIN] : [];
    },
  };
}
