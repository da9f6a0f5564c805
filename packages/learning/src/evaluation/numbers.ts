// How far predictions of a number are from the truth. Errors are clipped where more noise would cost more than clipping
// does, and each interval reaches as much further as the clipping is thought to have cut off.
import type { Expression, Interval } from "@hushstat/core";
import { clamp, expr, together, type Steps } from "@hushstat/mechanisms";
import { bestLimit, clippedOff, measureSizes, seenLoss, type Sizes } from "../survey/clip-limit.js";
import { standardised, type BoundedColumn } from "../survey/columns.js";
import { heapWarning, sketchColumns } from "../survey/sketch.js";
import { MORE_ROWS, percent } from "../wording.js";
import type { Findings } from "./evaluation.js";
import { marginOf, meanOf, reported, type Figure, type Judging } from "./figures.js";

const SHARES = { sketches: 0.1, errorSizes: 0.1, truthSizes: 0.06 };
/** The parts of what is then left. */
const PARTS = { squares: 0.42, sizes: 0.15, signed: 0.15, variance: 0.28 };
/** An r2 below this says no more than this does. */
const LOWEST_R2 = -1e6;

/** A mean of clipped values, and about how far the clipping has moved it. */
interface Clipped extends Figure {
  readonly lost: number;
  readonly limit: number;
}

/** The mean of a value's size, its square, or itself, which is at most `most` in size. */
function* clippedMean(
  value: Expression,
  { form, sizes, most }: { form: "size" | "square" | "signed"; sizes: Sizes; most: number },
  share: number,
  judging: Judging,
): Steps<Clipped> {
  const [{ purse }, power] = [judging, form === "square" ? 2 : 1];
  // Where the noise hid all sizes, nothing is known to be safe to clip.
  const limit = sizes.length > 1 ? Math.min(most, bestLimit(sizes, purse.deviation(share) / 2, power)) : most;
  const [top, of] = [
    limit ** power,
    { size: expr.abs(value), square: expr.multiply(value, value), signed: value }[form],
  ];
  const figure = yield* meanOf(of, [form === "signed" ? -top : 0, top], share, judging);
  return { ...figure, limit, lost: limit < most ? clippedOff(sizes, limit, power) / purse.rows : 0 };
}

/** `error` is a column of the rows, which holds the prediction less the truth. */
export function* numberErrors(error: BoundedColumn, truth: BoundedColumn, judging: Judging): Steps<Findings> {
  const { rows, purse } = judging;
  const [ofError, ofTruth] = yield* sketchColumns([error, truth], rows, purse, SHARES.sketches);
  // Each is measured in its own rough size, so that squares stay in range in any units.
  const unit = Math.hypot(ofError.mean, ofError.sd);
  const [errors, spreads] = [standardised(error, 0, unit), standardised(truth, ofTruth.mean, ofTruth.sd)];
  const most = Math.max(...error.bounds.map(Math.abs)) / unit;
  const furthest = Math.max(...truth.bounds.map((end) => Math.abs(end - ofTruth.mean))) / ofTruth.sd;
  const [errorSizes, truthSizes] = yield* together(
    measureSizes({ size: expr.abs(errors), guess: 1, most, tail: "heavy" }, rows, purse, SHARES.errorSizes),
    measureSizes({ size: expr.abs(spreads), guess: 1, most: furthest, tail: "heavy" }, rows, purse, SHARES.truthSizes),
  );
  const { left } = purse;
  const [squares, sizes, signed, spread, centre] = yield* together(
    clippedMean(errors, { form: "square", sizes: errorSizes, most }, PARTS.squares * left, judging),
    clippedMean(errors, { form: "size", sizes: errorSizes, most }, PARTS.sizes * left, judging),
    clippedMean(errors, { form: "signed", sizes: errorSizes, most }, PARTS.signed * left, judging),
    clippedMean(spreads, { form: "square", sizes: truthSizes, most: furthest }, 0.8 * PARTS.variance * left, judging),
    clippedMean(spreads, { form: "signed", sizes: truthSizes, most: furthest }, 0.2 * PARTS.variance * left, judging),
  );

  const widened = (figure: Clipped, limits: Interval): { value: number; interval: Interval } => {
    const { value, interval } = reported(figure, limits, judging);
    const ends = [interval[0] - (limits[0] < 0 ? figure.lost : 0), interval[1] + figure.lost];
    return { value, interval: [clamp(ends[0], limits), clamp(ends[1], limits)] };
  };
  const inUnits = ([low, high]: Interval, change = (own: number) => own): Interval => [
    unit * change(low),
    unit * change(high),
  ];
  const [mse, mae, bias] = [
    widened(squares, [0, most ** 2]),
    widened(sizes, [0, most]),
    widened(signed, [-most, most]),
  ];

  // The sketch's mean is a little off, which adds its square to the spread.
  const variance = Math.max(spread.value - Math.max(0, centre.value ** 2 - centre.noise), 1e-12);
  const inVariances = (square: number): number => (square * (unit / ofTruth.sd) ** 2) / variance;
  const ratio = inVariances(mse.value);
  const [ofMse, ofVariance] = [marginOf(squares, judging) / (mse.value || 1), marginOf(spread, judging) / variance];
  const slack = Math.hypot(ofMse, ofVariance);
  const least = (ratio * Math.max(0, 1 - slack)) / (1 + spread.lost / variance);
  const worst = mse.value * (1 + slack / (1 - ofVariance)) + squares.lost;
  const greatest = ofVariance < 1 ? inVariances(mse.value > 0 ? worst : mse.interval[1] / (1 - ofVariance)) : Infinity;
  const r2Of = (own: number): number => clamp(1 - own, [LOWEST_R2, 1], LOWEST_R2);

  const [warnings, lostShare] = [
    [...heapWarning("error", ofError), ...heapWarning(`"${truth.name}"`, ofTruth)],
    seenLoss(errorSizes, squares.limit),
  ];
  if (!(ofMse < 1))
    warnings.push(`The error is too uncertain to use, but for the upper end of its interval. ${MORE_ROWS}`);
  else if (lostShare > 0.1)
    warnings.push(
      `Large errors were drawn in to limit the noise, which cut off roughly ${percent(lostShare)} of the squared error.`,
    );
  return {
    figures: {
      count: Math.round(purse.rows),
      rmse: unit * Math.sqrt(mse.value),
      rmseInterval: inUnits(mse.interval, Math.sqrt),
      mae: unit * mae.value,
      maeInterval: inUnits(mae.interval),
      bias: unit * bias.value,
      biasInterval: inUnits(bias.interval),
      r2: r2Of(ratio),
      r2Interval: [r2Of(greatest), r2Of(least || 0)],
    },
    warnings,
  };
}
