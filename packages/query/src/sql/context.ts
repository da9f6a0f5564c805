import type { SelectStatement } from "@hushstat/data/parser";
import type { Declared } from "../plan/columns.js";
import type { PlanTable } from "../plan/tables.js";
import type { Relation } from "./relation.js";

/** What all parts of one query's lowering share. */
export interface Context {
  readonly tables: ReadonlyMap<string, PlanTable>;
  /** The queries that WITH has named so far, each with the context in which it was written. */
  readonly named: ReadonlyMap<string, { readonly statement: SelectStatement; readonly context: Context }>;
  /** The unit is one person's day. */
  readonly isDaily: boolean;
  /** The rows of one person that each side of a join keeps, where both can have many. */
  readonly sideRows: number;
  newName(label: string): string;
  /** What the analysis declares of a column that a subquery makes. */
  declarationOf(name: string): Declared | undefined;
  /** Counts one more reading of a table, and says whether that is within the limit. */
  mayRead(): boolean;
  /** Lowers a subquery. */
  rowsOf(statement: SelectStatement, context: Context): Relation;
}
