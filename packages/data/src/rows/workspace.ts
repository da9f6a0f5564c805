// Evaluates sets of rows over tables in memory, and keeps what later rounds can use again.
import type {
  Cells,
  ColumnSpec,
  DerivedColumn,
  Expression,
  Filter,
  RowVector,
  Table,
  TextExpression,
} from "@hushstat/core";
import type { RowSet } from "@hushstat/core/internal";
import { isText } from "../expressions/build.js";
import { evaluate, scalingOf, type Memory } from "../expressions/evaluate.js";
import { textReader } from "../expressions/texts.js";
import { isNode } from "../expressions/walk.js";
import { Design } from "../totals/design.js";
import { filterMask } from "./filter.js";
import { joinRows } from "./join.js";
import { derivedCells, idsOf, type OwnedRows, type Values } from "./owned-rows.js";
import { oneRow, OwnerGroups } from "./regroup.js";
import { dayOf, ownerOf, PERSON_DAY, unfiltered } from "./row-sets.js";

/** A design, with the maps that have been applied to it. */
interface HeldVector {
  readonly design: Design;
  maps: NonNullable<RowVector["maps"]>;
}

/** What was made for an object, with the rows that it was made on. */
type Kept<Value> = WeakMap<object, { readonly base: Table; readonly value: Value }>;

const cellsIn = ({ columns }: Table, { name }: ColumnSpec): Cells => columns.get(name)?.cells ?? [];
const expressionsOf = (columns: readonly DerivedColumn[]): Expression[] => columns.map(({ expression }) => expression);

export class Workspace {
  readonly #tables = new WeakMap<RowSet, Table>();
  /** For a table with derived columns, the table whose rows it has. */
  readonly #bases = new WeakMap<Table, Table>();
  readonly #masks: Kept<Uint8Array> = new WeakMap();
  #vectors: Kept<HeldVector> = new WeakMap();
  #memories = new WeakMap<Table, Memory>();
  readonly #designs = new Set<Design>();

  /** `stored` is the one table, or finds each by its name. */
  constructor(private readonly stored: Table | ((name?: string) => Table)) {}

  #kept<Value>(kept: Kept<Value>, key: object, base: Table, make: () => Value): Value {
    const known = kept.get(key);
    if (known?.base === base) return known.value;
    const value = make();
    kept.set(key, { base, value });
    return value;
  }

  /** The rows of a tree that has no filter at its top. */
  table(rows: RowSet): Table {
    if (rows.type === "scan" && !rows.day) return this.#stored(rows.table);
    const table = this.#tables.get(rows) ?? this.#build(rows);
    this.#tables.set(rows, table);
    return table;
  }

  #stored(name?: string): Table {
    return typeof this.stored === "function" ? this.stored(name) : this.stored;
  }

  #withPersonDay(table: Table, owner: ColumnSpec, day: ColumnSpec): Table {
    const [days] = this.values([dayOf(day)], table);
    const cells = idsOf(cellsIn(table, owner)).map((id, row) =>
      id && !Number.isNaN(days[row]) ? `${days[row]} ${id}` : "",
    );
    return {
      rowCount: table.rowCount,
      columns: new Map(table.columns).set(PERSON_DAY.name, { domain: PERSON_DAY, cells }),
    };
  }

  #build(rows: RowSet): Table {
    if (rows.type === "scan")
      return this.#withPersonDay(this.#stored(rows.table), rows.owner as ColumnSpec, rows.day as ColumnSpec);
    if (rows.type === "filter") throw new RangeError("A filter step cannot stand here.");
    if (rows.type === "group-by-owner") return this.addTo(new OwnerGroups(rows)).table();
    if (rows.type === "join") {
      const sideOf = (from: RowSet, columns: readonly DerivedColumn[], side: number): OwnedRows =>
        this.#owned(from, [...expressionsOf(columns), ...(rows.keys ?? []).map((pair) => pair[side])]);
      const sides = [sideOf(rows.from, rows.columns, 0), sideOf(rows.other, rows.otherColumns, 1)] as const;
      return joinRows(rows, sides, (condition, pairs) => this.values([condition], pairs)[0]);
    }
    const table = this.table(unfiltered(rows.from).rows);
    if (rows.type === "one-row") {
      const cells = rows.columns.map((column) => cellsIn(table, column));
      return oneRow(rows, this.#owned(rows.from, []), cells);
    }
    const [columns, values] = [new Map(table.columns), this.#valuesOrTexts(expressionsOf(rows.columns), table)];
    rows.columns.forEach(({ column }, at) =>
      columns.set(column.name, { domain: column, cells: derivedCells(column, values[at]) }),
    );
    const extended = { rowCount: table.rowCount, columns };
    this.#bases.set(extended, this.#bases.get(table) ?? table);
    return extended;
  }

  /** Adds the rows that are here to some groups, which may go on to take those of other chunks. */
  addTo(groups: OwnerGroups): OwnerGroups {
    const { from, keys, totals } = groups.step;
    return groups.add(this.#owned(from, expressionsOf([...keys, ...totals])));
  }

  /** Takes groups that were made from all the chunks for those of their step. */
  adopt(groups: OwnerGroups): void {
    this.#tables.set(groups.step, groups.table());
  }

  #owned(from: RowSet, expressions: readonly Expression[]): OwnedRows {
    const [{ rows, where }, owner] = [unfiltered(from), ownerOf(from)];
    const table = this.table(rows);
    return {
      rowCount: table.rowCount,
      owners: owner && cellsIn(table, owner),
      passes: where && this.mask(where, table),
      values: this.#valuesOrTexts(expressions, table),
    };
  }

  #valuesOrTexts(expressions: readonly Expression[], table: Table): Values[] {
    const numbers = this.values(
      expressions.filter((expression) => !isText(expression)),
      table,
    ).reverse();
    return expressions.map((expression) =>
      isText(expression) ? this.texts(expression.texts[0], table) : (numbers.pop() as Float64Array),
    );
  }

  /** A text in each row, which is empty where it is blank. */
  texts(text: TextExpression, table: Table): string[] {
    const read = textReader(text, {
      cellsOf: (column) => cellsIn(table, column),
      numbersOf: (expression) => this.values([expression], table)[0],
    });
    return Array.from({ length: table.rowCount }, (_, row) => read(row));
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
