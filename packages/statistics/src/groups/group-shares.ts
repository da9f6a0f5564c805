// How a group-by divides its allowance.
import { quantileDraws, type Needs } from "@hushstat/mechanisms/internal";
import { groupsOfPerson, type Neighbourhood } from "../column-options.js";
import { momentShares } from "../spread.js";

/** What a group-by is asked for. */
export interface Wanted {
  readonly findsKeys: boolean;
  readonly hasMoments: boolean;
  readonly sampling: boolean;
  readonly quantiles: readonly number[];
  readonly intervals: boolean;
}

/** The shares of the keys, of the counts with any sums, and of the quantiles. A share of 0 is not spent. */
export interface GroupShares extends Needs {
  readonly keys: number;
  readonly totals: number;
  readonly picks: { readonly quantiles: readonly number[]; readonly share: number; readonly intervalShare: number };
}

/**
 * Whether a person may have over two rows for each of their groups. A threshold on the counts of rows would then need more
 * people than a choice of keys that takes half of the budget and counts each person once.
 */
function hasLongGroups(options: Neighbourhood): boolean {
  const { maxRows = 1, maxRowsPerGroup = maxRows } = options.unit ?? {};
  return Math.min(maxRows / groupsOfPerson(options), maxRowsPerGroup) > 2;
}

export function groupShares(
  options: Neighbourhood,
  { findsKeys, hasMoments, sampling, quantiles, intervals }: Wanted,
): GroupShares {
  const [paysForKeys, selects] = [findsKeys && hasLongGroups(options), quantiles.length > 0];
  // Beside quantiles a bare count matters little, unless it also decides which keys appear.
  const forTotals = selects && !hasMoments && (paysForKeys || !findsKeys) ? 0.3 : 1;
  const weights = [Number(paysForKeys), forTotals, Number(selects), selects && intervals ? 0.5 : 0];
  const whole = weights.reduce((sum, weight) => sum + weight);
  const [keys, totals, share, intervalShare] = weights.map((weight) => weight / whole);
  const picks = { quantiles, share, intervalShare };
  const draws: Needs["draws"] = [
    ...(findsKeys ? [{ kind: "keys", share: keys } as const] : []),
    ...momentShares(totals, hasMoments && sampling).map(
      (own) => ({ kind: hasMoments ? "sums" : "counts", share: own }) as const,
    ),
    ...(selects ? quantileDraws(picks) : []),
  ];
  return { keys, totals, picks, draws, findsKeys, selects };
}
