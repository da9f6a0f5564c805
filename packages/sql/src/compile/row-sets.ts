// A tree of rows as a table that an aggregation can read.
import type { ColumnSpec, DerivedColumn, Level } from "@hushstat/core";
import type { OwnerTotal, RowSet } from "@hushstat/core/internal";
import { expr, LARGEST, ownerOf, sumStep, toExpression, toNumber, unfiltered } from "@hushstat/data/internal";
import type { Dialect, Relation, Sql, StoredColumn } from "../engine.js";
import { countedRows, groupBy } from "./counted-rows.js";
import { ExpressionCompiler } from "./expressions.js";
import { Layers } from "./layers.js";
import { SelectList } from "./select-list.js";

type Alias = () => Sql;
type StepOf<Type> = Extract<RowSet, { type: Type }>;

/** Stands for a blank where rows are sorted or grouped. No value of an expression is this large. */
const NO_VALUE = 1e300;

/** Picks by a place among some levels, in a balanced tree of choices. */
function byPlace(dialect: Dialect, place: Sql, choices: readonly Sql[], otherwise: Sql): Sql {
  const between = (first: number, last: number): Sql => {
    const middle = (first + last) >> 1;
    if (first === last) return dialect.choose(`${place} = ${dialect.double(first)}`, choices[first], otherwise);
    return dialect.choose(`${place} <= ${dialect.double(middle)}`, between(first, middle), between(middle + 1, last));
  };
  return between(0, choices.length - 1);
}

/** How to read a computed double as its column declares. */
function computedColumn(dialect: Dialect, column: ColumnSpec, cell: Sql): StoredColumn {
  if (column.type !== "categorical") return { storage: "float", cell, number: (own) => own };
  const picking =
    (write: (level: Level) => Sql, otherwise: Sql) =>
    (own: Sql): Sql =>
      byPlace(dialect, own, column.levels.map(write), otherwise);
  const number = picking((level) => dialect.double(toNumber(level)), dialect.blank);
  return { storage: "label", cell, number, text: picking((level) => dialect.text(String(level)), "''") };
}

/** Adds columns to a relation. Its other columns pass through, as far as they are asked for before `from` is read. */
function extend(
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
    column(name) {
      const place = columns.findIndex((column) => column.name === name);
      if (place >= 0) return computedColumn(dialect, columns[place], cells[place]);
      const stored = below.column(name);
      if (typeof stored !== "object") return stored;
      const id: StoredColumn["id"] =
        stored.id && ((tidied, carry) => stored.id?.(tidied, (cell) => carry(layers.carry(cell))) ?? tidied);
      return { ...stored, cell: layers.carry(stored.cell), id };
    },
  };
}

/**
 * Each owner's id and some doubles, for the rows that pass the filters below a step. A blank double is `NO_VALUE`, since a
 * NULL or a NaN would not sort and group alike in all engines.
 */
function ownedValues(
  table: Relation,
  step: StepOf<"one-row" | "group-by-owner">,
  alias: Alias,
  compile: (compiler: ExpressionCompiler) => Sql[],
  count: number,
): { from: Sql; owner: Sql; values: readonly Sql[] } {
  const [{ dialect }, { rows, where }, owner] = [table, unfiltered(step.from), ownerOf(step)];
  if (!owner) throw new RangeError(`A ${step.type} step needs an owner.`);
  const columns = Array.from({ length: count }, (_, place): ColumnSpec => ({
    name: `\u0001value ${place}`,
    type: "numeric",
  }));
  const filled = (value: Sql): Sql =>
    dialect.choose(dialect.isBlank(value), dialect.double(NO_VALUE), `(${value} + ${dialect.double(0)})`);
  const relation = extend(compileRows(table, rows, alias), alias, columns, (compiler) => compile(compiler).map(filled));
  const counted = countedRows(relation, { where, unit: { column: owner, maxRows: 1 } }, alias, columns);
  const list = new SelectList(alias);
  const [id, ...values] = [counted.person as Sql, ...counted.values].map((cell) => list.add(cell));
  return { from: list.over(counted.from), owner: id, values };
}

/** A relation of an owner and some doubles, in which `NO_VALUE` is a blank again. */
function regrouped(
  table: Relation,
  step: RowSet,
  list: SelectList,
  from: Sql,
  [owner, ...cells]: readonly Sql[],
  columns: readonly ColumnSpec[],
  ending = "",
): Relation {
  const { dialect, names } = table;
  const stored = new Map<string | undefined, StoredColumn>(
    columns.map((column, at) => {
      const cell = list.add(cells[at]);
      return [
        column.name,
        computedColumn(dialect, column, dialect.choose(`${cell} = ${dialect.double(NO_VALUE)}`, dialect.blank, cell)),
      ];
    }),
  );
  stored.set(ownerOf(step)?.name, {
    storage: "label",
    cell: list.add(owner),
    number: () => dialect.blank,
    isOwner: true,
  });
  return { dialect, names, from: list.over(from, ending), column: (name) => stored.get(name) };
}

function oneRow(table: Relation, step: StepOf<"one-row">, alias: Alias): Relation {
  // Public columns are sorted first, so that private cells have no say in which public cells are kept.
  const columns = step.columns.toSorted((one, other) => Number(!one.public) - Number(!other.public));
  const compile = (compiler: ExpressionCompiler): Sql[] =>
    columns.map(
      (column) =>
        (column.type === "numeric"
          ? compiler.clamped(column, [-LARGEST, LARGEST])
          : compiler.compile(toExpression(column))
        ).sql,
    );
  const { from, owner, values } = ownedValues(table, step, alias, compile, columns.length);
  const carried = [...new Set([...values, owner])];
  const kept = table.dialect.cap({
    from,
    person: [owner],
    columns: carried,
    maxRows: 1,
    seeds: [step.seed, step.seed],
    alias,
  });
  const cells = [owner, ...values].map((cell) => kept.columns[carried.indexOf(cell)]);
  return regrouped(table, step, new SelectList(alias), kept.from, cells, columns);
}

function totalSql({ double, choose, truncate }: Dialect, total: OwnerTotal, value: Sql): Sql {
  const isThere = `${value} < ${double(NO_VALUE)}`;
  const count = `sum(${choose(isThere, double(1), double(0))})`;
  if (total.aggregate === "count") return count;
  if (total.aggregate === "min") return `min(${value})`;
  const own =
    total.aggregate === "sum"
      ? `(sum(${truncate(choose(isThere, value, double(0)))}) * ${double(sumStep(total.bounds))})`
      : `max(${choose(isThere, value, double(-NO_VALUE))})`;
  return choose(`${count} > ${double(0)}`, own, double(NO_VALUE));
}

/** What a row adds to a total. For a sum that is a whole number of steps. */
function partOf(total: OwnerTotal): DerivedColumn["expression"] {
  if (total.aggregate !== "sum") return total.expression;
  const within = expr.least(expr.greatest(total.expression, total.bounds[0]), total.bounds[1]);
  return expr.floor(expr.add(expr.divide(within, sumStep(total.bounds)), 0.5));
}

function groupByOwner(table: Relation, step: StepOf<"group-by-owner">, alias: Alias): Relation {
  const { keys, totals } = step;
  const expressions = [...keys.map(({ expression }) => expression), ...totals.map(partOf)];
  const compile = (compiler: ExpressionCompiler): Sql[] =>
    expressions.map((expression) => compiler.compile(expression).sql);
  const { from, owner, values } = ownedValues(table, step, alias, compile, expressions.length);
  const grouping = [owner, ...values.slice(0, keys.length)];
  const cells = [...grouping, ...totals.map((total, at) => totalSql(table.dialect, total, values[keys.length + at]))];
  const columns = [...keys, ...totals].map(({ column }) => column);
  return regrouped(table, step, new SelectList(alias), from, cells, columns, groupBy(grouping));
}

/** The rows of a tree that has no filter at its top. */
export function compileRows(table: Relation, rows: RowSet, alias: Alias): Relation {
  if (rows.type === "scan") return table;
  if (rows.type === "one-row") return oneRow(table, rows, alias);
  if (rows.type === "group-by-owner") return groupByOwner(table, rows, alias);
  if (rows.type === "filter" || rows.type === "join") throw new RangeError(`A ${rows.type} step cannot stand here.`);
  const columns = rows.columns.map(({ column }) => column);
  const compile = (compiler: ExpressionCompiler): Sql[] =>
    rows.columns.map(({ expression }) => compiler.compile(expression).sql);
  return extend(compileRows(table, rows.from, alias), alias, columns, compile);
}
