// From the table to what one analysis sees: fill blanks, filter rows, then cap each person's.
import { secureRandom, type AnalysisData, type Cells, type ColumnSpec, type Table } from "@hushstat/core";
import { capPeople, isBlank } from "@hushstat/mechanisms";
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

/**
 * One random row of each person, or -1 if the filter leaves them none. People are shuffled, because the place of a
 * person's first row would otherwise shift everyone else in a method that depends on order.
 */
function oneRowEach(people: Cells, columns: readonly Cells[], passes?: Uint8Array): Int32Array {
  const isEligible = passes && ((row: number): boolean => passes[row] === 1);
  const { rows, starts } = capPeople({ people, columns, isEligible }, { maxRows: 1 }, secureRandom());
  const chosen = starts.subarray(1).map((end, person) => (end > starts[person] ? rows[end - 1] : -1));
  return secureRandom().shuffle(chosen);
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
      ? oneRowEach(people, roles.flat(), passes)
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
