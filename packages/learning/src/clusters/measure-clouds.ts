// The count, the mean and the variance of each part of the rows. A part's values are clamped to a window around where it
// is believed to lie, so that its noise is in proportion to its own spread, however wide the bounds are.
import type { Expression, Interval } from "@hushstat/core";
import { clamp, expr, measurePolynomials, type RowStep, type Steps } from "@hushstat/mechanisms";
import { joinedInPairs, type Polynomial } from "@hushstat/mechanisms/internal";
import { placesOf, scratchColumn, type Axis } from "../survey/columns.js";
import type { Purse } from "../survey/purse.js";
import type { Cloud } from "./merge.js";

/** The rows as points, in the scale in which distances are taken. */
export interface Space {
  readonly rows: readonly RowStep[];
  readonly axes: readonly Expression[];
  readonly purse: Purse;
}

/** What is believed of a part, and the box that holds it. */
export interface Part extends Cloud {
  readonly box: readonly Interval[];
}

/** A part after it has been measured. */
export interface MeasuredPart extends Part {
  /** The variance that the noise leaves in each entry of the mean. */
  readonly doubt: readonly number[];
}

/** A window reaches at least this many standard deviations, and further while that adds this little noise to the mean. */
const [LEAST_REACH, HARMLESS_NOISE] = [3, 0.02];
/** The variance of a value that is scaled to [0, 1] is rarely further than this from what was believed. */
const VARIANCE_DOUBT = 0.05;

const countWeight = (axes: number): number => 0.5 * axes ** 0.3;

/** About the deviation of the noise on the sum of a value in [0, 1], when all axes share a request. */
export function sumDeviation({ axes: { length }, purse }: Space, share: number): number {
  const [weight, deviation] = [countWeight(length), purse.deviation(share)];
  return deviation * (purse.isGaussian ? Math.SQRT2 * Math.sqrt(length / 4 + weight ** 2) : length / 2 + weight);
}

function windowsOf({ count, mean, variance, box }: Part, deviation: number): Interval[] {
  const reach = Math.max(LEAST_REACH, (HARMLESS_NOISE * count) / deviation);
  return box.map(([low, high], axis) => {
    const radius = reach * Math.sqrt(variance[axis]) + 1e-6;
    return [Math.max(low, mean[axis] - radius), Math.min(high, mean[axis] + radius)];
  });
}

/** The rows with their part as a column, and each axis as a place in its part's window, from 0 to 1. */
function placed(
  space: Space,
  partOf: Expression,
  windows: readonly Interval[][],
): { rows: RowStep[]; cells: Axis[]; places: Expression[] } {
  const column = scratchColumn("part", [0, windows.length]);
  const byPart = (of: (own: readonly Interval[]) => number): Expression => expr.lookup(windows.map(of), column);
  const places = space.axes.map((value, axis) =>
    expr.multiply(
      expr.subtract(
        value,
        byPart((own) => own[axis][0]),
      ),
      byPart((own) => 1 / (own[axis][1] - own[axis][0]) || 0),
    ),
  );
  return { rows: [...space.rows, { derive: column, as: partOf }], cells: [placesOf(column, windows.length)], places };
}

/** What to measure of some parts. */
export interface CloudRequest {
  /** The place of a row's part. */
  readonly partOf: Expression;
  readonly parts: readonly Part[];
  readonly share: number;
  /** How far a part's mean may be from what was believed, in its standard deviations. */
  readonly drift: number;
  /** Otherwise the parts keep the variances that they had. */
  readonly withVariances?: boolean;
}

/** Measures the parts. Each answer is weighed against what was believed, by their precisions. */
export function* measureClouds(
  space: Space,
  { partOf, parts, share, drift, withVariances }: CloudRequest,
): Steps<{ parts: MeasuredPart[]; countDeviation: number }> {
  const windows = parts.map((part) => windowsOf(part, sumDeviation(space, share)));
  const { rows, cells, places } = placed(space, partOf, windows);
  const [width, weight] = [places.length, countWeight(places.length)];
  // Centred on 0, the totals t - 1/2 and 2 (t - 1/2)² - 1/4 need the least noise.
  const polynomials: Polynomial[] = [
    [[weight]],
    ...places.map((_, axis): Polynomial => [[-0.5], [1, axis]]),
    ...(withVariances ? places : []).map((_, axis): Polynomial => [[0.25], [-2, axis], [2, axis, axis]]),
  ];
  const values = places.map((of) => ({ of, bounds: [0, 1] as const }));
  const { totals, noise } = yield* measurePolynomials({ rows, cells, values, totals: polynomials, share });
  const deviation = Math.sqrt(noise.variance);

  const measured = parts.map((part, place): MeasuredPart => {
    const own = totals.subarray(place * polynomials.length);
    const count = Math.max(0, own[0] / weight);
    const divisor = Math.max(count, deviation / weight, 0.5);
    // A part with no rows says nothing of its mean, however small the noise is.
    const noiseVariance = count < 0.5 ? Infinity : (deviation / divisor) ** 2;
    const trust = (doubt: number): number => doubt / (doubt + noiseVariance) || 0;
    const byAxis = windows[place].map(([low, high], axis) => {
      const [span, offset] = [high - low, clamp(own[1 + axis] / divisor, [-0.5, 0.5])];
      const before = drift ** 2 * part.variance[axis] + (1e-3 * span) ** 2;
      const gain = trust(before / span ** 2);
      const mean = part.mean[axis] + gain * (low + span * (0.5 + offset) - part.mean[axis]);
      const seen = clamp((own[1 + width + axis] / divisor + 0.25) / 2 - offset ** 2, [0, 0.25]) * span ** 2;
      const change = withVariances ? trust((2 * VARIANCE_DOUBT) ** 2) * (seen - part.variance[axis]) : 0;
      // A mean that runs towards the edge of its window may have been held back by it, so the next must be far wider.
      const [move, edge] = [mean - part.mean[axis], mean > part.mean[axis] ? high : low];
      const isHeld = Math.abs(move) > Math.abs(edge - mean) && !part.box[axis].includes(edge);
      const unknown = isHeld ? (2 * move) ** 2 : 0;
      return { mean, variance: part.variance[axis] + change + unknown, doubt: (1 - gain) * before + unknown };
    });
    const [mean, variance, doubt] = (["mean", "variance", "doubt"] as const).map((key) =>
      byAxis.map((one) => one[key]),
    );
    return { count, mean, variance, doubt, box: part.box };
  });
  return { parts: measured, countDeviation: deviation / weight };
}

/** The noisy number of rows that lie far outside the windows of a request, less what the noise could explain. */
export function* countClamped(space: Space, { partOf, parts, share }: CloudRequest, own: number): Steps<number> {
  const windows = parts.map((part) => windowsOf(part, sumDeviation(space, share)));
  const { rows, places } = placed(space, partOf, windows);
  const furthest = joinedInPairs(
    places.map((place) => expr.abs(expr.subtract(place, 0.5))),
    expr.greatest,
  );
  const values = [{ of: expr.less(1, furthest), bounds: [0, 1] as const }];
  const { totals, noise } = yield* measurePolynomials({ rows, values, totals: [[[1, 0]]], share: own });
  return totals[0] - noise.errorBound(0.99);
}
