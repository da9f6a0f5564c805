import type { ColumnSpec } from "@hushstat/core";
import { parquetMetadataAsync, parquetRead, parquetSchema, type SchemaElement } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import type { RandomAccess } from "../bytes.js";
import { DAY_MILLISECONDS } from "../cells/date-text.js";
import { bytesText, decimalCell, timeCell } from "../cells/exact.js";
import { Judged, REMARKS } from "../cells/remarks.js";
import type { TableBuilder } from "../table/builder.js";
import { decodeField } from "../table/column.js";
import { decoding } from "./library.js";

type Convert = (cell: unknown) => unknown;

/** A big-endian integer in two's complement. */
const fromBytes = (bytes: Uint8Array): bigint =>
  BigInt.asIntN(
    8 * bytes.length,
    bytes.reduce((value, byte) => (value << 8n) | BigInt(byte), 0n),
  );

/** The way from a column's decoded cells to ours. The library would round a decimal, so its type is taken off. */
function converterOf(element: SchemaElement, type: ColumnSpec["type"], isPinned: boolean): Convert {
  const { converted_type: converted, logical_type: logical } = element;
  if (converted === "DECIMAL" || logical?.type === "DECIMAL") {
    const scale = logical?.type === "DECIMAL" ? logical.scale : (element.scale ?? 0);
    element.converted_type = element.logical_type = undefined;
    return (cell) => decimalCell(cell instanceof Uint8Array ? fromBytes(cell) : (cell as bigint), scale, type);
  }
  const isText = converted === "ENUM" || logical?.type === "ENUM";
  return (cell) => {
    if (!(cell instanceof Uint8Array)) return cell;
    return type === "text" && !isText ? bytesText(cell) : decodeField(cell, isPinned);
  };
}

/** The library's own parsers throw on a bad cell. */
function parsersOf(type: ColumnSpec["type"], isPinned: boolean): Record<string, (cell: never) => unknown> {
  const nested = (): Judged => new Judged(REMARKS.nested);
  return {
    stringFromBytes: (bytes?: Uint8Array) => bytes && decodeField(bytes, isPinned),
    timestampFromMilliseconds: (count: bigint) => timeCell(count, 1, type),
    timestampFromMicroseconds: (count: bigint) => timeCell(count, 1e3, type),
    timestampFromNanoseconds: (count: bigint) => timeCell(count, 1e6, type),
    dateFromDays: (days: number) => timeCell(BigInt(days) * BigInt(DAY_MILLISECONDS), 1, type),
    jsonFromBytes: nested,
    geometryFromBytes: nested,
    geographyFromBytes: nested,
  };
}

/** Reads the declared columns of a Parquet file, one row group at a time. */
export function readParquet(file: RandomAccess, table: TableBuilder): Promise<void> {
  const isPinned = table.options.encoding !== undefined;
  return decoding("Parquet", async () => {
    const metadata = await parquetMetadataAsync(file);
    const elements = parquetSchema(metadata).children.map(({ element }) => element);
    const columns = table.startNamed(elements.map(({ name }) => name)).map((place, index) => {
      const { type } = table.specs[index];
      const convert = converterOf(elements[place], type, isPinned);
      return { name: elements[place].name, convert, parsers: parsersOf(type, isPinned) };
    });
    for (const group of metadata.row_groups) {
      const [rowStart, rowEnd] = [table.rowCount, table.rowCount + Number(group.num_rows)];
      for (const [index, { name, convert, parsers }] of columns.entries()) {
        const pieces: { rowStart: number; columnData: ArrayLike<unknown> }[] = [];
        const range = { rowStart, rowEnd, columns: [name], utf8: false };
        if (rowEnd > rowStart)
          await parquetRead({ file, metadata, compressors, parsers, ...range, onChunk: (piece) => pieces.push(piece) });
        let row = rowStart;
        for (const { columnData } of pieces.sort((one, other) => one.rowStart - other.rowStart)) {
          for (let at = 0; at < columnData.length; at++) {
            const cell = columnData[at];
            table.columns[index].add(cell === null || cell === undefined ? null : convert(cell), ++row);
          }
        }
        if (row !== rowEnd) throw new RangeError("A column and its row group differ in length.");
      }
      table.endRows(rowEnd - rowStart);
    }
  });
}
