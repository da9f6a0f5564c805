// Groups whose keys are text: those of a public list, or those that enough owners hold.
import type { ColumnSpec, EpsilonDelta, Level, TextKey, Totals } from "@hushstat/core";
import { LargeMap } from "@hushstat/data/internal";
import { partitionSelection, type PartitionSelection } from "../keyed/partition-selection.js";
import { sealed, type Grouping, type Groups } from "./frame.js";
import type { Run } from "./request.js";
import type { OwnerBound } from "./sensitivity.js";

const textKeys = (columns: readonly ColumnSpec[]): TextKey[] => columns.map((column) => ({ type: "text", column }));

/** One text for a list of keys. Different lists never share one. */
const joined = (parts: readonly Level[]): string =>
  parts.length === 1 ? String(parts[0]) : JSON.stringify(parts.map(String));
const keyAt = ({ keys }: Totals, width: number, entry: number): string =>
  joined(keys.slice(0, width).map((list) => list[entry]));

function among(keys: readonly (readonly Level[])[], totals: Totals, width: number): ReturnType<Grouping["read"]> {
  const places = new LargeMap<string, number>();
  keys.forEach((parts, place) => places.set(joined(parts), place));
  return { keys, placeOf: (entry) => places.get(keyAt(totals, width, entry)) ?? -1 };
}

/** The groups with these keys, each a list of one value for each column. */
export function listedGroups(columns: readonly ColumnSpec[], keys: readonly (readonly Level[])[]): Groups {
  return sealed({ keysOf: () => textKeys(columns), read: (totals) => among(keys, totals, columns.length) });
}

type Holding = Pick<OwnerBound, "neighbours" | "groups">;

/** A neighbour changes the number of holders of each of an owner's keys by one, and a replacement does so twice. */
const selectionOf = (strength: EpsilonDelta, { neighbours, groups }: Holding): PartitionSelection =>
  partitionSelection({ ...strength, keysTouched: (neighbours === "add-remove" ? 1 : 2) * groups });

/** The chance that a key of so many owners is found. */
export const keepChances = (strength: EpsilonDelta, holding: Holding): ((owners: number) => number) =>
  selectionOf(strength, holding).keepProbability;

/** A choice of keys in one run. */
interface Choice {
  readonly selection: PartitionSelection;
  keys?: string[][];
}

/**
 * The groups that enough owners are in, in the order of their keys. The first request that uses it pays `share` and the
 * allowance's delta for them, and later ones report on the same groups. Each owner holds at most `maxGroups` keys, and a
 * key of one owner appears with probability at most delta.
 */
export function unknownKeys(columns: readonly ColumnSpec[], share: number): Groups {
  const [keys, width] = [textKeys(columns), columns.length];
  const grouping: Grouping = {
    keysOf: () => keys,
    prepare(run, owner) {
      if (run.made.has(grouping)) return false;
      const epsilon = run.strength.epsilonOf(run.spend(["keys"], share), share);
      run.made.set(grouping, { selection: selectionOf({ epsilon, delta: run.strength.allowance.keysDelta }, owner) });
      return true;
    },
    read: (totals, run) => among(chosenKeys(totals, run), totals, width),
  };
  const chosenKeys = (totals: Totals, { made, context }: Run): string[][] => {
    const choice = made.get(grouping) as Choice;
    if (choice.keys) return choice.keys;
    // Where a group has several entries, the fullest stands for it. An owner still moves that by at most 1.
    const [holders, owners] = [new LargeMap<string, number>(), totals.distinct ?? totals.rows];
    for (let entry = 0; entry < owners.length; entry++) {
      const key = keyAt(totals, width, entry);
      holders.set(key, Math.max(holders.get(key) ?? 0, owners[entry]));
    }
    return (choice.keys = context
      .release(choice.selection, holders)
      .map((key) => (width === 1 ? [key] : JSON.parse(key))));
  };
  return sealed(grouping);
}
