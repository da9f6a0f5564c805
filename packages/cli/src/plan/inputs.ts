// From the table to what one analysis sees: fill blanks, filter rows, then cap each person's.
import { secureRandom, type AnalysisData, type Cells, type ColumnSpec, type Table } from "@hushstat/core";
import { isBlank, oneRowEach } from "@hushstat/mechanisms";
import type { Analysis } from "./analysis.js";
import { ROLE_NAMES } from "./roles.js";

/** The same kind of list as `cells`, with entry i from `cellAt(i)`. `null` makes a blank. */
function rebuilt(cells: Cells, length: number, cellAt: (index: number) => unknown): Cells {
  if (!(cells instanceof Float64Array)) return Array.from({ length }, (_, index) => cellAt(index));
  return new Float64Array(length).map((_, index) => (cellAt(index) ?? NaN) as number);
}

/** Reads columns with their blanks filled. Each is copied at most once, and only if it has a fill value. */
export function filledColumns(table: Table): (column: ColumnSpec) => Cells {
  const filled = new Map<string, Cells>();
  return ({ name, missing }) => {
    const cells = table.columns.get(name)?.cells ?? [];
    if (missing === undefined || missing === "skip") return cells;
    const copy =
      filled.get(name) ?? rebuilt(cells, cells.length, (row) => (isBlank(cells[row]) ? missing : cells[row]));
    filled.set(name, copy);
    return copy;
  };
}

/** The cells of one analysis. A row that the filter drops stays as a blank one, so the size gives nothing away. */
export function analysisCells(
  { spec, filter, person }: Analysis,
  cellsOf: (column: ColumnSpec) => Cells,
  rowCount: number,
): AnalysisData {
  const roles = ROLE_NAMES.map((role) => spec[role].map(cellsOf));
  const passes = filter?.apply(cellsOf, rowCount);
  const people = person && cellsOf(person);
  const sources =
    people && !spec.unit
      ? oneRowEach({ people, isEligible: (row) => passes?.[row] !== 0 }, secureRandom())
      : passes && new Int32Array(rowCount).map((_, row) => (passes[row] ? row : -1));
  const select = (cells: Cells): Cells =>
    sources ? rebuilt(cells, sources.length, (index) => (sources[index] < 0 ? null : cells[sources[index]])) : cells;
  const [x, y, group] = roles.map((columns) => columns.map(select));
  return {
    x,
    y,
    group,
    unit: spec.unit && people,
    get rows() {
      return sources ? Array.from(sources, (row) => (row < 0 ? null : true)) : new Array(rowCount).fill(true);
    },
  };
}
