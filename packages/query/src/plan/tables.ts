// The tables of a plan: several that it names, or the one that its `data` and `columns` describe.
import { InputError, type ColumnSpec } from "@hushstat/core";
import type { RowSet } from "@hushstat/core/internal";
import type * as Parser from "@hushstat/data/parser";
import * as z from "zod";
import { byName, columnSchema, declareColumns, type Columns } from "./columns.js";
import { atPath } from "./paths.js";
import type { Plan } from "./schema.js";
import { sourceKeys } from "./source-keys.js";

export const tableSchema = z.strictObject({
  ...sourceKeys,
  person: z.string().optional().describe("the column that says whose each row is."),
  day: z.string().optional().describe("a column of dates. The unit is then one person's rows of one day."),
  public: z.boolean().optional().describe("the whole table needs no protection, as a list of countries does."),
  columns: byName(columnSchema).default({}).describe("the public domain of each column in use, by name."),
});

type DeclaredTable = z.output<typeof tableSchema>;

/** A table whose declaration has been checked. */
export interface PlanTable extends Omit<DeclaredTable, "columns">, Columns {
  /** Absent for the one table of a plan that has `data`. */
  readonly name?: string;
}

/** A plan's tables by name. One that has `data` in their place has a table of that name. */
export function tablesOf({ tables, columns, derived, autoBounds, unit }: Plan): ReadonlyMap<string, PlanTable> {
  return tables ?? new Map([["data", { columns, derived, autoBounds, person: unit?.column, day: unit?.day }]]);
}

/** A plan as if one of its tables were all of its data. */
export function planOfTable(plan: Plan, name: string): Plan {
  const { columns, derived, autoBounds, data, read, person } = plan.tables?.get(name) as PlanTable;
  const unit = plan.unit && person !== undefined ? { ...plan.unit, column: person } : undefined;
  return { ...plan, tables: undefined, columns, derived, autoBounds, data, read, unit };
}

/** Checks the columns that say whose a row is. `path` is that of the keys which name them. */
export function requireOwnerColumns({ person, day, columns, derived }: PlanTable, dayPath: string): void {
  const ids = person === undefined ? undefined : columns.get(person);
  // Numbers and fills would merge people: large ids round to one number, and all blank ids would be one person.
  const isDerived = (name?: string): boolean => derived.some(({ column }) => column.name === name);
  if (ids && (ids.type !== "text" || (ids.missing ?? "skip") !== "skip" || isDerived(person))) {
    throw new InputError(`columns.${ids.name}`, 'holds the unit\'s ids. Declare it as just { "type": "text" }.');
  }
  if (day === undefined) return;
  const dates = columns.get(day);
  if (person === undefined) throw new InputError(dayPath, "needs a person, whose day it is. Name the column of ids.");
  if (dates?.type !== "numeric" || !dates.date || isDerived(day))
    throw new InputError(dayPath, `must name a stored column that is declared with "type": "date".`);
}

function declareTable(name: string, declared: DeclaredTable, parser?: typeof Parser): PlanTable {
  if (declared.public && declared.person !== undefined)
    throw new InputError("person", "does not apply to a public table. Remove one of the two.");
  const marked = Object.entries(declared.columns).find(([, column]) => column.public || column.bounds === "auto");
  if (marked?.[1].public)
    throw new InputError(`columns.${marked[0]}.public`, "does not apply here. Only a whole table can be public.");
  if (marked) throw new InputError(`columns.${marked[0]}.bounds`, 'cannot be "auto" in tables. Declare [low, high].');
  const table = { ...declared, ...declareColumns(declared.columns, "add-remove", parser), name };
  requireOwnerColumns(table, "day");
  return table;
}

/** Checks a plan's `tables`. One guarantee covers them all, so the private ones must agree on the kind of unit. */
export function declareTables(declared: Record<string, DeclaredTable>, parser?: typeof Parser): Map<string, PlanTable> {
  const tables = Object.entries(declared).map(([name, own]) =>
    atPath(`tables.${name}`, () => declareTable(name, own, parser)),
  );
  const secret = tables.filter((table) => !table.public);
  if (secret.length === 0) throw new InputError("tables", "must have a table that is not public.");
  for (const key of ["person", "day"] as const) {
    const [having, lacking] = [true, false].map((has) => secret.find((table) => (table[key] !== undefined) === has));
    if (!having || !lacking) continue;
    throw new InputError(
      `tables.${lacking.name}.${key}`,
      `is required, as "${having.name}" has one. Name the column, or mark the table "public": true if it needs no protection.`,
    );
  }
  return new Map(tables.map((table) => [String(table.name), table]));
}

export const ownerColumn = ({ person }: PlanTable): ColumnSpec | undefined =>
  person === undefined ? undefined : { name: person, type: "text" };

/** A table's stored rows. */
export function scanOf(table: PlanTable): RowSet {
  const day = table.day === undefined ? undefined : table.columns.get(table.day);
  return {
    type: "scan",
    owner: ownerColumn(table),
    ...(table.name !== undefined && { table: table.name }),
    ...(table.public && { isPublic: true }),
    ...(day && { day }),
  };
}
