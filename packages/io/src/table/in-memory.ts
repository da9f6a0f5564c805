// Data that a program holds, read by the same rules as a file and with the same notes.
import { InputError, type Cells, type ColumnSpec, type Table } from "@hushstat/core";
import { bytesText, decimalCell } from "../cells/exact.js";
import type { ReadOptions } from "../options.js";
import { parseTable } from "../read.js";
import { TableBuilder, type FileTable } from "./builder.js";
import { noSuchColumn } from "./header.js";

type CellAt = (row: number) => unknown;

/** A column of an Arrow table, from Apache Arrow's library or from Flechette. */
interface ArrowColumn {
  readonly type: { readonly typeId: number; readonly scale?: number; readonly dictionary?: ArrowColumn["type"] };
  get(row: number): unknown;
}

interface ArrowTable {
  readonly numRows: number;
  readonly schema: { readonly fields: readonly { readonly name: string }[] };
  getChild(name: string): ArrowColumn;
}

const ARROW_TYPE = { decimal: 7, date: 8, timestamp: 10 };

/** Apache Arrow's library gives a time as milliseconds, and a decimal as an object whose text is its digits. */
function arrowCells(column: ArrowColumn, { type }: ColumnSpec): CellAt {
  const { typeId, scale = 0 } = column.type.dictionary ?? column.type;
  return (row) => {
    const cell = column.get(row);
    if (cell === null || cell === undefined) return null;
    if (typeId === ARROW_TYPE.decimal) return decimalCell(BigInt(String(cell)), scale, type);
    return typeId === ARROW_TYPE.date || typeId === ARROW_TYPE.timestamp ? new Date(Number(cell)) : cell;
  };
}

const isList = (value: unknown): value is Cells =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

/** The number of rows, and the way to each column's cells. A column that is absent is refused where the layout shows that. */
function layoutOf(data: object): { rowCount: number; cellsOf(column: ColumnSpec): CellAt } {
  if (Array.isArray(data))
    return {
      rowCount: data.length,
      cellsOf:
        ({ name }) =>
        (row) =>
          data[row]?.[name],
    };
  if ("getChild" in data) {
    const table = data as ArrowTable;
    const names = table.schema.fields.map(({ name }) => name);
    const cellsOf = (column: ColumnSpec): CellAt => {
      if (!names.includes(column.name)) throw noSuchColumn(column.name, names);
      return arrowCells(table.getChild(column.name), column);
    };
    return { rowCount: table.numRows, cellsOf };
  }
  const { columns } = data as Partial<Table>;
  const lists = new Map<string, unknown>(
    columns instanceof Map ? Array.from(columns, ([name, { cells }]) => [name, cells]) : Object.entries(data),
  );
  const [first] = lists.values() as Iterable<Cells | undefined>;
  if (
    !first ||
    ![...lists.values()].every(
      (cells) => (columns instanceof Map || isList(cells)) && (cells as Cells).length === first.length,
    )
  ) {
    throw new InputError(
      "data",
      "must be an array of objects, or an object with one array for each column, all of one length.",
    );
  }
  const cellsOf = ({ name }: ColumnSpec): CellAt => {
    const cells = lists.get(name) as Cells | undefined;
    if (!cells) throw noSuchColumn(name, [...lists.keys()]);
    return (row) => cells[row];
  };
  return { rowCount: first.length, cellsOf };
}

/** Reads the declared columns of an array of objects, an object of columns, a table, or an Arrow table. */
export async function readInMemory(
  data: object,
  columns: readonly ColumnSpec[],
  options: ReadOptions,
): Promise<FileTable> {
  // Flechette rounds decimals as it hands them out, so its tables are read from their bytes.
  if ("getChild" in data && "factory" in data) {
    const { tableToIPC } = await import("@uwdata/flechette");
    return parseTable(tableToIPC(data as never, { format: "file" }) as Uint8Array, columns, {
      ...options,
      format: "arrow",
    });
  }
  const [{ rowCount, cellsOf }, table] = [layoutOf(data), new TableBuilder(columns, options)];
  table.start();
  columns.forEach((column, place) => {
    const cellAt = cellsOf(column);
    for (let row = 0; row < rowCount; row++) {
      let cell: unknown;
      try {
        cell = cellAt(row);
      } catch {
        // An error from a getter would give that row away, so its cell is blank.
      }
      const isOdd = typeof cell === "function" || typeof cell === "symbol";
      table.columns[place].add(cell instanceof Uint8Array ? bytesText(cell) : isOdd ? {} : cell, row + 1);
    }
  });
  table.endRows(rowCount);
  return table.finish();
}
