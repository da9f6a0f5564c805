import { defineMethod, type Context, type Estimator } from "@hushstat/core";
import { option, rejectionRank } from "@hushstat/mechanisms";
import {
  countUp,
  rankValues,
  resamplingPValue,
  summarisePairs,
  type ColumnPairing,
  type GridSearch,
} from "@hushstat/numeric";
import * as z from "zod";
import { CITATIONS } from "../citations.js";
import { rankAxis, toAxis, toNumbers } from "../columns.js";
import { gridSearch, type SearchOptions } from "../grid-size.js";
import { adjustPValues } from "./false-discovery.js";
import {
  auditTable,
  namesOf,
  pairsOf,
  SCORES,
  screenColumn,
  screenOptions,
  screenPlan,
  tableSize,
  type NamedColumns,
} from "./pairs.js";

/** One pair of a plain screen. The last three fields are absent with `permutations: 0`. */
export interface TestedPair {
  readonly x: string;
  readonly y: string;
  readonly score: number;
  readonly pValue?: number;
  /** The least false discovery rate at which this pair is a discovery. */
  readonly qValue?: number;
  readonly reject?: boolean;
}

const plainOptions = z.strictObject({
  columns: z
    .array(screenColumn.partial({ bounds: true }))
    .readonly()
    .optional()
    .describe("by default all of them."),
  score: z
    .enum(["mice", "mic-approx", "tice", "micr", "ticr", "uic"])
    .default("mice")
    .describe("what ranks the pairs."),
  ...screenOptions,
  permutations: z.int().min(0).max(1e7).optional().describe("shuffles behind the p-values; 0 for none."),
  alpha: option.alpha.describe("the false discovery rate."),
  correction: z
    .enum(["benjamini-hochberg", "benjamini-yekutieli"])
    .default("benjamini-hochberg")
    .describe("the second is stricter, and holds under any dependence between the pairs."),
});

type PlainOptions = z.output<typeof plainOptions>;

/** Enough for a lone pair to be a discovery among up to 1,000 at the usual rate, and always enough for the rate itself. */
function defaultPermutations(pairs: number, alpha: number): number {
  return Math.max(999, Math.ceil(1 / alpha), Math.min(19_999, Math.ceil(pairs / alpha)));
}

/** Coarser cuts lose little power in a test, and make each permutation several times quicker. */
const testSearch = (size: number, limits: SearchOptions): GridSearch =>
  gridSearch("equicharacteristic", size, { ...limits, clumpFactor: 5 });

/**
 * The permutation p-values of TICe. Ties are broken at random, so the ranks of any independent pair are a uniform
 * permutation, and one set of shuffles is an exact null for all pairs.
 */
async function pValuesOf(
  values: readonly Float64Array[],
  pairs: readonly ColumnPairing[],
  { permutations, workers }: { permutations: number; workers?: number },
  { random, ...controls }: Pick<Context, "random" | "signal" | "onProgress">,
): Promise<number[]> {
  const size = values[0].length;
  const shuffle = (): Int32Array => random.shuffle(countUp(size));
  const rankings = values.map((column) => rankValues(column, shuffle()));
  const untied = rankValues(countUp(size));
  const columns = rankings.map(({ order }) => ({ ...untied, order }));
  const pairAt = (index: number): ColumnPairing => pairs[index] ?? { x: 0, y: 1, yOrder: shuffle() };
  const work = { count: pairs.length + permutations, pairAt };
  const means = (
    await summarisePairs(columns, testSearch(size, { maxHours: Infinity }), work, { ...controls, workers })
  ).map(({ mean }) => mean);
  const shuffled = means.slice(pairs.length);
  const isConstant = (column: number): boolean => rankings[column].ties.length === 2;
  return pairs.map(({ x, y }, index) =>
    isConstant(x) || isConstant(y) ? 1 : resamplingPValue(means[index], shuffled),
  );
}

function prepare(
  data: NamedColumns,
  options: PlainOptions,
): { columns: NonNullable<PlainOptions["columns"]>; pairs: ColumnPairing[]; search: GridSearch; permutations: number } {
  const columns = options.columns ?? namesOf(data).map((name) => ({ name }));
  const names = columns.map(({ name }) => name);
  const pairs = pairsOf(names, options.against);
  const size = tableSize(data, names);
  const { permutations = defaultPermutations(pairs.length, options.alpha) } = options;
  if (permutations > 0) testSearch(size, { maxHours: options.maxHours, permutations: pairs.length + permutations });
  return {
    columns,
    pairs,
    search: gridSearch(SCORES[options.score][0], size, { ...options, permutations: pairs.length - 1 }),
    permutations,
  };
}

async function screen(data: NamedColumns, options: PlainOptions, context: Context): Promise<TestedPair[]> {
  const { columns, pairs, search, permutations } = prepare(data, options);
  const { workers, alpha } = options;
  const total = pairs.length + (permutations && pairs.length + permutations);
  const after = (before: number): Pick<Context, "random" | "signal" | "onProgress"> => ({
    random: context.random,
    signal: context.signal,
    onProgress: ({ done }) => context.onProgress?.({ done: before + done, total }),
  });

  const values = columns.map(({ name }) => toNumbers(data[name]));
  const needsRange = search.grids === "range" || search.grids === "uniform";
  const ranked = columns.map(({ bounds, missing }, place) => {
    if (missing !== undefined) values[place] = values[place].map((value) => (Number.isNaN(value) ? missing : value));
    return needsRange ? rankAxis(toAxis(values[place], bounds)) : rankValues(values[place]);
  });
  const work = { count: pairs.length, pairAt: (index: number) => pairs[index] };
  const summaries = await summarisePairs(ranked, search, work, { ...after(0), workers });
  const summary = SCORES[options.score][1];
  const scored = pairs.map(({ x, y }, at) => ({
    x: columns[x].name,
    y: columns[y].name,
    score: summaries[at][summary],
  }));
  if (permutations === 0) return scored;

  const pValues = await pValuesOf(values, pairs, { permutations, workers }, after(pairs.length));
  const qValues = adjustPValues(pValues, options.correction === "benjamini-yekutieli");
  return scored.map((pair, at) => ({
    ...pair,
    pValue: pValues[at],
    qValue: qValues[at],
    reject: qValues[at] <= alpha,
  }));
}

/** Ranks the pairs of a table's columns by dependence, with p-values and false-discovery control. It is not private. */
export const micScreenPlain = defineMethod({
  id: "mic-screen-plain",
  kind: "estimator",
  summary: "Ranks all pairs of numeric columns by dependence, with false-discovery control. Not private.",
  citation: CITATIONS.mice,
  private: false,
  options: plainOptions,
  create(options): Estimator<NamedColumns, TestedPair[]> {
    if (options.permutations) rejectionRank(options.permutations, options.alpha);
    return {
      cost: null,
      check: (data) => void prepare(data, options),
      async estimate(data, context) {
        const pairs = await screen(data, options, context);
        return { value: pairs.sort((first, second) => second.score - first.score).slice(0, options.top) };
      },
    };
  },
  plan: screenPlan,
  audit: () => [{ options: { permutations: 19 }, table: auditTable }],
});
