// Where one analysis takes its rows from: the plan's data, a table, or a SELECT.
import { InputError, parseWith, suggest, type AnyMethod } from "@hushstat/core";
import type { RowSet } from "@hushstat/core/internal";
import { columnsOf, isPublic, ownerOf } from "@hushstat/data/internal";
import * as z from "zod";
import type { Surveyed } from "../caps/measured-caps.js";
import type { Written } from "../sql/index.js";
import { byName, columnSchema } from "./columns.js";
import type { AnalysisEntry, Plan } from "./schema.js";
import { scanOf, tablesOf, type PlanTable } from "./tables.js";
import { capsOf, capsSchema } from "./unit.js";

/** The rows of an analysis, before its own `where`. */
export interface Source {
  readonly base: RowSet;
  /** The plan as the analysis sees it: its columns and its unit are those of these rows. */
  readonly plan: Plan;
  /** Where those columns are declared, from the top of the plan. It is absent if the analysis declares them. */
  readonly declaredAt?: string;
  /** The columns of `base` by which the analysis groups. */
  readonly groupedBy?: readonly string[];
  /** For `sql`: the method that answers the query. */
  readonly query?: Surveyed & { readonly method: AnyMethod };
}

/** Whether an analysis needs SQL to be lowered. */
export const hasSelect = ({ sql, from, columns }: AnalysisEntry): boolean =>
  sql !== undefined || (from !== undefined && (isSelect(from) || columns !== undefined));

const isSelect = (from: string): boolean => /^[\s(]*(select|with)\b|^\s*(--|\/\*)/i.test(from);

const ownColumns = z.object({ columns: byName(columnSchema).optional() });

function writtenIn(entry: AnalysisEntry, plan: Plan): Written {
  const { sql, from = "", parameters } = entry;
  const { columns } = parseWith(ownColumns, entry);
  for (const [name, { expression, bounds, public: isMarked }] of Object.entries(columns ?? {})) {
    if (expression !== undefined)
      throw new InputError(`columns.${name}.expression`, "belongs in the SELECT. Move it there.");
    if (bounds === "auto")
      throw new InputError(`columns.${name}.bounds`, 'cannot be "auto" here. Declare [low, high].');
    if (isMarked) throw new InputError(`columns.${name}.public`, "cannot be set by an analysis. Remove it.");
  }
  // Caps that are not valid are refused later.
  const { maxRows } = capsOf({ ...plan.caps, ...capsSchema.safeParse(entry.unit).data });
  const text = sql ?? (isSelect(from) ? from : `SELECT * FROM "${tableNamed(from, plan)[0].replaceAll('"', '""')}"`);
  return { key: sql === undefined ? "from" : "sql", text, tables: tablesOf(plan), parameters, columns, maxRows };
}

/** An analysis need not name the only private table. */
function tableNamed(name: string | undefined, plan: Plan): [string, PlanTable] {
  const tables = [...tablesOf(plan)];
  const [found, other] = tables.filter(([own, table]) => (name === undefined ? !table.public : own === name));
  if (found && !other) return found;
  const names = tables.map(([own]) => own);
  throw new InputError(
    "from",
    name === undefined
      ? `is required. Name one of the tables (${names.join(", ")}), or write a SELECT.`
      : `unknown table "${name}". ${suggest(name, names)} Or write a SELECT.`,
  );
}

function sourceOver(base: RowSet, plan: Plan, own: Partial<Plan>): Pick<Source, "base" | "plan"> {
  if (isPublic(base))
    throw new InputError("from", "reads only public tables, which need no noise. Name a private one.");
  const column = ownerOf(base)?.name;
  return { base, plan: { ...plan, ...own, unit: plan.unit && { ...plan.unit, column: column ?? plan.unit.column } } };
}

export function sourceOf(entry: AnalysisEntry, plan: Plan): Source {
  if (!plan.sql || !hasSelect(entry)) {
    if (entry.parameters)
      throw new InputError("parameters", "are for a SELECT, and this analysis has none. Remove them.");
    const [, table] = tableNamed(entry.from, plan);
    const { name, columns, derived, autoBounds } = table;
    return {
      ...sourceOver(scanOf(table), plan, { columns, derived, autoBounds }),
      declaredAt: name ? `tables.${name}.` : "",
    };
  }
  const bare = { columns: new Map(), derived: [], autoBounds: new Map() };
  if (entry.sql !== undefined) {
    const stray = (["from", "where", "x", "y", "group"] as const).find((key) => entry[key] !== undefined);
    if (stray) throw new InputError(stray, "cannot go with sql. Say it in the query.");
    const { rows, groupedBy, ...query } = plan.sql.lowerQuery(writtenIn(entry, plan));
    return { ...sourceOver(rows, plan, bare), groupedBy, query };
  }
  const { rows, columns: derived } = plan.sql.lowerRows(writtenIn(entry, plan));
  const columns = new Map(derived.map(({ column }) => [column.name, column]));
  const groups = derived.filter(({ column }) => [entry.group ?? []].flat().includes(column.name));
  const groupedBy = columnsOf(groups.map(({ expression }) => expression)).map(({ name }) => name);
  return { ...sourceOver(rows, plan, { ...bare, derived, columns }), groupedBy };
}
