// Columns that a query computes, and the plain form in which steps that sort, group or join rows hold them.
import { InputError, type ColumnSpec, type Filter, type Level } from "@hushstat/core";
import { isText, LARGEST, toNumber, type Operand } from "@hushstat/data/internal";
import type { Dialect, IdForm, Relation, Sql, StoredColumn } from "../engine.js";
import { findColumn } from "./columns.js";
import { countedRows } from "./counted-rows.js";
import { ExpressionCompiler } from "./expressions.js";
import { Layers } from "./layers.js";
import { SelectList } from "./select-list.js";
import { idFormOf } from "./terms.js";
import { byPlace } from "./texts.js";

export type Alias = () => Sql;

/** Stands for a blank where rows are sorted or grouped. No value of an expression is this large. */
export const NO_VALUE = 1e300;

/** How to read a computed text, or a computed double as its column declares. */
export function computedColumn(dialect: Dialect, column: ColumnSpec, cell: Sql): StoredColumn {
  if (column.type === "numeric") return { storage: "float", cell, number: (own) => own };
  if (column.type === "text") return { storage: "label", cell, number: dialect.fromText, text: (own) => own };
  const { levels } = column;
  const picking =
    (write: (level: Level) => Sql, otherwise: Sql) =>
    (own: Sql): Sql =>
      byPlace(dialect, own, levels.map(write), otherwise);
  const number = picking((level) => dialect.double(toNumber(level)), dialect.blank);
  return { storage: "label", cell, levels, number, text: picking((level) => dialect.text(String(level)), "''") };
}

/** Adds columns to a relation. Its other columns pass through, as far as they are asked for before `from` is read. */
export function extend(
  below: Relation,
  alias: Alias,
  columns: readonly ColumnSpec[],
  compile: (compiler: ExpressionCompiler) => Sql[],
): Relation {
  const { dialect } = below;
  const attempt = (isInline: boolean): { layers: Layers; cells: Sql[] } => {
    const layers = new Layers(dialect, alias, isInline);
    const cells = compile(new ExpressionCompiler(below, layers));
    return layers.isTooLong ? attempt(false) : { layers, cells };
  };
  const { layers, cells } = attempt(Boolean(dialect.isFlat));
  return {
    dialect,
    names: below.names,
    get from() {
      return layers.over(below.from);
    },
    column(name, declared) {
      const place = columns.findIndex((column) => column.name === name);
      if (place >= 0) return computedColumn(dialect, columns[place], cells[place]);
      const stored = below.column(name, declared);
      if (typeof stored !== "object") return stored;
      const id: StoredColumn["id"] =
        stored.id && ((tidied, carry) => stored.id?.(tidied, (cell) => carry(layers.carry(cell))) ?? tidied);
      return { ...stored, cell: layers.carry(stored.cell), id };
    },
  };
}

/** A relation with the filter that is still to be applied to it, and the column of its owner. */
export interface Filtered {
  readonly relation: Relation;
  readonly where?: Filter;
  readonly owner?: ColumnSpec;
}

/** An owner's id in a query. */
export interface Id extends IdForm {
  readonly sql: Sql;
}

/** Rows of plain values: no NULL and no NaN, which would not sort and group alike in all engines. */
export interface PlainRows {
  /** What follows FROM. It may end in a WHERE. */
  readonly from: Sql;
  readonly owner?: Id;
  readonly values: readonly Sql[];
}

/** What stands for a blank among plain values. */
export const plainBlank = ({ double }: Dialect, holdsText: boolean): Sql => (holdsText ? "''" : double(NO_VALUE));

/**
 * The values of some operands, for the rows that pass and have an owner if they need one. A numeric column keeps a huge
 * cell as a huge number, which an expression would take for a blank.
 */
export function plainRows({ relation, where, owner }: Filtered, operands: readonly Operand[], alias: Alias): PlainRows {
  const { dialect } = relation;
  const isColumn = (operand: Operand): operand is ColumnSpec =>
    typeof operand === "object" && operand !== null && "name" in operand;
  const columns = operands.map((operand, place): ColumnSpec => ({
    name: `\u0001value ${place}`,
    type: !isColumn(operand) && isText(operand) ? "text" : "numeric",
  }));
  const extended = extend(relation, alias, columns, (compiler) =>
    operands.map((operand, place) => {
      const value = isColumn(operand)
        ? compiler.clamped(operand, [-LARGEST, LARGEST]).sql
        : compiler.textOrNumber(operand);
      if (columns[place].type === "text") return value;
      // Adding 0 turns -0 into 0.
      return dialect.choose(dialect.isBlank(value), dialect.double(NO_VALUE), `(${value} + ${dialect.double(0)})`);
    }),
  );
  const form = owner && idFormOf(dialect, findColumn(extended, owner));
  const counted = countedRows(extended, { where, unit: owner && { column: owner, maxRows: 1 } }, alias, columns);
  const list = new SelectList(alias);
  const id = form && { ...form, sql: list.add(counted.person as Sql) };
  const values = counted.values.map((cell) => list.add(cell));
  return { from: list.over(counted.from), owner: id, values };
}

/** Plain rows as a relation of these columns, in which blanks are blank again. `ending` may group them. */
export function asRelation(
  { dialect, names }: Relation,
  { from, owner: id, values }: PlainRows,
  { owner, columns }: { readonly owner?: ColumnSpec; readonly columns: readonly ColumnSpec[] },
  alias: Alias,
  ending = "",
): Relation {
  const list = new SelectList(alias);
  const stored = new Map<string, StoredColumn>(
    columns.map((column, at) => {
      const cell = list.add(values[at]);
      const isBlank = `${cell} = ${dialect.double(NO_VALUE)}`;
      return [
        column.name,
        computedColumn(dialect, column, column.type === "text" ? cell : dialect.choose(isBlank, dialect.blank, cell)),
      ];
    }),
  );
  if (owner && id) {
    const text = (own: Sql): Sql => (id.kind === "collated" ? own : idText(dialect, { ...id, sql: own }, owner));
    const number = (own: Sql): Sql => dialect.fromText(text(own));
    stored.set(owner.name, { storage: "label", cell: list.add(id.sql), number, text, ownerForm: id });
  }
  return { dialect, names, from: list.over(from, ending), column: (name) => stored.get(name) };
}

/** An id as the text that it has in memory. That of a double is empty unless it is a whole number that lost no digit. */
export function idText(
  { choose, double, integerText, truncate }: Dialect,
  { kind, sql }: Id,
  { name }: ColumnSpec,
): Sql {
  if (kind === "text") return sql;
  if (kind === "integer") return integerText(sql);
  if (kind === "collated") {
    throw new InputError(
      `columns.${name}`,
      "takes different spellings of an id for equal, so it cannot be matched with another table or a day. Give one spelling in a view, as with lower().",
    );
  }
  const isWhole = `abs(${sql}) < ${double(2 ** 53)} AND ${sql} = floor(${sql})`;
  return choose(isWhole, integerText(truncate(choose(isWhole, sql, double(0)))), "''");
}

/**
 * Keeps at most `maxRows` of each owner's rows, by the rule of `capRows`. For every seed, the choice depends on the
 * owner's own rows alone.
 */
export function limited(dialect: Dialect, rows: PlainRows, maxRows: number, seed: number, alias: Alias): PlainRows {
  const owner = rows.owner as Id;
  const carried = [...new Set([...rows.values, owner.sql])];
  const kept = dialect.cap({
    from: rows.from,
    person: [owner.sql],
    columns: carried,
    maxRows,
    seeds: [seed, seed],
    alias,
  });
  const list = new SelectList(alias);
  const [sql, ...values] = [owner.sql, ...rows.values].map((cell) => list.add(kept.columns[carried.indexOf(cell)]));
  return { from: list.over(kept.from), owner: { ...owner, sql }, values };
}
