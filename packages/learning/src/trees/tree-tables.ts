// A sum of trees as an expression. Trees on the same few columns are added up into one table, so that a source looks up a
// few dozen numbers for each row, where the trees themselves would be a thousand nested conditions.
import type { ColumnSpec, Expression } from "@hushstat/core";
import { expr } from "@hushstat/mechanisms";
import { joinedInPairs } from "@hushstat/mechanisms/internal";
import { rowReader, type ModelColumn } from "../models/stored.js";
import { splitsOf, treeValue, type Split, type Tree } from "./tree.js";

/** The cells of one column that some splits tell apart. */
interface TableAxis {
  readonly column: number;
  /** A number's cuts, if it is one. */
  readonly cuts?: readonly number[];
  /** For each bin between the cuts, or for each level, and then for a blank: its place on the axis. */
  readonly places: readonly number[];
  /** A cell that stands for each place. */
  readonly cells: readonly number[];
}

interface Table {
  readonly trees: readonly Tree[];
  readonly axes: readonly TableAxis[];
  /** Made when it is first needed. The last axis varies fastest. */
  values?: number[];
}

/** Trees share a table while it has at most this many cells. */
const SHARED_CELLS = 400;

function axisOf(column: number, { levels }: ModelColumn, splits: readonly Split[]): TableAxis {
  if (!levels) {
    const cuts = [...new Set(splits.map(({ below }) => Number(below)))].sort((one, other) => one - other);
    const cells = [-Infinity, ...cuts, NaN];
    return { column, cuts, places: [...cells.keys()], cells };
  }
  const sides = levels.map((_, level) => splits.map(({ among }) => Number(among?.includes(level))).join(""));
  const kinds = [...new Set(sides)];
  return {
    column,
    places: [...sides.map((side) => kinds.indexOf(side)), kinds.length],
    cells: [...kinds.map((kind) => sides.indexOf(kind)), NaN],
  };
}

const sizeOf = (axes: readonly TableAxis[]): number => axes.reduce((size, { cells }) => size * cells.length, 1);

/** A growing sum of trees on the model's `columns`, which are read from `sources`. */
export class TreeTables {
  readonly #tables: Table[] = [];
  readonly #levelPlaces: Expression[];
  /** How the model reads a row of blanks. */
  readonly #fills: number[];

  constructor(
    private readonly columns: readonly ModelColumn[],
    private readonly sources: readonly ColumnSpec[],
  ) {
    this.#fills = rowReader(columns)(columns.map(() => null));
    this.#levelPlaces = columns.map(({ levels }, at) => {
      if (!levels) return null;
      const blank = Number.isNaN(this.#fills[at]) ? levels.length : this.#fills[at];
      return { op: "term", term: { type: "levels", column: sources[at], levels, blank, other: blank } };
    });
  }

  #tableOf(trees: readonly Tree[]): Table {
    const splits = trees.flatMap(splitsOf);
    const used = [...new Set(splits.map(({ column }) => column))];
    const splitsOn = (column: number): Split[] => splits.filter((split) => split.column === column);
    return { trees, axes: used.map((column) => axisOf(column, this.columns[column], splitsOn(column))) };
  }

  add(tree: Tree): void {
    const own = this.#tableOf([tree]);
    const covers = ({ axes }: Table, other: Table): boolean =>
      other.axes.every(({ column }) => axes.some((axis) => axis.column === column));
    for (const [place, table] of this.#tables.entries()) {
      if (!covers(table, own) && !covers(own, table)) continue;
      const joined = this.#tableOf([...table.trees, tree]);
      if (sizeOf(joined.axes) > SHARED_CELLS) continue;
      this.#tables[place] = joined;
      return;
    }
    this.#tables.push(own);
  }

  #valuesOf({ trees, axes }: Table): number[] {
    const row = new Float64Array(this.columns.length);
    return Array.from({ length: sizeOf(axes) }, (_, index) => {
      for (const { column, cells } of axes.toReversed()) {
        row[column] = cells[index % cells.length];
        index = Math.floor(index / cells.length);
      }
      return trees.reduce<number>((sum, tree) => sum + treeValue(tree, row), 0);
    });
  }

  #offsetOn({ column, cuts, places }: TableAxis, stride: number): Expression {
    const codes = places.map((place) => place * stride);
    if (!cuts) return expr.lookup(codes, this.#levelPlaces[column]);
    const fill = this.#fills[column];
    const blank = codes[Number.isNaN(fill) ? codes.length - 1 : cuts.filter((cut) => cut <= fill).length];
    const term = { type: "bins", column: this.sources[column], edges: cuts, codes: codes.slice(0, -1), blank } as const;
    return { op: "term", term };
  }

  /** The sum of `base` and the trees. Its parts are new each time, since a source would keep a column for each old one. */
  expression(base: number): Expression {
    const lookups = this.#tables.map((table) => {
      const offsets = table.axes.map((axis, at) => this.#offsetOn(axis, sizeOf(table.axes.slice(at + 1))));
      const values = (table.values ??= this.#valuesOf(table));
      return offsets.length > 0 ? expr.lookup(values, joinedInPairs(offsets, expr.add)) : values[0];
    });
    return joinedInPairs([base, ...lookups], expr.add);
  }
}
