// The best way to join a table's bins into runs. With f(a) = a log2 a, a run scores the sum of f over its rows minus f
// of its total. The scores of the runs, less that of one run of everything, add up to the points times the information.
import { at, put } from "./partitions";

// `entropy` holds f and then -f. `counts` has a line of running totals, in units of 8 so that they index `entropy`, for
// all rows together and then for each row.
let entropy: usize, negatedEntropy: usize, counts: usize, zeros: usize, scores: usize, best: usize, firstStarts: usize;
let lines: i32, lineBytes: i32;

/** Names the memory that the search works in. */
export function placeRuns(
  size: i32,
  entropyAt: usize,
  countsAt: usize,
  zerosAt: usize,
  scoresAt: usize,
  bestAt: usize,
  firstStartsAt: usize,
): void {
  entropy = entropyAt;
  negatedEntropy = entropyAt + ((size + 1) << 3);
  counts = countsAt;
  zeros = zerosAt;
  scores = scoresAt;
  best = bestAt;
  firstStarts = firstStartsAt;
}

/** Counts the points, whose rows are `labels`, in each bin between `edges`. */
export function tabulate(labels: usize, rows: i32, edges: usize, bins: i32): void {
  const bytes = (bins + 1) << 2;
  const firstRow = counts + bytes;
  lines = rows + 1;
  lineBytes = bytes;
  memory.fill(counts, 0, lines * bytes);
  for (let bin = 1, point = 0; bin <= bins; bin++) {
    const end = at(edges, bin);
    put(counts, bin, end << 3);
    for (; point < end; point++) {
      const line = firstRow + i32(load<u16>(labels + (point << 1))) * bytes;
      put(line, bin, at(line, bin) + 8);
    }
  }
  for (let row = 0; row < rows; row++) {
    const line = firstRow + row * bytes;
    for (let bin = 1, running = 0; bin <= bins; bin++) put(line, bin, (running += at(line, bin)));
  }
}

/** The score of the run of bins from `start` up to `end`. */
export function runScore(start: i32, end: i32): f64 {
  let score = 0.0;
  for (let index = 0, line = counts; index < lines; index++, line += lineBytes) {
    score += load<f64>((index > 0 ? entropy : negatedEntropy) + at(line, end) - at(line, start));
  }
  return score;
}

/** Fills `scores` with the score of every run that stops at `end`. Four lines a pass keep the loop on its look-ups. */
function scoreRunsTo(end: i32): void {
  const target = scores;
  let index = 0;
  for (; index + 4 <= lines; index += 4) {
    const source = index > 0 ? target : zeros;
    const first = counts + index * lineBytes;
    const second = first + lineBytes;
    const third = second + lineBytes;
    const fourth = third + lineBytes;
    const firstTop = (index > 0 ? entropy : negatedEntropy) + at(first, end);
    const secondTop = entropy + at(second, end);
    const thirdTop = entropy + at(third, end);
    const fourthTop = entropy + at(fourth, end);
    for (let offset = 0; offset < end << 2; offset += 4) {
      const upper = load<f64>(firstTop - load<i32>(first + offset)) + load<f64>(secondTop - load<i32>(second + offset));
      const lower = load<f64>(thirdTop - load<i32>(third + offset)) + load<f64>(fourthTop - load<i32>(fourth + offset));
      store<f64>(target + (offset << 1), load<f64>(source + (offset << 1)) + (upper + lower));
    }
  }
  for (; index < lines; index++) {
    const source = index > 0 ? target : zeros;
    const line = counts + index * lineBytes;
    const top = (index > 0 ? entropy : negatedEntropy) + at(line, end);
    for (let offset = 0; offset < end << 2; offset += 4) {
      store<f64>(target + (offset << 1), load<f64>(source + (offset << 1)) + load<f64>(top - load<i32>(line + offset)));
    }
  }
  // The empty run, and padding for the last vector of `bestSplit`.
  store<f64>(target + (end << 3), 0);
  store<f64>(target + (end << 3), -Infinity, 8);
  v128.store(target + (end << 3), f64x2.splat(-Infinity), 16);
}

/** The largest `fewer[start] + scores[start]` for starts from `first` to `end`. */
function bestSplit(fewer: usize, first: i32, end: i32): f64 {
  const last = scores;
  let even = f64x2.splat(-Infinity);
  let odd = even;
  for (let offset = first << 3; offset <= end << 3; offset += 32) {
    even = f64x2.pmax(even, f64x2.add(v128.load(fewer + offset), v128.load(last + offset)));
    odd = f64x2.pmax(odd, f64x2.add(v128.load(fewer + offset, 16), v128.load(last + offset, 16)));
  }
  even = f64x2.pmax(even, odd);
  return max(f64x2.extract_lane(even, 0), f64x2.extract_lane(even, 1));
}

/** Where the top scores of the first 0, 1, 2, ... bins in at most `runs` runs are kept. */
function level(runs: i32, bins: i32): usize {
  return best + (((runs - 1) * (bins + 4)) << 3);
}

/**
 * Finds the best score of the tabulated bins in at most 1 to `mostRuns` runs.
 *
 * Splitting a run never lowers its score. So a start that does worse at this end than starting afresh here does worse at
 * every later end too, and is dropped. It must lose by more than any rounding, so that dropping changes no result.
 */
export function optimise(bins: i32, mostRuns: i32): void {
  const rounding = 1e-9 * f64(at(counts, bins));
  for (let runs = 1; runs <= mostRuns; runs++) {
    store<f64>(level(runs, bins), 0);
    put(firstStarts, runs, 0);
  }
  for (let end = 1; end <= bins; end++) {
    // The last number of runs matters only for the whole range.
    const deepest = end === bins ? mostRuns : mostRuns - 1;
    if (deepest > 1) scoreRunsTo(end);
    store<f64>(best + (end << 3), deepest > 1 ? load<f64>(scores) : runScore(0, end));
    for (let runs = 2; runs <= deepest; runs++) {
      const fewer = level(runs - 1, bins);
      const afresh = load<f64>(fewer + (end << 3)) - rounding;
      let first = at(firstStarts, runs);
      while (load<f64>(fewer + (first << 3)) + load<f64>(scores + (first << 3)) < afresh) first++;
      put(firstStarts, runs, first);
      store<f64>(level(runs, bins) + (end << 3), bestSplit(fewer, first, end));
    }
  }
}

/** After `optimise`: the points times the best information of at most `runs` runs. */
export function bestGain(runs: i32, bins: i32): f64 {
  return load<f64>(level(runs, bins) + (bins << 3)) - load<f64>(best + (bins << 3));
}
