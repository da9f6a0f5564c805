import { InputError } from "./errors.js";
import { suggest } from "./suggest.js";

/** One fault that a schema found. `keys` lists unknown keys, as zod reports them. */
export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
  readonly keys?: readonly string[];
}

/** What a schema's validator returns. */
export type SchemaResult<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] };

/** The part of Standard Schema and Standard JSON Schema that Hushstat uses. A zod schema is one. */
export interface Schema<Input = unknown, Output = Input> {
  readonly "~standard": {
    readonly validate: (value: unknown) => SchemaResult<Output> | Promise<SchemaResult<Output>>;
    readonly types?: { readonly input: Input; readonly output: Output };
    readonly jsonSchema?: {
      readonly input: (options: { target: "draft-2020-12"; libraryOptions?: Record<string, unknown> }) => JsonSchema;
    };
  };
}

/** A JSON Schema, as far as help texts read it. */
export interface JsonSchema {
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
  readonly description?: string;
  readonly [keyword: string]: unknown;
}

/** The JSON Schema of what `schema` accepts; empty if its library cannot say. */
export function describeSchema(schema: Schema): JsonSchema {
  const options = { target: "draft-2020-12", libraryOptions: { unrepresentable: "any" } } as const;
  return schema["~standard"].jsonSchema?.input(options) ?? {};
}

function keysAt(root: JsonSchema, path: readonly PropertyKey[]): string[] {
  let node: JsonSchema | undefined = root;
  for (const key of path) {
    node = node?.properties?.[String(key)] ?? ((node?.items ?? node?.additionalProperties) as JsonSchema | undefined);
  }
  return Object.keys(node?.properties ?? {});
}

function formatPath(path: readonly PropertyKey[]): string {
  return path.map((key, at) => (typeof key === "number" ? `[${key}]` : `${at ? "." : ""}${String(key)}`)).join("");
}

/** Validates `value`, or throws an {@link InputError} with the key's path, the cause and the fix. */
export function parseWith<Output>(schema: Schema<unknown, Output>, value: unknown): Output {
  const result = schema["~standard"].validate(value);
  if (result instanceof Promise) throw new InputError("", "the schema is asynchronous. Use a synchronous one.");
  if (!result.issues) return result.value;

  // A misspelt key also shows up as a missing one; the misspelling is the cause.
  const issue = result.issues.find((candidate) => candidate.keys) ?? result.issues[0];
  const path = (issue.path ?? []).map((part) => (typeof part === "object" ? part.key : part));
  if (issue.keys) {
    const fix = suggest(issue.keys[0], keysAt(describeSchema(schema), path));
    throw new InputError(formatPath([...path, issue.keys[0]]), `unknown key. ${fix}`);
  }
  const given = path.reduce((node, key) => (node as Record<PropertyKey, unknown> | undefined)?.[key], value);
  if (given === undefined && path.length === 1 && /^Invalid (input|option)/.test(issue.message)) {
    const meaning = describeSchema(schema).properties?.[String(path[0])]?.description;
    throw new InputError(formatPath(path), `is required. Add it${meaning ? `: ${meaning}` : "."}`);
  }
  throw new InputError(formatPath(path), issue.message);
}
