// All that follows from the options of consistent-tables, before any row is read.
import { InputError, type ColumnSpec } from "@hushstat/core";
import type { RowStep } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import * as z from "zod";
import {
  factorOfRule,
  impossibleOption,
  meetsNone,
  possibleRows,
  rulesOf,
  scopeOfRule,
} from "../columns/impossible.js";
import {
  layoutOf,
  levelsTerm,
  mayBeBlank,
  nestedOption,
  requireKnown,
  type Axis,
  type Category,
} from "../columns/layout.js";
import type { Beliefs } from "../graphical/beliefs.js";
import { cellsInAll, cliqueScopes, junctionTree } from "../graphical/junction-tree.js";
import { Space, type Factor } from "../graphical/space.js";
import { Lattice, type Node } from "./lattice.js";

export const tableOptions = {
  tables: z
    .array(z.array(z.string()).readonly())
    .min(1)
    .max(100)
    .readonly()
    .optional()
    .describe("the tables, each a list of columns of x; by default each column alone, and all of them crossed."),
  shares: z
    .array(z.number().min(1e-6).max(1e6))
    .readonly()
    .optional()
    .describe("each table's weight in the budget; by default they are equal."),
  nested: nestedOption,
  impossible: impossibleOption,
  blanks: z
    .enum(["skip", "level"])
    .default("skip")
    .describe('"skip" leaves a row with a blank out of every table, and "level" counts blanks under the key null.'),
};

/** One table that is asked for. */
export interface AskedTable {
  readonly columns: readonly Category[];
  readonly node: Node;
  readonly share: number;
  /** Its axes, and then one that sends the rows which are left out to a last, extra cell. */
  readonly cells: readonly Axis[];
}

/** What to measure, and the model in which the answers are made to agree. */
export interface TablePlan {
  readonly asked: readonly AskedTable[];
  readonly nodes: readonly Node[];
  readonly rows: readonly RowStep[];
  readonly rules: readonly Factor[];
  /** Every possible row, on the tree that holds all the tables. */
  readonly possible: Beliefs;
}

/** The most cells in all the tables, and in the larger ones that join them. */
const [MOST_CELLS, MOST_JOINT_CELLS] = [1_000_000, 4_000_000];
const KEPT: ColumnSpec = { name: "\u0001kept", type: "numeric" };
const KEPT_AXIS: Axis = { term: { type: "bins", column: KEPT, edges: [1], codes: [-1, 0], blank: -1 }, size: 1 };

function requireAtMost(cells: number, limit: number, problem: string): void {
  if (cells <= limit) return;
  const [found, most] = [cells, limit].map((count) => count.toLocaleString("en"));
  throw new InputError("tables", problem.replace("#", `${found} cells, and the limit is ${most}`));
}

export function planTables(x: readonly ColumnSpec[], options: z.output<z.ZodObject<typeof tableOptions>>): TablePlan {
  const other = x.find(({ type }) => type !== "categorical");
  if (other || x.length === 0)
    throw new InputError("x", "must be one or more categorical columns. Declare their levels.");
  const layout = layoutOf(x, options.nested, options.blanks === "level");
  const { sources, categories, names } = layout;
  const {
    tables = [...names.map((name) => [name]), ...(names.length > 1 ? [names] : [])],
    shares = tables.map(() => 1),
  } = options;
  requireKnown(tables, layout, "tables");
  if (shares.length !== tables.length)
    throw new InputError("shares", `must have one weight for each of the ${tables.length} tables.`);

  const categoryOf = (name: string): Category => categories.get(name) as Category;
  const levels = sources.map(({ name }) => categoryOf(name).levels);
  const space = new Space(levels.map(({ length }) => length));
  const lattice = new Lattice(space, [...categories.values()]);
  const asked = tables.map((list, at): AskedTable => {
    const node = lattice.nodeOf(list.map(categoryOf));
    const axes = node.axes.map(({ variable, codes, size }) => ({ term: levelsTerm(sources[variable], codes), size }));
    return { columns: list.map(categoryOf), node, share: shares[at] / total(shares), cells: [...axes, KEPT_AXIS] };
  });
  requireAtMost(
    total(asked.map(({ node }) => node.margin.size)),
    MOST_CELLS,
    "have #. Cross fewer columns, or merge levels.",
  );

  const rules = rulesOf(options.impossible, layout);
  const scopes = [...asked.map(({ node }) => node.margin.scope), ...rules.map((rule) => scopeOfRule(rule, space))];
  // The first variable gives the tree a clique even if the only table is the grand total.
  const cliques = cliqueScopes(space, [[0], ...scopes]);
  requireAtMost(
    cellsInAll(space, cliques),
    MOST_JOINT_CELLS,
    "overlap so that making them agree takes #. Ask for fewer tables that link the same columns, or use synthetic-table.",
  );
  const factors = rules.map((rule) => factorOfRule(rule, space, levels));

  const read = space.scopeOf(...scopes).map((variable) => sources[variable]);
  const blanks = (options.blanks === "skip" ? read.filter(mayBeBlank) : []).map((column) => [
    { term: { type: "levels", column, levels: [], other: 0, blank: 1 } as const },
  ]);
  return {
    asked,
    nodes: lattice.around([...new Set(asked.map(({ node }) => node))]),
    rows: [{ derive: KEPT, as: meetsNone([...rules, ...blanks]) }],
    rules: factors,
    possible: possibleRows(space, junctionTree(cliques), factors),
  };
}
