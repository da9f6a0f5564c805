import { defineMethod, InputError, type Estimator, type Level, type TotalsForm } from "@hushstat/core";
import type { OutputOf } from "@hushstat/core/internal";
import { LargeMap, option, sparseCounts, toNumber } from "@hushstat/mechanisms";
import * as z from "zod";
import { relationAudit } from "../audit-tables.js";
import { HALL_THESIS } from "../citations.js";
import { columnOptions, rowWise, statisticScope } from "../column-options.js";
import type { Records } from "../records.js";
import { onRecords, requireColumns } from "../statistic.js";
import { crossedLevels, crossing, levelsOf, type Crossing } from "./crossing.js";

/** A released cell: a whole number, or a level of each column. */
export interface SparseCell {
  readonly key: number | readonly Level[];
  readonly count: number;
}

const sparseOptions = columnOptions.omit({ confidence: true }).extend({
  cells: z.int().positive().optional().describe("the size of a domain of whole numbers from 0, up to 2^48."),
  bounds: option.bounds.optional().describe("the first and last of a domain of whole numbers."),
  levels: crossedLevels.optional(),
  sparsity: z.number().min(1e-9).max(1e6).default(1).describe("about twice the number of empty cells to let through."),
});

function domainOf({ cells, bounds, levels }: OutputOf<typeof sparseOptions>): Crossing<SparseCell["key"]> {
  if ([cells, bounds, levels].filter(Boolean).length !== 1) {
    throw new InputError("cells", "give exactly one of cells, bounds or levels.");
  }
  if (levels) return crossing(levels);
  const [first, last] = bounds ?? [0, Number(cells) - 1];
  if (![first, last].every(Number.isSafeInteger)) throw new InputError("bounds", "must be whole numbers.");
  return {
    size: last - first + 1,
    aggregation: ([column]) => ({ keys: [{ type: "text", column }] }),
    cellOf([texts], group) {
      const value = toNumber(texts[group]);
      return Number.isInteger(value) && value >= first && value <= last ? value - first + 0 : -1;
    },
    keyOf: (cell) => first + cell,
  };
}

/**
 * The large cells of a histogram over a huge public domain, under pure DP. It has a histogram's sensitivity, and the law
 * of adding integer Laplace noise to every cell and keeping those above `scale * ln(cells / sparsity)`. Its time is
 * proportional to the rows and the output. A value outside the domain is skipped.
 */
export const sparseHistogram = defineMethod({
  id: "sparse-histogram",
  kind: "estimator",
  summary: "The large cells of a histogram with up to 2^48 cells.",
  citation: HALL_THESIS,
  options: sparseOptions,
  create(options): Estimator<Records, SparseCell[]> & { readonly threshold: number } {
    const { size, aggregation, cellOf, keyOf } = domainOf(options);
    if (size > 2 ** 48) throw new InputError("", "the domain has over 2^48 cells. Shrink it, or use group-by on text.");
    const { neighbours, unit, epsilon } = options;
    const maxRows = unit?.maxRows ?? 1;
    const noise = sparseCounts({
      ...options,
      cells: size,
      sensitivity: (neighbours === "add-remove" ? 1 : 2) * maxRows,
    });
    const types = options.levels?.map(() => "text" as const) ?? ["text" as const];
    const form: TotalsForm<SparseCell[]> = {
      query(input) {
        if (unit && !input.person) throw new InputError("person", "is required with a unit. Name the column of ids.");
        return {
          aggregations: [
            {
              ...aggregation(requireColumns(input, types.length)),
              unit: input.person && { column: input.person, maxRows },
            },
          ],
          estimate([{ keys, rows }], context) {
            const counts = new LargeMap<number, number>();
            for (let group = 0; group < rows.length; group++) {
              const cell = cellOf(keys, group);
              if (cell >= 0) counts.set(cell, (counts.get(cell) ?? 0) + rows[group]);
            }
            return { value: context.release(noise, counts).map(([cell, count]) => ({ key: keyOf(cell), count })) };
          },
        };
      },
    };
    return {
      cost: { events: noise.cost.events, stated: { epsilon, delta: 0 }, ...statisticScope(options) },
      threshold: noise.threshold,
      ...onRecords(options, types, form),
      // Whole numbers are grouped as text, which a source's numeric column is not.
      ...(!options.levels && { fromTotals: undefined }),
    };
  },
  plan: {
    roles: { x: { types: ["categorical", "numeric"], many: true, unbounded: true } },
    ...rowWise,
    options({ x, options }) {
      if (x.every(({ type }) => type === "categorical")) return { levels: x.map(levelsOf) };
      if (x.length > 1) throw new InputError("x", "must be one numeric column, or categories only.");
      return x[0].type === "numeric" && !options.cells ? { bounds: x[0].bounds } : {};
    },
    data: ({ x, unit }) => ({ columns: x, unit }),
  },
  audit: (epsilon) => relationAudit({ epsilon, cells: 4, sparsity: 2 }, [{ type: "categorical", levels: [0, 1, 3] }]),
});
