// What the steps that look at several rows have in common.
import type { Cells, ColumnSpec, Table } from "@hushstat/core";
import { PairNumbers, TextNumbers } from "../totals/numbering.js";
import { capPeople, toKey } from "./people.js";

/** An expression's value in each row: numbers with NaN for a blank, or texts that are empty where they are blank. */
export type Values = Float64Array | readonly string[];

/** The rows under such a step, with the values that it asks for. */
export interface OwnedRows {
  readonly rowCount: number;
  /** Whose each row is, unless it owns itself or is public. */
  readonly owners?: Cells;
  /** 0 for the rows that a filter drops. */
  readonly passes?: Uint8Array;
  readonly values: readonly Values[];
}

export const tableOf = (rowCount: number, entries: readonly (readonly [ColumnSpec, Cells])[]): Table => ({
  rowCount,
  columns: new Map(entries.map(([domain, cells]) => [domain.name, { domain, cells }])),
});

/** A derived column's cells, from its expression's values. */
export function derivedCells(column: ColumnSpec, values: Values): Cells {
  if (column.type !== "categorical") return values;
  return Array.from(values as Float64Array, (place) => column.levels[place] ?? null);
}

/** The cells of some rows. The row -1 is blank. */
export function cellsAt<List extends Cells>(cells: List, rows: ArrayLike<number>): List {
  const picked = cells instanceof Float64Array ? new Float64Array(rows.length) : new Array<unknown>(rows.length);
  const blank = cells instanceof Float64Array ? NaN : "";
  for (let at = 0; at < rows.length; at++) picked[at] = rows[at] < 0 ? blank : cells[rows[at]];
  return picked as Cells as List;
}

/** The rows that pass and have an owner, if they need one. With `most`, each owner keeps that many, chosen by `seed`. */
export function rowsKept({ rowCount, owners, passes, values }: OwnedRows, most?: number, seed = 0): Int32Array {
  const isEligible = (row: number): boolean => passes?.[row] !== 0;
  if (owners && most !== undefined)
    return capPeople({ people: owners, columns: values, isEligible }, { maxRows: most }, { uint32: () => seed }).rows;
  const rows = new Int32Array(rowCount).map((_, row) => row);
  return rows.filter((row) => isEligible(row) && (!owners || toKey(owners[row]) !== undefined));
}

/** Numbers the combinations of some keys as they first appear. All blanks of a key are one value. */
export class KeyNumbers {
  readonly #texts = new TextNumbers();
  readonly #pairs: PairNumbers[] = [];

  /** The number of each of these rows' combination. */
  of(keys: readonly Cells[], rows: Int32Array): Int32Array {
    const numbers = new Int32Array(rows.length);
    keys.forEach((cells, key) => {
      const pairs = (this.#pairs[key] ??= new PairNumbers());
      rows.forEach((row, at) => {
        const cell = cells[row];
        // No expression gives an infinity, so it can stand for a blank, which would not equal itself.
        const value = typeof cell === "string" ? this.#texts.numberOf(cell) : Number.isNaN(cell) ? Infinity : cell;
        numbers[at] = pairs.numberOf(numbers[at], value as number);
      });
    });
    return numbers;
  }

  get size(): number {
    return this.#pairs.at(-1)?.size ?? 1;
  }
}

/** Each row's id as the text by which ids are compared. */
export const idsOf = (owners: Cells): string[] => Array.from(owners, (cell) => toKey(cell) ?? "");
