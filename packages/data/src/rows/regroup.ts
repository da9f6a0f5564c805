// The two steps that look at all the rows of one owner.
import type { Cells, ColumnSpec, Table } from "@hushstat/core";
import type { OwnerTotal, RowSet } from "@hushstat/core/internal";
import { clamp } from "../cells/cells.js";
import { capPeople, chainRows } from "./people.js";
import { sumStep } from "./row-sets.js";

type StepOf<Type> = Extract<RowSet, { type: Type }>;

/** The rows under such a step. `passes` is 0 for those that a filter drops. */
export interface OwnedRows {
  readonly table: Table;
  readonly owner: ColumnSpec;
  readonly passes?: Uint8Array;
}

const cellsIn = ({ columns }: Table, { name }: ColumnSpec): Cells => columns.get(name)?.cells ?? [];

export const tableOf = (rowCount: number, entries: readonly (readonly [ColumnSpec, Cells])[]): Table => ({
  rowCount,
  columns: new Map(entries.map(([domain, cells]) => [domain.name, { domain, cells }])),
});

/** A derived column's cells, from its expression's values. */
export function derivedCells(column: ColumnSpec, values: ArrayLike<number>): Cells {
  return column.type === "categorical" ? Array.from(values, (place) => column.levels[place] ?? null) : values;
}

export function oneRow({ columns, seed }: StepOf<"one-row">, { table, owner, passes }: OwnedRows): Table {
  // A method may reveal the kept rows' public cells, and so which rows they were. Then no cell has a say.
  const ranked = columns.some((column) => column.public) ? [] : columns.map((column) => cellsIn(table, column));
  const source = { people: cellsIn(table, owner), columns: ranked, isEligible: (row: number) => passes?.[row] !== 0 };
  const { rows } = capPeople(source, { maxRows: 1 }, { uint32: () => seed });
  const kept = (cells: Cells): Cells =>
    cells instanceof Float64Array
      ? Float64Array.from(rows, (row) => cells[row])
      : Array.from(rows, (row) => cells[row]);
  return tableOf(
    rows.length,
    [owner, ...columns].map((column) => [column, kept(cellsIn(table, column))]),
  );
}

function totalOf(total: OwnerTotal, all: readonly number[]): number {
  const values = all.filter((value) => !Number.isNaN(value));
  if (total.aggregate === "count") return values.length;
  if (values.length === 0) return NaN;
  if (total.aggregate !== "sum")
    return values.reduce((best, value) => Math[total.aggregate as "min" | "max"](best, value));
  const step = sumStep(total.bounds);
  return (
    step * Number(values.reduce((sum, value) => sum + BigInt(Math.floor(clamp(value, total.bounds) / step + 0.5)), 0n))
  );
}

/** `values` has each row's keys, and then what each total sums up. */
export function groupByOwner(
  { keys, totals }: StepOf<"group-by-owner">,
  { table, owner, passes }: OwnedRows,
  values: readonly Float64Array[],
): Table {
  const { ids, latest, earlier } = chainRows({
    people: cellsIn(table, owner),
    isEligible: (row) => passes?.[row] !== 0,
  });
  const [owners, lists] = [[] as string[], values.map((): number[] => [])];
  ids.forEach((id, person) => {
    const groups = new Map<string, number[]>();
    for (let row = latest[person]; row >= 0; row = earlier[row]) {
      const key = keys.map((_, at) => values[at][row]).join();
      const held = groups.get(key);
      if (held) held.push(row);
      else groups.set(key, [row]);
    }
    for (const rows of groups.values()) {
      owners.push(id);
      values.forEach((cells, at) => {
        const own = rows.map((row) => cells[row]);
        lists[at].push(at < keys.length ? own[0] : totalOf(totals[at - keys.length], own));
      });
    }
  });
  const made = [...keys, ...totals].map(
    ({ column }, at) => [column, derivedCells(column, Float64Array.from(lists[at]))] as const,
  );
  return tableOf(owners.length, [[owner, owners], ...made]);
}
