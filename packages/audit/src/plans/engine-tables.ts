// The statements that put a made-up table into an engine.
import { asHex, type StoredCell, type StoredColumn, type StoredTable, type Types } from "./stored-table.js";

export type EngineName = "duckdb" | "postgres" | "clickhouse";

/** One way to hold a table in an engine. With `hasVersions`, each row is written twice and the engine keeps the last. */
export interface EngineLayout {
  readonly types: Types;
  readonly hasVersions?: boolean;
}

export const ENGINE_LAYOUTS: Record<EngineName, readonly EngineLayout[]> = {
  duckdb: [{ types: { ids: "caseless", numbers: "double" } }, { types: { ids: "decimal", numbers: "text" } }],
  postgres: [
    { types: { ids: "caseless", numbers: "double" } },
    { types: { ids: "decimal", numbers: "text" } },
    { types: { ids: "bytes", numbers: "double" } },
  ],
  clickhouse: [
    { types: { ids: "text", numbers: "double" }, hasVersions: true },
    { types: { ids: "bytes", numbers: "text" } },
  ],
};

interface Spelling {
  readonly types: Partial<Record<StoredColumn["type"], string>>;
  name(name: string): string;
  bytes(hex: string): string;
  text(hex: string): string;
  double(value: number): string;
}

const standard = {
  name: (name: string) => `"${name.replaceAll('"', '""')}"`,
  double: (value: number) => `'${value}'::float8`,
};

const SPELLINGS: Record<EngineName, Spelling> = {
  duckdb: {
    ...standard,
    types: { text: "varchar", caseless: "varchar COLLATE nocase", decimal: "decimal(38, 0)", double: "float8" },
    bytes: (hex) => `unhex('${hex}')`,
    text: (hex) => `decode(unhex('${hex}'))`,
  },
  postgres: {
    ...standard,
    types: { text: "text", caseless: "citext", decimal: "numeric", double: "float8", bytes: "bytea" },
    bytes: (hex) => `decode('${hex}', 'hex')`,
    text: (hex) => `convert_from(decode('${hex}', 'hex'), 'UTF8')`,
  },
  clickhouse: {
    types: { text: "Nullable(String)", double: "Nullable(Float64)", bytes: "FixedString(16)" },
    name: (name) => `\`${name.replace(/[`\\]/g, "\\$&")}\``,
    bytes: (hex) => `'${hex.replace(/../g, "\\x$&")}'`,
    text: (hex) => `'${hex.replace(/../g, "\\x$&")}'`,
    double: (value) =>
      Number.isFinite(value)
        ? String(Math.abs(value) < 1e-300 ? 0 : value)
        : String(value).replace(/inity/, "").toLowerCase(),
  },
};

/** Makes the table `name`, which must not exist yet, and fills it. */
export function engineStatements(
  engine: EngineName,
  { hasVersions }: EngineLayout,
  name: string,
  { columns, flaws }: StoredTable,
): string[] {
  const spelling = SPELLINGS[engine];
  const literal = (type: StoredColumn["type"], cell: StoredCell): string => {
    if (cell === null) return "NULL";
    if (typeof cell === "number") return spelling.double(cell);
    if (typeof cell === "bigint") return String(cell);
    if (type === "bytes") return spelling.bytes(asHex(cell));
    // Only ClickHouse can hold text that is not UTF-8.
    return spelling.text(asHex(cell instanceof Uint8Array && engine !== "clickhouse" ? "?" : cell));
  };
  const declared = columns.map((column) => `${spelling.name(column.name)} ${spelling.types[column.type]}`);
  const rowsOf = (version: number): string[] =>
    flaws.map(
      (_, row) => `(${[row, version, ...columns.map(({ type, cells }) => literal(type, cells[row]))].join(", ")})`,
    );
  // Versions in different partitions are never merged in the background.
  const storage = hasVersions ? "ReplacingMergeTree PARTITION BY audit_version ORDER BY audit_row" : "Memory";
  const [whole, ending] = engine === "clickhouse" ? ["Int32", ` ENGINE = ${storage}`] : ["integer", ""];
  const rows = (hasVersions ? [1, 2] : [1]).flatMap(rowsOf);
  return [
    `CREATE TABLE ${name} (${[`audit_row ${whole}`, `audit_version ${whole}`, ...declared].join(", ")})${ending}`,
    ...(rows.length > 0 ? [`INSERT INTO ${name} VALUES ${rows.join(", ")}`] : []),
  ];
}
