// Mutual information of a stored table, `counts[bin * rows + row]`. Unlike the SIMD kernel's, its counts may be fractions.
import { total, type Vector } from "@hushstat/numeric";

const entropyTerm = (count: number): number => (count > 0 ? count * Math.log2(count) : 0);

/** Scores a run of bins. The scores of a partition's runs, less that of all bins, sum to the size times its information. */
function runScorer(counts: Vector, rows: number): (start: number, end: number) => number {
  const before = new Float64Array(counts.length + rows);
  for (let cell = 0; cell < counts.length; cell++) before[cell + rows] = before[cell] + counts[cell];
  return (start, end) => {
    let score = 0;
    let size = 0;
    for (let row = 0; row < rows; row++) {
      const count = before[end * rows + row] - before[start * rows + row];
      score += entropyTerm(count);
      size += count;
    }
    return score - entropyTerm(size);
  };
}

/** The information in bits between the rows and the bins. */
export function information(counts: Vector, rows: number): number {
  const runScore = runScorer(counts, rows);
  const bins = counts.length / rows;
  let gain = -runScore(0, bins);
  for (let bin = 0; bin < bins; bin++) gain += runScore(bin, bin + 1);
  return gain / total(counts);
}

/** The best information between the rows and at most k runs of the bins, at index k from 0 to `mostRuns`. */
export function bestInformation(counts: Vector, rows: number, mostRuns: number): number[] {
  const runScore = runScorer(counts, rows);
  const bins = counts.length / rows;
  // best[k][end] is the top score of the first `end` bins in at most k runs.
  const best = Array.from({ length: mostRuns + 1 }, () => new Array<number>(bins + 1).fill(0));
  for (let end = 1; end <= bins; end++) {
    const scores = Array.from({ length: end }, (_, start) => runScore(start, end));
    best[1][end] = scores[0];
    for (let runs = 2; runs <= mostRuns; runs++) {
      best[runs][end] = scores.reduce((top, score, start) => Math.max(top, best[runs - 1][start] + score), -Infinity);
    }
  }
  const size = total(counts);
  return best.map((scores, runs) => (runs < 2 ? 0 : (scores[bins] - best[1][bins]) / size));
}
