import { defineMethod, type Estimator, type Interval } from "@hushstat/core";
import { clamp, discreteLaplace, gaussian, option } from "@hushstat/mechanisms";
import * as z from "zod";
import { relationAudit } from "../audit-tables.js";
import { bitRole, bitTerm, requireBinary, toBits } from "../bits.js";
import { HALL_THESIS } from "../citations.js";
import { around, columnOptions, rowWise, statisticScope } from "../column-options.js";
import { allowNegative } from "../count.js";
import type { HistogramCell } from "../histogram.js";
import { anyPresent } from "../presence.js";
import { rowsPerUnit, type Records } from "../records.js";
import { overall, summed } from "../summed.js";

/**
 * How many rows have each of k attributes. Under either relation a row moves every count by at most 1, which is k in L1
 * and √k in L2; a person moves `maxRows` rows. With a delta, Gaussian noise is used if it is the smaller.
 */
export const oneWayMargins = defineMethod({
  id: "one-way-margins",
  kind: "estimator",
  summary: "The count of each of several yes-or-no attributes.",
  citation: HALL_THESIS,
  options: columnOptions.extend({
    delta: option.optionalDelta,
    attributes: z
      .union([z.int().positive().max(1e6), option.levels], "must be the number of attributes, or a list of names.")
      .describe("the number of attributes, or their names."),
    allowNegative,
  }),
  create(options): Estimator<Records, HistogramCell[]> {
    const { attributes, epsilon, delta } = options;
    const keys = typeof attributes === "number" ? Array.from({ length: attributes }, (_, index) => index) : attributes;
    const rows = rowsPerUnit(options);
    const pure = discreteLaplace({ sensitivity: rows * keys.length, epsilon });
    const normal = delta > 0 ? gaussian({ sensitivity: rows * Math.sqrt(keys.length), epsilon, delta }) : pure;
    const noise = normal.variance < pure.variance ? normal : pure;
    const margin = noise.errorBound(options.confidence);
    const possible: Interval = [options.allowNegative ? -Infinity : 0, Infinity];
    return {
      cost: { ...noise.cost, ...statisticScope(options) },
      ...summed(options, {
        types: keys.map(() => "numeric"),
        aggregation: (columns) => ({
          where: options.unit && anyPresent(columns),
          values: columns.map(bitTerm),
          sums: columns.map((_, attribute) => [attribute]),
        }),
        estimate(totals, context) {
          const noisy = context.release(noise, overall(totals).sums.map(Number));
          const value = keys.map((key, place) => ({
            key,
            count: Math.round(clamp(noisy[place], possible)) + 0,
            interval: around(noisy[place], margin, possible),
          }));
          return { value };
        },
      }),
    };
  },
  plan: {
    roles: { x: { ...bitRole, many: true } },
    ...rowWise,
    // Gaussian noise is the smaller only from about this many attributes on.
    usesDelta: ({ x }) => x.length >= 10,
    options({ x }) {
      requireBinary(x);
      return {
        attributes: x.map((column) => column.name + (column.type === "categorical" ? `=${column.levels[1]}` : "")),
      };
    },
    data: ({ x, unit }, analysis) => ({ columns: x.map((cells, at) => toBits(cells, analysis.x[at])), unit }),
  },
  audit(epsilon) {
    const bit = { type: "categorical", levels: [0, 1] } as const;
    return [
      ...relationAudit({ epsilon, attributes: 2 }, [bit, bit]),
      relationAudit({ epsilon, delta: 0.1, attributes: 3 }, [bit, bit, bit])[0],
    ];
  },
});
