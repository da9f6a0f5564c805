import { describeSchema, InputError, parseWith, type JsonSchema } from "@hushstat/core";
import type { Conditions } from "@hushstat/data/internal";
import type * as Parser from "@hushstat/data/parser";
import { option } from "@hushstat/mechanisms";
import * as z from "zod";
import { sitesSchema } from "../sites/terms.js";
import type * as Sql from "../sql/index.js";
import { byName, columnSchema, declareColumns, type Columns } from "./columns.js";
import { sourceKeys } from "./source-keys.js";
import { hasSelect } from "./source.js";
import { declareTables, requireOwnerColumns, tableSchema, tablesOf, type PlanTable } from "./tables.js";
import { capsOf, unitSchema, type DeclaredCaps, type Unit } from "./unit.js";

const isValidDate = (given: unknown): boolean => given instanceof Date && !Number.isNaN(given.getTime());

const names = z
  .union([z.string(), z.array(z.string()).min(1)], "must be a column's name or a list of names.")
  .optional();

/** A condition is checked later, where a message can name the column. */
const conditions = z
  .custom<Conditions>((given) => typeof given === "object" && given !== null && !Array.isArray(given))
  .meta({ type: "object" });

const whereSchema = z.union(
  [conditions, z.array(conditions).min(1), z.string()],
  'must give conditions by column, such as { "smoker": "yes", "age": { ">=": 18 } }, or one as text, such as "age >= 18".',
);

const METHOD = "is required. Name a method; `hushstat methods` lists them. Or give a query as sql.";
const PARAMETER = "must be text, a number, true, false, null, a date, or a list of those.";
const constant = z.union(
  [z.string(), z.number(), z.boolean(), z.null(), z.custom<Date>(isValidDate).meta({ type: "string" })],
  PARAMETER,
);
const parameter = z.union([constant, z.array(constant).readonly()], PARAMETER);

/** The value of a query's `$1`, `$2` and so on. A list serves `IN ($1)` or `= ANY($1)`. */
export type Parameter = string | number | boolean | null | Date | readonly (string | number | boolean | null | Date)[];

/** Any further key is an option of the method, which validates it. */
const analysisKeys = z.looseObject({
  name: z.string("must be text. Put it in quotes, or remove the key.").optional().describe("the label of the result."),
  method: z.string(METHOD).optional().describe("an id from `hushstat methods`; required unless there is sql."),
  sql: z.string("must be the text of a SELECT.").optional().describe("a SELECT with aggregates, in place of a method."),
  from: z
    .string("must be a table's name or a SELECT.")
    .optional()
    .describe("a table's name or a SELECT that gives the rows."),
  parameters: z.array(parameter, "must be a list of values.").optional().describe("the values of $1, $2 and so on."),
  x: names,
  y: names,
  group: names,
  where: whereSchema
    .optional()
    .describe("conditions by column that must all hold, a list of which one must, or an expression."),
  share: z.number().min(1e-9).max(1e9).optional().describe("a weight in what the fixed costs leave of the budget."),
  private: z.boolean().optional().describe("false to run a method that adds no noise."),
});

const analysis = analysisKeys
  .refine(({ method, sql }) => (method ?? sql) !== undefined, { path: ["method"], error: METHOD })
  .refine(({ method = "sql", sql }) => sql === undefined || method === "sql", {
    path: ["method"],
    error: "cannot go with sql. To give a method the rows of a SELECT, write it as from.",
  })
  .transform((entry): AnalysisEntry => ({ ...entry, method: entry.method ?? "sql" }));

const planSchema = z.strictObject({
  $schema: z.string().optional(),
  version: z.literal(1, "this Hushstat reads plans of version 1. Upgrade it to read this plan.").optional(),
  ...sourceKeys,
  tables: byName(tableSchema).optional().describe("several tables by name, in place of data and columns."),
  neighbours: option.neighbours,
  unit: unitSchema.optional().describe("protects a person's rows together."),
  columns: byName(columnSchema).default({}).describe("the public domain of each column in use, by name."),
  sites: sitesSchema.optional(),
  budget: z
    .strictObject({ epsilon: option.epsilon, delta: option.optionalDelta })
    .optional()
    .describe("the privacy loss of the whole plan."),
  analyses: z.array(analysis).min(1, "must list at least one analysis.").describe("a list of methods to run."),
});

/** One entry of a plan's `analyses`. */
export type AnalysisEntry = z.output<typeof analysisKeys> & { method: string };

type Checked = z.output<typeof planSchema>;

/** A validated plan. With `tables`, it has no columns of its own. */
export interface Plan extends Omit<Checked, "columns" | "tables" | "unit">, Columns {
  readonly tables?: ReadonlyMap<string, PlanTable>;
  readonly unit?: Unit;
  /** The unit's caps as they are written, for an analysis to add its own to. */
  readonly caps?: DeclaredCaps;
  /** Present if the plan has an expression. */
  readonly parser?: typeof Parser;
  /** Present if it has a SELECT. */
  readonly sql?: typeof Sql;
}

/** Refuses the keys that describe one table, in a plan that has several. */
function requireNoSoleTable(document: object, { unit }: Checked): void {
  const given = document as Record<string, unknown>;
  const misplaced = ["data", "read", "columns"].find((key) => given[key] !== undefined);
  if (misplaced) throw new InputError(misplaced, "cannot go with tables. Move it into a table.");
  if (given.neighbours === "replace-one")
    throw new InputError("neighbours", "must be add-remove with tables, since a join makes the number of rows secret.");
  if (unit?.column !== undefined)
    throw new InputError("unit.column", 'cannot go with tables. Give each table its "person".');
  if (unit?.day !== undefined)
    throw new InputError("unit.day", 'cannot go with tables. Give each private table its "day".');
}

function withTables(plan: Omit<Plan, "tables">, tables: ReadonlyMap<string, PlanTable>): Plan {
  const { person, day } = [...tables.values()].find((table) => !table.public) ?? {};
  if (person === undefined && plan.caps)
    throw new InputError(
      "unit",
      'caps people, and no table says whose its rows are. Give each private table its "person".',
    );
  const unit = person === undefined ? undefined : { column: "person", day, ...capsOf(plan.caps ?? {}) };
  return { ...plan, neighbours: "add-remove", tables, unit };
}

/** Validates a plan. It reads no data, and loads the parser only if there is an expression or a SELECT. */
export async function parsePlan(document: unknown): Promise<Plan> {
  // The version comes first, so that a later plan is not reported by its unknown keys.
  parseWith(z.object({ version: planSchema.shape.version }), document);
  const checked = parseWith(planSchema, document);
  const { tables, unit: { column, day, ...caps } = {}, ...rest } = checked;
  if (tables) requireNoSoleTable(document as object, checked);
  const texts = [
    ...[checked, ...Object.values(tables ?? {})].flatMap(({ columns }) =>
      Object.values(columns).map(({ expression }) => expression),
    ),
    ...checked.analyses.map(({ where }) => where),
  ];
  const parser = texts.some((text) => typeof text === "string") ? await import("@hushstat/data/parser") : undefined;
  const sql = checked.analyses.some(hasSelect) ? await import("../sql/index.js") : undefined;
  const bare = {
    ...rest,
    ...declareColumns(checked.columns, checked.neighbours, parser),
    caps: checked.unit && caps,
    parser,
    sql,
  };
  if (tables) return withTables(bare, declareTables(tables, parser));

  if (!checked.unit) return bare;
  if (column === undefined)
    throw new InputError("unit.column", "is required. Name the column that says whose each row is.");
  if (day !== undefined && checked.neighbours !== "add-remove")
    throw new InputError(
      "unit.day",
      'needs "neighbours": "add-remove", or the number of days on which people have rows would be public.',
    );
  const plan = { ...bare, unit: { column, ...(day !== undefined && { day }), ...capsOf(caps) } };
  for (const table of tablesOf(plan).values()) requireOwnerColumns(table, "unit.day");
  return plan;
}

/** The JSON Schema of a plan, for editors. It leaves each method's own options open. */
export function planJsonSchema(): JsonSchema {
  return { title: "Hushstat plan", ...describeSchema(planSchema) };
}
