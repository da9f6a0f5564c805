// Follows a table down to where its rows are stored, through views, merges and shards. On the way it finds settings that
// cut rows off, and engines that show old versions of a row until they are merged.
import { InputError } from "@hushstat/core";
import type { Rows, Sql } from "../engine.js";
import { clickHouseDialect, quoteName } from "./dialect.js";
import { requireNoOverride } from "./settings.js";

type Ask = (query: Sql) => Promise<Rows>;

/** A table's address. Without a `cluster` it is on the server that was asked. */
interface Address {
  readonly database: string;
  readonly name: string;
  readonly cluster?: string;
  /** `name` is a pattern. */
  readonly isPattern?: boolean;
}

/** An address that a definition reads from, and whether it does so with FINAL. */
interface Reference extends Address {
  readonly isFinal?: boolean;
}

const KEEPS_VERSIONS = /(Replacing|Collapsing|Summing|Aggregating|Coalescing|Graphite)MergeTree$/;
/** These hand FINAL on to the tables behind them. */
const PASSES_FINAL = ["Distributed", "Merge", "Buffer", "MaterializedView"];

const NAME = String.raw`(?:\w+(?:\(\))?|\x60(?:[^\x60\\]|\\.)*\x60|'(?:[^'\\]|\\.)*')`;
const SOURCE = new RegExp(
  String.raw`\b(?:FROM|JOIN|IN) (${NAME})(?:\.(${NAME}))?(?!\()((?: AS ${NAME})? FINAL\b)?`,
  "g",
);
const CALL = new RegExp(
  String.raw`\b(Distributed|Merge|Buffer|merge|cluster|clusterAllReplicas|remote|remoteSecure)\((${NAME}(?:[,.] ?${NAME})*)[^)]*\)( FINAL\b)?`,
  "g",
);

const unquoted = (name: string): string => (/^[`']/.test(name) ? name.slice(1, -1).replace(/\\(.)/g, "$1") : name);

function referencesOf(engine: string, definition: string, own: Address): Reference[] {
  const { cluster } = own;
  const inDatabase = (name: string): string => (name === "" || name.endsWith("()") ? own.database : name);
  if (engine === "MaterializedView") {
    const [, database, name] = new RegExp(` TO (${NAME})\\.(${NAME})`).exec(definition) ?? [];
    return name ? [{ database: unquoted(database), name: unquoted(name), cluster }] : [];
  }
  const calls = [...definition.matchAll(CALL)].map(([, kind, list, final]): Reference => {
    const words = Array.from(list.matchAll(new RegExp(NAME, "g")), ([word]) => unquoted(word));
    const isLocal = /^(merge|buffer)$/i.test(kind);
    const [database, name] = isLocal ? words : words.slice(1);
    // A remote address has no name by which to ask it, so its namesake here stands in.
    const across = isLocal || kind.startsWith("remote") ? cluster : words[0];
    return {
      database: inDatabase(database ?? ""),
      name: name ?? "",
      cluster: across,
      isPattern: /^merge$/i.test(kind),
      isFinal: Boolean(final),
    };
  });
  if (engine !== "View") return calls;
  const sources = [...definition.matchAll(SOURCE)].map(([, first, second, final]): Reference => {
    const [database, name] = second ? [first, second].map(unquoted) : [own.database, unquoted(first)];
    return { database, name, cluster, isFinal: Boolean(final) };
  });
  return [...calls, ...sources];
}

/** Each definition at an address. A user who may not ask the shards gets those of the same name here. */
async function definitionsAt(ask: Ask, { database, name, cluster, isPattern }: Address): Promise<string[][]> {
  const { text } = clickHouseDialect;
  const named = `database = ${text(database)} AND ${isPattern ? `match(name, ${text(name)})` : `name = ${text(name)}`}`;
  const from = (tables: Sql): Promise<Rows> =>
    ask(`SELECT DISTINCT name, engine, create_table_query FROM ${tables} WHERE ${named}`);
  const here = (): Promise<Rows> => from("system.tables");
  return (await (cluster ? from(`cluster(${text(cluster)}, system, tables)`).catch(here) : here())) as string[][];
}

/**
 * Whether a table must be read with FINAL to show each row once. Refuses one that could show old versions all the same,
 * or leave rows out. With `mergesAll` the server adds FINAL by itself, inside views too.
 */
export async function needsFinal(ask: Ask, table: Address, mergesAll: boolean): Promise<boolean> {
  /** For each stored table that a FINAL at `address` would reach, whether it needs one. Unseen ones are `undefined`. */
  const reach = async (address: Address, above: readonly string[]): Promise<(boolean | undefined)[]> => {
    const found = await definitionsAt(ask, address);
    const needs: (boolean | undefined)[] = found.length === 0 ? [undefined] : [];
    for (const [name, engine, definition] of found) {
      if (above.includes(definition)) continue;
      requireNoOverride(definition, `"${name}"`);
      const passesFinal = PASSES_FINAL.includes(engine);
      if (!passesFinal) needs.push(KEEPS_VERSIONS.test(engine));
      const references = referencesOf(engine, definition, address);
      // Such a view stores its rows itself, under the engine that it names.
      if (engine === "MaterializedView" && references.length === 0) {
        needs.push(KEEPS_VERSIONS.test(/\bENGINE = (\w+)/.exec(definition)?.[1] ?? ""));
      }
      for (const reference of references) {
        const below = await reach(reference, [...above, definition]);
        if (passesFinal) needs.push(...below);
        else if (below.includes(true) && !reference.isFinal && !mergesAll) {
          throw new InputError(
            "data.table",
            `the view "${name}" reads "${reference.name}" without FINAL, so old versions of a row would count too. Add FINAL there.`,
          );
        }
      }
    }
    return needs;
  };

  const needs = new Set(await reach(table, []));
  if (mergesAll) return false;
  if (needs.has(true) && needs.has(false)) {
    throw new InputError(
      "data.table",
      "joins tables that keep old versions of a row with others that do not, so no query counts each row once. Give them one engine.",
    );
  }
  if (!needs.has(undefined)) return needs.has(true);
  // Only the engines that need FINAL accept it, so the shards themselves can tell.
  const from = [table.database, table.name].map(quoteName).join(".");
  return ask(`SELECT count(*) FROM ${from} FINAL WHERE 1 = 0`).then(
    () => true,
    (error) => (/\b181\b/.test(`${error.code} ${String(error.message).slice(0, 12)}`) ? false : Promise.reject(error)),
  );
}
