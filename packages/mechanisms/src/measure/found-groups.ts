// Groups whose keys are text: those of a public list, or those that enough owners hold.
import type { ColumnSpec, Level, Term, TextKey, Totals } from "@hushstat/core";
import { LargeMap } from "@hushstat/data/internal";
import { cellOf, sealed, type Grouping, type Groups } from "./frame.js";
import { keyChoice, type KeyChoice } from "./key-choice.js";
import { ask, frozen, type Run, type Steps } from "./request.js";

export const textKeys = (columns: readonly ColumnSpec[]): TextKey[] =>
  columns.map((column) => ({ type: "text", column }));

/** One text for a list of keys. Different lists never share one. */
export const joined = (parts: readonly Level[]): string =>
  parts.length === 1 ? String(parts[0]) : JSON.stringify(parts.map(String));
export const keyAt = ({ keys }: Totals, width: number, entry: number): string =>
  joined(keys.slice(0, width).map((list) => list[entry]));

export const partsOf = (key: string, width: number): string[] => (width === 1 ? [key] : JSON.parse(key));

export function among(
  keys: readonly (readonly Level[])[],
  totals: Totals,
  width: number,
): ReturnType<Grouping["read"]> {
  const places = new LargeMap<string, number>();
  keys.forEach((parts, place) => places.set(joined(parts), place));
  return { keys, placeOf: (entry) => places.get(keyAt(totals, width, entry)) ?? -1 };
}

/** The groups with these keys, each a list of one value for each column. */
export function listedGroups(columns: readonly ColumnSpec[], keys: readonly (readonly Level[])[]): Groups {
  return sealed({ keysOf: () => textKeys(columns), read: (totals) => among(keys, totals, columns.length) });
}

/** The groups that a term numbers from 0 to below `size`, such as bins. Unlike cells, they come under the caps on groups. */
export function numberedGroups(term: Term, size: number): Groups {
  const keys = Array.from({ length: size }, (_, place) => [place]);
  return sealed({
    keysOf: () => [frozen(term)],
    read: (totals) => ({ keys, placeOf: (entry) => cellOf(totals.keys, entry, [size]) }),
  });
}

/** What one run knows of some unknown keys. */
export interface Found {
  readonly needed: number;
  readonly choice?: KeyChoice;
  keys?: readonly (readonly Level[])[];
}

/** The columns behind those unknown keys that a released count is to choose. */
export const countedColumns = new WeakMap<object, readonly ColumnSpec[]>();

/**
 * The groups that enough owners are in, in the order of their keys. The first request that uses it chooses them and takes
 * the allowance's delta, and later ones report on the same groups. Each owner holds at most `maxGroups` keys, and the keys
 * of one owner alone appear with probability at most delta.
 *
 * Without a `share`, a key appears if its noisy count of rows passes a threshold, which costs nothing more. That first request
 * must be to `measure` or `measureByKeys`, and must count the rows. With a `share`, the keys are chosen for that price from the
 * number of their owners, which finds more where an owner may have many rows in a group.
 */
export function unknownKeys(columns: readonly ColumnSpec[], share?: number): Groups {
  const [keys, width] = [textKeys(columns), columns.length];
  const chosenKeys = (totals: Totals, { made, context }: Run): NonNullable<Found["keys"]> => {
    const found = made.get(groups) as Found;
    if (found.keys || !found.choice) return found.keys ?? [];
    // Where a group has several entries, the fullest stands for it. An owner still moves that by at most 1.
    const [holders, owners] = [new LargeMap<string, number>(), totals.distinct ?? totals.rows];
    for (let entry = 0; entry < owners.length; entry++) {
      const key = keyAt(totals, width, entry);
      holders.set(key, Math.max(holders.get(key) ?? 0, owners[entry]));
    }
    return (found.keys = found.choice.choose(holders, context).map((key) => partsOf(key, width)));
  };
  const groups = sealed({
    keysOf: () => keys,
    prepare(run, owner) {
      if (run.made.has(groups)) return false;
      if (share === undefined)
        throw new TypeError("Unknown keys without a share must first be used by measure or measureByKeys.");
      run.spend(["keys"], share);
      const choice = keyChoice(run.strength, share, owner);
      run.made.set(groups, { choice, needed: choice.needed } satisfies Found);
      return true;
    },
    read: (totals, run) => among(chosenKeys(totals, run), totals, width),
  });
  if (share === undefined) countedColumns.set(groups, [...columns]);
  return groups;
}

/**
 * About how many owners, with one row each, a key needed for an even chance of appearing. It follows from public facts, and
 * is known once the keys have been used.
 */
export function ownersNeeded(groups: Groups): Steps<number> {
  return ask(({ made }) => ({ aggregations: [], answer: () => (made.get(groups) as Found | undefined)?.needed ?? 0 }));
}
