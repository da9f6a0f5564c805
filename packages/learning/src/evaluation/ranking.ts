// How well a score ranks the second class above the first: the ROC curve and the area under it, from one table.
import type { ColumnSpec } from "@hushstat/core";
import { clamp, measurePolynomials, type Steps } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import { binsOf } from "../survey/columns.js";
import { quantilesOf, type Sketch } from "../survey/sketch.js";
import { MORE_ROWS } from "../wording.js";
import { axisOfTruth, USELESS_WIDTH, type Truth } from "./classes.js";
import type { Findings } from "./evaluation.js";
import { LEAST_DIVISOR, reported, type Figure, type Judging } from "./figures.js";

const [LEAST_BINS, MOST_BINS] = [6, 200];

/** For each bin, the share of some rows that lie below it, and half of those within it. */
function midranks(counts: readonly number[]): number[] {
  const all = total(counts);
  let below = 0;
  return counts.map((count) => ((below += count) - count / 2) / all);
}

/** The area, with the variances of DeLong, DeLong and Clarke-Pearson (1988), to which the noise adds in the same way. */
function areaOf(
  firsts: readonly number[],
  seconds: readonly number[],
  noiseVariance: number,
  rowsEach: number,
): Figure {
  const beaten = midranks(firsts);
  const value = total(seconds.map((count, bin) => count * beaten[bin])) / total(seconds);
  let [noise, sampling] = [0, 0];
  for (const [counts, wins] of [
    [seconds, beaten],
    [firsts, midranks(seconds).map((rank) => 1 - rank)],
  ]) {
    const rows = total(counts);
    if (rows < Math.max(0.5, LEAST_DIVISOR * Math.sqrt(counts.length * noiseVariance)))
      return { value, noise: Infinity, sampling };
    const squares = wins.map((win) => ((clamp(win, [0, 1]) - clamp(value, [0, 1])) / rows) ** 2);
    noise += noiseVariance * total(squares);
    // One more row of each class keeps the interval open where the classes seem wholly apart.
    sampling += rowsEach * (total(squares.map((square, bin) => square * Math.max(0, counts[bin]))) + 1 / rows ** 2);
  }
  return { value, noise, sampling };
}

const inPairs = (counts: readonly number[]): number[] =>
  counts.flatMap((count, bin) => (bin % 2 ? [] : count + (counts[bin + 1] ?? 0)));

/** The share of the rows at or above each bin, from the top down. It is made to rise, whatever the noise does. */
function ratesOf(counts: readonly number[]): number[] {
  let above = 0;
  const rates = [0, ...counts.toReversed().map((count) => clamp((above += count) / total(counts), [0, 1]))];
  const rising = rates.map((_, at) => (Math.max(...rates.slice(0, at + 1)) + Math.min(...rates.slice(at))) / 2);
  return rising.with(0, 0).with(-1, 1);
}

export function* ranking(
  score: ColumnSpec,
  sketch: Sketch,
  truth: Truth,
  share: number,
  judging: Judging,
): Steps<Findings> {
  const { rows, purse, rowsEach } = judging;
  const bins = Math.round(clamp(0.7 * Math.sqrt(purse.rows / purse.deviation(share)), [LEAST_BINS, MOST_BINS]));
  // A rare class gathers at one end of the scores, so the bins are finest there.
  const parts = Array.from({ length: bins - 1 }, (_, below) => Math.sin((Math.PI * (below + 1)) / (2 * bins)) ** 2);
  const cuts = [...new Set(quantilesOf(sketch.edges, sketch.shares, parts))];
  const cells = [axisOfTruth(truth), binsOf(score, cuts)];
  const { totals, noise } = yield* measurePolynomials({ rows, cells, share: purse.take(share) });
  const [firsts, seconds] = [[...totals.subarray(0, cuts.length + 1)], [...totals.subarray(cuts.length + 1)]];

  const area = areaOf(firsts, seconds, noise.variance, rowsEach);
  const { value: auc, interval } = reported(area, [0, 1], judging);
  // Rows in one bin count as ties, which pulls the area towards one half. Halving the bins makes that about four times worse.
  const hidden = (area.value - areaOf(inPairs(firsts), inPairs(seconds), 0, 1).value) / 3 || 0;
  const [falseRates, trueRates] = [firsts, seconds].map(ratesOf);
  return {
    figures: {
      auc,
      aucInterval: [clamp(interval[0] + Math.min(0, hidden), [0, 1]), clamp(interval[1] + Math.max(0, hidden), [0, 1])],
      roc: falseRates.map((falsePositiveRate, at) => ({ falsePositiveRate, truePositiveRate: trueRates[at] })),
    },
    warnings:
      interval[1] - interval[0] > USELESS_WIDTH
        ? [`The AUC is too uncertain to use, since one class or both have few rows beside the noise. ${MORE_ROWS}`]
        : [],
  };
}
