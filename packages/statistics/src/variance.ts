import { defineMethod, type Estimator, type Interval } from "@hushstat/core";
import { measurePolynomials, type Steps } from "@hushstat/mechanisms";
import { MOMENT_PARTS } from "@hushstat/mechanisms/internal";
import { boundedBy, numericAudit, numericOptions, numericPlan, warned } from "./column-options.js";
import { drawsUnless, narrowedIf, narrowOption, type Measuring } from "./ranges/narrow.js";
import type { Records } from "./records.js";
import { spreadInterval, spreadOf } from "./spread.js";
import { oneDraw, statistic } from "./statistic.js";

function* measureVariance({
  value,
  share,
  confidence,
}: Measuring): Steps<{ value: number; interval: Interval; rows: number }> {
  const { totals, noise } = yield* measurePolynomials({ values: [value], totals: MOMENT_PARTS, share });
  const [{ variance, rows, deviation }, [least, most]] = [
    spreadOf(totals, noise),
    spreadInterval(totals, noise, confidence),
  ];
  // No true sums give a negative variance, so those are the noise's doing, and a variance of its size is the better guess.
  const isHidden =
    variance === 0 && (totals[1] ** 2 / 4 > totals[0] * totals[2] * (1 + 1e-6) || Math.min(...totals) < 0);
  const guess = isHidden ? Math.min(deviation / 2, most / 3) : variance;
  const square = (value.bounds[1] - value.bounds[0]) ** 2;
  return { value: square * guess, interval: [square * least, square * most], rows };
}

/**
 * The population variance (divisor n) of values clamped to the bounds. Each row splits a weight of 1 over three sums,
 * so adding a row moves them by 1 in L1, and replacing one by at most 2. A person moves `maxRows` rows. The noise grows
 * with the square of the bounds' width, so choose `narrow` wherever they are loose.
 *
 * @example
 * const spread = variance({ bounds: [0, 250], narrow: true, epsilon: 0.5 });
 */
export const variance = defineMethod({
  id: "variance",
  kind: "estimator",
  summary: "The variance of a bounded column.",
  options: numericOptions.extend({ narrow: narrowOption }),
  create: (options): Estimator<Records, number> =>
    statistic(options, {
      ...drawsUnless(options.narrow, oneDraw("sums")),
      types: ["numeric"],
      *run([column]) {
        const { narrow, confidence, bounds } = options;
        const measuring = { value: boundedBy(column, options), share: 1, confidence };
        const { result, cutOff: [cut] = [], warnings } = yield* narrowedIf(narrow, measuring, 2, measureVariance);
        const [[least, most], rows, largest] = [
          result.interval,
          Math.max(1, result.rows),
          (bounds[1] - bounds[0]) ** 2 / 4,
        ];
        // Clamping can only lower a variance, and lowers a deviation by at most the root mean square of what it cuts off.
        const highest = cut ? Math.min(largest, (Math.sqrt(most) + Math.sqrt(cut.interval[1] / rows)) ** 2) : most;
        const value = Math.min(highest, result.value + (cut?.seen ?? 0) / rows);
        const remedy = narrow ? "Raise epsilon." : "Tighten the bounds, or set narrow: true.";
        const hidden = least === 0 ? [`The noise hides the spread, so this variance is only a guess. ${remedy}`] : [];
        return { value, interval: [least, highest], covers: "noise", ...warned([...warnings, ...hidden]) };
      },
    }),
  plan: numericPlan,
  audit: (epsilon) => [...numericAudit(epsilon, {}), ...numericAudit(epsilon, { narrow: true }).slice(-1)],
});
