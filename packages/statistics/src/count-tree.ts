// Counts in a tree of ever wider bins. A sum of many bins then needs few noisy counts, and the levels correct each other.
// Hay, Rastogi, Miklau and Suciu, "Boosting the Accuracy of Differentially Private Histograms Through Consistency", 2010.
import { total } from "@hushstat/numeric";

/** How many bins each level's cells span, from 1 up. The variance of a running sum grows as levels³ × the cells in a parent. */
export function treeSpans(bins: number): number[] {
  const errorOf = (levels: number): number => levels ** 3 * bins ** (1 / levels);
  let levels = 1;
  while (errorOf(levels + 1) < errorOf(levels)) levels++;
  const children = Math.ceil(bins ** (1 / levels) - 1e-9);
  return Array.from({ length: levels }, (_, level) => children ** level);
}

/** A cell's best estimate from the counts in and below it, and that one's variance, in units of one count's. */
interface Cell {
  readonly count: number;
  readonly variance: number;
  readonly children: readonly Cell[];
}

/** The rows up to the end of a bin. Its error is `part` of the error of all rows, plus an independent one of variance `rest`. */
export interface RunningSum {
  readonly total: number;
  readonly part: number;
  readonly rest: number;
}

function joined(children: readonly Cell[], own?: number): Cell {
  const [count, variance] = [total(children.map((cell) => cell.count)), total(children.map((cell) => cell.variance))];
  if (own === undefined) return { count, variance, children };
  return { count: (count + variance * own) / (1 + variance), variance: variance / (1 + variance), children };
}

/** The running sums within a cell whose count is taken to be `count`. Its children share the difference by their variances. */
function runningSums({ children }: Cell, count: number): RunningSum[] {
  if (children.length === 0) return [{ total: count, part: 1, rest: 0 }];
  const all = joined(children);
  let [rowsBefore, varianceBefore] = [0, 0];
  return children.flatMap((child) => {
    const own = child.count + ((count - all.count) * child.variance) / all.variance;
    const sums = runningSums(child, own).map((sum) => {
      const part = (varianceBefore + sum.part * child.variance) / all.variance;
      const rest = sum.rest + varianceBefore + sum.part ** 2 * child.variance - part ** 2 * all.variance;
      return { total: rowsBefore + sum.total, part, rest: Math.max(0, rest) };
    });
    [rowsBefore, varianceBefore] = [rowsBefore + own, varianceBefore + child.variance];
    return sums;
  });
}

/** The least-squares running sums of the bins, and the variance of the last, from equally noisy counts at each level. */
export function consistentSums(
  levels: readonly Float64Array[],
  spans: readonly number[],
): { sums: RunningSum[]; variance: number } {
  let cells = Array.from(levels[0], (count): Cell => ({ count, variance: 1, children: [] }));
  for (const counts of levels.slice(1)) {
    const below = cells;
    cells = Array.from(counts, (own, at) => joined(below.slice(at * spans[1], (at + 1) * spans[1]), own));
  }
  const root = joined(cells);
  return { sums: runningSums(root, root.count), variance: root.variance };
}
