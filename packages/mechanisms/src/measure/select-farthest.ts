// The exponential mechanism on the distance of a table of counts from its estimates.
import type { ColumnSpec } from "@hushstat/core";
import { READ_ROUNDING } from "@hushstat/data/internal";
import type { Vector } from "@hushstat/numeric";
import { frameOf, type RowsRequest } from "./frame.js";
import { payForPick } from "./pay-for-pick.js";
import { ask, type Steps } from "./request.js";
import { rowsMoved } from "./sensitivity.js";

/** A table of counts, with what is believed of it. */
export interface Candidate {
  readonly by: readonly ColumnSpec[];
  /** One for each combination of the levels, with the last column varying fastest. */
  readonly estimates: Vector;
  /** 1 by default. */
  readonly weight?: number;
  /** 0 by default. */
  readonly offset?: number;
}

/** Estimates and offsets are rounded to these parts, and kept within this size, so that a distance is exact. */
const [PARTS, LARGEST] = [2 ** 8, 2 ** 33];
const onGrid = (value: number): number => Math.round(Math.max(-LARGEST, Math.min(LARGEST, value || 0)) * PARTS);

/**
 * The place of a table that is far from its estimates. Its score is its weight times (L1 distance - offset), and a
 * neighbour moves that distance by at most the rows that it adds and removes.
 */
export function selectFarthest({
  rows,
  share = 1,
  candidates,
}: Pick<RowsRequest, "rows"> & { readonly share?: number; readonly candidates: readonly Candidate[] }): Steps<number> {
  return ask((run) => {
    const frames = candidates.map(({ by }) => frameOf({ rows, by }, run, () => ({})));
    const weights = candidates.map(({ weight = 1 }) => weight);
    const move = Math.max(...frames.map(({ owner }, at) => Math.abs(weights[at]) * rowsMoved(owner)));
    const { pick } = payForPick(run, share, move * READ_ROUNDING ** 16);
    return {
      aggregations: frames.map(({ aggregation }) => aggregation),
      answer(all) {
        const scores = candidates.map(({ estimates, offset = 0 }, at) => {
          const { keys, placeOf } = frames[at].grouping.read(all[at], run);
          const gaps = keys.map((_, cell) => -onGrid(estimates[cell]));
          for (let entry = 0; entry < all[at].rows.length; entry++) gaps[placeOf(entry)] += PARTS * all[at].rows[entry];
          const distance = gaps.reduce((sum, gap) => sum + BigInt(Math.abs(gap)), BigInt(-onGrid(offset)));
          // A cap on the score can only shorten its move, and keeps its rounding small.
          return weights[at] * Math.min(4 * LARGEST, Number(distance) / PARTS);
        });
        return run.context.release(pick, [{ ends: scores.map((_, at) => at + 1), scores }])[0];
      },
    };
  });
}
