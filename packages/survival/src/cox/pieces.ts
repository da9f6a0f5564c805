// The pieces of time on which the baseline hazard is constant, and rough rates to start from.
import type { ColumnSpec, Expression } from "@hushstat/core";
import { expr, justAbove, type Steps } from "@hushstat/mechanisms";
import type { Measurer } from "@hushstat/mechanisms/internal";
import { total } from "@hushstat/numeric";

/** How long each row was followed, and whether that ended in the event. */
export interface FollowUp {
  readonly time: Expression;
  /** 1 or 0. */
  readonly event: Expression;
  readonly longest: number;
}

/** A stretch of time, which holds its end. */
export interface Piece {
  readonly from: number;
  readonly to: number;
  /** About the share of the events that fall in it. */
  readonly share: number;
  readonly logRate: number;
}

/** Cells that narrow towards 0 show early events, and lose little to a bound that is far too long. */
const CELLS = 28;
/** A cell this many deviations above zero holds people, and so do all between two such cells. */
const SURE = 3;
/** A piece needs this many events, and this many times the noise on a gradient. */
const EVENTS_PER_PIECE = { least: 20, overNoise: 40 };
/** Fewer pieces would bend the coefficients, and more would move them by less than a hundredth of their errors. */
const PIECES = { least: 4, most: 16 };

/** Counts without the noise of the cells that lie beyond all who show. */
function trimmed(counts: Float64Array, deviation: number): Float64Array {
  const shown = [...counts.keys()].filter((cell) => counts[cell] > SURE * deviation);
  const [first, last] = [(shown[0] ?? Infinity) - 1, (shown.at(-1) ?? 0) + 1];
  return counts.map((count, cell) => (cell >= first && cell <= last && count > deviation / 2 ? count : 0));
}

/** A life table, in which the people of a cell are spread evenly over it. */
class LifeTable {
  constructor(
    private readonly edges: readonly number[],
    readonly events: Float64Array,
    private readonly censored: Float64Array,
  ) {}

  eventsBy(time: number): number {
    const { edges } = this;
    const part = (cell: number): number => (time - edges[cell]) / (edges[cell + 1] - edges[cell]);
    return total(this.events.map((count, cell) => count * Math.max(0, Math.min(1, part(cell)))));
  }

  /** The time that all people have spent at risk by then. */
  exposureBy(time: number): number {
    return total(
      this.events.map((count, cell) => {
        const [low, width] = [this.edges[cell], this.edges[cell + 1] - this.edges[cell]];
        const within = Math.max(0, Math.min(width, time - low));
        return (count + this.censored[cell]) * (Math.min(time, low) + within - within ** 2 / (2 * width));
      }),
    );
  }

  /** The time by which this many events have happened. */
  timeOf(events: number): number {
    let rest = events;
    const cell = this.events.findIndex((count) => (rest -= count) < 0);
    return this.edges[cell + 1] + (rest / this.events[cell]) * (this.edges[cell + 1] - this.edges[cell]);
  }
}

/** Times that divide the events evenly, rounded to three digits. */
function evenCuts(table: LifeTable, noise: number, longest: number): number[] {
  const events = total(table.events);
  const affordable = Math.max(PIECES.least, Math.min(PIECES.most, events / (EVENTS_PER_PIECE.overNoise * noise)));
  const count = Math.max(1, Math.round(Math.min(affordable, events / EVENTS_PER_PIECE.least)));
  const cuts = Array.from({ length: count - 1 }, (_, before) => table.timeOf((events * (before + 1)) / count));
  return [...new Set(cuts.map((cut) => Number(cut.toPrecision(3))))].filter((cut) => cut > 0 && cut < longest);
}

/** Measures one histogram of the times, and reads the pieces from it. Without `cuts`, each gets as many events. */
export function* measurePieces(
  measurer: Measurer,
  { time, event, longest }: FollowUp,
  cuts: readonly number[] | undefined,
  share: number,
): Steps<{ pieces: Piece[]; events: number }> {
  const ladder = Array.from({ length: CELLS }, (_, below) => longest / Math.SQRT2 ** below);
  const edges = [...new Set([0, ...ladder, ...(cuts ?? [])])].sort((one, other) => one - other);
  const inner = edges.slice(1, -1).map(justAbove);
  // The censored rows lie in the first half of the histogram, and the events in the second.
  const column: ColumnSpec = { name: "\u0001time", type: "numeric" };
  const cell: Expression = { op: "term", term: { type: "bins", column, edges: inner } };
  const places = {
    rows: [...measurer.oneEach, { derive: column, as: time }],
    of: expr.add(expr.multiply(event, edges.length - 1), cell),
  };
  const cells = Array.from({ length: 2 * inner.length + 1 }, (_, before) => before + 0.5);
  const { value, deviation } = yield* measurer.histogram(places, cells, share);
  const [censored, ended] = [value.slice(0, edges.length - 1), value.slice(edges.length - 1)];
  const table = new LifeTable(edges, trimmed(ended, deviation), trimmed(censored, deviation));

  const ends = [0, ...(cuts ?? evenCuts(table, yield* measurer.unitDeviation(1, 1), longest)), longest];
  // Events that do not show are about as many as one deviation.
  const events = total(table.events) || Math.max(0.5, deviation);
  const rate = events / (table.exposureBy(longest) || (measurer.count * longest) / 2);
  const pieces = ends.slice(1).map((to, before): Piece => {
    const from = ends[before];
    // A little of the overall rate keeps a piece that shows nothing at a sensible one.
    const prior = Math.max(0.5, Math.min(deviation, events / ends.length));
    const own = table.eventsBy(to) - table.eventsBy(from) + prior;
    const exposure = table.exposureBy(to) - table.exposureBy(from) + prior / rate;
    return { from, to, share: own / (events + prior * (ends.length - 1)), logRate: Math.log(own / exposure) };
  });
  return { pieces, events };
}
