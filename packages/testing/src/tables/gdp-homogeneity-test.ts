import { defineMethod, InputError, type Cells, type Estimate, type Estimator } from "@hushstat/core";
import {
  estimateInMemory,
  measurePolynomials,
  option,
  rejectionRank,
  requireCells,
  soleColumn,
  type Steps,
} from "@hushstat/mechanisms";
import { declaredGroups, taskForm, type Task, type TaskView } from "@hushstat/mechanisms/internal";
import { total, type Rows, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { LETTER } from "../audit-settings.js";
import { withPValue } from "../permutation/statistic.js";
import { PUBLIC_GROUPS, type TestResult } from "../two-samples.js";
import { bootstrapPValue, multinomial } from "./chi-square.js";
import { categoriesOf, categoryOptions, onCounts, requireCounts, requireSize, tableCost } from "./counting.js";
import { fitNull, pooledFit, type NullFit } from "./null-fit.js";
import { requireBootstrapWork, TABLE_CITATION, tableNoise, tableOptions } from "./table-noise.js";

/** A cell and a group for each record, or one row of counts for each group. */
export type TwoWayData = { readonly x: Cells; readonly group: Cells } | { readonly counts: Rows };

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

const inRows = (cells: Float64Array, size: number): Float64Array[] =>
  Array.from({ length: cells.length / size }, (_, group) => cells.subarray(group * size, (group + 1) * size));

const joined = (table: Rows): Float64Array => Float64Array.from(table.flatMap((row: Vector) => Array.from(row)));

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
    const noise = tableNoise(options);
    const categories = categoriesOf(options, noise);
    if (groups.length < 2) throw new InputError("groups", "must list at least 2 groups to compare.");
    if (groups.length * categories.size > MOST_CELLS) {
      throw new InputError("groups", `and the categories make too many cells. Use at most ${MOST_CELLS}.`);
    }
    if (publicGroups && options.neighbours === "add-remove") {
      throw new InputError("publicGroups", "needs replace-one, since adding a row changes a group's size. Remove it.");
    }
    rejectionRank(replicates, alpha, "replicates");
    requireBootstrapWork(groups.length * categories.size, options);
    const { size, type, termOf } = categories;
    // Where the total must stay public, a row in no private group joins the first.
    const keepsStrays = noise.needsSize && !publicGroups;
    function* test(view: TaskView, hasNoBlank: boolean): Steps<Estimate<Required<TestResult>>> {
      requireSize(noise, view.keepsEveryRow);
      const column = { ...soleColumn(view, "group"), public: publicGroups };
      const categoryCells = { term: termOf(soleColumn(view, "x"), hasNoBlank), size };
      const groupCells = {
        term: { type: "levels", column, levels: groups, ...(keepsStrays && { blank: 0, other: 0 }) } as const,
        size: groups.length,
      };
      const {
        totals,
        noise: law,
        sizes: known,
      } = yield* measurePolynomials(
        publicGroups
          ? { by: declaredGroups([column], [groups]), cells: [categoryCells] }
          : { cells: [groupCells, categoryCells] },
      );
      // Each public group is a table of its own. Otherwise the whole table is processed as one.
      const processor = (sizes: readonly number[]): ((cells: Float64Array) => Rows) => {
        const parts = (publicGroups ? sizes : [total(sizes)]).map((rows) => noise.process(law, rows));
        return (cells) =>
          publicGroups ? inRows(cells, size).map((row, group) => parts[group](row)) : inRows(parts[0](cells), size);
      };
      const given = { sizes: publicGroups ? known : undefined };
      const fit = (table: Rows): NullFit =>
        noise.isProjected ? fitNull(table, law.variance, given) : pooledFit(table, given);
      const observed = fit(processor(known ?? groups.map(() => 0))(totals));
      const sizes = observed.sizes();
      if (total(sizes) < 1) return { value: withPValue(1, alpha) };

      const [drawRow, process] = [multinomial(observed.shares()), processor(sizes)];
      const pValue = bootstrapPValue(observed.statistic, replicates, view, (random) => {
        const table = joined(sizes.map((rows) => drawRow(rows, random)));
        return fit(process(law.simulate(table, random))).statistic;
      });
      return { value: withPValue(pValue, alpha) };
    }
    const taskOn = (hasNoBlank: boolean): Task<Required<TestResult>> => ({
      strength: noise.strength,
      neighbours: options.neighbours,
      hasOneRound: true,
      hasPublicGroups: publicGroups,
      run: (view) => test(view, hasNoBlank),
    });
    const fromTotals = taskForm(taskOn(false));
    const notes = [categories.note, ...(keepsStrays ? [`a row in no group counts as ${groups[0]}`] : [])];
    return {
      cost: tableCost(taskOn(false), noise, { ...(publicGroups && { public: PUBLIC_GROUPS }), notes }),
      check: (data) => checkTable(data, groups.length, categories.size),
      estimate(data, context) {
        if ("counts" in data) return onCounts(taskForm(taskOn(true)), type, data.counts, true, context);
        const group = [{ type: "text", cells: data.group } as const];
        return estimateInMemory(fromTotals, { x: [{ type, cells: data.x }], group }, context);
      },
      fromTotals,
    };
  },
  plan: {
    roles: { x: { types: ["categorical", "numeric"] }, group: { types: ["categorical"] } },
    skipsBlanks: true,
    usesDelta: true,
    options({ x, group: [group], options, filtered }) {
      if ("publicGroups" in options) {
        throw new InputError("publicGroups", 'follows from the column in a plan. Mark that "public": true instead.');
      }
      return {
        ...categoryOptions(x[0], filtered),
        groups: categoryOptions(group).levels,
        publicGroups: Boolean(group.public) && !filtered,
      };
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
