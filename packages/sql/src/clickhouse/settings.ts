import { InputError } from "@hushstat/core";

/** With any other value, a server may leave rows out without an error, or cap a person once on each shard. */
const NEEDED_ZEROS = [
  "skip_unavailable_shards",
  "distributed_group_by_no_merge",
  "optimize_skip_unused_shards",
  "use_query_cache",
  "do_not_merge_across_partitions_select_final",
  "limit",
  "offset",
];

/** These help, and a server may refuse them. Long lists of levels and edges need room. */
const WANTED: Readonly<Record<string, string>> = {
  max_query_size: String(2 ** 28),
  max_ast_elements: String(2 ** 24),
  max_expanded_ast_elements: String(2 ** 24),
  cancel_http_readonly_queries_on_client_close: "1",
  final: "1",
  join_use_nulls: "0",
  precise_float_parsing: "1",
  optimize_distributed_group_by_sharding_key: "0",
  distributed_aggregation_memory_efficient: "1",
};

const neededValue = (name: string): string | undefined =>
  NEEDED_ZEROS.includes(name)
    ? "0"
    : /_overflow_mode(_leaf)?$/.test(name) && !name.startsWith("query_cache")
      ? "throw"
      : undefined;

/**
 * The settings to send with each query, given those that the server has and their values for this user. They are sent
 * even where they already hold, since only then do they reach the shards.
 */
export function querySettings(current: ReadonlyMap<string, string>): Record<string, string> {
  const isLocked = current.get("readonly") === "1";
  const settings: Record<string, string> = {};
  for (const [name, value] of current) {
    const needed = neededValue(name);
    if (isLocked && needed !== undefined && value !== needed) {
      throw new InputError(
        "data",
        `this ClickHouse user is locked to a value of ${name} that can give wrong totals. Set it to ${needed}, or give the user readonly = 2.`,
      );
    }
    const wanted = needed ?? WANTED[name];
    if (!isLocked && wanted !== undefined) settings[name] = wanted;
  }
  return settings;
}

/** A view's own SETTINGS clause wins over a query's. */
export function requireNoOverride(definition: string, table: string): void {
  for (const [, name, value] of definition.matchAll(/(\w+) = '?(\w+)/g)) {
    const needed = name === "final" ? "1" : neededValue(name);
    if (
      needed === undefined ||
      value === needed ||
      value === (needed === "1" ? "true" : "false") ||
      !/\bSETTINGS\b/.test(definition)
    )
      continue;
    throw new InputError(
      "data.table",
      `the definition of ${table} sets ${name}, which can give wrong totals. Remove that setting.`,
    );
  }
}
