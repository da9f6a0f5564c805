import { describeSchema, InputError, parseWith, type JsonSchema } from "@hushstat/core";
import type { Conditions } from "@hushstat/data/internal";
import type * as Parser from "@hushstat/data/parser";
import { option } from "@hushstat/mechanisms";
import { capOptions } from "@hushstat/mechanisms/internal";
import * as z from "zod";
import { columnSchema, declareColumns, type Columns } from "./columns.js";
import { sourceKeys } from "./source-keys.js";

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

/** Any further key is an option of the method, which validates it. */
const analysis = z.looseObject({
  name: z.string("must be text. Put it in quotes, or remove the key.").optional().describe("the label of the result."),
  method: z.string("is required. Name a method; `hushstat methods` lists them."),
  x: names,
  y: names,
  group: names,
  where: whereSchema
    .optional()
    .describe("conditions by column that must all hold, a list of which one must, or an expression."),
  share: z.number().min(1e-9).max(1e9).optional().describe("a weight in what the fixed costs leave of the budget."),
  private: z.boolean().optional().describe("false to run a method that adds no noise."),
});

const unit = z
  .strictObject({ column: z.string("is required. Name the column that says whose each row is."), ...capOptions })
  .transform(({ maxGroups, ...caps }) => ({ ...caps, maxGroups: maxGroups ?? caps.maxRows }));

const planSchema = z.strictObject({
  $schema: z.string().optional(),
  version: z.literal(1, "this Hushstat reads plans of version 1. Upgrade it to read this plan.").optional(),
  ...sourceKeys,
  neighbours: option.neighbours,
  unit: unit.optional().describe("protects a person's rows together."),
  columns: z.record(z.string(), columnSchema).default({}).describe("the public domain of each column in use, by name."),
  budget: z
    .strictObject({ epsilon: option.epsilon, delta: option.optionalDelta })
    .optional()
    .describe("the privacy loss of the whole plan."),
  analyses: z.array(analysis).min(1, "must list at least one analysis.").describe("a list of methods to run."),
});

/** One entry of a plan's `analyses`. */
export type AnalysisEntry = z.output<typeof analysis>;

/** A validated plan. */
export interface Plan extends Omit<z.output<typeof planSchema>, "columns">, Columns {
  /** Present if the plan has an expression. */
  readonly parser?: typeof Parser;
}

/** Validates a plan. It reads no data, and loads the parser only if there is an expression. */
export async function parsePlan(document: unknown): Promise<Plan> {
  // The version comes first, so that a later plan is not reported by its unknown keys.
  parseWith(z.object({ version: planSchema.shape.version }), document);
  const plan = parseWith(planSchema, document);
  const texts = [
    ...Object.values(plan.columns).map(({ expression }) => expression),
    ...plan.analyses.map(({ where }) => where),
  ];
  const parser = texts.some((text) => typeof text === "string") ? await import("@hushstat/data/parser") : undefined;
  const declared = declareColumns(plan.columns, plan.neighbours, parser);
  const person = plan.unit && declared.columns.get(plan.unit.column);
  // Numbers and fills would merge people: large ids round to one number, and all blank ids would be one person.
  if (person && (person.type !== "text" || (person.missing ?? "skip") !== "skip")) {
    throw new InputError(`columns.${person.name}`, 'holds the unit\'s ids. Declare it as just { "type": "text" }.');
  }
  return { ...plan, ...declared, parser };
}

/** The JSON Schema of a plan, for editors. It leaves each method's own options open. */
export function planJsonSchema(): JsonSchema {
  return { title: "Hushstat plan", ...describeSchema(planSchema) };
}
