// How well classes are predicted: the confusion table and accuracy, and the calibration of a probability.
import type { ColumnSpec, Expression, Level } from "@hushstat/core";
import { clamp, expr, measurePolynomials, together, type Steps } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import { binsOf, placesOf, scratchColumn, type Axis } from "../survey/columns.js";
import { MORE_ROWS } from "../wording.js";
import type { Findings } from "./evaluation.js";
import { LEAST_DIVISOR, meanOf, reported, shareOf, type Judging } from "./figures.js";

/** A column with levels. */
export type Truth = ColumnSpec & { readonly levels: readonly Level[] };

export const axisOfTruth = (column: Truth): Axis => ({
  term: { type: "levels", column, levels: column.levels },
  size: column.levels.length,
});

/** An interval wider than this says little of a share. */
export const USELESS_WIDTH = 0.3;

/** The confusion table and the accuracy. `place` is that of the predicted level. */
export function* confusion(place: Expression, truth: Truth, share: number, judging: Judging): Steps<Findings> {
  const [{ levels }, { rows, purse }] = [truth, judging];
  const column = scratchColumn("predicted", [0, levels.length]);
  const withPlace = [...rows, { derive: column, as: place }];
  // A sum over many cells would gather the noise of them all, so with more than two classes the hits are counted apart.
  const isHit = scratchColumn("hit", [0, 1]);
  const hitsShare = levels.length > 2 ? share / 3 : 0;
  const cells = [axisOfTruth(truth), placesOf(column, levels.length)];
  const table = measurePolynomials({ rows: withPlace, cells, share: purse.take(share - hitsShare) });
  const apart = (): ReturnType<typeof measurePolynomials> =>
    measurePolynomials({
      rows: [...withPlace, { derive: isHit, as: expr.equal(column, truth) }],
      cells: [placesOf(isHit, 2)],
      share: purse.take(hitsShare),
    });
  const [{ totals, noise }, hits] = yield* together(table, ...(hitsShare > 0 ? [apart()] : []));
  const figure = hits
    ? shareOf([hits.totals[1], hits.totals[0]], [hits.noise.variance, hits.noise.variance], judging)
    : shareOf([totals[0] + totals[3], totals[1] + totals[2]], [2 * noise.variance, 2 * noise.variance], judging);
  const { value: accuracy, interval } = reported(figure, [0, 1], judging);
  return {
    figures: {
      count: Math.max(0, Math.round(total((hits ?? { totals }).totals))),
      accuracy,
      accuracyInterval: interval,
      confusion: Array.from(totals, (count, cell) => ({
        truth: levels[Math.floor(cell / levels.length)],
        predicted: levels[cell % levels.length],
        count: Math.max(0, Math.round(count)),
      })),
    },
    warnings: interval[1] - interval[0] > USELESS_WIDTH ? [`The accuracy is too uncertain to use. ${MORE_ROWS}`] : [],
  };
}

/** The mean squared distance of a probability from the truth. */
export function* brier(chance: Expression, truth: Truth, share: number, judging: Judging): Steps<Findings> {
  const gap = expr.subtract(chance, truth);
  const { value, interval } = reported(yield* meanOf(expr.multiply(gap, gap), [0, 1], share, judging), [0, 1], judging);
  return { figures: { brier: value, brierInterval: interval } };
}

/** Predicted against observed shares, in the bins between some probabilities. Bins that the noise hides are left out. */
export function* calibration(
  chance: ColumnSpec,
  cuts: readonly number[],
  truth: Truth,
  share: number,
  judging: Judging,
): Steps<Findings> {
  const [bins, edges] = [binsOf(chance, cuts), [0, ...cuts, 1]];
  const bin = { op: "term", term: bins.term } as const;
  const widths = edges.slice(1).map((end, at) => end - edges[at]);
  // A probability is measured as a place within its bin, so a narrow bin gives it precisely.
  const within = expr.divide(expr.subtract(chance, expr.lookup(edges, bin)), expr.lookup(widths, bin));
  const { totals, noise } = yield* measurePolynomials({
    rows: judging.rows,
    cells: [bins, axisOfTruth(truth)],
    values: [{ of: within, bounds: [0, 1] }],
    totals: [[[1]], [[-0.25], [0.5, 0]]],
    share: judging.purse.take(share),
  });
  const shown = widths.flatMap((width, at) => {
    const [misses, first, hits, second] = totals.subarray(4 * at);
    const count = misses + hits;
    if (count < Math.max(0.5, LEAST_DIVISOR * Math.sqrt(2 * noise.variance))) return [];
    const { value, interval } = reported(
      shareOf([hits, misses], [noise.variance, noise.variance], judging),
      [0, 1],
      judging,
    );
    const predicted = edges[at] + width * clamp(0.5 + (2 * (first + second)) / count, [0, 1]);
    return { count: Math.round(count), predicted, observed: value, interval };
  });
  return { figures: { calibration: shown } };
}
