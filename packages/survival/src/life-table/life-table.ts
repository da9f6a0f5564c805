// A noisy life table: for each group and each piece of time, the events and the censored. Each person is in it once.
import type { ColumnSpec, Expression, Level } from "@hushstat/core";
import { presence } from "@hushstat/data/internal";
import { expr, justAbove, measurePolynomials, type Steps } from "@hushstat/mechanisms";
import { errorOf, type ErrorPart, type TaskView } from "@hushstat/mechanisms/internal";
import type { FollowUp } from "./follow-up.js";
import { FOR_OUTLINE } from "./time-grid.js";

/** One group in one piece of time. The figures are unbiased, and so may be negative. */
export interface Piece {
  readonly events: number;
  /** Those who were still followed at its start. */
  readonly entered: number;
  /** Those who entered it, less the part of it that each censored person missed. */
  readonly atRisk: number;
  /** Those who were still followed at its end, with no event. */
  readonly passed: number;
}

export interface LifeTable {
  readonly groups: readonly { readonly key?: Level; readonly pieces: readonly Piece[] }[];
  /**
   * The noise on each count. A piece has three: its events, and its censored in two parts, of which one counts as leaving
   * at its start and the other at its end. One last count has those who passed the last piece.
   */
  readonly noise: ErrorPart;
}

/** A life table is one table of counts, whatever the first look at its times costs, so it gets the noise that suits one. */
export const LIFE_TABLE_NOISE = {
  uses: ["rounds"],
  noise: "least",
  judgedBy: ({ x, y }: TaskView) =>
    measurePolynomials({
      rows: [{ oneRow: [...x, ...y] }],
      cells: x.map((column) => ({ term: presence(column), size: 2 })),
    }),
} as const;

const CELL: ColumnSpec = { name: "\u0001life table cell", type: "numeric" };

/** The deviations of its noise that a number of people must exceed to be divided by. */
const FIRM = 3;

/** Whether a sum of so many counts of a table stands out from its noise. */
export function isFirm(people: number, counts: number, noise: ErrorPart): boolean {
  return people > Math.max(1 / 2, FIRM * Math.sqrt(counts * noise.variance));
}

/** The number of counts that make up those who entered a piece, in one group. */
export const countsFrom = (piece: number, pieces: number): number => 3 * (pieces - piece) + 1;

/** Measures the table whose pieces have these ends. Whoever leaves after the last, by an event too, has passed them all. */
export function* lifeTable({ rows, by, time, event, bounds }: FollowUp, ends: readonly number[]): Steps<LifeTable> {
  const among = (edges: readonly number[]): Expression => ({ op: "term", term: { type: "bins", column: time, edges } });
  // An event at the end of a piece belongs to it. A person who is censored just then has passed it.
  const [ofEvent, ofCensored] = [among(ends.map(justAbove)), among(ends)];
  const lastCell = 2 * ends.length;
  const cell = expr.if(event, expr.add(expr.multiply(2, ofEvent), 1), expr.multiply(2, ofCensored));
  const starts = [bounds[0], ...ends];
  const perTime = starts.map((start, piece) => (ends[piece] > start ? 1 / (ends[piece] - start) : 0));
  const elapsed = expr.multiply(expr.subtract(time, expr.lookup(starts, ofCensored)), expr.lookup(perTime, ofCensored));

  const { keys, totals, noise } = yield* measurePolynomials({
    rows: [...rows, { derive: CELL, as: cell }],
    by,
    cells: [
      {
        term: { type: "steps", column: CELL, bounds: [0, lastCell], origin: 0, scale: 1, offset: 0.5 },
        size: lastCell + 1,
      },
    ],
    values: [{ of: expr.if(event, 0, elapsed), bounds: [0, 1], fill: 0 }],
    totals: [[[1], [-1, 0]], [[1, 0]]],
    share: 1 - FOR_OUTLINE,
  });
  const groups = keys.map(([key], group) => {
    const own = totals.subarray(2 * group * (lastCell + 1));
    const pieces: Piece[] = [];
    for (let piece = ends.length - 1, passed = own[2 * lastCell]; piece >= 0; piece--) {
      const [early, late, events] = own.subarray(4 * piece);
      const atRisk = passed + events + late;
      pieces[piece] = { events, entered: atRisk + early, atRisk, passed };
      passed = atRisk + early;
    }
    return { key, pieces };
  });
  return { groups, noise: errorOf(noise) };
}
