// The exponential mechanism on the distance of a table of counts from its estimates.
import type { ColumnSpec, Totals } from "@hushstat/core";
import { READ_ROUNDING } from "@hushstat/data/internal";
import type { Vector } from "@hushstat/numeric";
import { cellOf, frameOf, type Frame, type RowsRequest } from "./frame.js";
import type { PolynomialRequest } from "./measure-polynomials.js";
import { payForPick } from "./pay-for-pick.js";
import { ask, type Run, type Steps } from "./request.js";
import { rowsMoved } from "./sensitivity.js";

/** A table of counts, with what is believed of it. */
export interface Candidate {
  readonly by?: readonly ColumnSpec[];
  /** Terms from 0 to below `size` that divide each group further. The same list in a later round is not counted again. */
  readonly cells?: PolynomialRequest["cells"];
  /** One for each combination of the levels and then the cells, with the last varying fastest. */
  readonly estimates: Vector;
  /** 1 by default. */
  readonly weight?: number;
  /** 0 by default. */
  readonly offset?: number;
}

/** What to pick from. */
export interface FarthestRequest extends Pick<RowsRequest, "rows"> {
  readonly share?: number;
  readonly candidates: readonly Candidate[];
}

/** A candidate's exact counts, once a round has brought them, with the frame that bounds an owner's part in them. */
interface Counted extends Pick<Candidate, "by">, Pick<RowsRequest, "rows"> {
  readonly frame: Frame;
  readonly sizes: readonly number[];
  counts?: Float64Array;
}

/**
 * A run keeps each table's counts, so that many picks cost one visit to the data. This changes no guarantee: the counts
 * stay with their own frame, and whichever rows its caps kept, a neighbour moves them by no more than that frame says. So
 * every pick on them has the sensitivity that it pays for, just as if the caps had drawn the same coins each time.
 */
const countedIn = new WeakMap<Run, WeakMap<object, Counted>>();

function tableOf({ by, cells = [] }: Candidate, rows: RowsRequest["rows"], run: Run): Counted {
  const kept = countedIn.get(run) ?? new WeakMap<object, Counted>();
  countedIn.set(run, kept);
  const known = kept.get(cells);
  if (known?.counts && known.by === by && known.rows === rows) return known;
  const frame = frameOf({ rows, by }, run, () => ({ cells: cells.map(({ term }) => term) }));
  const table = { by, rows, frame, sizes: cells.map(({ size }) => size) };
  kept.set(cells, table);
  return table;
}

/** Each row counts in one cell at most. */
function countsOf({ frame: { grouping, width }, sizes }: Counted, totals: Totals, run: Run): Float64Array {
  const [{ keys, placeOf }, perGroup] = [grouping.read(totals, run), sizes.reduce((cells, size) => cells * size, 1)];
  const counts = new Float64Array(keys.length * perGroup);
  for (let entry = 0; entry < totals.rows.length; entry++) {
    const [group, cell] = [placeOf(entry), cellOf(totals.keys, entry, sizes, width)];
    if (group >= 0 && cell >= 0) counts[group * perGroup + cell] += totals.rows[entry];
  }
  return counts;
}

/** Estimates and offsets are rounded to these parts, and kept within this size, so that a distance is exact. */
const [PARTS, LARGEST] = [2 ** 8, 2 ** 33];
const onGrid = (value: number): number => Math.round(Math.max(-LARGEST, Math.min(LARGEST, value || 0)) * PARTS);

/**
 * A cap on the distance can only shorten its move. The sum is of whole numbers and never falls, so it is exact until it is
 * far above that cap.
 */
function distanceOf(counts: Float64Array, { estimates, offset = 0 }: Candidate): number {
  let distance = -onGrid(offset);
  for (let cell = 0; cell < counts.length; cell++) distance += Math.abs(PARTS * counts[cell] - onGrid(estimates[cell]));
  return Math.min(4 * LARGEST, distance / PARTS);
}

/** As {@link selectFarthest}, with the scale of the pick: a score that is lower by `scale` is e times less likely. */
export function pickFarthest({
  rows,
  share = 1,
  candidates,
}: FarthestRequest): Steps<{ place: number; scale: number }> {
  return ask((run) => {
    const tables = candidates.map((candidate) => tableOf(candidate, rows, run));
    const uncounted = tables.filter(({ counts }) => !counts);
    const weights = candidates.map(({ weight = 1 }) => weight);
    const move = Math.max(...tables.map(({ frame }, at) => Math.abs(weights[at]) * rowsMoved(frame.owner)));
    const { pick, scale } = payForPick(run, share, move * READ_ROUNDING ** 16);
    return {
      aggregations: uncounted.map(({ frame }) => frame.aggregation),
      isFree: false,
      answer(all) {
        uncounted.forEach((table, at) => (table.counts = countsOf(table, all[at], run)));
        const scores = tables.map(({ counts }, at) => weights[at] * distanceOf(counts as Float64Array, candidates[at]));
        return { place: run.context.release(pick, [{ ends: scores.map((_, at) => at + 1), scores }])[0], scale };
      },
    };
  });
}

/**
 * The place of a table that is far from its estimates. Its score is its weight times (L1 distance - offset), and a
 * neighbour moves that distance by at most the rows that it adds and removes.
 */
export function* selectFarthest(request: FarthestRequest): Steps<number> {
  return (yield* pickFarthest(request)).place;
}
