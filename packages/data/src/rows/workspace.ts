// Evaluates sets of rows over one table in memory, and keeps what later rounds can use again.
import type { DerivedColumn, Expression, Filter, RowVector, Table } from "@hushstat/core";
import type { RowSet } from "@hushstat/core/internal";
import { evaluate, scalingOf, type Memory } from "../expressions/evaluate.js";
import { isNode } from "../expressions/walk.js";
import { Design } from "../totals/design.js";
import { filterMask } from "./filter.js";
import { derivedCells, groupByOwner, oneRow } from "./regroup.js";
import { ownerOf, unfiltered } from "./row-sets.js";

/** A design, with the maps that have been applied to it. */
interface HeldVector {
  readonly design: Design;
  maps: NonNullable<RowVector["maps"]>;
}

/** What was made for an object, with the rows that it was made on. */
type Kept<Value> = WeakMap<object, { readonly base: Table; readonly value: Value }>;

export class Workspace {
  readonly #tables = new WeakMap<RowSet, Table>();
  /** For a table with derived columns, the table whose rows it has. */
  readonly #bases = new WeakMap<Table, Table>();
  readonly #masks: Kept<Uint8Array> = new WeakMap();
  #vectors: Kept<HeldVector> = new WeakMap();
  #memories = new WeakMap<Table, Memory>();
  readonly #designs = new Set<Design>();

  constructor(private readonly stored: Table) {}

  #kept<Value>(kept: Kept<Value>, key: object, base: Table, make: () => Value): Value {
    const known = kept.get(key);
    if (known?.base === base) return known.value;
    const value = make();
    kept.set(key, { base, value });
    return value;
  }

  /** The rows of a tree that has no filter at its top. */
  table(rows: RowSet): Table {
    if (rows.type === "scan") return this.stored;
    const table = this.#tables.get(rows) ?? this.#build(rows);
    this.#tables.set(rows, table);
    return table;
  }

  #build(rows: Exclude<RowSet, { type: "scan" }>): Table {
    const below = unfiltered(rows.from);
    const table = this.table(below.rows);
    const valuesOf = (columns: readonly DerivedColumn[]): Float64Array[] =>
      this.values(
        columns.map(({ expression }) => expression),
        table,
      );
    if (rows.type === "derive") {
      const [columns, values] = [new Map(table.columns), valuesOf(rows.columns)];
      rows.columns.forEach(({ column }, at) =>
        columns.set(column.name, { domain: column, cells: derivedCells(column, values[at]) }),
      );
      const extended = { rowCount: table.rowCount, columns };
      this.#bases.set(extended, this.#bases.get(table) ?? table);
      return extended;
    }
    const owner = ownerOf(rows);
    if (!owner || rows.type === "filter") throw new RangeError(`A ${rows.type} step cannot stand here.`);
    const owned = { table, owner, passes: below.where && this.mask(below.where, table) };
    return rows.type === "one-row"
      ? oneRow(rows, owned)
      : groupByOwner(rows, owned, valuesOf([...rows.keys, ...rows.totals]));
  }

  mask(where: Filter, table: Table): Uint8Array {
    return this.#kept(this.#masks, where, this.#bases.get(table) ?? table, () => filterMask(where, table));
  }

  values(expressions: readonly Expression[], table: Table): Float64Array[] {
    const memory = this.#memories.get(table) ?? new WeakMap();
    this.#memories.set(table, memory);
    return evaluate(expressions, table, (vector) => this.design(vector, table), memory);
  }

  #open(entries: readonly Expression[], table: Table): Design {
    // The kernel scales a column of floats as it copies it, which saves a pass.
    const scaled = entries.map((entry) => {
      if (!isNode(entry) || entry.op !== "scaled") return undefined;
      const values = table.columns.get(entry.column.name)?.cells;
      const isFloats = values instanceof Float64Array || values instanceof Float32Array;
      return isFloats ? { values, ...scalingOf(entry.column, entry.bounds) } : undefined;
    });
    const others = this.values(
      entries.filter((_, at) => !scaled[at]),
      table,
    ).reverse();
    const design = Design.open(scaled.map((column) => column ?? (others.pop() as Float64Array)));
    this.#designs.add(design);
    return design;
  }

  /** A vector's rows, in the memory of the SIMD kernels. A vector that adds a map to an earlier one is made from that. */
  design({ entries, maps = [] }: RowVector, table: Table): Design {
    const held = this.#kept(this.#vectors, entries, table, () => ({ design: this.#open(entries, table), maps: [] }));
    if (!held.maps.every((map, at) => map === maps[at])) {
      this.#vectors.delete(entries);
      return this.design({ entries, maps }, table);
    }
    for (const map of maps.slice(held.maps.length)) held.design.transform(map);
    held.maps = [...maps];
    return held.design;
  }

  /** Wipes the kernels' memory. */
  free(): void {
    for (const design of this.#designs) design.free();
    this.#designs.clear();
    [this.#vectors, this.#memories] = [new WeakMap(), new WeakMap()];
  }
}
