import { defineMethod, type ColumnSpec, type Estimate, type Estimator } from "@hushstat/core";
import { measurePolynomials, option, type Steps } from "@hushstat/mechanisms";
import * as z from "zod";
import { relationAudit } from "../audit-tables.js";
import { bitRole, bitTerm, requireBinary, toBits } from "../bits.js";
import { HALL_THESIS } from "../citations.js";
import { rowWise, taskOptions, wholeCount } from "../column-options.js";
import { allowNegative } from "../count.js";
import type { HistogramCell } from "../histogram.js";
import type { Records } from "../records.js";
import { oneDraw, statistic } from "../statistic.js";

/**
 * How many rows have each of k attributes. Under either relation a row moves every count by at most 1, which is k in L1
 * and √k in L2; a person moves `maxRows` rows. With a delta, Gaussian noise is used if it is the smaller.
 */
export const oneWayMargins = defineMethod({
  id: "one-way-margins",
  kind: "estimator",
  summary: "The count of each of several yes-or-no attributes.",
  citation: HALL_THESIS,
  options: taskOptions.extend({
    attributes: z
      .union([z.int().positive().max(1e6), option.levels], "must be the number of attributes, or a list of names.")
      .describe("the number of attributes, or their names."),
    allowNegative,
  }),
  create(options): Estimator<Records, HistogramCell[]> {
    const { attributes } = options;
    const keys = typeof attributes === "number" ? Array.from({ length: attributes }, (_, index) => index) : attributes;
    function* run(columns: readonly ColumnSpec[]): Steps<Estimate<HistogramCell[]>> {
      const values = columns.map((column) => ({ of: { op: "term", term: bitTerm(column) }, bounds: [0, 1] }) as const);
      const { totals, noise } = yield* measurePolynomials({
        values,
        totals: keys.map((_, place) => [[1, place]]),
        pairwise: true,
      });
      const margin = noise.errorBound(options.confidence);
      return {
        value: keys.map((key, place) => ({ key, ...wholeCount(totals[place], margin, options) })),
        covers: "noise",
      };
    }
    return statistic(options, { ...oneDraw("counts"), types: keys.map(() => "numeric"), run });
  },
  plan: {
    roles: { x: { ...bitRole, many: true } },
    ...rowWise,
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
