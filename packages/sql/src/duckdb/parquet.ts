// Parquet files as a table. DuckDB's reader fails on text that is not UTF-8 and on a time beyond its range, which would let
// one cell decide whether a run succeeds. After such a failure it reads copies in which those columns have no type.
import { InputError } from "@hushstat/core";
import { mkdir } from "node:fs/promises";
import { dirname, join, sep } from "node:path";
import type { Sql } from "../engine.js";
import { quoteName } from "../standard-sql.js";
import { duckDbColumn, duckDbDialect } from "./dialect.js";
import { listOf, type Ask, type FileRelation } from "./file-relation.js";
import { copyWithoutTypes } from "./parquet-footer.js";
import { fromWindows } from "./text-bytes.js";

const VIEW = "parquet_files";
const MOST_DECIMAL_DIGITS = 38;
/** DuckDB's times are microseconds in 64 bits. */
const MOST_MILLISECONDS = 9_200_000_000_000_000;

// Most writers leave NaN out of a column's least and most, from which DuckDB would prove a clamp needless.
const read = (paths: readonly string[]): Sql =>
  `read_parquet(${listOf(paths)}, union_by_name = true, hive_types_autocast = false, can_have_nan = true)`;

function textFromBytes(cell: Sql): Sql {
  const characters = Array.from(fromWindows(Uint8Array.from({ length: 256 }, (_, byte) => byte)), (own) =>
    own.charCodeAt(0),
  );
  const character = `lambda byte: chr([${characters}][('0x' || byte)::int + 1])`;
  return `coalesce(TRY(decode(${cell})), array_to_string(list_transform(regexp_extract_all(hex(${cell}), '..'), ${character}), ''))`;
}

/** The planner converts a column's least and most whatever a CASE says, so the argument is clamped as well. */
function timeFromMilliseconds(cell: Sql): Sql {
  const within = `epoch_ms(least(greatest(${cell}, -${MOST_MILLISECONDS}), ${MOST_MILLISECONDS}))`;
  return (
    `CASE WHEN ${cell} > ${MOST_MILLISECONDS} THEN 'infinity'::timestamp ` +
    `WHEN ${cell} < -${MOST_MILLISECONDS} THEN '-infinity'::timestamp WHEN ${cell} IS NOT NULL THEN ${within} END`
  );
}

/** One file's columns: each name with DuckDB's type, and with what the file itself declares. */
async function schemaOf(
  path: string,
  ask: Ask,
): Promise<Map<string, { type: string; declared: string; digits: number }>> {
  const fields = "name, concat_ws(' ', type, converted_type, logical_type), coalesce(precision, 0)";
  const declared = new Map(
    (await ask(`SELECT ${fields} FROM parquet_schema(${listOf([path])})`)).map(([name, ...rest]) => [name, rest]),
  );
  return new Map(
    (await ask(`DESCRIBE FROM ${read([path])}`)).map(([name, type]) => {
      const [own = "", digits = 0] = declared.get(name) ?? [];
      return [String(name), { type: String(type), declared: String(own), digits: Number(digits) }];
    }),
  );
}

/** `scratch` is a private folder for copies. */
export async function parquetFiles(paths: readonly string[], ask: Ask, scratch: string): Promise<FileRelation> {
  const schemas: Awaited<ReturnType<typeof schemaOf>>[] = [];
  for (const path of paths) schemas.push(await schemaOf(path, ask));
  await ask(`CREATE VIEW ${VIEW} AS FROM ${read(paths)}`);
  const typesOf = (name: string): Set<string | undefined> => new Set(schemas.map((schema) => schema.get(name)?.type));
  return {
    dialect: duckDbDialect,
    from: VIEW,
    names: [...schemas[0].keys()],
    column(name) {
      const [type, ...others] = typesOf(name);
      // DuckDB would cast one file's cells to another's type, which can fail or round.
      if (others.length > 0)
        throw new InputError(`columns.${name}`, "is missing from some files, or differs in type. Write them alike.");
      const column = type && duckDbColumn(name, type);
      const isRounded = schemas.some((schema) => Number(schema.get(name)?.digits) > MOST_DECIMAL_DIGITS);
      return typeof column === "object" ? { ...column, isRounded } : column;
    },
    async repair(again) {
      const names = [...schemas[0].keys()].filter((name) => typesOf(name).size === 1);
      const scans: Sql[] = [];
      for (const [place, path] of paths.entries()) {
        // DuckDB takes columns from folders with names such as year=2026, so the copy keeps those.
        const folder = join(
          scratch,
          `copy${place}`,
          ...dirname(path)
            .split(sep)
            .filter((part) => part.includes("=")),
        );
        const copy = join(folder, "untyped.parquet");
        await mkdir(folder, { recursive: true });
        const readers = new Map<string, (cell: Sql) => Sql>();
        for (const [name, { type, declared }] of schemas[place]) {
          if (type === "VARCHAR" && declared.startsWith("BYTE_ARRAY")) readers.set(name, textFromBytes);
          else if (/^INT64 .*(TIMESTAMP_MILLIS|TimestampType.*MILLIS=Milli)/.test(declared))
            readers.set(name, timeFromMilliseconds);
        }
        await copyWithoutTypes(path, copy, new Set(readers.keys()));
        const cells = names.map(
          (name) => `${readers.get(name)?.(quoteName(name)) ?? quoteName(name)} AS ${quoteName(name)}`,
        );
        scans.push(`SELECT ${cells.join(", ")} FROM ${read([copy])}`);
      }
      await again(`CREATE OR REPLACE VIEW ${VIEW} AS ${scans.join(" UNION ALL ")}`);
    },
  };
}
