import { InputError } from "@hushstat/core";
import {
  CompressionType,
  Endianness,
  getCompressionCodec,
  setCompressionCodec,
  tableFromIPC,
  type Batch,
} from "@uwdata/flechette";
import { decompressZstd } from "hyparquet-compressors";
import type { TableBuilder } from "../table/builder.js";
import { cellsOf } from "./arrow-cells.js";
import { withDictionariesFirst } from "./arrow-layout.js";
import { decoding } from "./library.js";
import { decodeLz4Frame } from "./lz4-frame.js";

const DECODERS = [
  [CompressionType.LZ4_FRAME, decodeLz4Frame],
  // The copy aligns the bytes for typed arrays.
  [CompressionType.ZSTD, (bytes: Uint8Array) => new Uint8Array(decompressZstd(bytes))],
] as const;

/** Whether a batch claims more cells than its buffers hold, even at one bit each. */
function isOverlong({ length, values, offsets }: Batch<unknown>): boolean {
  const buffer = (offsets ?? values) as ArrayBufferView | undefined;
  return buffer ? length > 8 * buffer.byteLength : false;
}

/** Reads the declared columns of an Arrow file or stream; a Feather file is one. */
export function readArrow(bytes: Uint8Array, table: TableBuilder): Promise<void> {
  // The codecs are global, so one that the application has set is left alone.
  for (const [type, decode] of DECODERS) {
    if (!getCompressionCodec(type)) setCompressionCodec(type, { decode, encode: (plain) => plain });
  }
  return decoding("Arrow", () => {
    const isFile = bytes[0] !== 0xff;
    const ending = String.fromCharCode(...bytes.subarray(isFile ? -6 : -8));
    if (ending !== (isFile ? "ARROW1" : "\xff\xff\xff\xff\0\0\0\0")) throw new RangeError("The end is missing.");
    const exactly = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };
    const arrow = tableFromIPC(isFile ? withDictionariesFirst(bytes) : bytes, exactly);
    // The library would read each number with its bytes reversed.
    if (arrow.schema.endianness === Endianness.Big) {
      throw new InputError(
        "data",
        "the file is big-endian Arrow. Read it with pyarrow on a little-endian machine and save it again, or save it as Parquet.",
      );
    }
    table.startNamed(arrow.names.map(String)).forEach((place, index) => {
      const column = arrow.getChildAt(place);
      if (column.length !== arrow.numRows || column.data.some(isOverlong)) throw new RangeError("A length is wrong.");
      let row = 0;
      for (const batch of column.data) {
        const cellAt = cellsOf(batch, table.specs[index].type, table.options.encoding !== undefined);
        for (let at = 0; at < batch.length; at++) table.columns[index].add(cellAt(at), ++row);
      }
    });
    table.endRows(arrow.numRows);
  });
}
