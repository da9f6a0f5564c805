// One group's survival curve and its band, from a noisy life table.
import type { Interval } from "@hushstat/core";
import { clamp } from "@hushstat/mechanisms";
import {
  asShare,
  errorOfMean,
  errorReach,
  plausibleMeans,
  summedError,
  type ErrorPart,
} from "@hushstat/mechanisms/internal";
import { nearestRising } from "@hushstat/numeric/internal";
import { countsFrom, isFirm, type Piece } from "./life-table.js";

/** A curve at the end of each piece. */
export interface Curve {
  readonly survival: readonly number[];
  readonly lows: readonly number[];
  readonly highs: readonly number[];
  /** The number of pieces, from the first, that enough people passed. After them the curve may have fallen to 0. */
  readonly known: number;
}

/**
 * How the logarithm of survival past some pieces moves with each count of the table. `greenwood` has, for each of those
 * pieces, the sum so far of events / (at risk × survivors), which is also what one more survivor adds to that logarithm.
 */
function slopesOfCounts(pieces: readonly Piece[], greenwood: readonly number[]): number[] {
  const whole = greenwood[greenwood.length - 1];
  const inPieces = greenwood.flatMap((through, piece) => {
    const before = greenwood[piece - 1] ?? 0;
    return [before, through, before - 1 / pieces[piece].atRisk];
  });
  return [...inPieces, ...new Array<number>(countsFrom(greenwood.length, pieces.length)).fill(whole)];
}

/** The product-limit estimate, with Wilson's interval at the size that Greenwood's variance implies, widened for the noise. */
export function curveOf(pieces: readonly Piece[], noise: ErrorPart, confidence: number): Curve {
  const [points, greenwood] = [[] as { survival: number; interval: Interval }[], [] as number[]];
  let survival = 1;
  for (const [piece, { events, atRisk, passed }] of pieces.entries()) {
    const survivors = atRisk - events;
    if (![passed, survivors, atRisk].every((people) => isFirm(people, countsFrom(piece + 1, pieces.length), noise)))
      break;
    greenwood.push((greenwood.at(-1) ?? 0) + events / (atRisk * survivors));
    // The size lies between everyone and those not yet censored. Noise can push Greenwood's beyond either.
    const uncensored = atRisk / survival;
    survival *= survivors / atRisk;
    const implied = survival < 1 && greenwood[piece] > 0 ? (1 - survival) / (survival * greenwood[piece]) : 0;
    const size = Math.max(uncensored, Math.min(pieces[0].entered, implied));
    const noises = [
      { ...summedError(noise, slopesOfCounts(pieces, greenwood)), inTotal: size * survival, inWeight: 0 },
    ];
    const share = asShare({ total: size * survival, weight: size, noises });
    points.push({ survival, interval: plausibleMeans(share, errorReach(errorOfMean(share), confidence)) });
  }

  // Noise can make a curve rise, so it and its band are each replaced by the nearest that never does.
  const falling = (values: readonly number[]): number[] =>
    nearestRising(values.map((value) => -value)).map((value) => clamp(0 - value, [0, 1]));
  const curve = falling(points.map((point) => point.survival));
  const [lows, highs] = [0, 1].map((end) => falling(points.map(({ interval }) => interval[end])));
  const known = points.length;
  // Where follow-up runs out, the curve takes the last events and is then carried on, as Kaplan and Meier's is.
  const last = pieces.at(known);
  const hasPeople = last && isFirm(last.entered, countsFrom(known, pieces.length), noise);
  const carried = (curve.at(-1) ?? 1) * (hasPeople ? clamp(1 - last.events / last.entered, [0, 1]) : 1);
  const all = pieces.map((_, piece) => curve[piece] ?? carried);
  return {
    survival: all,
    lows: all.map((value, piece) => Math.min(value, lows[piece] ?? 0)),
    highs: all.map((value, piece) => Math.max(value, highs[piece] ?? highs.at(-1) ?? 1)),
    known,
  };
}

/** The time by which half have had the event. It and its interval's end are `null` if follow-up ends before that. */
export interface Median {
  readonly median: number | null;
  readonly medianInterval: readonly [low: number, high: number | null];
}

/**
 * Reads the median off a curve, and its interval off the band, after Brookmeyer and Crowley, 1982. `times` has the start
 * and then the end of each piece. The interval reaches out to those, since nothing is known of the times within a piece.
 */
export function medianOf({ survival, lows, highs }: Curve, times: readonly number[]): Median {
  const [piece, first, last] = [survival, lows, highs].map((values) => values.findIndex((value) => value <= 1 / 2));
  const above = survival[piece - 1] ?? 1;
  const part = (above - 1 / 2) / (above - survival[piece]);
  return {
    median: piece < 0 ? null : times[piece] + part * (times[piece + 1] - times[piece]),
    medianInterval: [times[first < 0 ? times.length - 1 : first], last < 0 ? null : times[last + 1]],
  };
}
