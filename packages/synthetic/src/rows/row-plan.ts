// All that follows from the options of synthetic-table, before any row is read.
import { InputError, suggest, type ColumnSpec, type Interval } from "@hushstat/core";
import { isoDays } from "@hushstat/data/internal";
import type { RowStep } from "@hushstat/mechanisms";
import * as z from "zod";
import {
  factorOfRule,
  impossibleOption,
  meetsNone,
  possibleRows,
  rulesOf,
  scopeOfRule,
  type Rule,
} from "../columns/impossible.js";
import { layoutOf, mayBeBlank, nestedOption, requireKnown, type Cell, type Layout } from "../columns/layout.js";
import { cellsInAll, cliqueScopes, junctionTree } from "../graphical/junction-tree.js";
import { productOf, Space } from "../graphical/space.js";
import { requireRowCount } from "./model.js";
import { MOST_BINS } from "./bins.js";

const edge = z.union([
  z.number(),
  z.string().refine((text) => isoDays(text) !== undefined, "must be a number or a date."),
]);

export const rowOptions = {
  rows: z.int().min(0).optional().describe("how many rows to make; by default about as many as the data has."),
  marginals: z
    .array(z.array(z.string()).min(1).max(6).readonly())
    .max(200)
    .readonly()
    .default([])
    .describe("the lists of columns whose joint counts matter most; by default every pair matters alike."),
  bins: z
    .record(z.string(), z.union([z.int().min(1).max(256), z.array(edge).min(1).max(255).readonly()]))
    .default({})
    .describe(
      "for a numeric column, a number of equal bins or the edges between bins; by default they follow the data.",
    ),
  nested: nestedOption,
  impossible: impossibleOption,
  maxCells: z
    .int()
    .min(100)
    .max(4_000_000)
    .default(250_000)
    .describe("the most cells in the model. Time and memory grow in proportion."),
};

type RowOptions = z.output<z.ZodObject<typeof rowOptions>>;

/** What is public of a numeric column. */
export interface NumberPlan {
  readonly bounds: Interval;
  /** The edges of the bins that are asked for. */
  readonly edges?: readonly number[];
  /** Those edges, and the values at which a rule changes. */
  readonly breaks: readonly number[];
}

/** What to survey, and what the model must respect. */
export interface RowPlan extends Pick<RowOptions, "marginals" | "maxCells"> {
  readonly layout: Layout;
  readonly rules: readonly Rule[];
  /** For each variable that is numeric. */
  readonly numbers: readonly (NumberPlan | undefined)[];
  /** Leaves out the rows that break a rule. */
  readonly rows: readonly RowStep[];
}

const [MOST_COLUMNS, MOST_BREAKS] = [100, 1000];

function edgesOf(name: string, [low, high]: Interval, asked: RowOptions["bins"][string]): number[] {
  if (typeof asked === "number")
    return Array.from({ length: asked - 1 }, (_, at) => low + ((high - low) * (at + 1)) / asked);
  const edges = asked.map((given) => isoDays(given) ?? Number(given));
  if (edges.every((own, at) => own >= low && own <= high && !(own <= edges[at - 1]))) return edges;
  throw new InputError(`bins.${name}`, "must be edges that rise, within the column's bounds.");
}

function numberPlan(
  column: ColumnSpec,
  variable: number,
  rules: readonly Rule[],
  { bins }: RowOptions,
): NumberPlan | undefined {
  if (column.type === "categorical") return undefined;
  if (column.type === "text" || !column.bounds)
    throw new InputError(
      `columns.${column.name}`,
      "needs bounds or levels to be part of a synthetic table. Declare them.",
    );
  const { bounds, name } = column;
  const edges = Object.hasOwn(bins, name) ? edgesOf(name, bounds, bins[name]) : undefined;
  const changes = rules
    .flat()
    .flatMap(({ variable: own, term }) =>
      own === variable && term.type === "bins"
        ? term.edges.filter((_, at) => term.codes?.[at] !== term.codes?.[at + 1])
        : [],
    );
  const breaks = [...new Set([...(edges ?? []), ...changes])].filter(
    (value) => value > bounds[0] && value <= bounds[1],
  );
  if (breaks.length > MOST_BREAKS)
    throw new InputError("impossible", `names too many values of "${name}". Use ranges.`);
  return { bounds, edges, breaks };
}

function requireRoom(cells: number, { maxCells }: RowOptions, path: string, fix: string): void {
  if (cells <= maxCells) return;
  const [found, most] = [cells, maxCells].map((count) => count.toLocaleString("en"));
  throw new InputError(path, `needs a model of ${found} cells, and maxCells is ${most}. ${fix}, or raise maxCells.`);
}

/** Refuses a model that could be too large before it has learnt anything, and rules that leave no row. */
function requireModel({ layout, rules, numbers }: RowPlan, options: RowOptions): void {
  const examples = layout.sources.map((column, variable): readonly Cell[] => {
    const own = numbers[variable];
    if (!own) return layout.categories.get(column.name)?.levels ?? [];
    return [own.bounds[0], ...own.breaks, ...(mayBeBlank(column) ? [null] : [])];
  });
  const least = new Space(examples.map(({ length }) => length));
  const most = new Space(least.sizes.map((size, at) => (numbers[at] && !numbers[at].edges ? size + MOST_BINS : size)));
  const singles = least.sizes.map((_, variable) => [variable]);
  const cliquesIn = (space: Space): ReturnType<typeof cliqueScopes> =>
    cliqueScopes(space, [...singles, ...rules.map((rule) => scopeOfRule(rule, space))]);
  requireRoom(cellsInAll(most, singles), options, "x", "Merge levels");
  requireRoom(cellsInAll(most, cliquesIn(most)), options, "impossible", "Link fewer columns, give numbers fewer bins");
  possibleRows(
    least,
    junctionTree(cliquesIn(least)),
    rules.map((rule) => factorOfRule(rule, least, examples)),
  );
  options.marginals.forEach((names, at) => {
    const variables = names.map(
      (name) => layout.categories.get(name)?.variable ?? layout.sources.findIndex((column) => column.name === name),
    );
    const cells = productOf(least.scopeOf(variables).map((variable) => least.sizes[variable]));
    requireRoom(cells, options, `marginals[${at}]`, "Name fewer columns");
  });
}

export function planRows(x: readonly ColumnSpec[], options: RowOptions): RowPlan {
  if (x.length === 0 || x.length > MOST_COLUMNS)
    throw new InputError("x", `must name from 1 to ${MOST_COLUMNS} columns.`);
  const layout = layoutOf(x, options.nested, true);
  requireRowCount(options.rows ?? 0, layout.names.length, "rows");
  requireKnown(options.marginals, layout, "marginals");
  const numeric = x.filter(({ type }) => type === "numeric").map(({ name }) => name);
  const stray = Object.keys(options.bins).find((name) => !numeric.includes(name));
  if (stray !== undefined)
    throw new InputError(`bins.${stray}`, `is not a numeric column of x. ${suggest(stray, numeric)}`);
  const rules = rulesOf(options.impossible, layout);
  const plan = {
    layout,
    rules,
    numbers: layout.sources.map((column, variable) => numberPlan(column, variable, rules, options)),
    rows: rules.length > 0 ? [{ filter: meetsNone(rules) }] : [],
    marginals: options.marginals,
    maxCells: options.maxCells,
  };
  requireModel(plan, options);
  return plan;
}
