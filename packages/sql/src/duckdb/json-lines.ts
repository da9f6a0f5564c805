import { InputError } from "@hushstat/core";
import type { Sql } from "../engine.js";
import { choose, quoteName } from "../standard-sql.js";
import { oneNameEach } from "./column-names.js";
import { duckDbDialect } from "./dialect.js";
import { listOf, LONGEST_ROW, type FileRelation } from "./file-relation.js";
import { untypedColumn } from "./untyped-column.js";

const { text } = duckDbDialect;
const RECORD = quoteName("json");

const pointerTo = (name: string): string => `/${name.replaceAll("~", "~0").replaceAll("/", "~1")}`;

/** Where a row that lacks this very key holds it: under its one key of another letter case, or along a path such as `home.city`. */
function otherPointerTo(name: string): Sql {
  const keys = `list_filter(json_keys(${RECORD}), lambda own: lower(trim(own)) = lower(${text(name)}))`;
  const pointer = `'/' || replace(replace(${keys}[1], '~', '~0'), '/', '~1')`;
  return `CASE len(${keys}) WHEN 0 THEN ${text(pointerTo(name).replaceAll(".", "/"))} WHEN 1 THEN ${pointer} END`;
}

/** Applies one of DuckDB's JSON functions to a row's cell. Most rows have the very key, which is quick to find. */
function onCell(read: string, name: string): Sql {
  const [exact, other] = [text(pointerTo(name)), otherPointerTo(name)];
  return choose(`json_exists(${RECORD}, ${exact})`, `${read}(${RECORD}, ${exact})`, `${read}(${RECORD}, ${other})`);
}

/** JSON Lines files in UTF-8 as one table. */
export function jsonLinesFiles(paths: readonly string[], needsWholeRows = false): FileRelation {
  const options = `ignore_errors = true, hive_partitioning = false, maximum_object_size = ${LONGEST_ROW}`;
  const from = `read_ndjson_objects(${listOf(paths)}, ${options})`;
  const claim = oneNameEach();
  const unseen = new Set<string>();
  return {
    dialect: duckDbDialect,
    from,
    names: [],
    column(name) {
      unseen.add(name);
      claim(name.toLowerCase(), name);
      const [type, value] = [onCell("json_type", name), onCell("json_extract_string", name)];
      // 1.0 and 1 are the same number, and so the same person.
      const whole = `regexp_replace(${value}, '[.]0$', '')`;
      return untypedColumn(
        `CASE ${type} WHEN 'OBJECT' THEN NULL WHEN 'ARRAY' THEN NULL WHEN 'DOUBLE' THEN ${whole} ELSE ${value} END`,
      );
    },
    // There is no header, and to refuse a key that no row has would let one row decide.
    async review(ask) {
      for (const name of unseen) {
        const found = await ask(`SELECT 1 FROM ${from} WHERE ${onCell("json_type", name)} IS NOT NULL LIMIT 1`);
        if (found.length > 0) unseen.delete(name);
      }
      const broken = await ask(`SELECT 1 FROM ${from} WHERE ${RECORD} IS NULL LIMIT 1`);
      if (needsWholeRows && broken.length > 0) {
        throw new InputError(
          "data",
          "a file is damaged: a line is not JSON, so its person would go uncounted. Repair it.",
        );
      }
      return [
        ...broken.map(() => "some lines are not JSON, so they are blank in every column."),
        ...Array.from(unseen, (name) => `no row has the key "${name}", so it is blank throughout.`),
      ];
    },
  };
}
