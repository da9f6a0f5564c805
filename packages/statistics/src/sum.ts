import { defineMethod, type Estimator } from "@hushstat/core";
import { measure } from "@hushstat/mechanisms";
import { around, boundedBy, numericAudit, numericOptions, numericPlan, warned } from "./column-options.js";
import { drawsUnless, narrowedIf, narrowOption, withCutOff } from "./ranges/narrow.js";
import type { Records } from "./records.js";
import { oneDraw, statistic } from "./statistic.js";

/**
 * The sum of values clamped to [L, U]. Adding a row moves it by at most max(|L|, |U|). Replacing one moves it by at
 * most U - L, where the range includes 0 if blanks are skipped or rows may vanish. A person moves it `maxRows` times
 * as far.
 *
 * @example
 * const revenue = sum({ bounds: [0, 500], epsilon: 0.5 });
 */
export const sum = defineMethod({
  id: "sum",
  kind: "estimator",
  summary: "The sum of a bounded column.",
  options: numericOptions.extend({ narrow: narrowOption }),
  create: (options): Estimator<Records, number> =>
    statistic(options, {
      ...drawsUnless(options.narrow, oneDraw("sums")),
      types: ["numeric"],
      *run([column]) {
        const measuring = { value: boundedBy(column, options), share: 1, confidence: options.confidence };
        const { result, cutOff, warnings } = yield* narrowedIf(options.narrow, measuring, 1, function* (own) {
          const { groups, noise } = yield* measure({ sums: [own.value], share: own.share });
          const [value] = groups[0].sums;
          return { value, interval: around(value, noise[0].errorBound(own.confidence)) };
        });
        return { ...withCutOff(result, cutOff?.[0]), covers: "noise", ...warned(warnings) };
      },
    }),
  plan: numericPlan,
  audit: (epsilon) => [...numericAudit(epsilon, {}), ...numericAudit(epsilon, { narrow: true }).slice(-1)],
});
