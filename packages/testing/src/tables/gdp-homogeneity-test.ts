import {
  defineMethod,
  InputError,
  type Cells,
  type Context,
  type Estimate,
  type Estimator,
  type Mechanism,
  type TotalsForm,
} from "@hushstat/core";
import { cellCounts, estimateInMemory, option, rejectionRank, requireCells, soleColumn } from "@hushstat/mechanisms";
import { total, type Rows, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { LETTER } from "../audit-settings.js";
import { withPValue } from "../permutation/statistic.js";
import { PUBLIC_GROUPS, type TestResult } from "../two-samples.js";
import { bootstrapPValue, multinomial } from "./chi-square.js";
import { categoriesOf, categoryOptions, requireCounts, requireUnfiltered, wholeCounts } from "./counting.js";
import { fitNull, pooledFit, type NullFit } from "./null-fit.js";
import { TABLE_CITATION, tableNoise, tableOptions, type TableNoise } from "./table-noise.js";

/** A cell and a group for each record, or one row of counts for each group. */
export type TwoWayData = { readonly x: Cells; readonly group: Cells } | { readonly counts: Rows };

type Draw = (mechanism: Mechanism<Vector, Float64Array>, counts: Vector) => Float64Array;

const MOST_CELLS = 2 ** 24;

function checkTable(data: TwoWayData, groups: number, size: number): void {
  if (typeof data === "object" && data !== null && "counts" in data) {
    if (!Array.isArray(data.counts) || data.counts.length !== groups) {
      throw new InputError("counts", `must be a list of ${groups} rows, one for each group.`);
    }
    data.counts.forEach((row, index) => requireCounts(row, size, `counts[${index}]`));
    return;
  }
  requireCells(data?.x, "x");
  requireCells(data.group, "group");
  if (data.x.length !== data.group.length) throw new InputError("group", "must have one cell for each cell of x.");
}

/** Public groups hold disjoint people, so each row gets the whole budget. Otherwise the table is one vector. */
function releaser(noise: TableNoise, sizes: readonly number[], isPublic: boolean): (table: Rows, draw: Draw) => Rows {
  if (isPublic) {
    const mechanisms = sizes.map(noise.forTotal);
    return (table, draw) => table.map((row, group) => draw(mechanisms[group], row));
  }
  const mechanism = noise.forTotal(total(sizes));
  return (table, draw) => {
    const noisy = draw(
      mechanism,
      table.flatMap((row) => Array.from(row)),
    );
    return table.map(({ length }, group) => noisy.subarray(group * length, (group + 1) * length));
  };
}

/**
 * Tests whether several groups share one distribution over categories. It releases their table once, and compares it
 * with tables simulated from a fit to the noisy rows, so the p-value is covered and the level is approximate. Neighbours
 * move two cells by one each under replace-one (within a row if groups are public), and one cell under add-remove.
 */
export const gdpHomogeneityTest = defineMethod({
  id: "gdp-homogeneity-test",
  kind: "estimator",
  summary: "Tests whether groups share a distribution over categories, by a chi-square test that allows for the noise.",
  citation: TABLE_CITATION,
  options: tableOptions.extend({
    groups: option.levels.describe("the public list of groups."),
    publicGroups: z
      .boolean()
      .default(false)
      .describe("who is in which group is public, so the test can use the sizes."),
  }),
  create(options): Estimator<TwoWayData, Required<TestResult>> {
    const { groups, publicGroups, alpha, replicates } = options;
    const categories = categoriesOf(options);
    if (groups.length < 2) throw new InputError("groups", "must list at least 2 groups to compare.");
    if (groups.length * categories.size > MOST_CELLS) {
      throw new InputError("groups", `and the categories make too many cells. Use at most ${MOST_CELLS}.`);
    }
    if (publicGroups && options.neighbours === "add-remove") {
      throw new InputError("publicGroups", "needs replace-one, since adding a row changes a group's size. Remove it.");
    }
    rejectionRank(replicates, alpha, "replicates");
    const noise = tableNoise(options);
    const notes = [categories.note, ...(publicGroups ? [] : [`a row in no group counts as ${groups[0]}`])];
    const test = (counts: Rows, context: Context): Estimate<Required<TestResult>> => {
      // Of these sizes, private groups use only the sum, and only in mechanisms that need replace-one.
      const release = releaser(noise, counts.map(total), publicGroups);
      const released = release(counts, (mechanism, row) => context.release(mechanism, row));
      const known = { sizes: publicGroups ? counts.map(total) : undefined };
      const fit = (table: Rows): NullFit =>
        noise.isProjected ? fitNull(table, noise.variance, known) : pooledFit(table, known);
      const observed = fit(released);
      const sizes = observed.sizes();
      if (total(sizes) < 1) return { value: withPValue(1, alpha) };

      const drawRow = multinomial(observed.shares());
      const simulate = releaser(noise, sizes, publicGroups);
      const pValue = bootstrapPValue(observed.statistic, replicates, context, (random) => {
        const table = sizes.map((rows) => drawRow(rows, random));
        return fit(simulate(table, (mechanism, row) => mechanism.sample(row, random))).statistic;
      });
      return { value: withPValue(pValue, alpha) };
    };
    // A row in no group is left out if groups are public. Otherwise it joins the first, so that the total stays public.
    const stray = publicGroups ? {} : { blank: 0, other: 0 };
    const { size, type, termOf } = categories;
    const fromTotals: TotalsForm<Required<TestResult>> = {
      query(input) {
        requireUnfiltered(input, options.neighbours);
        const column = { ...soleColumn(input, "group"), public: publicGroups };
        return {
          aggregations: [
            { keys: [{ type: "levels", column, levels: groups, ...stray }, termOf(soleColumn(input, "x"))] },
          ],
          estimate([totals], context) {
            const counts = cellCounts(totals, [groups.length, size]);
            return test(
              groups.map((_, group) => counts.subarray(group * size, (group + 1) * size)),
              context,
            );
          },
        };
      },
    };
    return {
      cost: { ...noise.cost, ...(publicGroups && { public: PUBLIC_GROUPS }), notes },
      check: (data) => checkTable(data, groups.length, categories.size),
      estimate(data, context) {
        if ("counts" in data) return test(data.counts.map(wholeCounts), context);
        const group = [{ type: "text", cells: data.group } as const];
        return estimateInMemory(fromTotals, { x: [{ type, cells: data.x }], group }, context);
      },
      fromTotals,
    };
  },
  plan: {
    roles: { x: { types: ["categorical", "numeric"] }, group: { types: ["categorical"] } },
    usesDelta: true,
    options({ x, group: [group], options }) {
      if ("publicGroups" in options) {
        throw new InputError("publicGroups", 'follows from the column in a plan. Mark that "public": true instead.');
      }
      return { ...categoryOptions(x[0]), groups: categoryOptions(group).levels, publicGroups: Boolean(group.public) };
    },
    data: ({ x, group }) => ({ x: x[0], group: group[0] }),
  },
  audit(epsilon) {
    const shared = { epsilon, delta: 1e-3, levels: LETTER.levels, groups: LETTER.levels, replicates: 3, alpha: 0.3 };
    const variants = [
      { publicGroups: true, mechanism: "rank-deficient-gaussian" },
      { publicGroups: false, mechanism: "rank-deficient-gaussian" },
      { publicGroups: false, neighbours: "add-remove" },
    ] as const;
    return variants.map((variant) => ({
      options: { ...shared, ...variant },
      table: {
        domains: [LETTER, { ...LETTER, public: variant.publicGroups }],
        rows: 6,
        data: ([x, group]) => ({ x, group }),
      },
    }));
  },
});
