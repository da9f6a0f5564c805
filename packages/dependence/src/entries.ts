// Summaries of a characteristic matrix.
import type { MatrixEntry } from "@hushstat/numeric";

/** The grid with the largest score. Among equals, it has the fewest x parts and then the fewest y parts. */
export function bestGrid(entries: readonly MatrixEntry[]): MatrixEntry {
  return entries.reduce((best, entry) => (entry.score > best.score ? entry : best));
}

export const largestScore = (entries: readonly MatrixEntry[]): number => bestGrid(entries).score;
export const totalScore = (entries: readonly MatrixEntry[]): number =>
  entries.reduce((sum, { score }) => sum + score, 0);
export const meanScore = (entries: readonly MatrixEntry[]): number => totalScore(entries) / entries.length;

/** The maximum asymmetry score, which is near 0 for a monotone relation. */
export function asymmetry(entries: readonly MatrixEntry[]): number {
  const scores = new Map(entries.map(({ xParts, yParts, score }) => [`${xParts} ${yParts}`, score]));
  const gap = ({ xParts, yParts, score }: MatrixEntry): number => score - Number(scores.get(`${yParts} ${xParts}`));
  return entries.reduce((most, entry) => Math.max(most, gap(entry)), 0);
}

/** The maximum edge value, which is near 1 when one column is a function of the other. */
export function edgeValue(entries: readonly MatrixEntry[]): number {
  return largestScore(entries.filter(({ xParts, yParts }) => xParts === 2 || yParts === 2));
}

/** The minimum cell number: log2 of the fewest cells that come within 1e-4 of the largest score. */
export function cellNumber(entries: readonly MatrixEntry[]): number {
  const largest = largestScore(entries);
  const reaching = entries.filter(({ score }) => score + 1e-4 >= largest);
  return Math.log2(reaching.reduce((least, { xParts, yParts }) => Math.min(least, xParts * yParts), Infinity));
}
