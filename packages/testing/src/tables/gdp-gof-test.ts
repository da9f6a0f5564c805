import { defineMethod, InputError, type Cells, type Estimate, type Estimator } from "@hushstat/core";
import {
  estimateInMemory,
  isList,
  measurePolynomials,
  option,
  rejectionRank,
  soleColumn,
  type Steps,
} from "@hushstat/mechanisms";
import { taskForm, type Task, type TaskView } from "@hushstat/mechanisms/internal";
import { chiSquareSurvival, total, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { LETTER } from "../audit-settings.js";
import { withPValue } from "../permutation/statistic.js";
import { type TestResult } from "../two-samples.js";
import { bootstrapPValue, multinomial, pearson, projectedStatistic, sharesOf } from "./chi-square.js";
import { categoriesOf, categoryOptions, onCounts, requireCounts, requireSize, tableCost } from "./counting.js";
import { fitNull, type NullFit } from "./null-fit.js";
import {
  requireBootstrapWork,
  simulator,
  TABLE_CITATION,
  tableNoise,
  tableOptions,
  type TableNoise,
} from "./table-noise.js";

/** One cell a record, or the number of records in each category. */
export type OneWayData = Cells | { readonly counts: Vector };

const gofOptions = tableOptions.extend({
  expected: option.vector.optional().describe("each category's share under the null, or weights; equal by default."),
  reference: z
    .enum(["bootstrap", "chi-square"])
    .default("bootstrap")
    .describe("where the p-value comes from; chi-square is a large-sample law for the projected statistic."),
});
type Settings = z.output<typeof gofOptions>;

function nullShares(expected: Vector | undefined, size: number): Float64Array {
  const weights = Array.from(expected ?? new Array<number>(size).fill(1));
  if (weights.length !== size) {
    throw new InputError("expected", `has ${weights.length} entries for ${size} categories. Give one for each.`);
  }
  if (weights.some((weight) => weight < 0) || !(total(weights) > 0 && total(weights) < Infinity)) {
    throw new InputError("expected", "must be shares or weights: none negative, and not all 0.");
  }
  return sharesOf(weights);
}

function chooseNoise(options: Settings): TableNoise {
  const noise = tableNoise(options);
  if (options.reference === "chi-square" && !(noise.isProjected && noise.name.endsWith("gaussian"))) {
    throw new InputError("reference", "chi-square needs the projected statistic and Gaussian noise. Use bootstrap.");
  }
  if (options.reference === "bootstrap") rejectionRank(options.replicates, options.alpha, "replicates");
  return noise;
}

/**
 * Tests whether a column follows given shares. It releases the table of counts once, and compares it with tables
 * simulated under the null and passed through the same noise, so the p-value is covered. The level is exact
 * where the number of rows is public: under replace-one, with no filter and a fill for blanks. Otherwise it is estimated.
 */
export const gdpGofTest = defineMethod({
  id: "gdp-gof-test",
  kind: "estimator",
  summary: "Tests whether a column follows given shares, by a chi-square test that allows for the noise.",
  citation: TABLE_CITATION,
  options: gofOptions,
  create(options): Estimator<OneWayData, Required<TestResult>> {
    const noise = chooseNoise(options);
    const { size, note, type, termOf } = categoriesOf(options, noise);
    if (options.reference === "bootstrap") requireBootstrapWork(size, options);
    const shares = nullShares(options.expected, size);
    const drawTable = multinomial(shares);
    function* test(view: TaskView, hasNoBlank: boolean): Steps<Estimate<Required<TestResult>>> {
      requireSize(noise, view.keepsEveryRow);
      const cells = [{ term: termOf(soleColumn(view, "x"), hasNoBlank), size }];
      const { totals, noise: law, sizes: [publicRows] = [] } = yield* measurePolynomials({ cells });
      const released = noise.process(law, publicRows ?? 0)(totals);
      const fit = (table: Vector): NullFit => fitNull([table], law.variance, { shares });
      const rows = publicRows ?? (noise.isProjected ? fit(released).sizes()[0] : Math.round(total(released)));
      if (rows < 1) return { value: withPValue(1, options.alpha) };
      const statisticOf = (table: Vector): number => {
        if (!noise.isProjected) return pearson(table, shares);
        return publicRows ? projectedStatistic(table, shares, rows, law.variance) : fit(table).statistic;
      };
      const simulate = simulator(noise, law, rows);
      const pValue =
        options.reference === "chi-square"
          ? chiSquareSurvival(statisticOf(released), size - 1)
          : bootstrapPValue(statisticOf(released), options.replicates, view, (random) =>
              statisticOf(simulate(drawTable(rows, random), random)),
            );
      return { value: withPValue(pValue, options.alpha) };
    }
    const taskOn = (hasNoBlank: boolean): Task<Required<TestResult>> => ({
      strength: noise.strength,
      neighbours: options.neighbours,
      hasOneRound: true,
      run: (view) => test(view, hasNoBlank),
    });
    const fromTotals = taskForm(taskOn(false));
    return {
      cost: tableCost(taskOn(false), noise, { notes: [note] }),
      check(data) {
        if (isList(data)) return;
        if (data?.counts === undefined) throw new InputError("data", "must be a list of cells, or { counts: [...] }.");
        requireCounts(data.counts, size, "counts");
      },
      estimate: (data, context) =>
        isList(data)
          ? estimateInMemory(fromTotals, { x: [{ type, cells: data }] }, context)
          : onCounts(taskForm(taskOn(true)), type, [data.counts], false, context),
      fromTotals,
    };
  },
  plan: {
    roles: { x: { types: ["categorical", "numeric"] } },
    skipsBlanks: true,
    usesDelta: true,
    options: ({ x, filtered }) => categoryOptions(x[0], filtered),
    data: ({ x }) => x[0],
  },
  audit(epsilon) {
    const shared = { epsilon, levels: LETTER.levels, replicates: 3, alpha: 0.3 };
    const table = { domains: [LETTER], rows: 6, data: ([cells]: unknown[][]) => cells };
    return [
      { options: shared, table },
      { options: { ...shared, delta: 1e-3, mechanism: "rank-deficient-james-stein" }, table },
      { options: { ...shared, delta: 1e-3, neighbours: "add-remove" }, table },
    ];
  },
});
