// The order in which several quantiles are picked: the middle one first, then the middle ones of the two parts, and so on.
// The picks of one level are in disjoint ranges and share a cost, so that grows only with the logarithm of their number.
// Kaplan, Schnapp and Stemmer, "Differentially Private Approximate Quantiles", 2022.
import { total } from "@hushstat/numeric";

/** One pick. Its range lies between two earlier ones, of which -1 and the number of quantiles stand for the bounds. */
export interface SplitNode {
  readonly place: number;
  readonly after: number;
  readonly before: number;
  /** The share of its range's rows that should lie below it. */
  readonly q: number;
}

/** The levels of picks for ascending, different quantiles, each with its part of what all the picks may spend. */
export function splitTree(quantiles: readonly number[]): { nodes: SplitNode[]; part: number }[] {
  const [levels, lastDepth] = [[] as SplitNode[][], 31 - Math.clz32(quantiles.length)];
  const between = (place: number, after: number, before: number): number => {
    const [low, high] = [quantiles[after] ?? 0, quantiles[before] ?? 1];
    return (quantiles[place] - low) / (high - low);
  };
  const grow = (after: number, before: number, depth: number): void => {
    if (before - after < 2) return;
    // Of two middle ones, the more central in its range is the less sensitive.
    const [{ place, q }] = [Math.floor, Math.ceil]
      .map((round) => round((after + before) / 2))
      .map((middle) => ({ place: middle, q: between(middle, after, before) }))
      .sort((first, second) => Math.abs(first.q - 0.5) - Math.abs(second.q - 0.5));
    (levels[depth] ??= []).push({ place, after, before, q });
    // A pick that ends its branch early has rows which the last level would not use, so it is made again there.
    if (before - after === 2 && depth < lastDepth) (levels[lastDepth] ??= []).push({ place, after, before, q });
    grow(after, place, depth + 1);
    grow(place, before, depth + 1);
  };
  grow(-1, quantiles.length, 0);

  // A pick's error passes on to the later picks in its range, fading towards the range's ends.
  const harmOf = ({ place, after, before, q }: SplitNode): number => {
    const passed = quantiles.slice(after + 1, before).map((_, offset) => {
      const other = after + 1 + offset;
      return other === place ? 1 : other < place ? between(other, after, place) : 1 - between(other, place, before);
    });
    return Math.max(q, 1 - q) ** 2 * total(passed.map((part) => part ** 2));
  };
  // Parts in proportion to these cube roots give the least sum of squared errors.
  const weights = levels.map((nodes) => Math.cbrt(total(nodes.map(harmOf))));
  return levels.map((nodes, depth) => ({ nodes, part: weights[depth] / total(weights) }));
}
