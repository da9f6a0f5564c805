function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (from[i] === to[j] ? 0 : 1)));
    }
    row = next;
  }
  return row[to.length];
}

/** The fix for an unknown name: the nearest known one, or else a list of them. */
export function suggest(name: string, known: readonly string[]): string {
  const typed = name.slice(0, 100).toLowerCase();
  const [nearest] = known
    .map((candidate) => ({ candidate, distance: editDistance(typed, candidate.slice(0, 100).toLowerCase()) }))
    .sort((first, second) => first.distance - second.distance);
  if (!nearest) return "There are none to choose from.";
  if (nearest.distance <= Math.max(2, typed.length / 3)) return `Did you mean "${nearest.candidate}"?`;
  return `Choose from: ${known.slice(0, 20).join(", ")}${known.length > 20 ? ", ..." : ""}.`;
}
