// The one way to declare a column, in a plan or in a data set.
import { InputError, type ColumnSpec, type DerivedColumn, type Expression, type Interval } from "@hushstat/core";
import { columnsOf, isoDays, rangeOf } from "@hushstat/data/internal";
import type * as Parser from "@hushstat/data/parser";
import { option } from "@hushstat/mechanisms";
import * as z from "zod";

/** Takes the place of `"auto"` until the bounds are found. */
const STAND_IN_BOUNDS: Interval = [0, 1];

const date = z.union([z.string(), z.date()]).transform(isoDays).pipe(z.number());
const dateBounds = z.tuple([date, date]).readonly().pipe(option.bounds);

const columnKeys = z.strictObject({
  type: z
    .enum(["numeric", "categorical", "text", "date"])
    .optional()
    .describe("categorical if there are levels, and otherwise numeric. A date is a number of days since 1970."),
  bounds: z
    .union(
      [option.bounds, dateBounds, z.literal("auto")],
      'must be two numbers or dates [low, high] with low below high, or "auto".',
    )
    .optional()
    .describe('the public range to which numbers are clamped, or "auto" to pay for finding one.'),
  boundsEpsilon: option.epsilon.optional().describe('what "auto" may spend; by default a share of 1.'),
  levels: option.levels.optional(),
  missing: z
    .union(option.level.options, 'must be a value that takes the place of blanks, or "skip".')
    .optional()
    .describe('a value that takes the place of blanks, or "skip".'),
  public: z.boolean().optional().describe("the column needs no protection."),
  expression: z.string().optional().describe("computes the column from others in its row, such as ln(1 + amount)."),
});

/** Bounds that are written as dates make a column of dates. */
export const columnSchema = z.preprocess((given) => {
  const { type, bounds } = Object(given) as { type?: unknown; bounds?: unknown };
  const hasDates = Array.isArray(bounds) && isoDays(bounds[0]) !== undefined;
  return hasDates && type === undefined ? { ...(given as object), type: "date" } : given;
}, columnKeys);

/** Entries by name. A plain record would drop one named `__proto__`, so that name is set aside while they are checked. */
export function byName<Entry extends z.ZodType>(entry: Entry): z.ZodType<Record<string, z.output<Entry>>> {
  const renamed = <Given>(given: Given, from: RegExp, to: string): Given =>
    typeof given === "object" && given !== null && !Array.isArray(given)
      ? (Object.fromEntries(Object.entries(given).map(([name, own]) => [name.replace(from, to), own])) as Given)
      : given;
  return z
    .preprocess((given) => renamed(given, /^__proto__ *$/, "$& "), z.record(z.string(), entry))
    .transform((checked) => renamed(checked, /^(__proto__ *) $/, "$1"));
}

export type Declared = z.output<typeof columnSchema>;

/** A plan's columns. */
export interface Columns {
  readonly columns: ReadonlyMap<string, ColumnSpec>;
  /** The columns that are computed, each after those that it reads. */
  readonly derived: readonly DerivedColumn[];
  /** The columns with `"bounds": "auto"`, each with the epsilon that it states, if any. Their specs hold a stand-in. */
  readonly autoBounds: ReadonlyMap<string, number | undefined>;
}

export function toSpec(name: string, declared: Declared, neighbours: string): ColumnSpec {
  const { levels } = declared;
  const bounds = declared.bounds === "auto" ? STAND_IN_BOUNDS : declared.bounds;
  const refuse = (key: string, problem: string): never => {
    throw new InputError(`columns.${name}.${key}`, problem);
  };
  const type = declared.type === "date" ? "numeric" : (declared.type ?? (levels ? "categorical" : "numeric"));
  const missing = type === "numeric" ? (isoDays(declared.missing) ?? declared.missing) : declared.missing;
  if (bounds && type !== "numeric") refuse("bounds", `do not apply to a ${type} column. Remove them.`);
  if (declared.boundsEpsilon && declared.bounds !== "auto") refuse("boundsEpsilon", 'needs "bounds": "auto".');
  if (levels && type !== "categorical") refuse("levels", `do not apply to a ${type} column. Remove them.`);
  if (declared.public && neighbours !== "replace-one") refuse("public", 'needs "neighbours": "replace-one".');
  const shared = { name, public: declared.public };
  if (type === "text") return { ...shared, type, missing: missing?.toString() };
  if (type === "numeric") {
    const isValid = missing === undefined || missing === "skip" || typeof missing === "number";
    const fill = isValid ? missing : refuse("missing", 'must be a number or "skip".');
    return { ...shared, type, bounds, missing: fill, ...(declared.type === "date" && { date: true }) };
  }
  if (!levels) return refuse("levels", "is required. List the column's categories.");
  if (missing === undefined || missing === "skip") return { ...shared, type, levels, missing };
  const fill = levels.find((level) => String(level) === String(missing));
  return { ...shared, type, levels, missing: fill ?? refuse("missing", 'must be one of the levels or "skip".') };
}

/** A derived column takes its type, its levels or its bounds from its expression, unless it declares them. */
function derive(
  name: string,
  declared: Declared,
  neighbours: string,
  known: ReadonlyMap<string, ColumnSpec>,
  parser: typeof Parser,
): DerivedColumn {
  const path = `columns.${name}`;
  const isNumeric = declared.type ? declared.type !== "categorical" : declared.bounds !== undefined;
  const wanted = declared.type === "text" ? "text" : isNumeric ? "number" : declared.levels;
  const { expression, levels, isText, isDate } = parser.parseExpression(
    String(declared.expression),
    known,
    `${path}.expression`,
    wanted,
  );
  const inputs = columnsOf([expression]);
  const secret = inputs.find((column) => !column.public);
  if (declared.public && secret)
    throw new InputError(`${path}.public`, `cannot be true, as "${secret.name}" is private.`);
  const type = declared.type ?? (isDate ? "date" : undefined);
  const inferred = isText ? {} : levels ? { levels } : { type, bounds: declared.bounds ?? boundsOf(expression) };
  const isPublic = declared.public ?? (inputs.length > 0 && !secret ? true : undefined);
  return { column: toSpec(name, { ...declared, ...inferred, public: isPublic }, neighbours), expression };
}

function boundsOf(expression: Expression): Interval | undefined {
  const [low, high] = rangeOf(expression) ?? [0, 0];
  return option.bounds.safeParse([low, high > low ? high : low + 1]).data;
}

/** Bounds that are still to be found are none to an expression. */
export const withoutStandIns = ({ columns, autoBounds }: Omit<Columns, "derived">): Map<string, ColumnSpec> =>
  new Map(Array.from(columns, ([name, spec]) => [name, autoBounds.has(name) ? { ...spec, bounds: undefined } : spec]));

/** Checks the declarations. An expression may read the stored columns, and the derived ones that stand before it. */
export function declareColumns(
  declared: Record<string, Declared>,
  neighbours: string,
  parser?: typeof Parser,
): Columns {
  const entries = Object.entries(declared);
  const automatic = entries.filter(([, { bounds }]) => bounds === "auto");
  const autoBounds = new Map(automatic.map(([name, { boundsEpsilon }]) => [name, boundsEpsilon]));
  const stored = entries.filter(([, { expression }]) => expression === undefined);
  const columns = new Map(stored.map(([name, own]) => [name, toSpec(name, own, neighbours)]));
  const derived: DerivedColumn[] = [];
  for (const [name, own] of entries) {
    if (own.expression === undefined || !parser) continue;
    derived.push(derive(name, own, neighbours, withoutStandIns({ columns, autoBounds }), parser));
    columns.set(name, derived[derived.length - 1].column);
  }
  return { columns, derived, autoBounds };
}
