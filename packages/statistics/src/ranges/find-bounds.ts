// Bounds for a column of which nothing is known. A histogram of magnitudes finds the bulk, a closer look finds its ends, and
// noisy counts of the rows beyond them show a thin tail, which the bounds are then widened to take in.
import type { ColumnSpec, Estimate, Interval } from "@hushstat/core";
import { clamp, justAbove, type Steps } from "@hushstat/mechanisms";
import {
  countBetween,
  countOutside,
  lineOfBins,
  lineOfValue,
  pickRange,
  type Line,
  type ValueGrid,
} from "@hushstat/mechanisms/internal";
import { total } from "@hushstat/numeric";
import { findEnds, rowsNeeded, scaleOf } from "./find-ends.js";
import { cutsEvery, fullCells, magnitudeEdges, padded, placeOf, valuesOf, ZERO, type Cells } from "./magnitudes.js";

const [ROUGH, ENDS] = [0.3, { centre: 0.08, sides: 0.04, end: 0.14 }];
const CLOSER = ENDS.centre + ENDS.sides + 2 * ENDS.end;
/** The rough histogram's cells each span a factor of 16, so that the bulk fills few of them. */
const BINS_A_CELL = 4;
const MOST_POWER = 4;
const SHARP_CELLS = 2 ** 15;
/** A count of the rows outside is believed from this many noise scales, which an empty tail reaches one time in 40. */
const TAIL_SCALES = 3;

/** Some bounds, and the places on a line that lie within them. */
interface Fit {
  readonly bounds: Interval;
  readonly line: Line;
  readonly places: Interval;
}

function* cellsOf(line: Line, cuts: readonly number[], share: number): Steps<Cells> {
  const { counts, noise } = yield* countBetween(line, share, () => cuts);
  return { cuts, counts: counts[0].subarray(1, -1), scale: noise.scale };
}

/** The looser chance of a false alarm serves only if no cell passes the stricter. */
const bulkIn = (cells: Cells): Interval | undefined => fullCells(cells, 1e-6) ?? fullCells(cells, 1e-3);

const isZeros = ([from, to]: Interval): boolean => from === ZERO && to === ZERO + 1;

function onMagnitudes(line: Line, found: Interval): Fit {
  const places: Interval = isZeros(found) ? [ZERO, placeOf(1) + 1] : found;
  return { bounds: valuesOf(places), line, places };
}

/** Rounded outward to about two digits of their width, but not across 0. */
function rounded([low, high]: Interval): Interval {
  const unit = 10 ** Math.floor(Math.log10((high - low) / 10));
  const tidy = (units: number): number => Number((units * unit).toPrecision(15)) + 0;
  return [Math.min(low, tidy(Math.floor(low / unit))), Math.max(high, tidy(Math.ceil(high / unit)))];
}

/** Whether the noise on a count is so small that a single row shows. */
const isSharp = (scale: number): boolean => scale < 0.05;

/** Where single rows show, the ends are simply those of the outermost cells that hold any, for the share `CLOSER`. */
function* sharpEnds(line: Line<ValueGrid>): Steps<Interval | undefined> {
  const { size, valueAt } = line.grid;
  const cuts = Array.from({ length: SHARP_CELLS + 1 }, (_, cell) => Math.round((cell * size) / SHARP_CELLS));
  const { counts } = yield* cellsOf(line, cuts, CLOSER);
  const [first, last] = [counts.findIndex((count) => count > 0.9), counts.findLastIndex((count) => count > 0.9)];
  return first < 0 ? undefined : [valueAt(cuts[first] - 1), valueAt(cuts[last + 1])];
}

/** The ends of the bulk, from a second visit with even steps across its magnitudes. */
function* onSteps(column: ColumnSpec, [low, high]: Interval): Steps<Fit | undefined> {
  // Values beyond the line are clamped onto its ends, which must stay outside any bounds to be counted as cut off.
  const spare = (high - low) / 2;
  const line = yield* lineOfValue({ value: { of: column, bounds: [low - spare, high + spare] } });
  const ends = yield* isSharp(yield* scaleOf(line, CLOSER))
    ? sharpEnds(line)
    : findEnds(line, ENDS, { mostPower: MOST_POWER });
  if (!ends) return undefined;
  const [from, to] = rounded(ends).map((end) => clamp(end, [low, high]));
  const place = (value: number): number => Math.round((value - low + spare) / line.grid.step);
  return from < to ? { bounds: [from, to], line, places: [place(from), place(to) + 1] } : undefined;
}

/** The bulk's bounds, for the share `CLOSER`. With few rows, or where the data cannot be visited again, they are powers of two. */
function* closer(column: ColumnSpec, line: Line, bulk: Interval, rows: number, canRevisit: boolean): Steps<Fit> {
  const [from, to] = padded(bulk, BINS_A_CELL);
  if (canRevisit && rows > (yield* rowsNeeded(line, ENDS)))
    return (yield* onSteps(column, valuesOf([from, to]))) ?? onMagnitudes(line, bulk);
  const cuts = Array.from({ length: to - from + 1 }, (_, bin) => from + bin);
  return onMagnitudes(line, fullCells(yield* cellsOf(line, cuts, CLOSER), 0.1) ?? bulk);
}

/**
 * Wider bounds that take in a tail of about so many rows. The odds of a candidate fall with its width, and rise where the
 * rough histogram hinted at rows, which is all that tells how far out a tail beyond a mass of zeros lies.
 */
function* widened(
  column: ColumnSpec,
  { bounds: [low, high], line: known }: Fit,
  rough: Cells,
  rows: number,
  share: number,
): Steps<Fit> {
  const growths = Array.from({ length: 100 }, (_, step) => 1.5 ** step);
  const candidates = growths.map((growth) => {
    const reach = (high - low) * (growth - 1);
    return rounded([
      low >= 0 ? Math.max(0, low - reach) : low - reach,
      high <= 0 ? Math.min(0, high + reach) : high + reach,
    ]);
  });
  const lows = candidates.map((_, at) => Math.min(...candidates.slice(0, at + 1).map(([end]) => end)));
  const highs = candidates.map((_, at) => Math.max(...candidates.slice(0, at + 1).map(([, end]) => end)));
  const edges = [...new Set([...lows.toReversed(), ...highs.map(justAbove)])];
  const cellAt = (value: number): number => rough.cuts.findLastIndex((cut) => cut <= placeOf(value));
  const hintAt = (value: number, end: number): number =>
    cellAt(value) === cellAt(end) ? 0 : clamp(rough.counts[cellAt(value)] / rough.scale, [0, 6], 0);
  // The bounds around a mass of zeros say nothing of the scale, so wide candidates lose less there.
  const isAfterZeros = low === 0 && high === 1;
  const power = clamp(rows / (yield* scaleOf(known, share)) / 10, [isAfterZeros ? 0.5 : 1.5, MOST_POWER]);
  const ranges = growths.map((growth, at) => ({
    range: [edges.indexOf(lows[at]) + 1, edges.indexOf(justAbove(highs[at])) + 1] as const,
    weight: growth ** -power * Math.exp(Math.max(hintAt(lows[at], low), hintAt(highs[at], high))),
  }));
  const line = yield* lineOfBins({ column, edges });
  const picked = yield* pickRange(line, share, ranges);
  return { bounds: [lows[picked], highs[picked]], line, places: ranges[picked].range };
}

/** The rows outside some bounds, or 0 if the noise explains their count. */
function* rowsBeyond({ line, places }: Fit, share: number, scales = TAIL_SCALES): Steps<number> {
  const { count, noise } = yield* countOutside(line, share, places);
  return count > scales * noise.scale ? Math.round(count) : 0;
}

/** It visits the data up to three times, or without `canRevisit` once. */
export function* findBounds(column: ColumnSpec, canRevisit: boolean): Steps<Estimate<Interval | null>> {
  const line = yield* lineOfBins({ column, edges: magnitudeEdges() });
  const rough = yield* cellsOf(line, cutsEvery(BINS_A_CELL), ROUGH);
  const bulk = bulkIn(rough);
  if (!bulk) {
    const found = bulkIn(yield* cellsOf(line, cutsEvery(BINS_A_CELL), 1 - ROUGH));
    const warning = found
      ? "With so few rows these bounds are rough, and may cut off many."
      : "Too few rows showed any bounds.";
    return {
      value: found ? onMagnitudes(line, found).bounds : null,
      warnings: [`${warning} Declare them, or spend more.`],
    };
  }

  const rows = total(rough.counts.filter((_, cell) => rough.cuts[cell] >= bulk[0] && rough.cuts[cell] < bulk[1]));
  let fit = isZeros(bulk) ? onMagnitudes(line, bulk) : yield* closer(column, line, bulk, rows, canRevisit);
  const left = 1 - ROUGH - (isZeros(bulk) ? 0 : CLOSER);
  // Where single rows show, the bulk already holds every value that any bounds could.
  const seeksTail = canRevisit && !isSharp(rough.scale);
  const tail = seeksTail ? yield* rowsBeyond(fit, 0.4 * left) : 0;
  if (tail > 0) fit = yield* widened(column, fit, rough, tail, 0.35 * left);
  // Once a tail has been seen, less evidence will do to believe that some of it is still outside.
  const cutOff = yield* tail > 0
    ? rowsBeyond(fit, 0.25 * left, TAIL_SCALES / 2)
    : rowsBeyond(fit, (seeksTail ? 0.6 : 1) * left);
  const warning = `About ${cutOff} rows lie outside the bounds [${fit.bounds.join(", ")}] and are clamped to them, which can bias a sum or a mean. Declare wider bounds if they matter.`;
  return { value: fit.bounds, ...(cutOff > 0 && { warnings: [warning] }) };
}
