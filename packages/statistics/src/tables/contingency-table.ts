import { defineMethod, InputError, type Estimator, type Level } from "@hushstat/core";
import type { OutputOf } from "@hushstat/core/internal";
import { gaussianStrength, measurePolynomials, resolveMu, shrinkJamesStein, type NoiseLaw } from "@hushstat/mechanisms";
import type { Spending } from "@hushstat/mechanisms/internal";
import { projectOntoSimplex, total } from "@hushstat/numeric";
import * as z from "zod";
import { relationAudit } from "../audit-tables.js";
import { columnOptions, rowWise } from "../column-options.js";
import type { Records } from "../records.js";
import { oneDraw, statistic } from "../statistic.js";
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

/** The paper's method has Gaussian noise whenever there is a delta. Gaussian DP at mu is the same noise as zCDP at mu² / 2. */
function spendingOf({ epsilon, delta, mu, rho }: OutputOf<typeof tableOptions>): Spending {
  if (epsilon !== undefined && (mu ?? rho) === undefined) return { epsilon, delta };
  return { rho: resolveMu({ epsilon, delta, mu, rho }).mu ** 2 / 2 };
}

/** The rows outside the table, from their own noisy count and the table's. A number that noise explains is 0. */
function rowsOutside(noisy: Float64Array, rows: number, noise: NoiseLaw): number {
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
    const { size, keyOf } = crossing(options.levels);
    if (size > 1e6) throw new InputError("levels", "make over a million cells. Use sparse-histogram.");
    return statistic(
      { ...options, ...spendingOf(options) },
      {
        ...oneDraw("counts"),
        prefersGaussian: true,
        types: options.levels.map(() => "text"),
        *run(columns, { keepsEveryRow }) {
          // With a public size, one more cell holds the rows that fit no other.
          const rest = keepsEveryRow && { blank: -1, other: -1 };
          const cells = options.levels.map((levels, axis) => ({
            term: { type: "levels", column: columns[axis], levels, ...rest } as const,
            size: levels.length,
          }));
          const { totals, noise, sizes } = yield* measurePolynomials({ cells });
          let table = totals.subarray(0, size);
          if (!options.raw) {
            const sum = sizes ? sizes[0] - rowsOutside(totals, sizes[0], noise) : Math.max(0, total(table));
            table = projectOntoSimplex(shrinkJamesStein(table, noise.variance, "mean", true), sum);
          }
          return { value: Array.from(table, (count, cell) => ({ key: keyOf(cell), count })) };
        },
      },
    );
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
