import {
  CompressionType,
  getCompressionCodec,
  setCompressionCodec,
  tableFromIPC,
  Type,
  type Batch,
} from "@uwdata/flechette";
import { decompressZstd } from "hyparquet-compressors";
import type { TableBuilder } from "../table/builder.js";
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
    const arrow = tableFromIPC(bytes, { useBigInt: true, useDate: true, useDecimalInt: true });
    table.startNamed(arrow.names.map(String)).forEach((place, index) => {
      const column = arrow.getChildAt(place);
      const type = column.type.typeId === Type.Dictionary ? column.type.dictionary : column.type;
      if (column.length !== arrow.numRows || column.data.some(isOverlong)) throw new RangeError("A length is wrong.");
      let row = 0;
      for (const cell of column) {
        // Through text, a decimal rounds once, as it would from a CSV file.
        const value = type.typeId === Type.Decimal && cell !== null ? Number(`${cell}e${-type.scale}`) : cell;
        table.columns[index].add(value, ++row);
      }
    });
    table.endRows(arrow.numRows);
  });
}
