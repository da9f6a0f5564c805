import { describeSchema, type RegistryEntry } from "@hushstat/core";
import { alignColumns } from "@hushstat/report/internal";
import { loadRegistry } from "../registry.js";
import { printJson } from "../output/json.js";
import type { Terminal } from "../terminal.js";

function describe({ method, plugin }: RegistryEntry): object {
  const { id, kind, summary, citation } = method;
  return {
    id,
    package: plugin,
    kind,
    summary,
    citation,
    options: describeSchema(method.options),
    roles: method.plan?.roles,
  };
}

function explain({ method, plugin }: RegistryEntry): string {
  const { properties = {}, required = [] } = describeSchema(method.options);
  const options = Object.entries(properties).map(([name, { description = "", default: fallback, enum: choices }]) => {
    const status = required.includes(name)
      ? "required"
      : fallback === undefined
        ? "optional"
        : JSON.stringify(fallback);
    return [`  ${name}`, status, description + (Array.isArray(choices) ? ` One of: ${choices.join(", ")}.` : "")];
  });
  const roles = Object.entries(method.plan?.roles ?? {}).map(([name, role]) => [
    `  ${name}`,
    role.optional ? "optional" : "required",
    `${role.many ? "one or more" : "one"} ${role.types.join(" or ")}${role.public ? ", marked public" : ""}`,
  ]);
  return [
    `${method.id} (${method.kind}, ${plugin})\n${method.summary}\n${method.citation ? `${method.citation}.\n` : ""}`,
    method.plan
      ? `Columns in a plan, whose declarations supply bounds and levels:\n${alignColumns(roles)}`
      : "It is called from the library, not from a plan.\n",
    ...(options.length > 0 ? [`Options:\n${alignColumns(options)}`] : []),
  ].join("\n");
}

/** Lists the registry's methods, or explains one. */
export async function methods(
  terminal: Terminal,
  id: string | undefined,
  flags: { json?: boolean; plugin?: string[] },
): Promise<void> {
  const registry = await loadRegistry(flags.plugin, id === undefined ? undefined : [id]);
  const entries = id === undefined ? registry.list() : [registry.get(id)];
  if (flags.json) return printJson(terminal, entries.map(describe));
  if (id !== undefined) return terminal.out(explain(entries[0]));
  const rows = entries.map(({ method, plugin }) => [method.id, plugin, method.summary]);
  terminal.out(alignColumns([["method", "package", "summary"], ...rows]));
}
