// The exponential mechanism, on the distance of a value's rank from a quantile.
import type { Level } from "@hushstat/core";
import { total } from "@hushstat/numeric";
import { boundedValue, stepped, type Bounded, type Stepped } from "./bounded-values.js";
import { frameOf, type RowsRequest } from "./frame.js";
import { payForPick } from "./pay-for-pick.js";
import { rankRuns, scoresFor } from "./rank-runs.js";
import { ask, type Steps } from "./request.js";
import { rowsMoved, type OwnerBound } from "./sensitivity.js";

/** Picks near some quantiles, for one share. */
export interface RankPick {
  readonly share: number;
  /** The shares of the values that should lie below the picks. */
  readonly quantiles: readonly number[];
  /** Aims higher or lower, by so many ranks that a pick is on the other side of its quantile with at most this chance. */
  readonly lean?: { readonly side: -1 | 1; readonly chance: number };
}

/** What to pick from. */
export interface RankRequest extends RowsRequest {
  readonly value: Bounded;
  readonly picks: readonly RankPick[];
}

/** Covers the rounding of a share times a count below 2^33, of which a score's move is at least a half. */
const SCORE_ROUNDING = 1 + 2 ** -16;
/** Beyond every possible rank, a larger lean would change no score's order and only add rounding. */
const MOST_LEAN = 2 ** 33;
const GRID_BITS = 20;

/**
 * A score is minus the distance of a candidate's rank from q times the count. Adding a row moves it by at most
 * max(q, 1 - q), and replacing one within a group by at most 1. Each row moves the scores of its own group alone.
 */
function rankMove(q: number, owner: OwnerBound, isGrouped: boolean): number {
  return owner.neighbours === "replace-one" && !isGrouped ? owner.rows : rowsMoved(owner) * Math.max(q, 1 - q);
}

/**
 * For each group, values whose ranks are near some quantiles, out of a million or two even steps across the bounds. Values
 * are snapped to those steps, so a heavily tied value is itself a candidate and whole numbers stay whole. The result has,
 * for each pick and each group, one value for each quantile.
 */
export function selectRanks(request: RankRequest): Steps<{ keys: readonly (readonly Level[])[]; picks: number[][][] }> {
  const [low, high] = boundedValue(request.value).bounds;
  return ask((run) => {
    if (!request.picks.every(({ quantiles }) => quantiles.every((q) => q >= 0 && q <= 1)))
      throw new RangeError("A quantile must lie in [0, 1].");
    let grid!: Stepped;
    const { aggregation, owner, grouping, width } = frameOf(request, run, (deriver) => ({
      cells: [(grid = stepped(request.value, GRID_BITS, deriver)).term],
    }));
    const size = grid.steps + 1;
    const paid = request.picks.map(({ share, quantiles }) =>
      payForPick(run, share, total(quantiles.map((q) => rankMove(q, owner, width > 0))) * SCORE_ROUNDING),
    );
    return {
      aggregations: [aggregation],
      answer([totals]) {
        const { keys, placeOf } = grouping.read(totals, run);
        const entries = keys.map((): number[] => []);
        for (let entry = 0; entry < totals.rows.length; entry++) entries[placeOf(entry)]?.push(entry);
        const groups = entries.map((own) =>
          rankRuns(
            size,
            own.map((entry) => totals.keys[width][entry]),
            own.map((entry) => totals.rows[entry]),
          ),
        );
        const picks = request.picks.map(({ quantiles, lean }, at) => {
          const shift = lean ? lean.side * Math.min(MOST_LEAN, paid[at].scale * Math.log(size / lean.chance)) : 0;
          const scores = groups.flatMap((runs) => quantiles.map((q) => scoresFor(runs, q * runs.count + shift)));
          const values = run.context
            .release(paid[at].pick, scores)
            .map((step) => Math.min(high, low + step * grid.step));
          return groups.map((_, group) => values.slice(group * quantiles.length, (group + 1) * quantiles.length));
        });
        return { keys, picks };
      },
    };
  });
}
