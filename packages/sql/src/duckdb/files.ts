// Data files as a table. DuckDB would guess their dialect and types from some rows, which lets one cell change how all
// others are read, so every guess is turned off.
import { InputError } from "@hushstat/core";
import { join } from "node:path";
import type { Sql, StoredColumn } from "../engine.js";
import { choose, quoteName } from "../standard-sql.js";
import { TRUTHS } from "../text-rules.js";
import { readCsvHeader, type CsvHeader } from "./csv-header.js";
import { endsInQuotes } from "./csv-quotes.js";
import { asText, duckDbDialect, fromText, timeAsDays } from "./dialect.js";
import { listOf, type Ask, type FileRelation } from "./file-relation.js";
import { parquetFiles } from "./parquet.js";
import { copyAsUtf8, isUtf8File } from "./text-bytes.js";

const { text, lookup, tidy } = duckDbDialect;

const FORMATS = { parquet: /\.parquet$/i, csv: /\.(csv|tsv|txt)(\.gz)?$/i, lines: /\.(jsonl|ndjson)(\.gz)?$/i };
const LONGEST_ROW = 2 ** 24;
const BLANK_TEXTS = ["NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "NULL", "null", "None", "\\N"];
const ISO_TIME = "[0-9]{4}-[0-9]{2}-[0-9]{2}([T ][0-9]{2}:[0-9:.]+(Z|[+-][0-9:]+)?)?";

export const MALFORMED_CSV =
  "a CSV file is damaged: it has a stray quote, a row wider than its header, a row over 16 MB or two kinds of line end. Repair it, or read it without DuckDB.";

export const isDataFile = (path: string): boolean => Object.values(FORMATS).some((ending) => ending.test(path));

/** Files of text have no types, so truth values and dates are told cell by cell. */
function untypedColumn(cell: Sql, hasDecimalComma = false): StoredColumn {
  const number = (own: Sql): Sql => {
    const truth = lookup(`lower(${tidy(own)})`, TRUTHS, "NULL");
    const days = timeAsDays(`TRY_CAST(${tidy(own)} AS timestamptz)`);
    const date = choose(`regexp_full_match(${tidy(own)}, '${ISO_TIME}')`, days, "NULL");
    return `coalesce(${fromText(hasDecimalComma ? `replace(${own}, ',', '.')` : own)}, ${truth}, ${date})`;
  };
  return { storage: "text", cell, number, text: asText, blanks: BLANK_TEXTS };
}

async function csvFiles(paths: readonly string[]): Promise<FileRelation> {
  const alike = new Map<string, CsvHeader & { paths: string[] }>();
  for (const path of paths) {
    const header = await readCsvHeader(path);
    if (await endsInQuotes(path, header.separator)) throw new InputError("data", MALFORMED_CSV);
    const group = alike.get(JSON.stringify(header)) ?? { ...header, paths: [] };
    alike.set(JSON.stringify(header), group);
    group.paths.push(path);
  }
  const groups = [...alike.values()];
  if (new Set(groups.map(({ separator }) => separator)).size > 1)
    throw new InputError("data", "the files differ in their separator. Write them alike.");
  const isOnce = (name: string, names: readonly string[]): boolean => names.filter((own) => own === name).length === 1;
  const shared = groups[0].names.filter((name) => groups.every(({ names }) => isOnce(name, names)));
  const scans = groups.map(({ separator, names, paths: own }) => {
    const options = [
      `columns = {${names.map((_, place) => `field${place}: 'varchar'`).join(", ")}}`,
      `auto_detect = false, header = true, delim = ${text(separator)}, quote = '"', escape = '"'`,
      // A malformed row stops the query. To skip it would change the number of rows, which may be public.
      `hive_partitioning = false, strict_mode = true, null_padding = true, max_line_size = ${LONGEST_ROW}`,
      // A parallel reader guesses where rows start, and a quoted line break can mislead it.
      `buffer_size = ${2 * LONGEST_ROW}, parallel = false`,
    ];
    const fields = shared.map((name, place) => `field${names.indexOf(name)} AS shared${place}`);
    return `SELECT ${fields.join(", ") || "1"} FROM read_csv(${listOf(own)}, ${options.join(", ")})`;
  });
  return {
    dialect: duckDbDialect,
    from: `(${scans.join(" UNION ALL ")}) AS files`,
    names: shared,
    column(declared) {
      const name = declared.normalize("NFC");
      if (shared.includes(name)) return untypedColumn(`shared${shared.indexOf(name)}`, groups[0].separator === ";");
      if (!groups.some(({ names }) => names.includes(name))) return undefined;
      throw new InputError(`columns.${declared}`, "must be in each file's header exactly once.");
    },
  };
}

function jsonLinesFiles(paths: readonly string[], needsWholeRows = false): FileRelation {
  const options = `ignore_errors = true, hive_partitioning = false, maximum_object_size = ${LONGEST_ROW}`;
  const from = `read_ndjson_objects(${listOf(paths)}, ${options})`;
  const record = quoteName("json");
  const pointerTo = (name: string): Sql => text(`/${name.replaceAll("~", "~0").replaceAll("/", "~1")}`);
  const unseen = new Set<string>();
  return {
    dialect: duckDbDialect,
    from,
    names: [],
    column(name) {
      unseen.add(name);
      const [type, value] = ["json_type", "json_extract_string"].map(
        (read) => `${read}(${record}, ${pointerTo(name)})`,
      );
      // 1.0 and 1 are the same number, and so the same person.
      const whole = `regexp_replace(${value}, '[.]0$', '')`;
      return untypedColumn(
        `CASE ${type} WHEN 'OBJECT' THEN NULL WHEN 'ARRAY' THEN NULL WHEN 'DOUBLE' THEN ${whole} ELSE ${value} END`,
      );
    },
    // There is no header, and to refuse a key that no row has would let one row decide.
    async review(ask) {
      for (const name of unseen) {
        const found = await ask(`SELECT 1 FROM ${from} WHERE json_exists(${record}, ${pointerTo(name)}) LIMIT 1`);
        if (found.length > 0) unseen.delete(name);
      }
      const broken = await ask(`SELECT 1 FROM ${from} WHERE ${record} IS NULL LIMIT 1`);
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

/** `scratch` is a private folder for copies. */
export async function describeFiles(
  paths: readonly string[],
  {
    ask,
    scratch,
    warn,
    needsWholeRows,
  }: { ask: Ask; scratch: string; warn(message: string): void; needsWholeRows?: boolean },
): Promise<FileRelation> {
  const areAll = (ending: RegExp): boolean => paths.every((path) => ending.test(path));
  if (areAll(FORMATS.parquet)) return parquetFiles(paths, ask, scratch);
  if (!areAll(FORMATS.csv) && !areAll(FORMATS.lines)) {
    throw new InputError(
      "data",
      "DuckDB takes files that all end in .parquet, in .csv or .tsv, or in .jsonl. For a database file, name a table too.",
    );
  }
  const readable = [...paths];
  for (const [place, path] of paths.entries()) {
    if (await isUtf8File(path)) continue;
    await copyAsUtf8(path, (readable[place] = join(scratch, `copy${place}.txt`)));
    warn(`${path} has text that is not UTF-8, which was read as Windows-1252.`);
  }
  return areAll(FORMATS.csv) ? csvFiles(readable) : jsonLinesFiles(readable, needsWholeRows);
}
