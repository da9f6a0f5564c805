// A line of ordered places, with the exact rows at each. One visit to the data reads it, and a task then asks it any number
// of paid questions, each of which may follow from the answers before.
//
// The counts stay in the run. Every question is about the same capped rows, so the caps of the visit bound each one's move.
import type { Level, Term, Totals } from "@hushstat/core";
import { boundedValue, stepped, type Bounded } from "./bounded-values.js";
import { frameOf, type RowsRequest } from "./frame.js";
import { ask, frozen, type Run, type Steps } from "./request.js";
import { Deriver } from "./rows.js";
import type { OwnerBound } from "./sensitivity.js";
import { evenTickets, gridRule, valueGrid, type Tickets, type ValueGrid } from "./value-grid.js";

/** The public part of a line. */
export interface Line<Grid extends Tickets = Tickets> {
  readonly keys: readonly (readonly Level[])[];
  readonly grid: Grid;
}

/** One group's occupied places, ascending. `below` has the rows below each, and then the number of rows. */
export interface Occupied {
  readonly places: Float64Array;
  readonly below: Float64Array;
}

/** The secret part of a line. */
export interface Counted {
  readonly owner: OwnerBound;
  readonly isGrouped: boolean;
  readonly groups: readonly Occupied[];
}

const ENTRIES = 2 ** 31;

/** Sorts one group's entries of some totals by their place, which is their last key. */
function occupiedOf({ keys, rows }: Totals, entries: readonly number[]): Occupied {
  const own = keys[keys.length - 1];
  // Each place carries its entry, so that one numeric sort orders both.
  const sorted = Float64Array.from(entries, (entry) => Number(own[entry]) * ENTRIES + entry).sort();
  const below = new Float64Array(sorted.length + 1);
  sorted.forEach((packed, at) => (below[at + 1] = below[at] + rows[packed % ENTRIES]));
  return { places: sorted.map((packed) => Math.floor(packed / ENTRIES)), below };
}

/** The aggregation of a line, and the way from its totals to its two parts. */
export function lineFrame<Grid extends Tickets>(
  request: RowsRequest,
  run: Run,
  termOf: (deriver: Deriver) => Term,
  grid: Grid,
): Omit<Counted, "groups"> & {
  aggregations: [ReturnType<typeof frameOf>["aggregation"]];
  read(totals: Totals): [Line<Grid>, Counted];
} {
  const { aggregation, owner, grouping, width } = frameOf(request, run, (deriver) => ({ cells: [termOf(deriver)] }));
  const isGrouped = width > 0;
  return {
    owner,
    isGrouped,
    aggregations: [aggregation],
    read(totals) {
      const { keys, placeOf } = grouping.read(totals, run);
      const entries = keys.map((): number[] => []);
      for (let entry = 0; entry < totals.rows.length; entry++) entries[placeOf(entry)]?.push(entry);
      const groups = entries.map((own) => occupiedOf(totals, own));
      return [Object.freeze({ keys, grid: Object.freeze(grid) }), { owner, isGrouped, groups }];
    },
  };
}

/** A value to put on a line of even steps across its bounds. */
export interface ValueRequest extends RowsRequest {
  readonly value: Bounded;
  /** Rounds values to whole numbers, so that picks are whole too. */
  readonly whole?: boolean;
}

/** The term and the grid of a value. Values are snapped to the steps, which are a power of two, so whole ones stay whole. */
export function steppedLine({ value, whole }: ValueRequest): [termOf: (deriver: Deriver) => Term, grid: ValueGrid] {
  const given = boundedValue(value);
  const { bounds, bits } = gridRule(given.bounds, whole);
  const on = (deriver: Deriver): ReturnType<typeof stepped> => stepped({ ...given, bounds }, bits, deriver);
  const { step, steps } = on(new Deriver({ type: "scan" }));
  return [(deriver) => on(deriver).term, valueGrid(bounds, step, steps)];
}

function readLine<Grid extends Tickets>(
  request: RowsRequest,
  termOf: (deriver: Deriver) => Term,
  grid: Grid,
): Steps<Line<Grid>> {
  return ask((run) => {
    const { aggregations, read } = lineFrame(request, run, termOf, grid);
    return {
      aggregations,
      answer([totals]) {
        const [line, counted] = read(totals);
        run.made.set(line, counted);
        return line;
      },
    };
  });
}

/** Reads the line of a bounded value. It spends nothing. */
export const lineOfValue = (request: ValueRequest): Steps<Line<ValueGrid>> =>
  readLine(request, ...steppedLine(request));

/** Reads the line of a column's bins, where the place of a number is how many of the ascending edges are at or below it. */
export function lineOfBins({ column, edges }: Pick<Extract<Term, { type: "bins" }>, "column" | "edges">): Steps<Line> {
  const term = frozen({ type: "bins", column, edges: [...edges] } as const);
  return readLine({}, () => term, evenTickets(edges.length + 1));
}

/** The counts behind a line that this run has read. */
export function countedOn(line: Line, run: Run): Counted {
  const counted = run.made.get(line) as Counted | undefined;
  if (!counted?.groups) throw new TypeError("A line must be one that this run has read.");
  return counted;
}

/** The rows of a group at the places below this one. */
export function rowsBelow({ places, below }: Occupied, place: number): number {
  let low = 0;
  for (let high = places.length; low < high;) {
    const middle = (low + high) >> 1;
    if (places[middle] < place) low = middle + 1;
    else high = middle;
  }
  return below[low];
}
