// Finds declared columns in a table, and refuses from public facts what no engine could run.
import { InputError, suggest, type Aggregation, type ColumnSpec, type Term } from "@hushstat/core";
import type { Relation, StoredColumn } from "../engine.js";
import { isStorable } from "../text-rules.js";

/** Every level and edge is written into the query. */
const MOST_PLACES = 2 ** 16;

export function findColumn(relation: Relation, declared: ColumnSpec): StoredColumn {
  const { name } = declared;
  const stored = isStorable(name) ? relation.column(name, declared) : undefined;
  if (typeof stored === "object") return stored;
  throw new InputError(
    `columns.${name}`,
    stored === undefined
      ? `the data has no such column. ${suggest(name, relation.names)}`
      : `has the type ${stored}, which cannot be read. Cast it to a number or to text, in a view or a copy.`,
  );
}

/** All that reads a column as it is declared. A unit is not among them, since ids are always read as text. */
function termsOf({ where = [], keys = [], values = [], distinct }: Aggregation): (Term | { column: ColumnSpec })[] {
  return [...where.flat(), ...keys, ...values, ...(distinct ? [{ column: distinct }] : [])];
}

export function requireWritable(aggregation: Aggregation): void {
  for (const term of termsOf(aggregation)) {
    const { column } = term;
    const path = `columns.${column.name}`;
    const lists = ["levels" in term ? term.levels : [], column.type === "categorical" ? column.levels : []];
    if ([...lists, "edges" in term ? term.edges : []].some(({ length }) => length > MOST_PLACES)) {
      throw new InputError(path, `has more than an engine's limit of ${MOST_PLACES} levels or bins. Use fewer.`);
    }
    if (![...lists.flat(), column.missing].map(String).every(isStorable)) {
      throw new InputError(path, "has a level with a NUL or a broken character, which SQL cannot hold. Remove it.");
    }
  }
}
