import { defineMethod, InputError, type Estimator, type Level } from "@hushstat/core";
import {
  discreteLaplace,
  gaussian,
  gaussianStrength,
  shrinkJamesStein,
  type AdditiveMechanism,
} from "@hushstat/mechanisms";
import { projectOntoSimplex, total } from "@hushstat/numeric";
import * as z from "zod";
import { relationAudit } from "../audit-tables.js";
import { columnOptions, rowsMoved, rowWise, statisticScope } from "../column-options.js";
import { rowsPerUnit, type Records } from "../records.js";
import { summed } from "../summed.js";
import { crossedLevels, crossing, levelsOf } from "./crossing.js";

/** One cell of a table: a level of each column, and its count, which need not be whole. */
export interface TableCell {
  readonly key: readonly Level[];
  readonly count: number;
}

const tableOptions = columnOptions.omit({ confidence: true }).extend({
  ...gaussianStrength,
  levels: crossedLevels,
  raw: z.boolean().default(false).describe("give the unbiased noisy counts, with no shrinkage or projection."),
});

function noiseFor(options: z.output<typeof tableOptions>): AdditiveMechanism {
  const { epsilon, delta, mu, rho } = options;
  if (epsilon !== undefined && (delta ?? mu ?? rho) === undefined) {
    return discreteLaplace({ sensitivity: rowsMoved(options), epsilon });
  }
  const sensitivity = rowsPerUnit(options) * (options.neighbours === "add-remove" ? 1 : Math.SQRT2);
  return gaussian({ sensitivity, epsilon, delta, mu, rho });
}

/** The rows outside the table, from their own noisy count and the table's. A number that noise explains is 0. */
function rowsOutside(noisy: Float64Array, rows: number, noise: AdditiveMechanism): number {
  const estimate = noisy[noisy.length - 1] + (rows - total(noisy)) / noisy.length;
  return estimate > noise.errorBound(0.999) ? Math.min(rows, estimate) : 0;
}

/**
 * Counts by every combination of levels. Replacing a row moves two counts by 1, and adding one moves one; a person moves
 * `maxRows` rows. The noise is Laplace for `epsilon` alone and otherwise Gaussian. The table is then shrunk towards its
 * mean by the positive-part James-Stein factor, and projected onto the non-negative tables with the right total. That
 * total comes from the number of rows where it is public, and from the noisy table elsewhere.
 */
export const contingencyTable = defineMethod({
  id: "contingency-table",
  kind: "estimator",
  summary: "Counts by every combination of the levels of several categories.",
  citation:
    'Lee, Kim, Kwak and Jung, "Differentially Private Multivariate Statistics with an Application to Contingency Table Analysis", 2022',
  options: tableOptions,
  create(options): Estimator<Records, TableCell[]> {
    const { size, aggregation, cellOf, keyOf } = crossing(options.levels);
    if (size > 1e6) throw new InputError("levels", "make over a million cells. Use sparse-histogram.");
    const noise = noiseFor(options);
    const hasPublicSize = (isFiltered: boolean): boolean =>
      options.neighbours === "replace-one" && !options.unit && !options.where && !isFiltered;
    return {
      cost: { ...noise.cost, ...statisticScope(options) },
      ...summed(options, {
        types: options.levels.map(() => "text"),
        aggregation: (columns, isFiltered) => aggregation(columns, hasPublicSize(isFiltered)),
        estimate(totals, context, isFiltered) {
          const isSized = hasPublicSize(isFiltered);
          // With a public size, one more cell holds the rows that fit no other.
          const counts = new Float64Array(size + Number(isSized));
          for (let group = 0; group < totals.rows.length; group++) {
            const cell = cellOf(totals.keys, group);
            counts[cell >= 0 ? cell : size] += totals.rows[group];
          }
          const rows = total(counts);
          const noisy = context.release(noise, counts);
          let table = noisy.subarray(0, size);
          if (!options.raw) {
            const sum = isSized ? rows - rowsOutside(noisy, rows, noise) : Math.max(0, total(table));
            table = projectOntoSimplex(shrinkJamesStein(table, noise.variance, "mean", true), sum);
          }
          return { value: Array.from(table, (count, cell) => ({ key: keyOf(cell), count })) };
        },
      }),
    };
  },
  plan: {
    roles: { x: { types: ["categorical"], many: true }, y: { types: ["categorical"], many: true, optional: true } },
    ...rowWise,
    options: ({ x, y }) => ({ levels: [...x, ...y].map(levelsOf) }),
    data: ({ x, y, unit }) => ({ columns: [...x, ...y], unit }),
  },
  audit(epsilon) {
    const domain = { type: "categorical", levels: ["a", "b"] } as const;
    const options = { epsilon, levels: [domain.levels, domain.levels] };
    return [
      ...relationAudit(options, [domain, domain]).slice(0, 2),
      ...relationAudit({ ...options, delta: 1e-3 }, [domain, domain]),
    ];
  },
});
