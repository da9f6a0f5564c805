import { parquetMetadataAsync, parquetRead, parquetSchema } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import type { RandomAccess } from "../bytes.js";
import { Judged, REMARKS } from "../cells/remarks.js";
import type { TableBuilder } from "../table/builder.js";
import { decodeField } from "../table/column.js";
import { decoding } from "./library.js";

/** Reads the declared columns of a Parquet file, one row group at a time. */
export function readParquet(file: RandomAccess, table: TableBuilder): Promise<void> {
  // The library's own parsers throw on a bad cell.
  const nested = (): Judged => new Judged(REMARKS.nested);
  const parsers = {
    stringFromBytes: (bytes?: Uint8Array) => bytes && decodeField(bytes, table.options.encoding !== undefined),
    jsonFromBytes: nested,
    geometryFromBytes: nested,
    geographyFromBytes: nested,
  };
  return decoding("Parquet", async () => {
    const metadata = await parquetMetadataAsync(file);
    const names = parquetSchema(metadata).children.map(({ element }) => element.name);
    const columns = table.startNamed(names).map((place) => names[place]);
    for (const group of metadata.row_groups) {
      const [rowStart, rowEnd] = [table.rowCount, table.rowCount + Number(group.num_rows)];
      for (const [index, name] of columns.entries()) {
        const pieces: { rowStart: number; columnData: ArrayLike<unknown> }[] = [];
        const range = { rowStart, rowEnd, columns: [name] };
        if (rowEnd > rowStart)
          await parquetRead({ file, metadata, compressors, parsers, ...range, onChunk: (piece) => pieces.push(piece) });
        let row = rowStart;
        for (const { columnData } of pieces.sort((one, other) => one.rowStart - other.rowStart)) {
          for (let at = 0; at < columnData.length; at++) table.columns[index].add(columnData[at], ++row);
        }
        if (row !== rowEnd) throw new RangeError("A column and its row group differ in length.");
      }
      table.endRows(rowEnd - rowStart);
    }
  });
}
