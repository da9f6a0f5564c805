/** a log2 a for every count up to `size`, so that the hot loop takes no logarithm. */
export function entropyTable(size: number): Float64Array {
  return Float64Array.from({ length: size + 1 }, (_, count) => (count > 0 ? count * Math.log2(count) : 0));
}

/**
 * The best mutual information, in bits, between fixed rows and at most k runs of the bins, for k from 0 to `mostRuns`.
 * `counts[bin * rows + row]` is the table.
 */
export function bestInformation(counts: Int32Array, rows: number, mostRuns: number, table: Float64Array): Float64Array {
  const bins = counts.length / rows;
  const prefix = new Int32Array(counts.length + rows);
  for (let cell = 0; cell < counts.length; cell++) prefix[cell + rows] = prefix[cell] + counts[cell];
  const runScore = (start: number, end: number): number => {
    let score = 0;
    let size = 0;
    for (let row = 0; row < rows; row++) {
      const count = prefix[end * rows + row] - prefix[start * rows + row];
      score += table[count];
      size += count;
    }
    return score - table[size];
  };

  // best[k][end] is the top score of the first `end` bins in at most k runs.
  const best = Array.from({ length: mostRuns + 1 }, () => new Float64Array(bins + 1));
  const scores = new Float64Array(bins + 1);
  for (let end = 1; end <= bins; end++) {
    best[1][end] = runScore(0, end);
    // The last number of runs matters only for the whole range.
    const deepest = end === bins ? mostRuns : mostRuns - 1;
    if (deepest >= 2) for (let start = 0; start < end; start++) scores[start] = runScore(start, end);
    for (let runs = 2; runs <= deepest; runs++) {
      const fewer = best[runs - 1];
      let top = fewer[end];
      for (let start = 1; start < end; start++) top = Math.max(top, fewer[start] + scores[start]);
      best[runs][end] = top;
    }
  }
  const size = counts.reduce((sum, count) => sum + count, 0);
  return Float64Array.from(best, (row, runs) => (runs < 2 ? 0 : (row[bins] - best[1][bins]) / size));
}
