// The candidates for a pick, and their odds before any row is seen. All of it is public.
import { InputError, type Interval } from "@hushstat/core";
import { floorPowerOfTwo } from "@hushstat/numeric";

/** Candidates numbered from 0. Each holds a stretch of whole numbers, its tickets, and a pick draws a ticket. */
export interface Tickets {
  readonly size: number;
  /** The first ticket of a candidate. At `size` it is the number of tickets. */
  firstTicket(place: number): number;
}

/** Even steps across some bounds. */
export interface ValueGrid extends Tickets {
  readonly bounds: Interval;
  readonly step: number;
  valueAt(place: number): number;
  /** The candidate that holds a ticket. */
  placeOf(ticket: number): number;
}

const MOST_BITS = 20;
const TICKETS = 2 ** 46;
/** Below this part of the range, all sizes count alike. */
const SMALLEST_SIZE = 2 ** -13;

/** A whole number gets the even tickets of this part of a unit. */
const WHOLE_PART = 1 / 8;

/** The bounds and the bits of a grid of a million or two steps, or with `whole`, of one whose steps are whole numbers. */
export function gridRule(given: Interval, whole = false): { bounds: Interval; bits: number } {
  if (!whole) return { bounds: given, bits: MOST_BITS };
  const [low, high] = [Math.ceil(given[0]), Math.floor(given[1])];
  if (!(low < high)) throw new InputError("whole", "needs bounds that hold at least two whole numbers.");
  return { bounds: [low + 0, high], bits: Math.min(MOST_BITS, Math.round(Math.log2(floorPowerOfTwo(high - low)))) };
}

export const evenTickets = (size: number): Tickets => ({
  size,
  firstTicket: (place) => place * Math.floor(TICKETS / size),
});

/**
 * Half of the tickets are spread evenly, and half evenly over the orders of magnitude. Loose bounds then leave the empty
 * part of the range with a few times the odds of the data, where even odds would give it thousands of times as much.
 * Whole numbers get a few more, since ties are mostly there and would otherwise lose to the empty stretches between them.
 * All the tickets come to less than three times the even ones.
 */
export function valueGrid(bounds: Interval, step: number, steps: number): ValueGrid {
  const [[low, high], even] = [bounds, evenTickets(steps + 1)];
  const smallest = Math.max(step, (high - low) * SMALLEST_SIZE);
  const magnitudeAt = (place: number): number => Math.asinh((low + (place - 0.5) * step) / smallest);
  const [first, span] = [magnitudeAt(0), magnitudeAt(even.size) - magnitudeAt(0)];
  // Far from 0 the magnitudes are even too, and their differences would be mostly rounding.
  const isFar = Math.min(Math.abs(low), Math.abs(high)) > 4 * (high - low);
  const perWhole = step < 1 ? even.firstTicket(Math.floor(Math.min(steps, 1 / step) * WHOLE_PART)) : 0;
  const wholesBelow = (place: number): number => Math.ceil(low + (place - 0.5) * step) - Math.ceil(low - 0.5 * step);
  const firstTicket = (place: number): number =>
    even.firstTicket(place) +
    perWhole * wholesBelow(place) +
    (isFar ? 0 : Math.floor(((magnitudeAt(place) - first) / span) * TICKETS));
  return {
    bounds,
    step,
    size: even.size,
    firstTicket,
    valueAt: (place) => Math.min(high, low + place * step),
    placeOf(ticket) {
      let place = 0;
      for (let beyond = even.size; beyond - place > 1;) {
        const middle = (place + beyond) >> 1;
        if (firstTicket(middle) <= ticket) place = middle;
        else beyond = middle;
      }
      return place;
    },
  };
}
