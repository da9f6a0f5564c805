// Where the values on a line end, found without trusting the line's own bounds.
import type { Interval } from "@hushstat/core";
import { clamp, noiseOf, type Steps } from "@hushstat/mechanisms";
import { countOutside, pickRange, pickTickets, type Line, type ValueGrid } from "@hushstat/mechanisms/internal";

/** What each stage may spend. */
export interface EndShares {
  readonly centre: number;
  readonly sides: number;
  /** For each of the two ends. */
  readonly end: number;
}

/** Each candidate for an end is this much farther from the centre than the one before. */
const GROWTH = 1.05;
/** Ends within about this many steps of the centre are all equally likely. */
const NEAR = 64;
/** From there a line is up to 10.4 factors of e long. The rows must be able to carry an end that far, with some to spare. */
const SPAN = 13;
const MOST_STRETCH = 1.6;

/** The scale, in rows, of the noise that a share gives to a count or to the pick of a range. */
export function* scaleOf(line: Line, share: number): Steps<number> {
  return (yield* noiseOf(countOutside(line, share, [0, 0])))[0].scale;
}

/** With fewer rows than this, a median could fall anywhere in a line that is mostly empty. */
export function* rowsNeeded(line: Line, { centre }: EndShares): Steps<number> {
  return 30 * (yield* scaleOf(line, centre));
}

/**
 * The place of one end. Its odds fall as a power of its distance from the centre, and rise with each row that it takes in,
 * so it stops where the rows thin out. A higher power stops sooner beyond the last row, but cuts more off a long tail.
 */
function* endOf(
  line: Line,
  centre: number,
  side: -1 | 1,
  rows: number,
  share: number,
  mostPower: number,
): Steps<number> {
  const { size } = line.grid;
  const power = clamp(rows / (yield* scaleOf(line, share)) / SPAN, [1, mostPower]);
  const [room, distances] = [side < 0 ? centre : size - 1 - centre, [0]];
  for (let last = 0; last < room;)
    distances.push((last = Math.min(room, Math.max(last + 1, Math.round(last * GROWTH)))));
  const candidates = distances.map((distance) => ({
    range: side < 0 ? ([centre - distance, size] as const) : ([0, centre + distance + 1] as const),
    weight: (1 + distance / NEAR) ** -power,
  }));
  return centre + side * distances[yield* pickRange(line, share, candidates)];
}

/**
 * A range that holds nearly all the rows of a line without groups: a median first, then each end. With fewer than `leastRows`
 * away from the median it gives nothing, and leaves the ends' shares unspent.
 */
export function* findEnds(
  line: Line<ValueGrid>,
  shares: EndShares,
  { mostPower, leastRows = -Infinity }: { readonly mostPower: number; readonly leastRows?: number },
): Steps<Interval | undefined> {
  const { size, placeOf, valueAt } = line.grid;
  const centre = placeOf((yield* pickTickets(line, [0.5], shares.centre))[0][0]);
  // Rows that are tied at the median carry neither end outward.
  const { count: rows } = yield* countOutside(line, shares.sides, [centre, centre + 1]);
  if (rows < leastRows) return undefined;
  const first = yield* endOf(line, centre, -1, rows / 2, shares.end, mostPower);
  const last = yield* endOf(line, centre, 1, rows / 2, shares.end, mostPower);
  // The much longer side is a long tail, which goes on beyond its end. A step more holds what was rounded onto an end.
  const reach = (own: number, other: number): number =>
    1 + Math.round(own * clamp((own / Math.max(1, other)) ** 0.2, [1, MOST_STRETCH]));
  const [down, up] = [reach(centre - first, last - centre), reach(last - centre, centre - first)];
  return [valueAt(Math.max(0, centre - down)), valueAt(Math.min(size - 1, centre + up))];
}
