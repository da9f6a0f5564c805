// The parts of the public API that have no types: commands, flags, the plan's keys, and options' limits and defaults.
import { builtInPlugins } from "../packages/cli/dist/built-in.js";
import { main } from "../packages/cli/dist/main.js";
import { planJsonSchema } from "../packages/query/dist/internal.js";
import { describeSchema } from "../packages/core/dist/index.js";

interface JsonSchema {
  readonly [keyword: string]: unknown;
  readonly properties?: Record<string, JsonSchema>;
  readonly required?: string[];
  readonly anyOf?: JsonSchema[];
  readonly prefixItems?: JsonSchema[];
  readonly items?: JsonSchema | false;
  readonly additionalProperties?: JsonSchema | false;
  readonly enum?: unknown[];
}

/** What a schema accepts, in one short line. Descriptions may change freely, so they are left out. */
function accepted(schema: JsonSchema): string {
  const { anyOf, prefixItems, items, properties, additionalProperties } = schema;
  const choices = "const" in schema ? [schema.const] : schema.enum;
  const low = schema.minimum ?? schema.exclusiveMinimum ?? schema.minItems;
  const high = schema.maximum ?? schema.exclusiveMaximum ?? schema.maxItems;
  const [opens, closes] = ["exclusiveMinimum" in schema ? "(" : "[", "exclusiveMaximum" in schema ? ")" : "]"];
  const range = (low ?? high) === undefined ? "" : `${opens}${low ?? ""}, ${high ?? ""}${closes}`;
  if (choices) return choices.map((choice) => JSON.stringify(choice)).join(" | ");
  if (anyOf) return anyOf.map(accepted).join(" | ");
  if (prefixItems) return `[${prefixItems.map(accepted).join(", ")}]`;
  if (items) return `list${range} of (${accepted(items)})`;
  if (properties) return `{ ${keysOf(schema).join("; ")} }`;
  return additionalProperties ? `map of (${accepted(additionalProperties)})` : `${schema.type ?? "any"}${range}`;
}

function keysOf({ properties = {}, required = [] }: JsonSchema): string[] {
  return Object.entries(properties).map(([key, schema]) => {
    const fallback = "default" in schema ? ` = ${JSON.stringify(schema.default)}` : "";
    return `${key}${required.includes(key) ? "" : "?"}: ${accepted(schema)}${fallback}`;
  });
}

const listing = (title: string, lines: readonly string[]): string =>
  [`# ${title}`, "", "```", ...lines, "```", ""].join("\n");

async function helpOf(...command: string[]): Promise<string> {
  let text = "";
  const print = (part: string): void => void (text += part);
  await main([...command, "--help"], { out: print, error: print });
  return text;
}

async function usageLines(...command: string[]): Promise<string[]> {
  const [own, list = ""] = (await helpOf(...command)).split("Commands:");
  const lines = [own.split("\n")[0], ...(own.match(/^ {2}-\S+( \S+)*/gm) ?? [])];
  for (const [, name] of list.matchAll(/^ {2}(?!help )(\S+)/gm)) lines.push(...(await usageLines(...command, name)));
  return lines;
}

/** Every command with its flags, and the plan's keys. */
export async function commandReport(): Promise<string> {
  return `${listing("The command", await usageLines())}\n${listing("A plan", keysOf(planJsonSchema() as JsonSchema))}`;
}

/** Every method with its roles in a plan, and its options' limits and defaults. */
export async function methodsReport(): Promise<string> {
  const lines = (await builtInPlugins())
    .flatMap((plugin) => plugin.methods)
    .flatMap(({ id, plan, options }) => [
      plan ? `${id} ${JSON.stringify(plan.roles)}` : id,
      ...keysOf(describeSchema(options) as JsonSchema).map((line) => `  ${line}`),
    ]);
  return listing("Methods", lines);
}
