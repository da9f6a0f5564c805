// FROM and WHERE: the rows that a SELECT is about.
import { suggest, type ColumnSpec, type DerivedColumn } from "@hushstat/core";
import { copyOf } from "@hushstat/data/internal";
import type { Expr, From, FromTable, Name, SelectFromStatement } from "@hushstat/data/parser";
import { withoutStandIns } from "../plan/columns.js";
import { ownerColumn, scanOf, type PlanTable } from "../plan/tables.js";
import type { Context } from "./context.js";
import { areLinked, filteredBy, joined, type Condition } from "./joins.js";
import { derived, refuse, type Field, type Relation, type Samples } from "./relation.js";
import { samplesOf } from "./samples.js";
import { matching, refTo, Scope } from "./scope.js";
import { conjunctsOf, hasSubquery } from "./trees.js";

/** The owner's own column is for the tree alone. A query sees a copy of it. */
export function withId(relation: Relation, owner: ColumnSpec, name: string, { newName }: Context): [Relation, Field] {
  const copy = copyOf(owner, newName(name));
  return [derived(relation, copy), { identity: {}, name, column: copy.column, role: "id" }];
}

/** A derived column has the values of its expression, as far as they are within its bounds. A fill could be any other. */
function derivedSamples({ column, expression }: DerivedColumn, relation: Relation): Samples | undefined {
  const samples =
    column.type === "numeric" && column.missing === undefined ? samplesOf(expression, relation) : undefined;
  const [low, high] = (column.type === "numeric" && column.bounds) || [-Infinity, Infinity];
  return samples?.isComplete
    ? { ...samples, values: samples.values.filter((value) => low <= value && value <= high) }
    : undefined;
}

function storedRows(table: PlanTable, context: Context): Relation {
  const fieldOf = (column: ColumnSpec): Field => {
    const made = table.derived.find((own) => own.column.name === column.name);
    const role = column.name === table.day ? "time" : undefined;
    return { identity: {}, name: column.name, column, role, samples: () => made && derivedSamples(made, scan) };
  };
  const fields = [...withoutStandIns(table).values()].filter(({ name }) => name !== table.person).map(fieldOf);
  const scan: Relation = { rows: scanOf(table), fields, conditions: [] };
  const stored = table.derived.reduce((own, column) => derived(own, column), scan);
  const owner = ownerColumn(table);
  if (!owner) return stored;
  const [relation, id] = withId(stored, owner, owner.name, context);
  return { ...relation, fields: [id, ...fields] };
}

function namedRows({ name: reference }: FromTable, context: Context): Relation {
  const { name, schema } = reference;
  const named = schema ? undefined : context.named.get(name);
  if (named) return context.rowsOf(named.statement, named.context);
  const [table] = schema ? [] : matching(name, [...context.tables], ([own]) => own);
  if (!table)
    refuse(
      reference,
      `unknown table "${schema ? `${schema}.` : ""}${name}". ${suggest(name, [...context.tables.keys(), ...context.named.keys()])}`,
    );
  if (!context.mayRead())
    refuse(reference, "the query reads more than the limit of 32 tables, counting each use of a WITH. Split it.");
  return storedRows(table[1], context);
}

function sourceRows(item: From, context: Context): Relation {
  if (item.type === "call") refuse(item, "a function cannot be a table here. Declare its rows as a public table.");
  if (item.lateral)
    refuse(item, "LATERAL is not supported. Group the subquery by the person, and join it on the person.");
  const [relation, table, names] =
    item.type === "table"
      ? [namedRows(item, context), item.name.alias ?? item.name.name, item.name.columnNames]
      : [context.rowsOf(item.statement, context), item.alias, item.columnNames];
  if (names && names.length > relation.fields.length)
    refuse(item, `"${table}" has only ${relation.fields.length} columns to name.`);
  const fields = relation.fields.map((field, at) => ({
    ...field,
    identity: {},
    table,
    name: names?.[at]?.name ?? field.name,
  }));
  return { ...relation, fields };
}

/** One entry of FROM, with the conditions of its own ON or USING. */
interface Source {
  readonly item: From;
  readonly relation: Relation;
  readonly on: readonly Condition[];
}

function sourcesOf(items: readonly From[], context: Context): Source[] {
  const sources: Source[] = [];
  for (const item of items) {
    const { type, on, using } = item.join ?? {};
    if (type === "RIGHT JOIN" || type === "FULL JOIN")
      refuse(item, `${type} is not supported. Put the table whose rows are all kept first, and use LEFT JOIN.`);
    const [given, before] = [sourceRows(item, context), sources.flatMap(({ relation }) => relation.fields)];
    const table = given.fields[0]?.table;
    if (before.some((field) => field.table === table))
      refuse(item, `"${table}" is named twice. Give one of them an alias.`);
    const sidesOf = (name: Name): Field[] =>
      [before, given.fields].map((fields) => new Scope(fields).field({ ...name, type: "ref" }));
    const pairs = (using ?? []).map(sidesOf);
    const fields = given.fields.map((field) =>
      pairs.some((pair) => pair[1] === field) ? { ...field, isMerged: true } : field,
    );
    const equalities = pairs.map(([left, right]): Expr => ({
      type: "binary",
      op: "=",
      left: refTo(left, item),
      right: refTo(right, item),
    }));
    const scope = new Scope([...before, ...fields]);
    sources.push({
      item,
      relation: { ...given, fields },
      on: [...conjunctsOf(on), ...equalities].map((tree) => ({ tree, scope })),
    });
  }
  return sources;
}

/** The joined tables of a SELECT, and the conditions of its WHERE that they alone cannot decide. */
export interface Joined {
  readonly relation: Relation;
  readonly scope: Scope;
  /** Those with a subquery, and those that name a column of the `outer` query. */
  readonly left: readonly Condition[];
}

/**
 * Each condition of WHERE is applied as early as it can be. That finds the keys of tables which are listed with commas, and
 * keeps the sides of a join small.
 */
export function joinedTables(select: SelectFromStatement, context: Context, outer: readonly Field[] = []): Joined {
  if (!select.from?.length) refuse(select, "a query needs a FROM.");
  const [first, ...waiting] = sourcesOf(select.from, context);
  const scope = new Scope(
    [first, ...waiting].flatMap(({ relation }) => relation.fields),
    outer,
  );
  let left = conjunctsOf(select.where).map((tree) => ({ tree, scope }));
  const on = (...sides: Relation[]): Condition[] =>
    left.filter(
      ({ tree }) =>
        !hasSubquery(tree) &&
        scope.reads(
          tree,
          sides.flatMap(({ fields }) => fields),
        ),
    );
  const take = (...sides: Relation[]): Condition[] => {
    const taken = on(...sides);
    left = left.filter((condition) => !taken.includes(condition));
    return taken;
  };
  let relation = filteredBy(first.relation, take(first.relation), context);
  while (waiting.length > 0) {
    // Among tables that are listed with commas, any may come next.
    const isFree = waiting.every(({ item }) => !item.join);
    const linked = isFree
      ? waiting.findIndex((own) => areLinked(relation, own.relation, on(relation, own.relation)))
      : 0;
    const [{ item, relation: other, on: own }] = waiting.splice(Math.max(0, linked), 1);
    const kind = item.join?.type === "LEFT JOIN" ? "left" : "inner";
    const conditions = kind === "left" ? own : [...own, ...take(relation, other)];
    relation = joined(relation, other, { kind, conditions, at: item }, context);
    relation = filteredBy(relation, take(relation), context);
  }
  return { relation, scope, left };
}
