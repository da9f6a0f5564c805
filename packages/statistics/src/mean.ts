import { defineMethod, type Estimator, type Interval } from "@hushstat/core";
import type { OutputOf } from "@hushstat/core/internal";
import { clamp, measurePolynomials, together, type Steps } from "@hushstat/mechanisms";
import { MOMENT_PARTS, namedWeights, splitWeights } from "@hushstat/mechanisms/internal";
import { relationAudit } from "./audit-tables.js";
import { around, boundedBy, numericAudit, numericOptions, numericPlan, warned } from "./column-options.js";
import { drawsUnless, narrowedIf, narrowOption, withCutOff, type Measuring } from "./ranges/narrow.js";
import { DESIGNS, plausibleShares, UNIT } from "./ratio.js";
import type { Records } from "./records.js";
import { coversOf, samplingFactor, samplingOption, withSampling } from "./sampling.js";
import { cautiousVariance, momentShares } from "./spread.js";
import { oneDraw, statistic } from "./statistic.js";
import { requireWeighable, weightedMean, weightOptions } from "./weighted-mean.js";

const meanOptions = numericOptions.extend({ narrow: narrowOption, sampling: samplingOption, ...weightOptions });
type Settings = OutputOf<typeof meanOptions>;

/** A mean, with the number of rows that it is of. */
interface Mean {
  readonly value: number;
  readonly interval: Interval;
  readonly rows: number;
}

/** The mean of values scaled to [0, 1]. */
function* scaledMean(
  { value, share, confidence }: Measuring,
  hasPublicSize: boolean,
  { neighbours }: Settings,
): Steps<Mean> {
  if (hasPublicSize) {
    const {
      totals,
      noise,
      sizes: [rows] = [0],
    } = yield* measurePolynomials({ values: [value], totals: [[[1, 0]]], share });
    if (rows === 0) return { value: 0.5, interval: UNIT, rows };
    const mean = totals[0] / rows;
    return { value: clamp(mean, UNIT), interval: around(mean, noise.errorBound(confidence) / rows, UNIT), rows };
  }
  const design = DESIGNS[neighbours];
  const { totals, noise } = yield* measurePolynomials({ values: [value], totals: design.totals, share });
  const { total, count: rows } = design.decode(totals);
  return {
    value: clamp(rows > 0 ? total / rows : 0.5, UNIT),
    interval: plausibleShares(design, totals, noise, confidence),
    rows,
  };
}

function* measureMean(measuring: Measuring, hasPublicSize: boolean, options: Settings): Steps<Mean> {
  const [{ value, share, confidence }, { sampling }] = [measuring, options];
  const factor = yield* samplingFactor({ sampling, confidence });
  const [own, forSpread] = momentShares(share, sampling);
  const [mean, spread] = yield* together(
    scaledMean({ ...measuring, share: own }, hasPublicSize, options),
    ...(sampling ? [measurePolynomials({ values: [value], totals: MOMENT_PARTS, share: forSpread })] : []),
  );
  const variance = spread && cautiousVariance(spread.totals, spread.noise);
  const [low, high] = withSampling(mean.value, mean.interval, factor, mean.rows, variance);
  const toUnits = (part: number): number =>
    clamp(value.bounds[0] + part * (value.bounds[1] - value.bounds[0]), value.bounds);
  return { value: toUnits(mean.value), interval: [toUnits(low), toUnits(high)], rows: mean.rows };
}

/**
 * The mean of values clamped to the bounds. With a fill value under replace-one the size is public, and only the sum is
 * noisy. Otherwise it measures two totals that a row moves by 1 together, from which the sum and the count both follow. The
 * add-remove form is from Kulesza, Suresh and Wang, "Mean Estimation in the Add-Remove Model of Differential Privacy", 2024.
 *
 * @example
 * const age = mean({ bounds: [0, 100], sampling: true, epsilon: 0.5 });
 */
export const mean = defineMethod({
  id: "mean",
  kind: "estimator",
  summary: "The mean of a bounded column.",
  options: meanOptions,
  create(options): Estimator<Records, number> {
    const { narrow, confidence, bounds, missing, weightBounds } = options;
    requireWeighable(options);
    if (weightBounds) {
      const types = ["numeric", "numeric"] as const;
      return statistic(options, {
        ...oneDraw("sums"),
        types,
        run: (columns) => weightedMean(columns, weightBounds, options),
      });
    }
    const shares = momentShares(1, options.sampling);
    return statistic(options, {
      ...drawsUnless(narrow, { draws: shares.map((share) => ({ kind: "sums", share })) }),
      types: ["numeric"],
      *run([column], { keepsEveryRow }) {
        const measuring = { value: boundedBy(column, options), share: 1, confidence };
        const { result, cutOff, warnings } = yield* narrowedIf(narrow, measuring, 1, (own) =>
          measureMean(own, keepsEveryRow && missing !== "skip", options),
        );
        return {
          ...withCutOff(result, cutOff?.[0], result.rows, bounds),
          covers: coversOf(options),
          ...warned(warnings),
        };
      },
    });
  },
  plan: {
    ...numericPlan,
    namedColumns: (options) => namedWeights(options, "x"),
    options(analysis) {
      const [, weights] = splitWeights(analysis.x, analysis.options);
      return { ...numericPlan.options(analysis), ...(weights && { weightBounds: weights.bounds }) };
    },
    data: ({ x, unit }) => ({ columns: x, unit }),
  },
  audit: (epsilon) => [
    ...numericAudit(epsilon, {}),
    ...numericAudit(epsilon, { narrow: true, sampling: true }).slice(-1),
    ...relationAudit({ epsilon, bounds: UNIT, weightBounds: [1, 4] as const }, [
      { type: "numeric", bounds: UNIT },
      { type: "numeric", bounds: [1, 4] },
    ]).slice(0, 3),
  ],
});
