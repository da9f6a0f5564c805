import { join } from "../../bytes.js";
import type { TableBuilder } from "../../table/builder.js";
import { ByteCursor } from "../byte-cursor.js";
import { decoding } from "../library.js";
import { readDictionary, SEGMENT_BYTES, SLOT_BYTES, unpadded, type SpssVariable } from "./spss-dictionary.js";
import { recordsOf, SYSTEM_MISSING } from "./spss-records.js";
import { codeReader, type Decoder, type Variable } from "./variable.js";

/** Dates are seconds since the eve of the Gregorian calendar. */
const EPOCH = Date.UTC(1582, 9, 14);
/** DATE, DATETIME, ADATE, JDATE, MOYR, QYR, WKYR, EDATE, SDATE and YMDHMS. A time of day or a duration stays in seconds. */
const DATE_FORMATS = new Set([20, 22, 23, 24, 28, 29, 30, 38, 39, 41]);

function meaningOf({ labels, missing, missingRange, format }: SpssVariable): Variable {
  return {
    labels,
    isMissing: (code) =>
      missing.includes(code) || (missingRange !== undefined && code >= missingRange[0] && code <= missingRange[1]),
    timeOf: DATE_FORMATS.has(format) ? (seconds) => EPOCH + 1000 * seconds : undefined,
  };
}

function codeIn({ bytes, view, isLittleEndian }: ByteCursor, { slot, width }: SpssVariable, decoder: Decoder): unknown {
  const start = slot * SLOT_BYTES;
  if (width === 0) {
    const value = view.getFloat64(start, isLittleEndian);
    return value === SYSTEM_MISSING ? null : value;
  }
  const segments: Uint8Array[] = [];
  // Each full segment is followed by one unused byte, which fills its last slot.
  for (let [at, left] = [start, width]; left > 0; at += SEGMENT_BYTES + 1, left -= SEGMENT_BYTES)
    segments.push(bytes.subarray(at, at + Math.min(left, SEGMENT_BYTES)));
  return decoder.cell(unpadded(segments.length === 1 ? segments[0] : join(segments)));
}

/** Reads the declared columns of an SPSS file. */
export function readSpss(bytes: Uint8Array, table: TableBuilder): Promise<void> {
  return decoding("an SPSS file", () => {
    const file = new ByteCursor(bytes);
    const dictionary = readDictionary(file, table.options);
    const { variables, decoder, rowCount } = dictionary;
    const columns = table.startNamed(variables.map(({ name }) => name)).map((place, index) => ({
      variable: variables[place],
      cellOf: codeReader(meaningOf(variables[place]), table.specs[index], table.options),
    }));
    if (dictionary.isWeighted) table.notes.push("The file's weights are not applied: each record counts once.");
    for (const record of recordsOf(file, dictionary)) {
      table.addRow((column) => {
        const { variable, cellOf } = columns[column];
        return cellOf(codeIn(record, variable, decoder));
      }, table.rowCount + 1);
    }
    if (rowCount >= 0 && table.rowCount !== rowCount) throw new RangeError("The number of records is wrong.");
  });
}
