// Writes made-up tables in each file format that a plan can read.
import * as arrow from "@uwdata/flechette";
import { zipSync } from "fflate";
import { parquetWriteBuffer, type SchemaElement } from "hyparquet-writer";
import {
  asBytes,
  asByteText,
  type StoredCell,
  type StoredColumn,
  type StoredTable,
  type Types,
} from "./stored-table.js";

/** One way to hold a table in a file. */
export interface FileLayout {
  readonly extension: string;
  readonly types: Types;
  /** The ways in which one record of this format can be odd. */
  readonly flaws: readonly string[];
  bytes(table: StoredTable): Uint8Array;
}

const rowsOf = ({ columns, flaws }: StoredTable): StoredCell[][] =>
  flaws.map((flaw, row) => columns.map(({ cells }) => (flaw === "empty" ? null : cells[row])));

const NOTE = `"${"a line of a note\n".repeat(5)}"`;

function csvBytes(table: StoredTable): Uint8Array {
  const field = (cell: StoredCell): string => {
    const text = asByteText(cell);
    return /[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  // The last column is one that no plan reads.
  const endings: Record<string, string[]> = {
    empty: [""],
    short: [],
    note: [NOTE],
    wide: ["Washington", " DC"],
    "wide note": ["Washington", " DC", NOTE],
  };
  const lines = rowsOf(table).map((row, at) => [...row.map(field), ...(endings[String(table.flaws[at])] ?? ["-"])]);
  const header = [...table.columns.map(({ name }) => field(name)), "remark of the audit"];
  // A short row of nothing would be a bare line end, which is no record.
  return asBytes([header, ...lines].map((fields) => `${fields.join(",") || ","}\n`).join(""));
}

function jsonRows(table: StoredTable): string[] {
  const quoted = (cell: StoredCell): string =>
    `"${asByteText(cell).replace(/["\\\n]/g, (mark) => (mark === "\n" ? "\\n" : `\\${mark}`))}"`;
  const value = (cell: StoredCell): string =>
    typeof cell === "string" || cell instanceof Uint8Array ? quoted(cell) : String(cell);
  return rowsOf(table).map((row) => `{${row.map((cell, at) => `${quoted(table.columns[at].name)}: ${value(cell)}`)}}`);
}

function xlsxBytes(table: StoredTable): Uint8Array {
  const escaped = (cell: StoredCell): string =>
    asByteText(cell instanceof Uint8Array ? "?" : cell).replace(/[<&]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  const cellXml = (cell: StoredCell): string => {
    if (cell === null) return "<c/>";
    const isNumber = typeof cell === "bigint" || Number.isFinite(cell);
    return isNumber ? `<c><v>${cell}</v></c>` : `<c t="inlineStr"><is><t>${escaped(cell)}</t></is></c>`;
  };
  // A spreadsheet stores nothing for a row of empty cells.
  const rows = [table.columns.map(({ name }) => name), ...rowsOf(table)].map((row, at) =>
    row.every((cell) => cell === null) ? "" : `<row r="${at + 1}">${row.map(cellXml).join("")}</row>`,
  );
  const link = (type: string, target: string): string =>
    `<Relationships><Relationship Id="one" Type="relationships/${type}" Target="${target}"/></Relationships>`;
  const parts = {
    "_rels/.rels": link("officeDocument", "xl/workbook.xml"),
    "xl/workbook.xml": '<workbook><sheets><sheet name="audit" sheetId="1" r:id="one"/></sheets></workbook>',
    "xl/_rels/workbook.xml.rels": link("worksheet", "worksheets/sheet1.xml"),
    "xl/worksheets/sheet1.xml": `<worksheet><sheetData>${rows.join("")}</sheetData></worksheet>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, asBytes(xml)])), { level: 0 });
}

/** Text goes to the writers as bytes, since they would mend any that is not UTF-8. */
const rawCells = ({ type, cells }: StoredColumn): StoredCell[] =>
  cells.map((cell) => (type === "text" && cell !== null ? asBytes(asByteText(cell)) : cell));

const PARQUET_TYPES: Record<string, Omit<SchemaElement, "name">> = {
  text: { type: "BYTE_ARRAY", converted_type: "UTF8" },
  double: { type: "DOUBLE" },
  time: { type: "INT64", converted_type: "TIMESTAMP_MILLIS" },
  integer: { type: "INT64" },
  decimal: { type: "FIXED_LEN_BYTE_ARRAY", type_length: 16, converted_type: "DECIMAL", precision: 38, scale: 0 },
  bytes: { type: "BYTE_ARRAY" },
  uuid: { type: "FIXED_LEN_BYTE_ARRAY", type_length: 16, logical_type: { type: "UUID" } },
};

function parquetBytes({ columns }: StoredTable): Uint8Array {
  const schema = columns.map(({ name, type }): SchemaElement => ({
    name,
    repetition_type: "OPTIONAL",
    ...PARQUET_TYPES[type],
  }));
  return new Uint8Array(
    parquetWriteBuffer({
      schema: [{ name: "root", num_children: columns.length }, ...schema],
      columnData: columns.map((column) => ({ name: column.name, data: rawCells(column) })),
    }),
  );
}

/** The type in which cells are built, and then the one that the file declares. */
const ARROW_TYPES: Record<string, () => arrow.DataType[]> = {
  text: () => [arrow.binary(), arrow.utf8()],
  double: () => [arrow.float64()],
  time: () => [arrow.int64(), arrow.timestamp(arrow.TimeUnit.MILLISECOND)],
  integer: () => [arrow.int64()],
  decimal: () => [arrow.decimal(38, 0)],
  bytes: () => [arrow.binary()],
  uuid: () => [arrow.fixedSizeBinary(16)],
};

function arrowBytes({ columns }: StoredTable): Uint8Array {
  const built = columns.map((column): [string, arrow.Column<unknown>] => {
    const [type, declared = type] = ARROW_TYPES[column.type]();
    return [column.name, new arrow.Column([...arrow.columnFromArray(rawCells(column), type).data], declared)];
  });
  return arrow.tableToIPC(arrow.tableFromColumns(built), { format: "file" }) as Uint8Array;
}

const TYPED: readonly Types[] = [
  { ids: "text", numbers: "double" },
  { ids: "decimal", numbers: "time" },
  { ids: "bytes", numbers: "text" },
  { ids: "uuid", numbers: "double" },
];

export const FILE_LAYOUTS: readonly FileLayout[] = [
  {
    extension: "csv",
    types: { ids: "text", numbers: "text" },
    flaws: ["empty", "short", "note", "wide", "wide note"],
    bytes: csvBytes,
  },
  {
    extension: "json",
    types: { ids: "decimal", numbers: "double" },
    flaws: ["empty"],
    bytes: (table) => asBytes(`[${jsonRows(table).join(",\n")}]`),
  },
  {
    extension: "jsonl",
    types: { ids: "integer", numbers: "text" },
    flaws: ["empty", "cut"],
    bytes: (table) =>
      asBytes(
        jsonRows(table)
          .map((line, row) => `${table.flaws[row] === "cut" ? line.slice(0, -1) : line}\n`)
          .join(""),
      ),
  },
  { extension: "xlsx", types: { ids: "integer", numbers: "double" }, flaws: ["empty"], bytes: xlsxBytes },
  ...TYPED.map((types) => ({ extension: "parquet", types, flaws: [], bytes: parquetBytes })),
  ...TYPED.map((types) => ({ extension: "arrow", types, flaws: [], bytes: arrowBytes })),
];
