import { LargeMap } from "@hushstat/data/internal";

/** A sparse table, where an absent key counts 0. */
export type KeyCounts<Key> = ReadonlyMap<Key, number> | LargeMap<Key, number>;

/** The entries by ascending key. Any other order would show that of the rows. */
export function inKeyOrder<Key, Value>(entries: Iterable<[Key, Value]>): [Key, Value][] {
  return [...entries].sort((first, second) => (first[0] < second[0] ? -1 : 1));
}

/** How far each count moves between two tables. */
export function countMoves<Key>(first: KeyCounts<Key>, second: KeyCounts<Key>): number[] {
  const moves = new LargeMap<Key, number>();
  for (const [key, count] of first) moves.set(key, count);
  for (const [key, count] of second) moves.set(key, (moves.get(key) ?? 0) - count);
  return Array.from(moves, ([, move]) => Math.abs(move));
}
