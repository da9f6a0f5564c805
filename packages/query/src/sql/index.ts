// The way into SQL. Only a plan that has some loads this, and with it the parser.
import { InputError, suggest, type AnyMethod, type DerivedColumn } from "@hushstat/core";
import type { RowSet } from "@hushstat/core/internal";
import { copyOf, ownerOf } from "@hushstat/data/internal";
import { Misuse, placed, statementsIn, type SelectStatement } from "@hushstat/data/parser";
import type { Surveyed } from "../caps/measured-caps.js";
import type { Declared } from "../plan/columns.js";
import type { Parameter } from "../plan/schema.js";
import type { PlanTable } from "../plan/tables.js";
import type { Context } from "./context.js";
import { outerQuery } from "./outer-query.js";
import { withParameters } from "./parameters.js";
import { MOST_GROUPS, tooManyGroups } from "./public-keys.js";
import { isBounded, nameMaker, refuse, withoutMarks, type Field } from "./relation.js";
import { matching } from "./scope.js";
import { rowsOfSubquery } from "./subquery.js";
import { methodFor } from "./task.js";

const MOST_TABLES = 32;
const LEAST_SIDE_ROWS = 1000;

/** A SELECT, and all that it may refer to. */
export interface Written {
  /** The key of the analysis that holds the text. */
  readonly key: "sql" | "from";
  readonly text: string;
  readonly tables: ReadonlyMap<string, PlanTable>;
  /** The analysis's cap on one person's rows. No join keeps fewer. */
  readonly maxRows: number;
  readonly parameters?: readonly Parameter[];
  /** What the analysis declares of the columns that its subqueries make. */
  readonly columns?: Readonly<Record<string, Declared>>;
}

function lowered<Result>(written: Written, lower: (statement: SelectStatement, context: Context) => Result): Result {
  const { key, text, tables, parameters = [], columns = {} } = written;
  const [unused, met] = [new Set(Object.keys(columns)), new Set<string>()];
  let reads = 0;
  const context: Context = {
    tables,
    named: new Map(),
    isDaily: [...tables.values()].some(({ day }) => day !== undefined),
    sideRows: Math.max(LEAST_SIDE_ROWS, written.maxRows),
    newName: nameMaker(),
    declarationOf(name) {
      const [found] = matching(name, Object.keys(columns), String);
      met.add(name);
      unused.delete(found);
      return found === undefined ? undefined : columns[found];
    },
    mayRead: () => ++reads <= MOST_TABLES,
    rowsOf: rowsOfSubquery,
  };
  try {
    const [statement, second] = statementsIn(text);
    if (!statement || second) refuse(second, "it must be one SELECT.");
    const result = lower(withParameters(statement, parameters) as SelectStatement, context);
    for (const name of unused)
      throw new InputError(
        `columns.${name}`,
        `is no column that ${key === "sql" ? "a subquery" : "from"} selects. ${suggest(name, [...met])}`,
      );
    return result;
  } catch (error) {
    if (error instanceof RangeError) throw new InputError(key, "is nested too deeply. Split it.");
    throw error instanceof Misuse ? new InputError(key, withoutMarks(placed(error, text))) : error;
  }
}

/** A query's rows, and the method that answers it from them. */
export function lowerQuery(written: Written): { rows: RowSet; method: AnyMethod; groupedBy: string[] } & Surveyed {
  const query = lowered(written, outerQuery);
  const { rows, keys, aggregates } = query;
  const isListed = keys.every(({ values }) => values);
  if (isListed && keys.reduce((size, { values = [] }) => size * (values.length + 1), 1) > MOST_GROUPS)
    throw tooManyGroups();
  return {
    rows,
    method: methodFor(query),
    keys: keys.map(({ column }) => column),
    groupedBy: keys.flatMap(({ source }) => source ?? []),
    countsPeople: aggregates.every(({ isOfPeople }) => isOfPeople),
  };
}

/** A field under the name by which an analysis knows it. A range with an open end is none. */
function outputOf({ column, name }: Field): DerivedColumn {
  const copy = copyOf(column, name);
  const isOpen = column.type === "numeric" && !isBounded(column.bounds);
  const bounds =
    column.type === "numeric" && column.bounds?.[0] === column.bounds?.[1]
      ? column.bounds && [column.bounds[0], column.bounds[0] + 1]
      : undefined;
  return {
    ...copy,
    column: { ...copy.column, missing: column.missing, ...((isOpen || bounds) && { bounds }) } as typeof column,
  };
}

/** The rows of a `from`, and the columns that it selects. */
export function lowerRows(written: Written): { rows: RowSet; columns: DerivedColumn[] } {
  return lowered(written, (statement, context) => {
    const { rows, fields } = rowsOfSubquery(statement, context);
    const owner = ownerOf(rows)?.name;
    const kept = fields.filter(({ name, role }) => !(name === owner && role === "id"));
    kept.forEach(({ name }, place) => {
      if (name === owner)
        refuse(statement, `"${name}" is the name of the column of ids, and this is another. Name it with AS.`);
      if (kept.findIndex((own) => own.name === name) < place)
        refuse(statement, `two columns are named "${name}". Name one with AS.`);
    });
    return { rows, columns: kept.map(outputOf) };
  });
}
