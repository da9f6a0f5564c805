// The few schemas that a budget and the simplest statistics need. They are not zod's, because zod would be half of a web page's
// download (23 of 47 kB, gzipped). Everything else uses zod, whose schemas can stand in a `fields` object.
import { describeSchema, type JsonSchema, type Schema, type SchemaIssue, type SchemaResult } from "./schema.js";

/** What a schema accepts. */
export type InputOf<Given extends Schema<unknown, unknown>> = NonNullable<Given["~standard"]["types"]>["input"];
/** What a schema gives. */
export type OutputOf<Given extends Schema<unknown, unknown>> = NonNullable<Given["~standard"]["types"]>["output"];

/** The schema of one option. Its methods mean what zod's do. */
export interface Field<Input, Output = Input> extends Schema<Input, Output> {
  describe(description: string): Field<Input, Output>;
  optional(): Field<Input | undefined, Output | undefined>;
  default(value: Output): Field<Input | undefined, Output>;
  refine(holds: (value: Output) => boolean, message: string): Field<Input, Output>;
  transform<Next>(change: (value: Output) => Next): Field<Input, Next>;
}

type Validate<Output> = (value: unknown) => SchemaResult<Output>;

function field<Input, Output = Input>(json: () => JsonSchema, validate: Validate<Output>): Field<Input, Output> {
  const then = <Next>(step: (value: Output) => SchemaResult<Next>): Field<Input, Next> =>
    field(json, (given) => {
      const result = validate(given);
      return result.issues ? result : step(result.value);
    });
  return {
    "~standard": { validate, jsonSchema: { input: json } },
    describe: (description) => field<Input, Output>(() => ({ ...json(), description }), validate),
    optional: () =>
      field(json, (given): SchemaResult<Output | undefined> =>
        given === undefined ? { value: given } : validate(given),
      ),
    default: (value) =>
      field<Input | undefined, Output>(
        () => ({ ...json(), default: value }),
        (given) => (given === undefined ? { value } : validate(given)),
      ),
    refine: (holds, message) => then<Output>((value) => (holds(value) ? { value } : { issues: [{ message }] })),
    transform: (change) => then((value) => ({ value: change(value) })),
  };
}

/** Any value that passes a test. `expected` finishes the sentence "must be ...". */
export function anyThat<Value>(
  holds: (value: unknown) => boolean,
  expected: string,
  json: JsonSchema = {},
): Field<Value> {
  // A missing value gets zod's words, by which `parseWith` knows to explain the option.
  const messageFor = (value: unknown): string => (value === undefined ? "Invalid input" : `must be ${expected}.`);
  return field<Value>(
    () => json,
    (value) => (holds(value) ? { value: value as Value } : { issues: [{ message: messageFor(value) }] }),
  );
}

/** The limits of a number, as JSON Schema names them. */
interface Range {
  readonly type?: "number" | "integer";
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
}

export function numberIn(range: Range): Field<number> {
  const { type = "number", minimum = -Infinity, maximum = Infinity } = range;
  const { exclusiveMinimum: above = -Infinity, exclusiveMaximum: below = Infinity } = range;
  const limits = Object.entries({ "at least": minimum, above, "at most": maximum, below })
    .filter(([, limit]) => Number.isFinite(limit))
    .map(([words, limit]) => ` ${words} ${limit}`);
  const isWithin = (value: number): boolean => value >= minimum && value > above && value <= maximum && value < below;
  return anyThat(
    (value) => typeof value === "number" && isWithin(value) && (type === "number" || Number.isInteger(value)),
    `a ${type === "number" ? "" : "whole "}number${limits.join(" and")}`,
    { type, ...range },
  );
}

export function oneOf<const Word extends string>(...words: Word[]): Field<Word> {
  const expected = words.map((word) => `"${word}"`).join(" or ");
  return anyThat((value) => words.includes(value as Word), expected, { type: "string", enum: words });
}

type Shape = Readonly<Record<string, Schema<unknown, unknown>>>;
type Flat<Type> = { -readonly [Key in keyof Type]: Type[Key] } & {};
type WithOptionalKeys<Type> = Flat<
  { [Key in keyof Type as undefined extends Type[Key] ? never : Key]: Type[Key] } & {
    [Key in keyof Type as undefined extends Type[Key] ? Key : never]?: Type[Key];
  }
>;
type Inputs<Own extends Shape> = WithOptionalKeys<{ [Key in keyof Own]: InputOf<Own[Key]> }>;
type Outputs<Own extends Shape> = WithOptionalKeys<{ [Key in keyof Own]: OutputOf<Own[Key]> }>;

/** An object that has no other keys than these. */
export interface Fields<Own extends Shape> extends Field<Inputs<Own>, Outputs<Own>> {
  extend<More extends Shape>(more: More): Fields<Omit<Own, keyof More> & More>;
  omit<Key extends keyof Own>(keys: Record<Key, true>): Fields<Omit<Own, Key>>;
  pick<Key extends keyof Own>(keys: Record<Key, true>): Fields<Pick<Own, Key>>;
}

const check = (schema: Schema<unknown, unknown>, value: unknown): SchemaResult<unknown> =>
  schema["~standard"].validate(value) as SchemaResult<unknown>;

function checkFields(shape: Shape, given: unknown): SchemaResult<unknown> {
  if (typeof given !== "object" || given === null || Array.isArray(given))
    return { issues: [{ message: "must be an object." }] };
  const keys = Object.keys(given).filter((key) => !Object.hasOwn(shape, key));
  const issues: SchemaIssue[] = keys.length > 0 ? [{ message: "unknown key.", keys }] : [];
  const value: Record<string, unknown> = {};
  for (const [key, schema] of Object.entries(shape)) {
    const result = check(schema, (given as Record<string, unknown>)[key]);
    for (const issue of result.issues ?? []) issues.push({ ...issue, path: [key, ...(issue.path ?? [])] });
    if (!result.issues && result.value !== undefined) value[key] = result.value;
  }
  return issues.length > 0 ? { issues } : { value };
}

function describeFields(shape: Shape): JsonSchema {
  const properties = Object.entries(shape).map(([key, schema]) => {
    const { $schema, ...json } = describeSchema(schema);
    return [key, json];
  });
  const required = Object.keys(shape).filter((key) => check(shape[key], undefined).issues);
  return {
    type: "object",
    properties: Object.fromEntries(properties),
    ...(required.length > 0 && { required }),
    additionalProperties: false,
  };
}

export function fields<Own extends Shape>(shape: Own): Fields<Own> {
  const keeping = (keys: object, isListed: boolean): never =>
    fields(Object.fromEntries(Object.entries(shape).filter(([key]) => key in keys === isListed))) as never;
  return {
    ...field(
      () => describeFields(shape),
      (given) => checkFields(shape, given) as never,
    ),
    extend: (more) => fields({ ...shape, ...more }) as never,
    omit: (keys) => keeping(keys, false),
    pick: (keys) => keeping(keys, true),
  };
}
