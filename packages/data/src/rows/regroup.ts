// The two steps that look at all the rows of one owner.
import type { Cells, ColumnSpec, Table } from "@hushstat/core";
import type { OwnerTotal, RowSet } from "@hushstat/core/internal";
import { clamp } from "../cells/cells.js";
import { GroupSums } from "../totals/group-sums.js";
import { withRoom } from "../totals/numbering.js";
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

/** One total of each group, as rows are added. */
class Total {
  #counts: Float64Array = new Float64Array(0);
  #best: Float64Array = new Float64Array(0);
  readonly #sums = new GroupSums();

  constructor(private readonly total: OwnerTotal) {}

  /** `groups` has the group of each value, and they are below `size`. */
  add(values: Float64Array, groups: Int32Array, size: number): void {
    const [{ total }, counts] = [this, (this.#counts = withRoom(this.#counts, size))];
    const slots = groups.map((group, row) => (Number.isNaN(values[row]) ? -1 : group));
    if (total.aggregate === "sum") {
      const step = sumStep(total.bounds);
      this.#sums.add(
        size,
        slots,
        values.map((value) => Math.floor(clamp(value, total.bounds) / step + 0.5)),
      );
    }
    const better = total.aggregate === "min" ? Math.min : total.aggregate === "max" ? Math.max : undefined;
    const best = (this.#best = withRoom(this.#best, better ? size : 0));
    for (let row = 0; row < slots.length; row++) {
      const slot = slots[row];
      if (slot < 0) continue;
      if (better) best[slot] = counts[slot] > 0 ? better(best[slot], values[row]) : values[row];
      counts[slot]++;
    }
  }

  read(size: number): Float64Array {
    const [{ total }, counts] = [this, this.#counts.subarray(0, size)];
    if (total.aggregate === "count") return counts;
    const step = total.aggregate === "sum" ? sumStep(total.bounds) : undefined;
    return counts.map((count, slot) =>
      count === 0 ? NaN : step ? step * Number(this.#sums.read(slot)) : this.#best[slot],
    );
  }
}

/** Groups rows by their owner and some keys. They may come in any chunks, and only the groups are held. */
export class OwnerGroups {
  readonly #numbers = new KeyNumbers();
  /** Each group's id, and then its keys. */
  readonly #keys: (string | number)[][];
  readonly #totals: Total[];

  constructor(readonly step: StepOf<"group-by-owner">) {
    this.#keys = Array.from({ length: 1 + step.keys.length }, () => []);
    this.#totals = step.totals.map((total) => new Total(total));
  }

  /** The values are each row's keys, and then what each total sums up. */
  add(below: OwnedRows): this {
    const [{ owners = [], values }, { length }, rows] = [below, this.step.keys, rowsKept(below)];
    const grouping = [idsOf(owners), ...values.slice(0, length)];
    const groups = this.#numbers.of(grouping, rows);
    for (let at = 0; at < rows.length; at++) {
      if (groups[at] === this.#keys[0].length) this.#keys.forEach((list, key) => list.push(grouping[key][rows[at]]));
    }
    const size = this.#keys[0].length;
    this.#totals.forEach((total, at) => total.add(cellsAt(values[length + at] as Float64Array, rows), groups, size));
    return this;
  }

  table(): Table {
    const [{ keys, totals }, [ids, ...lists]] = [this.step, this.#keys];
    const made = [
      ...lists.map((list, at) =>
        keys[at].column.type === "text" ? (list as string[]) : Float64Array.from(list as number[]),
      ),
      ...this.#totals.map((total) => total.read(ids.length)),
    ];
    return tableOf(ids.length, [
      [ownerOf(this.step) as ColumnSpec, ids],
      ...[...keys, ...totals].map(({ column }, at) => [column, derivedCells(column, made[at])] as const),
    ]);
  }
}
