// Parquet files as a table. DuckDB's reader fails on text that is not UTF-8 and on a time beyond its range, which would let
// one cell decide whether a run succeeds. After such a failure it reads copies in which those columns have no type.
import { InputError } from "@hushstat/core";
import { fromWindows, placeFinder } from "@hushstat/io/internal";
import { mkdir } from "node:fs/promises";
import { basename, join } from "node:path";
import type { Sql } from "../engine.js";
import { quoteName } from "../standard-sql.js";
import { oneNameEach } from "./column-names.js";
import { duckDbColumn, duckDbDialect } from "./dialect.js";
import { listOf, type Ask, type FileRelation } from "./file-relation.js";
import { folderCell, folderColumns, namingFolders } from "./parquet-folders.js";
import { copyWithoutTypes } from "./parquet-footer.js";

const MOST_DECIMAL_DIGITS = 38;
/** DuckDB's times are microseconds in 64 bits. */
const MOST_MILLISECONDS = 9_200_000_000_000_000;
const PATH_COLUMN = "hushstat: the row's file";

/** The rows of some files, with the columns that `folders` names. */
function read(paths: readonly string[], folders: readonly string[] = []): Sql {
  // Most writers leave NaN out of a column's least and most, from which DuckDB would prove a clamp needless.
  const options = "union_by_name = true, hive_partitioning = false, can_have_nan = true";
  if (folders.length === 0) return `read_parquet(${listOf(paths)}, ${options})`;
  const cells = folders.map((name) => `${folderCell(name, quoteName(PATH_COLUMN))} AS ${quoteName(name)}`);
  const scan = `read_parquet(${listOf(paths)}, ${options}, filename = ${duckDbDialect.text(PATH_COLUMN)})`;
  return `(SELECT *, ${cells.join(", ")} FROM ${scan})`;
}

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

/** A column of one file: DuckDB's type for it, and what the file itself declares. */
interface Stored {
  readonly type: string;
  readonly declared: string;
  /** A decimal's digits, and the bytes that hold them. */
  readonly digits: number;
  readonly bytes: number;
}

const FOLDER_COLUMN: Stored = { type: "VARCHAR", declared: "", digits: 0, bytes: 0 };

async function schemaOf(path: string, ask: Ask): Promise<Map<string, Stored>> {
  const fields = "name, concat_ws(' ', type, converted_type, logical_type), coalesce(precision, 0), type_length";
  const declared = new Map(
    (await ask(`SELECT ${fields} FROM parquet_schema(${listOf([path])})`)).map(([name, ...rest]) => [name, rest]),
  );
  return new Map(
    (await ask(`DESCRIBE FROM ${read([path])}`)).map(([name, type]) => {
      const [own = "", digits = 0, bytes] = declared.get(name) ?? [];
      return [
        String(name),
        { type: String(type), declared: String(own), digits: Number(digits), bytes: Number(bytes) },
      ];
    }),
  );
}

/** DuckDB reads a wider decimal than its own as a double, and gets its size wrong unless it fills whole words of 8 bytes. */
const isWide = ({ digits }: Stored): boolean => digits > MOST_DECIMAL_DIGITS;
const isMisread = (stored: Stored): boolean => isWide(stored) && !(stored.bytes > 0 && stored.bytes % 8 === 0);

/** `scratch` is a private folder for copies, whose name is this table's alone. */
export async function parquetFiles(paths: readonly string[], ask: Ask, scratch: string): Promise<FileRelation> {
  const schemas: Map<string, Stored>[] = [];
  for (const path of paths) schemas.push(await schemaOf(path, ask));
  const folders = folderColumns(
    paths,
    schemas.flatMap((schema) => [...schema.keys()]),
  );
  for (const schema of schemas) for (const name of folders) schema.set(name, FOLDER_COLUMN);
  const view = quoteName(basename(scratch));
  await ask(`CREATE VIEW ${view} AS FROM ${read(paths, folders)}`);
  const allNames = [...new Set(schemas.flatMap((schema) => [...schema.keys()]))];
  const [placesOf, claim] = [placeFinder(allNames), oneNameEach()];
  const typesOf = (name: string): Set<string | undefined> => new Set(schemas.map((schema) => schema.get(name)?.type));
  return {
    dialect: duckDbDialect,
    from: view,
    names: [...schemas[0].keys()],
    column(declared) {
      const [name, another] = placesOf(declared).map((place) => allNames[place]);
      if (name === undefined) return undefined;
      // Of two names that differ only in letter case, DuckDB numbers the second. It may be the one that was meant.
      if (name !== declared && (another !== undefined || placesOf(`${declared}_1`).length > 0))
        throw new InputError(`columns.${declared}`, "could be either of two columns. Rename one.");
      claim(name, declared);
      // DuckDB would cast one file's cells to another's type, which can fail or round.
      if (typesOf(name).size > 1)
        throw new InputError(
          `columns.${declared}`,
          "is missing from some files, or differs in type. Write them alike.",
        );
      const stored = schemas.flatMap((schema) => schema.get(name) ?? []);
      if (stored.some(isMisread)) {
        throw new InputError(
          `columns.${declared}`,
          `has more digits than the ${MOST_DECIMAL_DIGITS} that DuckDB reads rightly. Store it with fewer or as text, or read it without DuckDB.`,
        );
      }
      const column = duckDbColumn(name, stored[0].type);
      return typeof column === "object" ? { ...column, isRounded: stored.some(isWide) } : column;
    },
    async repair(again) {
      const names = [...schemas[0].keys()].filter((name) => typesOf(name).size === 1);
      const scans: Sql[] = [];
      for (const [place, path] of paths.entries()) {
        // The copy keeps the folders that name columns.
        const folder = join(scratch, `copy${place}`, ...namingFolders(path));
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
        scans.push(`SELECT ${cells.join(", ")} FROM ${read([copy], folders)}`);
      }
      await again(`CREATE OR REPLACE VIEW ${view} AS ${scans.join(" UNION ALL ")}`);
    },
  };
}
