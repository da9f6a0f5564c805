// The exponential mechanism, on the distance of a value's rank from a quantile.
import type { Level } from "@hushstat/core";
import { total } from "@hushstat/numeric";
import { lineFrame, steppedLine, type ValueRequest } from "./line.js";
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
export interface RankRequest extends ValueRequest {
  readonly picks: readonly RankPick[];
}

/** Covers the rounding of a share times a count below 2^33, of which a score's move is at least a half. */
const SCORE_ROUNDING = 1 + 2 ** -16;
/** Beyond every possible rank, a larger lean would change no score's order and only add rounding. */
const MOST_LEAN = 2 ** 33;

/**
 * A score is minus the distance of a candidate's rank from q times the count. Adding a row moves it by at most
 * max(q, 1 - q), and replacing one within a group by at most 1. Each row moves the scores of its own group alone.
 */
function rankMove(q: number, owner: OwnerBound, isGrouped: boolean): number {
  return owner.neighbours === "replace-one" && !isGrouped ? owner.rows : rowsMoved(owner) * Math.max(q, 1 - q);
}

/**
 * For each group, values whose ranks are near some quantiles, out of a million or two even steps across the bounds. A heavily
 * tied value is itself a candidate. The result has, for each pick and each group, one value for each quantile. Each quantile
 * takes a part of its pick's share, so for several `selectQuantiles` is the more accurate.
 */
export function selectRanks(request: RankRequest): Steps<{ keys: readonly (readonly Level[])[]; picks: number[][][] }> {
  const [termOf, grid] = steppedLine(request);
  return ask((run) => {
    const wanted = request.picks.map((pick) => ({ ...pick, quantiles: [...pick.quantiles] }));
    if (!wanted.every(({ quantiles }) => quantiles.every((q) => q >= 0 && q <= 1)))
      throw new RangeError("A quantile must lie in [0, 1].");
    const { aggregations, owner, isGrouped, read } = lineFrame(request, run, termOf, grid);
    const paid = wanted.map(({ share, quantiles }) =>
      payForPick(run, share, total(quantiles.map((q) => rankMove(q, owner, isGrouped))) * SCORE_ROUNDING),
    );
    return {
      aggregations,
      answer([totals]) {
        const [{ keys }, counted] = read(totals);
        const groups = counted.groups.map((group) => rankRuns(grid, group));
        const picks = wanted.map(({ quantiles, lean }, at) => {
          // Every candidate has at least a third of an even part of the tickets.
          const rarity = Math.log((3 * grid.size) / (lean?.chance ?? 1));
          const shift = lean ? lean.side * Math.min(MOST_LEAN, paid[at].scale * rarity) : 0;
          const scores = groups.flatMap((runs) => quantiles.map((q) => scoresFor(runs, q * runs.count + shift)));
          const values = run.context.release(paid[at].pick, scores).map((ticket) => grid.valueAt(grid.placeOf(ticket)));
          return groups.map((_, group) => values.slice(group * quantiles.length, (group + 1) * quantiles.length));
        });
        return { keys, picks };
      },
    };
  });
}
