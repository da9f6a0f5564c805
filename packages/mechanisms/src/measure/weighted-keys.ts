// Keys by a threshold on weighted counts of their owners, so that a loose cap on a person's keys costs little.
// Gopi, Gulhane, Kulkarni, Shen, Shokouhi and Yekhanin, "Differentially Private Set Union", 2020.
//
// The rows become one for each owner and key, each marked with the number k of that owner's keys, cut to the cap. The cap
// leaves an owner at most k of those rows, and each adds √(cap / k) to its key. So an owner's part has a length of at most
// √cap, which is what the noise is for, and an owner of t keys adds at most √(cap / t) to each, which the threshold allows for.
import type { ColumnSpec, Level } from "@hushstat/core";
import type { RowSet } from "@hushstat/core/internal";
import { copyOf, LargeMap, presence } from "@hushstat/data/internal";
import { keyAt, listedGroups, partsOf } from "./found-groups.js";
import { frameOf } from "./frame.js";
import { keyChoice, keyWeight } from "./key-choice.js";
import { ask, type Steps } from "./request.js";

const HELD: ColumnSpec = { name: "\u0001keys held", type: "numeric" };

/** One row for each owner and key, with the key's columns under new names and the number of the owner's keys. */
function keysOfOwners(from: RowSet, columns: readonly ColumnSpec[]): { rows: RowSet; keys: ColumnSpec[] } {
  const copies = columns.map((column, place) => copyOf(column, `\u0001key ${place}`));
  const complete: RowSet = { type: "filter", from, where: [columns.map(presence)] };
  const pairs: RowSet = { type: "group-by-owner", from: complete, keys: copies, totals: [] };
  const totals = [{ column: HELD, expression: 1, aggregate: "count" }] as const;
  const other: RowSet = { type: "group-by-owner", from: pairs, keys: [], totals };
  const keys = copies.map(({ column }) => column);
  const own = keys.map((column) => copyOf(column));
  return {
    rows: { type: "join", kind: "inner", from: pairs, other, columns: own, otherColumns: [copyOf(HELD)] },
    keys,
  };
}

/**
 * The keys that enough owners hold, for the whole allowance, and how many owners of the most keys one needed. The task must have
 * caps, and a strength for which `keyChoice` is Gaussian.
 */
export function selectWeightedKeys(columns: readonly ColumnSpec[]): Steps<{ keys: Level[][]; needed: number }> {
  return ask((run) => {
    const { maxRows = 1, maxGroups = maxRows } = run.caps ?? {};
    const [{ rows, keys }, most] = [keysOfOwners(run.rows, columns), Math.min(maxRows, maxGroups)];
    const held = { type: "steps", column: HELD, bounds: [1, most], origin: 0, scale: 1, offset: 0 } as const;
    const request = { by: listedGroups(keys, []), maxRowsPerGroup: 1 };
    const { aggregation, owner, width } = frameOf(request, { ...run, rows }, () => ({ cells: [held] }));
    run.spend(["keys"], 1);
    const choice = keyChoice(run.strength, 1, { ...owner, isWeighted: true });
    if (!choice.isGaussian || owner.groups !== most)
      throw new RangeError("Weighted keys need caps and Gaussian noise.");
    return {
      aggregations: [aggregation],
      answer([totals]) {
        const holders = new LargeMap<string, number>();
        for (let entry = 0; entry < totals.rows.length; entry++) {
          const [key, weight] = [keyAt(totals, width, entry), keyWeight(Number(totals.keys[width][entry]), most)];
          holders.set(key, (holders.get(key) ?? 0) + weight * totals.rows[entry]);
        }
        return { keys: choice.choose(holders, run.context).map((key) => partsOf(key, width)), needed: choice.needed };
      },
    };
  });
}
