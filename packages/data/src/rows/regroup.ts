// The two steps that look at all the rows of one owner.
import type { Cells, ColumnSpec, Table } from "@hushstat/core";
import type { OwnerTotal, RowSet } from "@hushstat/core/internal";
import { clamp } from "../cells/cells.js";
import { GroupSums } from "../totals/group-sums.js";
import { cellsAt, derivedCells, idsOf, KeyNumbers, rowsKept, tableOf, type OwnedRows } from "./owned-rows.js";
import { ownerOf, sumStep } from "./row-sets.js";

type StepOf<Type> = Extract<RowSet, { type: Type }>;

/** `cells` has those of the step's columns. */
export function oneRow(step: StepOf<"one-row">, below: OwnedRows, cells: readonly Cells[]): Table {
  const { columns, seed } = step;
  // A method may reveal the kept rows' public cells, and so which rows they were. Then no cell has a say.
  const values = columns.some((column) => column.public) ? [] : (cells as OwnedRows["values"]);
  const [rows, all] = [rowsKept({ ...below, values }, 1, seed), [below.owners ?? [], ...cells]];
  return tableOf(
    rows.length,
    [ownerOf(step) as ColumnSpec, ...columns].map((column, at) => [column, cellsAt(all[at], rows)]),
  );
}

/** One total for each of `size` groups. `groups` has the group of each value. */
function totalsOf(total: OwnerTotal, values: Float64Array, groups: Int32Array, size: number): Float64Array {
  const slots = groups.map((group, row) => (Number.isNaN(values[row]) ? -1 : group));
  const counts = new Float64Array(size);
  for (const slot of slots) if (slot >= 0) counts[slot]++;
  if (total.aggregate === "count") return counts;
  if (total.aggregate === "sum") {
    const [step, sums] = [sumStep(total.bounds), new GroupSums()];
    sums.add(
      size,
      slots,
      values.map((value) => Math.floor(clamp(value, total.bounds) / step + 0.5)),
    );
    return counts.map((count, slot) => (count > 0 ? step * Number(sums.read(slot)) : NaN));
  }
  const [best, better] = [new Float64Array(size).fill(NaN), Math[total.aggregate]];
  slots.forEach((slot, row) => {
    if (slot >= 0) best[slot] = Number.isNaN(best[slot]) ? values[row] : better(best[slot], values[row]);
  });
  return best;
}

/** The values are each row's keys, and then what each total sums up. */
export function groupByOwner(step: StepOf<"group-by-owner">, below: OwnedRows): Table {
  const [{ keys, totals }, { owners = [], values }] = [step, below];
  const [rows, numbers] = [rowsKept(below), new KeyNumbers()];
  const grouping = [idsOf(owners), ...values.slice(0, keys.length)];
  const groups = numbers.of(grouping, rows);
  const samples = new Int32Array(numbers.size);
  groups.forEach((group, at) => (samples[group] = rows[at]));
  const made = [
    ...grouping.map((cells) => cellsAt(cells, samples)),
    ...totals.map((total, at) =>
      totalsOf(total, cellsAt(values[keys.length + at] as Float64Array, rows), groups, samples.length),
    ),
  ];
  return tableOf(samples.length, [
    [ownerOf(step) as ColumnSpec, made[0]],
    ...[...keys, ...totals].map(({ column }, at) => [column, derivedCells(column, made[1 + at])] as const),
  ]);
}
