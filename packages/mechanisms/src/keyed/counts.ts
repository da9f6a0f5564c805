/** How far each count moves between two sparse tables, where an absent key counts 0. */
export function countMoves<Key>(first: ReadonlyMap<Key, number>, second: ReadonlyMap<Key, number>): number[] {
  const keys = new Set([...first.keys(), ...second.keys()]);
  return Array.from(keys, (key) => Math.abs((first.get(key) ?? 0) - (second.get(key) ?? 0)));
}
