// From the table to what one analysis sees: fill blanks, filter rows, then cap each person's.
import type {
  AnalysisData,
  AnalysisSpec,
  Cells,
  ColumnSpec,
  Filter,
  RandomSource,
  RoleName,
  Table,
} from "@hushstat/core";
import { filterMask, isBlank, oneRowEach, oneRowEachInOrder } from "@hushstat/data/internal";
import { drawKey, keyedRandom } from "../batches/keyed-random.js";

export const ROLE_NAMES: readonly RoleName[] = ["x", "y", "group"];

/** Which of a table's rows and columns an analysis sees. */
export interface Selection {
  readonly spec: AnalysisSpec;
  readonly filter?: Filter;
  /** The column that says whose each row is, under the plan's unit. */
  readonly person?: ColumnSpec;
}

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
 * The cells of one analysis. A row that the filter drops stays as a blank one, so the size gives nothing away. It takes
 * the same number of coins from `random` whatever the data, so that a replay's later coins stay in step.
 */
export function analysisCells(
  { spec, filter, person }: Selection,
  table: Table,
  random: RandomSource,
  cellsOf = filledColumns(table),
): AnalysisData {
  const { rowCount } = table;
  const roles = ROLE_NAMES.map((role) => spec[role].map(cellsOf));
  const passes = filter && filterMask(filter, table);
  const people = person && cellsOf(person);
  // A person who is added or removed leaves the others in their order, so only a replacement needs the shuffle.
  const draw = spec.neighbours === "replace-one" ? oneRowEach : oneRowEachInOrder;
  const sources =
    people && !spec.unit
      ? draw({ people, isEligible: (row) => passes?.[row] !== 0 }, keyedRandom(drawKey(random)))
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
