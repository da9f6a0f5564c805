import { InputError, suggest, type ColumnSpec, type Table } from "@hushstat/core";
import { cellReader } from "./cell-reader.js";
import { csvRecords } from "./csv.js";

function buildTable<Row>(
  rows: Iterable<Row>,
  specs: readonly ColumnSpec[],
  cellOf: (row: Row, column: number) => unknown,
): Table {
  const readers = specs.map(cellReader);
  const columns = specs.map((): unknown[] => []);
  let rowCount = 0;
  for (const row of rows) {
    readers.forEach((read, column) => columns[column].push(read(cellOf(row, column))));
    rowCount++;
  }
  const entries = specs.map(({ name, ...domain }, column) => {
    const cells = domain.type === "numeric" ? Float64Array.from(columns[column] as number[]) : columns[column];
    return [name, { domain, cells }] as const;
  });
  return { rowCount, columns: new Map(entries) };
}

function locate(name: string, header: readonly string[]): number {
  const place = header.indexOf(name);
  if (place < 0) throw new InputError(`columns.${name}`, `the data has no such column. ${suggest(name, header)}`);
  if (header.lastIndexOf(name) !== place)
    throw new InputError(`columns.${name}`, "the header has it twice. Rename one.");
  return place;
}

function* withoutEmptyLines(records: Iterable<string[]>): Generator<string[]> {
  for (const record of records) if (record.length > 1 || record[0].trim() !== "") yield record;
}

/** Reads the declared columns of comma-separated text with a header. A short row's last cells are missing. */
export function parseCsv(text: string, columns: readonly ColumnSpec[]): Table {
  const records = csvRecords(text.trimStart());
  const header: string[] | undefined = records.next().value?.map((name: string) => name.trim());
  if (!header) throw new InputError("data", "the file is empty. It needs at least a header.");
  const places = columns.map(({ name }) => locate(name, header));
  // With one column, an empty line is a row whose cell is blank.
  return buildTable(
    header.length > 1 ? withoutEmptyLines(records) : records,
    columns,
    (row, column) => row[places[column]],
  );
}

/** Reads the declared columns of a JSON array of objects. A key that a row lacks is missing there. */
export function parseJson(text: string, columns: readonly ColumnSpec[]): Table {
  let rows: unknown;
  try {
    rows = JSON.parse(text.trimStart());
  } catch {
    // The parser's own message quotes the data.
    throw new InputError("data", "the file is not valid JSON. Save it as an array of objects, one a row.");
  }
  if (!Array.isArray(rows)) throw new InputError("data", "the JSON must be an array of objects, one a row.");
  const keys = new Set(rows.flatMap((row) => (typeof row === "object" && row ? Object.keys(row) : [])));
  if (rows.length > 0) for (const { name } of columns) locate(name, [...keys]);
  return buildTable(rows, columns, (row, column) => row?.[columns[column].name]);
}
