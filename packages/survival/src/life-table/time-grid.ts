// Chooses the times at which a life table is cut, from a first, rough look at when people leave.
import { measurePolynomials, type Steps } from "@hushstat/mechanisms";
import { errorOf, varianceAtShare } from "@hushstat/mechanisms/internal";
import { bisect, total } from "@hushstat/numeric";
import type { FollowUp } from "./follow-up.js";

/** The part of the allowance that the first look takes. The life table has the rest. */
export const FOR_OUTLINE = 0.2;

/** The bounds are halved so many times, so that follow-up is found even if it fills a thousandth of them. */
const OCTAVES = 12;
/** With fewer pieces the curve would be biased, and with more an engine's query would grow long for no gain. */
const [FEWEST_PIECES, MOST_PIECES] = [6, 256];

/** Roughly when people leave the study. */
export interface Outline {
  /** Next to nobody is followed for longer. */
  readonly horizon: number;
  /** The events in an average group, over the variance that each count of the life table will get from the noise. */
  readonly eventsOverNoise: number;
  /** Rises with time, and fastest where a life table needs its cuts: among the events, and less so the censored. */
  need(time: number): number;
}

/**
 * The first and the last of the run of noisy counts that stands out most. Each count must pay one deviation of its noise to
 * join, so neighbours that are each too small to be sure of are found together. With no such run, it gives them all.
 */
function filledRun(counts: readonly number[], deviation: number): [first: number, last: number] {
  // A thousandth of a person is added, so that next to no noise does not make an empty count look full.
  const price = deviation + 1e-3;
  let [best, run]: [number, [number, number]] = [2 * price, [0, counts.length - 1]];
  for (let place = 0, first = 0, gain = 0; place < counts.length; place++) {
    if (gain <= 0) [first, gain] = [place, 0];
    gain += counts[place] - price;
    if (gain > best) [best, run] = [gain, [first, place]];
  }
  return run;
}

export function* outlineOf({ rows, groups, time, event, bounds: [low, high] }: FollowUp): Steps<Outline> {
  const ends = Array.from({ length: OCTAVES + 1 }, (_, octave) => low + (high - low) * 2 ** (octave - OCTAVES));
  const { totals, noise } = yield* measurePolynomials({
    rows,
    cells: [{ term: { type: "bins", column: time, edges: ends.slice(0, -1) }, size: ends.length }],
    values: [{ of: event, bounds: [0, 1] }],
    totals: [[[1], [-1, 0]], [[1, 0]]],
    share: FOR_OUTLINE,
  });
  const deviation = Math.sqrt(noise.variance);
  const leavers = ends.map((_, octave) => totals[2 * octave] + totals[2 * octave + 1]);
  const [first, last] = filledRun(leavers, Math.SQRT2 * deviation);
  const horizon = last === OCTAVES ? high : ends[last];
  const [censored, events] = [0, 1].map((status) =>
    ends
      .slice(0, last + 1)
      .map((_, octave) => (octave < first ? 0 : Math.max(0, totals[2 * octave + status] - deviation / 2))),
  );
  // What the noise may hide is taken to be spread evenly.
  const hidden = 2 * deviation + 1;
  const shareBefore = (counts: readonly number[], at: number): number => {
    const parts = counts.map((count, octave) => {
      const start = octave > 0 ? ends[octave - 1] : low;
      return count * Math.max(0, Math.min(1, (at - start) / (ends[octave] - start)));
    });
    return (total(parts) + (hidden * (at - low)) / (horizon - low)) / (total(counts) + hidden);
  };
  const laterVariance = varianceAtShare(errorOf(noise), (1 - FOR_OUTLINE) / FOR_OUTLINE);
  return {
    horizon,
    eventsOverNoise: total(events) / groups / Math.max(laterVariance, 1e-9),
    need: (at) => 2 * shareBefore(events, at) + shareBefore(censored, at),
  };
}

/**
 * The number of pieces for a life table. Each adds its noise, so each should hold `eventsEach` events for every unit of
 * the noise's variance. More people or more epsilon thus give a finer table, which tends to the exact one.
 */
export function piecesFor({ eventsOverNoise }: Outline, eventsEach: number): number {
  return Math.max(FEWEST_PIECES, Math.min(MOST_PIECES, Math.floor(eventsOverNoise / eventsEach)));
}

/**
 * The ends of about so many pieces, among them all the `fixed` times. It keeps halving the piece with the most need. It cuts at
 * whole numbers while it can, so that times in whole days or years, which tie, lie at the ends, where ties are exact.
 */
export function cutTimes(
  { horizon, need }: Outline,
  start: number,
  fixed: readonly number[],
  pieces: number,
): number[] {
  const ends = [...new Set([...fixed, ...(fixed.some((time) => time >= horizon) ? [] : [horizon])])];
  const times = [start, ...ends.sort((one, other) => one - other)];
  const needs = times.map(need);
  // Halving leaves each piece with from half of this to all of it. Fixed times where nothing happens do not count.
  const most = (Math.SQRT2 * (needs[needs.length - 1] - needs[0])) / pieces;
  // Times that are too close together to be told apart would otherwise be halved for ever.
  for (let cuts = 0; cuts < 2 * pieces; cuts++) {
    const gaps = needs.slice(1).map((atEnd, piece) => atEnd - needs[piece]);
    const piece = gaps.indexOf(Math.max(...gaps));
    if (!(gaps[piece] > most)) break;
    const [from, to] = times.slice(piece);
    const middle = bisect((at) => need(at) < needs[piece] + gaps[piece] / 2, from, to, 1e-12);
    const [firstWhole, lastWhole] = [Math.floor(from) + 1, Math.ceil(to) - 1];
    const cut = firstWhole <= lastWhole ? Math.max(firstWhole, Math.min(lastWhole, Math.round(middle))) : middle;
    times.splice(piece + 1, 0, cut);
    needs.splice(piece + 1, 0, need(cut));
  }
  return times.slice(1);
}

/** At most so many round times after `start`, evenly spaced up to the horizon. */
export function roundTimes(start: number, horizon: number, most: number): number[] {
  const power = 10 ** Math.floor(Math.log10((horizon - start) / most));
  const step = power * ([1, 2, 5].find((digit) => (horizon - start) / (digit * power) <= most) ?? 10);
  const first = Math.floor(start / step) + 1;
  return Array.from({ length: most }, (_, place) => Number(((first + place) * step).toPrecision(15))).filter(
    (time) => time > start && time <= horizon,
  );
}
