import { defineMethod, InputError, type Estimator, type Method } from "@hushstat/core";
import type { InputOf, OutputOf } from "@hushstat/core/internal";
import { selectQuantiles, selectRanks, type Steps } from "@hushstat/mechanisms";
import { canSelect, quantileDraws } from "@hushstat/mechanisms/internal";
import * as z from "zod";
import { boundedBy, numericAudit, numericOptions, numericPlan, warned } from "./column-options.js";
import { quantileLevels, quantileWarnings, wholeOption } from "./quantile-levels.js";
import type { Records } from "./records.js";
import { statistic } from "./statistic.js";

const quantileOptions = numericOptions.extend({
  q: quantileLevels.default(0.5).describe("the share of values below the quantile, or a list of shares."),
  intervals: z.boolean().optional().describe("spend half of epsilon on an interval; the default for one quantile."),
  whole: wholeOption,
});
type Settings = OutputOf<typeof quantileOptions>;
type Options = InputOf<typeof quantileOptions>;

/** A quantile and the ends of its interval where nothing can be selected, as across sites. */
function* byCounts(request: Parameters<typeof selectQuantiles>[0], hasInterval: boolean): Steps<number[]> {
  const { groups } = yield* selectQuantiles({ ...request, ...(hasInterval && { share: 1 / 2, intervalShare: 1 / 2 }) });
  return [...groups[0].values, ...(groups[0].intervals?.[0] ?? [])];
}

function oneQuantile(options: Settings, q: number): Estimator<Records, number> {
  const { confidence, intervals = true } = options;
  const ends = ([-1, 1] as const).map((side) => ({
    share: 1 / 4,
    quantiles: [q],
    lean: { side, chance: (1 - confidence) / 2 },
  }));
  const picks = intervals ? [{ share: 1 / 2, quantiles: [q] }, ...ends] : [{ share: 1, quantiles: [q] }];
  return statistic(options, {
    selects: true,
    draws: picks.map(({ share }) => ({ kind: "select", share })),
    types: ["numeric"],
    *run([column]) {
      const request = { value: boundedBy(column, options), whole: options.whole };
      const [value, low, high] = (yield* canSelect())
        ? (yield* selectRanks({ ...request, picks })).picks.flat(2)
        : yield* byCounts({ ...request, quantiles: [q], confidence: options.confidence }, intervals);
      const interval = intervals ? ([Math.min(low, value), Math.max(high, value)] as const) : undefined;
      const warnings = quantileWarnings([{ values: [value], intervals: interval && [interval] }], options.bounds);
      return { value, ...(interval && { interval, covers: "noise" }), ...warned(warnings) };
    },
  });
}

function severalQuantiles(options: Settings, quantiles: readonly number[]): Estimator<Records, number[]> {
  if (options.intervals)
    throw new InputError(
      "intervals",
      "need a single q. Ask for each quantile by itself, or use group-by or cdf, which give intervals for several.",
    );
  return statistic(options, {
    selects: true,
    draws: quantileDraws({ quantiles }),
    types: ["numeric"],
    *run([column]) {
      const { groups } = yield* selectQuantiles({ value: boundedBy(column, options), quantiles, whole: options.whole });
      return { value: groups[0].values, ...warned(quantileWarnings(groups, options.bounds)) };
    },
  });
}

/**
 * A quantile of values clamped to the bounds, by the exponential mechanism on ranks. Replacing a row moves a score by
 * at most 1, adding one by max(q, 1 - q), and a person by `maxRows` times that. The noise is in rank, so an interval in
 * the column's units must be paid for: each end takes a quarter of epsilon, unless `intervals` is false. A list of
 * shares gives a list of quantiles that never cross, by recursive splitting (Kaplan, Schnapp and Stemmer, "Differentially
 * Private Approximate Quantiles", 2022), so their error grows only with the logarithm of their number.
 *
 * @example
 * const quartiles = quantile({ bounds: [0, 120], q: [0.25, 0.5, 0.75], whole: true, epsilon: 0.5 });
 */
export const quantile = defineMethod({
  id: "quantile",
  kind: "estimator",
  summary: "One or several quantiles of a bounded column; by default the median.",
  citation: 'Smith, "Privacy-Preserving Statistical Estimation with Optimal Convergence Rates", 2011',
  options: quantileOptions,
  create: (options): Estimator<Records, number | number[]> =>
    typeof options.q === "number" ? oneQuantile(options, options.q) : severalQuantiles(options, options.q),
  plan: numericPlan,
  audit: (epsilon) => [
    ...numericAudit(epsilon, { q: 0.3 }),
    ...numericAudit(epsilon, { intervals: false }).slice(1, 3),
    ...numericAudit(epsilon, { q: [0.9, 0.6, 0.1, 0.5] }).slice(2),
  ],
}) as ((options: Options & { q?: number }) => Estimator<Records, number>) &
  ((options: Options & { q: readonly number[] }) => Estimator<Records, number[]>) &
  Method<Options, Estimator<Records, number | number[]>>;
