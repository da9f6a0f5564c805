import type { Estimate, Interval, Level, RandomSource } from "@hushstat/core";
import { defineTask, measurePolynomials, together, type MeasuredPolynomials } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import { Marginals } from "../graphical/marginals.js";
import { isCoarser, placesIn, type Node } from "./lattice.js";
import { leastSquares, topDown, type Possible } from "./reconcile.js";
import { scaleToTables } from "./scale-to-tables.js";
import { planTables, tableOptions, type AskedTable, type TablePlan } from "./table-plan.js";
import { wholeCounts } from "./whole-counts.js";

/** One table of `consistent-tables`. */
export interface ConsistentTable {
  readonly columns: readonly string[];
  /** The last column varies fastest. A level is listed only with the coarser levels in which it is nested. */
  readonly cells: readonly {
    /** A level of each column, or `null` for a blank. */
    readonly keys: readonly (Level | null)[];
    readonly count: number;
    /** Holds the true count at the stated confidence. It is `[0, 0]` in an impossible cell. */
    readonly interval: Interval;
  }[];
}

/** The number of rows that are in no table, from each table's extra cell. A number that noise explains is 0. */
function rowsLeftOut(measured: readonly MeasuredPolynomials[]): number {
  const precisions = measured.map(({ noise }) => 1 / Math.max(1e-12, noise.variance));
  const mean = total(measured.map(({ totals }, at) => precisions[at] * totals[totals.length - 1])) / total(precisions);
  const explained = Math.min(...measured.map(({ noise }) => noise.errorBound(0.998)));
  return mean > explained ? Math.round(mean) : 0;
}

function possibleCells({ nodes, possible }: TablePlan): Possible {
  const marginals = new Marginals(possible);
  const openIn = ({ margin }: Node): Float64Array =>
    margin.scope.length > 0 ? margin.gather(marginals.over(margin.scope)).map(Math.sign) : Float64Array.of(1);
  return new Map(nodes.map((node) => [node, openIn(node)]));
}

/** Whole, non-negative counts for each of the plan's nodes, which agree. */
function agreeingCounts(
  plan: TablePlan,
  real: ReadonlyMap<Node, Float64Array>,
  random: RandomSource,
  onSweep: () => void,
): Map<Node, Float64Array> {
  const { nodes, rules, possible } = plan;
  const aims = nodes.map((node) => ({ margin: node.margin, counts: real.get(node) as Float64Array }));
  const [rows] = aims[0].counts;
  const finest = aims.filter((_, at) => !nodes.some((other) => isCoarser(nodes[at], other)));
  const fitted = scaleToTables(possible.heap.space, possible.tree, rules, finest, rows, onSweep);
  return new Map(wholeCounts(fitted, possible, aims, rows, random).map((counts, at) => [nodes[at], counts]));
}

/**
 * A cell's own measurement gives an interval of known coverage, whatever the fitting did. It is stretched to hold the
 * released count, which can only add to that.
 */
function shownTable(
  { columns, node }: AskedTable,
  counts: Float64Array,
  open: Float64Array,
  noisy: Float64Array,
  margin: number,
): ConsistentTable {
  const levels = columns.map((column) => placesIn(node, { axes: [column] }));
  const cells = [...counts.keys()].sort((one, other) => {
    for (const places of levels) if (places[one] !== places[other]) return places[one] - places[other];
    return 0;
  });
  return {
    columns: columns.map(({ name }) => name),
    cells: cells.map((cell) => {
      const count = counts[cell];
      const [low, high] = [Math.ceil(noisy[cell] - margin), Math.floor(noisy[cell] + margin)];
      return {
        keys: columns.map((column, at) => column.levels[levels[at][cell]]),
        count,
        interval: open[cell] ? [Math.max(0, Math.min(count, low)), Math.max(count, high)] : [0, 0],
      };
    }),
  };
}

function* warningsOf(
  tables: readonly ConsistentTable[],
  margins: readonly number[],
  leftOut: number,
): Generator<string> {
  if (leftOut > 0) {
    yield `About ${leftOut} rows are in no table, because they have a blank, an undeclared level or an impossible combination. To count blanks, set blanks to "level".`;
  }
  const swamped = tables.filter(({ cells }, at) => {
    const counts = cells.map(({ count }) => count);
    return 2 * total(counts.filter((count) => count > margins[at])) <= total(counts);
  });
  if (swamped.length > 0) {
    const names = swamped.map(({ columns }) => columns.join(" by ") || "the total").join("; ");
    yield `In these tables most rows are in cells that noise alone could explain: ${names}. Read only sums of many cells from them.`;
  }
}

/**
 * Several tables of counts that are whole, never negative, and agree wherever they overlap. Choose it to publish a fixed set of
 * tables, such as regions, counties and counties by sex and age. For rows that others can explore, choose `synthetic-table`.
 *
 * Each table is measured once. The tables are made to agree by least squares, and then made non-negative from the coarsest
 * down, so that small areas are not inflated (Abowd and others, "The 2020 Census Disclosure Avoidance System TopDown
 * Algorithm", 2022).
 *
 * @example
 * ```ts
 * import { openDataset } from "hushstat";
 *
 * const people = await openDataset({
 *   data: Array.from({ length: 3000 }, (_, row) => ({ town: ["Ayr", "Ely", "Rye"][row % 3], sex: row % 7 < 3 ? "F" : "M" })),
 *   columns: { town: { levels: ["Ayr", "Ely", "Rye"] }, sex: { levels: ["F", "M"] } },
 *   budget: { epsilon: 1 },
 * });
 * await people.run({ method: "consistent-tables", x: ["town", "sex"], tables: [["town"], ["town", "sex"]], epsilon: 1 });
 * ```
 */
export const consistentTables = defineTask({
  id: "consistent-tables",
  summary: "Tables of whole, non-negative counts that agree wherever they overlap.",
  citation: 'Abowd and others, "The 2020 Census Disclosure Avoidance System TopDown Algorithm", 2022',
  resultKind: "tables",
  knownAs: ["top-down", "hierarchical-counts", "census-tables"],
  notes: [],
  roles: { x: { types: ["categorical"], many: true } },
  options: tableOptions,
  *run({ x, confidence, random, signal, onProgress, ...options }) {
    const plan = planTables(x, options);
    const { asked, nodes, rows } = plan;
    const measured = yield* together(...asked.map(({ cells, share }) => measurePolynomials({ rows, cells, share })));
    const reached = (done: number): void => {
      onProgress?.({ done, total: 4 });
      signal?.throwIfAborted();
    };
    reached(1);

    const [leftOut, open, { sizes }] = [rowsLeftOut(measured), possibleCells(plan), measured[0]];
    const noisy = measured.map(({ totals, noise }, at) => ({
      node: asked[at].node,
      counts: totals.subarray(0, -1),
      variance: noise.variance,
    }));
    const estimates = leastSquares(nodes, noisy, open, sizes && sizes[0] - leftOut);
    reached(2);
    const real = topDown(nodes, estimates, open);
    reached(3);
    const whole = agreeingCounts(plan, real, random, () => signal?.throwIfAborted());
    reached(4);

    const margins = measured.map(({ noise }) => noise.errorBound(confidence));
    const value = asked.map((table, at) =>
      shownTable(
        table,
        whole.get(table.node) as Float64Array,
        open.get(table.node) as Float64Array,
        noisy[at].counts,
        margins[at],
      ),
    );
    const warnings = [...warningsOf(value, margins, leftOut)];
    return { value, covers: "noise", ...(warnings.length > 0 && { warnings }) } satisfies Estimate<ConsistentTable[]>;
  },
});
