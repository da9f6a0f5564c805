// What each round of boosting measures: the slope and the curvature of the loss, in the cells of a table.
import type { ColumnSpec, Expression, Level } from "@hushstat/core";
import { clamp, expr, measure, measurePolynomials, type RowStep, type Steps } from "@hushstat/mechanisms";
import { chanceOf } from "@hushstat/mechanisms/internal";
import { bestLimit, measureSizes } from "../survey/clip-limit.js";
import { scratchColumn, standardised, type BoundedColumn } from "../survey/columns.js";
import type { Purse } from "../survey/purse.js";
import type { Sketch } from "../survey/sketch.js";
import type { FeatureAxis } from "./features.js";
import type { NoisyTable } from "./grow.js";

/** Measures a table under the scores of one round. */
export type TableMeasurer = (axes: readonly FeatureAxis[], share: number) => Steps<NoisyTable>;

/** A loss, in a scale in which a score of 1 is a large effect. */
export interface Loss {
  /** The best constant score. */
  readonly base: number;
  /** The curvature of all rows together at the start, over the noise that a slope gets beside a count. */
  readonly weight: number;
  /** Prepares a round, which may itself measure. `tableShare` is what each of its tables will get. */
  at(score: Expression, round: number, tableShare: number): Steps<TableMeasurer>;
  /** What to add to the base once the trees are grown. */
  finish?(score: Expression): Steps<number>;
}

const everyOther = (totals: Float64Array, first: number, factor: number): number[] =>
  Array.from({ length: totals.length / 2 }, (_, cell) => factor * totals[2 * cell + first]);

/** The log loss of one level against the others. */
export function logLoss(target: ColumnSpec, level: Level, rate: number, rows: readonly RowStep[], purse: Purse): Loss {
  const [chance, label] = [
    scratchColumn("chance", [0, 1]),
    { of: expr.isIn(target, [level]), bounds: [0, 1] } as const,
  ];
  // The curvature p (1 - p) is 0 where the slope y - p is largest, so this much of it adds little noise to the slope.
  const factor = purse.isGaussian ? 3 : 2;
  return {
    base: Math.log(rate / (1 - rate)),
    weight: (purse.rows * rate * (1 - rate)) / (purse.isGaussian ? Math.SQRT2 : 1.125),
    // eslint-disable-next-line require-yield -- Other losses measure here.
    *at(score) {
      const scored = [...rows, { derive: chance, as: chanceOf(score) }];
      return function* (axes, share) {
        const { totals, noise } = yield* measurePolynomials({
          rows: scored,
          cells: axes,
          values: [chance, label],
          totals: [
            [
              [1, 1],
              [-1, 0],
            ],
            [
              [factor, 0],
              [-factor, 0, 0],
            ],
          ],
          share,
        });
        const [slopes, curvatures] = [everyOther(totals, 0, 1), everyOther(totals, 1, 1 / factor)];
        return { axes, slopes, curvatures, noiseVariance: noise.variance, dispersion: 1, longestStep: 3 };
      };
    },
  };
}

/** The rounds after which the residuals have shrunk enough to be worth sizing up again. */
const SIZING_ROUNDS = [2, 6, 14];
const SHARES = { sizes: 0.02, lastMean: 0.02 };
/** The part of the allowance that {@link squaredLoss} needs besides its tables. */
export const SQUARED_LOSS_SHARE = SIZING_ROUNDS.length * SHARES.sizes + SHARES.lastMean;
const COUNT_WEIGHT = 0.4;
/** A limit on the residuals weighs their bias in all rows against the noise in about this many cells. */
const CELLS_WEIGHED = 6;

/** The squared error of a number, in standard deviations from its mean. Residuals are clipped, more tightly as they shrink. */
export function squaredLoss(target: BoundedColumn, sketch: Sketch, rows: readonly RowStep[], purse: Purse): Loss {
  const value = standardised(target, sketch.mean, sketch.sd);
  const widest = Math.max(sketch.mean - sketch.range[0], sketch.range[1] - sketch.mean) / sketch.sd;
  const residual = scratchColumn("residual", [-widest, widest]);
  const withResidual = (score: Expression): RowStep[] => [
    ...rows,
    { derive: residual, as: expr.subtract(value, score) },
  ];
  let [limit, dispersion] = [Math.min(3, widest), 1];
  return {
    base: 0,
    weight: purse.rows / 3,
    *at(score, round, tableShare) {
      const scored = withResidual(score);
      if (SIZING_ROUNDS.includes(round)) {
        const sizes = yield* measureSizes(
          { size: expr.abs(residual), guess: limit / 2, most: widest },
          scored,
          purse,
          SHARES.sizes,
        );
        limit = sizes.length > 1 ? bestLimit(sizes, CELLS_WEIGHED * purse.deviation(tableShare), 1) : limit;
        const [count, squares] = sizes.reduce(
          ([before, sum], { size, rows: own }) => [before + own, sum + own * Math.min(size, limit) ** 2],
          [0, 0],
        );
        dispersion = clamp(squares / count, [1e-6, 1]);
      }
      const [values, known] = [[{ of: residual, bounds: [-limit, limit] } as const], { limit, dispersion }];
      return function* (axes, share) {
        const { totals, noise } = yield* measurePolynomials({
          rows: scored,
          cells: axes,
          values,
          totals: [[[-1], [2, 0]], [[COUNT_WEIGHT]]],
          share,
        });
        return {
          axes,
          slopes: everyOther(totals, 0, known.limit),
          curvatures: everyOther(totals, 1, 1 / COUNT_WEIGHT),
          noiseVariance: noise.variance * known.limit ** 2,
          dispersion: known.dispersion,
          longestStep: known.limit,
        };
      };
    },
    // Clipping skewed residuals leaves the predictions too low or too high on the whole, which one wider mean repairs.
    *finish(score) {
      const { groups, noise } = yield* measure({ rows: withResidual(score), sums: [residual], share: purse.take() });
      const [mean, doubt] = [groups[0].sums[0] / purse.rows, noise[0].variance / purse.rows ** 2];
      return Math.abs(mean) < widest && mean ** 2 > doubt ? mean * (1 - doubt / mean ** 2) : 0;
    },
  };
}
