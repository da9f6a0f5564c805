// Reads Arrow's cells from their buffers where the library would round them, mend their text, or throw on a far value.
import type { ColumnSpec } from "@hushstat/core";
import { DateUnit, Type, type Batch, type Column } from "@uwdata/flechette";
import { DAY_MILLISECONDS } from "../cells/date-text.js";
import { bytesText, decimalCell, timeCell, uuidText } from "../cells/exact.js";
import { Judged, REMARKS } from "../cells/remarks.js";
import { decodeField } from "../table/column.js";

type CellAt = (at: number) => unknown;

/** What some kinds of batch have besides. */
interface Buffers {
  readonly values: Uint8Array & ArrayLike<bigint | number>;
  readonly offsets: ArrayLike<bigint | number>;
  readonly dictionary: Column<unknown>;
  view(at: number): Uint8Array;
}

/** By Arrow's unit of time: seconds, milliseconds, microseconds, nanoseconds. */
const PER_MILLISECOND = [1e-3, 1, 1e3, 1e6];
const TEXTS: readonly number[] = [Type.Utf8, Type.LargeUtf8, Type.Utf8View];
const BYTES: readonly number[] = [Type.Binary, Type.LargeBinary, Type.BinaryView, Type.FixedSizeBinary];
const PLAIN: readonly number[] = [Type.Null, Type.Int, Type.Float, Type.Bool, Type.Time, Type.Duration];

/** Each distinct value of a dictionary is read once, however many batches share it. */
const dictionaries = new WeakMap<Column<unknown>, Map<string, unknown[]>>();

function valuesOf(column: Column<unknown>, type: ColumnSpec["type"], isPinned: boolean): unknown[] {
  const known = dictionaries.get(column) ?? new Map<string, unknown[]>();
  const read = (batch: Batch<unknown>): unknown[] => {
    const cellAt = cellsOf(batch, type, isPinned);
    return Array.from({ length: batch.length }, (_, at) => cellAt(at));
  };
  if (!known.has(type)) dictionaries.set(column, known.set(type, column.data.flatMap(read)));
  return known.get(type) ?? [];
}

function readerOf(batch: Batch<unknown>, type: ColumnSpec["type"], isPinned: boolean): CellAt {
  const [stored, buffers] = [batch.type, batch as unknown as Buffers];
  const { values, offsets } = buffers;
  if (stored.typeId === Type.Dictionary) {
    const cells = valuesOf(buffers.dictionary, type, isPinned);
    return (at) => cells[Number(values[at])];
  }
  if (stored.typeId === Type.RunEndEncoded) {
    const [ends, runs] = batch.children;
    const [cellAt, cells]: [CellAt, unknown[]] = [cellsOf(runs, type, isPinned), []];
    for (let run = 0; run < ends.length; run++) {
      while (cells.length < Math.min(batch.length, Number(ends.at(run)))) cells.push(cellAt(run));
    }
    return (at) => cells[at];
  }
  if (stored.typeId === Type.Decimal) return (at) => decimalCell(batch.at(at) as bigint, stored.scale, type);
  if (stored.typeId === Type.Timestamp) return (at) => timeCell(BigInt(values[at]), PER_MILLISECOND[stored.unit], type);
  if (stored.typeId === Type.Date) {
    const milliseconds = BigInt(stored.unit === DateUnit.DAY ? DAY_MILLISECONDS : 1);
    return (at) => timeCell(BigInt(values[at]) * milliseconds, 1, type);
  }
  if (PLAIN.includes(stored.typeId)) return (at) => batch.at(at);
  const isText = TEXTS.includes(stored.typeId);
  if (!isText && !BYTES.includes(stored.typeId)) return () => new Judged(REMARKS.nested);
  return (at) => {
    const bytes = !isText
      ? (batch.at(at) as Uint8Array)
      : offsets
        ? values.subarray(Number(offsets[at]), Number(offsets[at + 1]))
        : buffers.view(at);
    if (isText || type !== "text") return decodeField(bytes, isPinned);
    return stored.typeId === Type.FixedSizeBinary && bytes.length === 16 ? uuidText(bytes) : bytesText(bytes);
  };
}

/** The cells of a batch, for a column of this declared type. `isPinned` says that text must be UTF-8. */
export function cellsOf(batch: Batch<unknown>, type: ColumnSpec["type"], isPinned: boolean): CellAt {
  const read = readerOf(batch, type, isPinned);
  return batch.nullCount > 0 ? (at) => (batch.validity && batch.isValid(at) ? read(at) : null) : read;
}
