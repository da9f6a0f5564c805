import { describeSchema, InputError, parseWith, type ColumnSpec, type Interval, type JsonSchema } from "@hushstat/core";
import { option } from "@hushstat/mechanisms";
import { whereSchema } from "@hushstat/mechanisms/internal";
import * as z from "zod";
import { sourceKeys } from "./source-keys.js";

/** Takes the place of `"auto"` until the bounds are found. */
const STAND_IN_BOUNDS: Interval = [0, 1];

const names = z
  .union([z.string(), z.array(z.string()).min(1)], "must be a column's name or a list of names.")
  .optional();

const column = z.strictObject({
  type: z
    .enum(["numeric", "categorical", "text"])
    .optional()
    .describe("categorical if there are levels, and otherwise numeric."),
  bounds: z
    .union([option.bounds, z.literal("auto")], 'must be two numbers [low, high] with low below high, or "auto".')
    .optional()
    .describe('the public range to which numbers are clamped, or "auto" to pay for finding one.'),
  boundsEpsilon: option.epsilon.optional().describe('what "auto" may spend; by default a share of 1.'),
  levels: option.levels.optional(),
  missing: z
    .union(option.level.options, 'must be a value that takes the place of blanks, or "skip".')
    .optional()
    .describe('a value that takes the place of blanks, or "skip".'),
  public: z.boolean().optional().describe("the column needs no protection."),
});

/** Any further key is an option of the method, which validates it. */
const analysis = z.looseObject({
  name: z.string("must be text. Put it in quotes, or remove the key.").optional().describe("the label of the result."),
  method: z.string("is required. Name a method; `hushstat methods` lists them."),
  x: names,
  y: names,
  group: names,
  where: whereSchema.optional().describe("conditions by column that must all hold, or a list of which one must."),
  share: z.number().min(1e-9).max(1e9).optional().describe("a weight in what the fixed costs leave of the budget."),
  private: z.boolean().optional().describe("false to run a method that adds no noise."),
});

const cap = z.int().min(1).max(1e6);

const unit = z
  .strictObject({
    column: z.string("is required. Name the column that says whose each row is."),
    maxRows: cap.default(1).describe("the most rows of one person that count, over all groups."),
    maxGroups: cap.optional().describe("the most groups in which one person counts; maxRows by default."),
  })
  .transform(({ column, maxRows, maxGroups = maxRows }) => ({ column, maxRows, maxGroups }));

const planSchema = z.strictObject({
  $schema: z.string().optional(),
  version: z.literal(1, "this Hushstat reads plans of version 1. Upgrade it to read this plan.").optional(),
  ...sourceKeys,
  neighbours: option.neighbours,
  unit: unit.optional().describe("protects a person's rows together."),
  columns: z.record(z.string(), column).default({}).describe("the public domain of each column in use, by name."),
  budget: z
    .strictObject({ epsilon: option.epsilon, delta: option.optionalDelta })
    .optional()
    .describe("the privacy loss of the whole plan."),
  analyses: z.array(analysis).min(1, "must list at least one analysis.").describe("a list of methods to run."),
});

/** One entry of a plan's `analyses`. */
export type AnalysisEntry = z.output<typeof analysis>;

/** A validated plan. */
export interface Plan extends Omit<z.output<typeof planSchema>, "columns"> {
  readonly columns: ReadonlyMap<string, ColumnSpec>;
  /** The columns with `"bounds": "auto"`, each with the epsilon that it states, if any. Their specs hold a stand-in. */
  readonly autoBounds: ReadonlyMap<string, number | undefined>;
}

function toSpec(name: string, declared: z.output<typeof column>, neighbours: Plan["neighbours"]): ColumnSpec {
  const { levels, missing } = declared;
  const bounds = declared.bounds === "auto" ? STAND_IN_BOUNDS : declared.bounds;
  const refuse = (key: string, problem: string): never => {
    throw new InputError(`columns.${name}.${key}`, problem);
  };
  const type = declared.type ?? (levels ? "categorical" : "numeric");
  if (bounds && type !== "numeric") refuse("bounds", `do not apply to a ${type} column. Remove them.`);
  if (declared.boundsEpsilon && declared.bounds !== "auto") refuse("boundsEpsilon", 'needs "bounds": "auto".');
  if (levels && type !== "categorical") refuse("levels", `do not apply to a ${type} column. Remove them.`);
  if (declared.public && neighbours !== "replace-one") refuse("public", 'needs "neighbours": "replace-one".');
  const shared = { name, public: declared.public };
  if (type === "text") return { ...shared, type, missing: missing?.toString() };
  if (type === "numeric") {
    const isValid = missing === undefined || missing === "skip" || typeof missing === "number";
    return { ...shared, type, bounds, missing: isValid ? missing : refuse("missing", 'must be a number or "skip".') };
  }
  if (!levels) return refuse("levels", "is required. List the column's categories.");
  if (missing === undefined || missing === "skip") return { ...shared, type, levels, missing };
  const fill = levels.find((level) => String(level) === String(missing));
  return { ...shared, type, levels, missing: fill ?? refuse("missing", 'must be one of the levels or "skip".') };
}

export function parsePlan(document: unknown): Plan {
  // The version comes first, so that a later plan is not reported by its unknown keys.
  parseWith(z.object({ version: planSchema.shape.version }), document);
  const plan = parseWith(planSchema, document);
  const specs = Object.entries(plan.columns).map(
    ([name, declared]) => [name, toSpec(name, declared, plan.neighbours)] as const,
  );
  const columns = new Map(specs);
  const person = plan.unit && columns.get(plan.unit.column);
  // Numbers and fills would merge people: large ids round to one number, and all blank ids would be one person.
  if (person && (person.type !== "text" || (person.missing ?? "skip") !== "skip")) {
    throw new InputError(`columns.${person.name}`, 'holds the unit\'s ids. Declare it as just { "type": "text" }.');
  }
  const automatic = Object.entries(plan.columns).filter(([, { bounds }]) => bounds === "auto");
  return { ...plan, columns, autoBounds: new Map(automatic.map(([name, { boundsEpsilon }]) => [name, boundsEpsilon])) };
}

/** The JSON Schema of a plan, for editors. It leaves each method's own options open. */
export function planJsonSchema(): JsonSchema {
  return { title: "Hushstat plan", ...describeSchema(planSchema) };
}
