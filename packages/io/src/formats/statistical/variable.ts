// What Stata's and SPSS's files share: a cell is a code, which a dictionary may label, call missing, or show as a date.
import type { ColumnSpec } from "@hushstat/core";
import { timeCell } from "../../cells/exact.js";
import { Judged, REMARKS } from "../../cells/remarks.js";
import { fold } from "../../cells/spellings.js";
import { fromUtf8, fromWindows } from "../../encoding.js";
import type { ReadOptions } from "../../options.js";
import { decodeField } from "../../table/column.js";

export type Code = number | string;

/** What a file's dictionary says of one column. No record has a say in it. */
export interface Variable {
  readonly labels?: ReadonlyMap<Code, string>;
  /** Whether the file declares a code missing, as it may for "refused". */
  isMissing?(code: Code): boolean;
  /** For a column of dates: the milliseconds since 1970 that a code stands for. */
  readonly timeOf?: (code: number) => number;
}

/** Decodes a file's texts. `name` is for the dictionary, where there is nothing to remark on. */
export interface Decoder {
  cell(bytes: Uint8Array): string | Judged;
  name(bytes: Uint8Array): string;
}

/** Decodes in the encoding that `read` pins, else in the one that the file names, else cell by cell as in a CSV file. */
export function decoderOf({ encoding: pinned }: ReadOptions, named?: string): Decoder {
  const decoder = new TextDecoder(pinned ?? named);
  const cell = (bytes: Uint8Array): string | Judged => {
    if (decoder.encoding === "utf-8") return decodeField(bytes, pinned !== undefined);
    // Without `stream`, some releases of Node read Windows-1252 as Latin-1.
    const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
    // Different broken bytes would all become this one character, and so one id.
    return text.includes("\uFFFD") ? new Judged(REMARKS.windows, fromWindows(bytes)) : text;
  };
  return {
    cell,
    name(bytes) {
      const text = cell(bytes);
      return typeof text === "string" ? text : (fromUtf8(bytes) ?? fromWindows(bytes));
    },
  };
}

const isNumeral = (text: string): boolean => text.trim() !== "" && !Number.isNaN(Number(text));

function dateCell(code: number, timeOf: (code: number) => number, type: ColumnSpec["type"]): unknown {
  const milliseconds = Math.round(timeOf(code));
  // As an id, a fraction of a day or a second must not be rounded into another.
  if (type === "text" && !(Number.isInteger(code) && Number.isSafeInteger(milliseconds))) return code;
  return Number.isFinite(milliseconds) ? timeCell(BigInt(milliseconds), 1, type) : new Judged(REMARKS.badDate);
}

/**
 * The way from a variable's codes to the cells of a declared column. Only levels are read by label. Two codes may share
 * a label, so as ids their labels would make one person of two.
 */
export function codeReader(variable: Variable, spec: ColumnSpec, options: ReadOptions): (code: unknown) => unknown {
  const { timeOf } = variable;
  const labels = options.valueLabels === false ? undefined : variable.labels;
  const levels = new Set(spec.type === "categorical" ? spec.levels.map((level) => fold(String(level))) : []);
  const isLevel = (code: Code): boolean => levels.size > 0 && levels.has(fold(String(code)));
  const read = (code: Code): unknown => {
    const label = labels?.get(code);
    // R and pandas number a factor's values from 1 or 0, so a label that is itself a number is the value that was meant.
    const isByLabel = label !== undefined && spec.type === "categorical" && (isNumeral(label) || !isLevel(code));
    if (variable.isMissing?.(code) && !isLevel(isByLabel ? label : code)) return new Judged(REMARKS.missingCode);
    if (isByLabel) return options.valueLabels ? label : new Judged(REMARKS.byLabel, label);
    const cell = timeOf && typeof code === "number" ? dateCell(code, timeOf, spec.type) : code;
    return label === undefined || spec.type === "categorical" ? cell : new Judged(REMARKS.byCode, cell);
  };
  const known = new Map(Array.from(labels?.keys() ?? [], (code) => [code, read(code)]));
  const reader = (code: unknown): unknown => {
    if (code instanceof Judged && !code.remark.fate) return new Judged(code.remark, reader(code.cell));
    if (typeof code !== "string" && (typeof code !== "number" || Number.isNaN(code))) return code;
    return known.get(code) ?? read(code);
  };
  return reader;
}
