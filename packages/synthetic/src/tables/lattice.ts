// The tables that are asked for, together with the smaller ones on which they must agree.
import { determines, type Category } from "../columns/layout.js";
import { isWithin, Margin, stridesOf, sumsOverCells, type Space } from "../graphical/space.js";

/** A table of some categories. */
export interface Node {
  /** Its columns, and all that follow from them. */
  readonly closure: readonly Category[];
  /** Those of its columns that follow from no other. They are its axes. */
  readonly axes: readonly Category[];
  readonly margin: Margin;
}

/** For each cell of a table, the cell of a coarser one in which it lies. */
export function placesIn(fine: Pick<Node, "axes">, coarse: Pick<Node, "axes">): Int32Array {
  const strides = stridesOf(coarse.axes.map(({ size }) => size));
  const parts = fine.axes.map(({ size }) => new Int32Array(size));
  coarse.axes.forEach((axis, at) => {
    const own = fine.axes.findIndex((candidate) => determines(candidate, axis));
    levelsIn(fine.axes[own], axis).forEach((code, level) => (parts[own][level] += strides[at] * code));
  });
  return sumsOverCells(parts);
}

/** For each level of a category, that of one which follows from it. */
function levelsIn(fine: Category, coarse: Category): Int32Array {
  const levels = new Int32Array(fine.size);
  for (let level = 0; level < fine.codes.length; level++) levels[fine.codes[level]] = coarse.codes[level];
  return levels;
}

export const isCoarser = (coarse: Node, fine: Node): boolean =>
  coarse !== fine && isWithin(coarse.closure, fine.closure);

/** Makes each table once, however its columns are listed. */
export class Lattice {
  readonly #nodes = new Map<string, Node>();

  constructor(
    private readonly space: Space,
    private readonly categories: readonly Category[],
  ) {}

  nodeOf(columns: readonly Category[]): Node {
    const closure = this.categories.filter((category) => columns.some((column) => determines(column, category)));
    const key = JSON.stringify(closure.map(({ name }) => name));
    const axes = closure.filter(({ finer }) => !closure.some((other) => determines(other, finer)));
    const node = this.#nodes.get(key) ?? { closure, axes, margin: new Margin(this.space, axes) };
    this.#nodes.set(key, node);
    return node;
  }

  /** Some tables with the overlap of each two, each single column and the grand total. Coarser ones come first. */
  around(tables: readonly Node[]): Node[] {
    const overlaps = tables.flatMap((one, at) =>
      tables.slice(0, at).map(({ closure }) => one.closure.filter((category) => closure.includes(category))),
    );
    const singles = tables.flatMap(({ closure }) => closure.map((category) => [category]));
    const all = new Set([...[[], ...singles, ...overlaps].map((columns) => this.nodeOf(columns)), ...tables]);
    return [...all].sort((one, other) => one.closure.length - other.closure.length);
  }
}
