import { InputError } from "@hushstat/core";
import { Backlog, rowTooLong, type TextReader } from "../bytes.js";
import { fromUtf8, fromWindows } from "../encoding.js";
import { LIMITS } from "../options.js";
import { isTotalLabel, type TableBuilder } from "../table/builder.js";
import { decodeField } from "../table/column.js";
import { filledCount } from "../table/header.js";
import { CsvScanner, INCOMPLETE } from "./csv-scanner.js";
import { hasRowName } from "./row-names.js";

const SEPARATORS = [",", ";", "\t", "|"];
const BACKTICK = 0x60;
/** No byte has this value, so a line of a one-column file is one cell, commas and all. */
const NO_SEPARATOR = -1;

const ROW_NOTES = {
  long: "with more fields than the header, so missing; quote fields that hold the separator, or set read.headerRow or read.rowNames",
  short: "with fewer fields than the header, whose last cells are blank",
  multiline: "with a line break within quotes; if stray quotes joined records, set read.multiline to false",
  joined:
    "made of lines that each look like a whole record, so two stray quotes may have swallowed rows; set read.multiline to false, or to true if the line breaks are meant",
  stray: "with a quote that does not close, read as an ordinary character",
  rowName: "with a row name in front, as R writes it, which is dropped; read.rowNames pins that",
  unsureRowName:
    "with a quoted number in front and a separator too many at the end; if R wrote them with row names, set read.rowNames to true",
  fence: "holding a Markdown code fence, skipped",
};

const undouble = (text: string): string => text.replaceAll('""', '"');

function fieldText({ starts, ends, escaped }: CsvScanner, bytes: Uint8Array, field: number): string {
  const content = bytes.subarray(starts[field], ends[field]);
  const text = fromUtf8(content) ?? fromWindows(content);
  return escaped[field] ? undouble(text) : text;
}

/** Whether every line of a record has the header's number of separators. A valid record can look so too. */
function looksJoined({ starts, ends, count, separator }: CsvScanner, bytes: Uint8Array, width: number): boolean {
  if (width < 2) return false;
  const lines = fromWindows(bytes.subarray(starts[0], ends[count - 1])).split(/[\r\n]+/);
  return lines.every((line) => line.split(String.fromCharCode(separator)).length === width);
}

/** What the header has settled about the records. */
interface Body {
  readonly scanner: CsvScanner;
  /** Each declared column's place in the header. */
  readonly places: readonly number[];
  /** The header's fields up to its last name, and all of them. */
  readonly width: number;
  readonly fields: number;
  /** Whether each record decides for itself if it has a row name. */
  readonly seeksRowNames: boolean;
}

/** Reads separated values under a header. */
export class CsvReader implements TextReader {
  private readonly backlog = new Backlog();
  private line = 1;
  /** One scanner for each separator that the header may have. */
  private candidates: { separator: string; scanner: CsvScanner }[];
  private isSeparatorKnown: boolean;
  private body?: Body;
  private isFenced = false;
  private totalLine?: number;

  constructor(private readonly table: TableBuilder) {
    const { separator } = table.options;
    table.placeName = "line";
    this.isSeparatorKnown = separator !== undefined;
    this.candidates = this.scannersFor(separator === undefined ? SEPARATORS : [separator]);
  }

  private scannersFor(separators: string[]): CsvReader["candidates"] {
    const { multiline = true } = this.table.options;
    return separators.map((separator) => ({
      separator,
      scanner: new CsvScanner(
        separator === "" ? NO_SEPARATOR : separator.charCodeAt(0),
        multiline,
        this.table.options.isBulk ? LIMITS.rowBytes : LIMITS.fieldBytes,
      ),
    }));
  }

  push(chunk: Uint8Array, isFinal = false): void {
    this.body?.scanner.watch(chunk, isFinal);
    const bytes = this.backlog.extend(chunk);
    let used = 0;
    while (!this.body && used < bytes.length) {
      const next = this.seekHeader(bytes, used, isFinal);
      if (next === INCOMPLETE) break;
      used = next;
    }
    if (this.body) used = this.readRecords(this.body, bytes, used, isFinal);
    this.backlog.drop(used, `line ${this.line}`);
  }

  end(): void {
    this.push(new Uint8Array(0), true);
    if (!this.body) this.table.header.giveUp();
    if (this.totalLine !== undefined) this.table.noteTotal(this.totalLine);
  }

  /** A survey compares the first line with the records below, which must not look wider for their row names. */
  private surveysRowName(scanner: CsvScanner, bytes: Uint8Array): boolean {
    const { header, options } = this.table;
    const width = header.passed[0]?.fields.length ?? 0;
    return header.isSurvey && width > 1 && (options.rowNames ?? hasRowName(scanner, bytes, width) === true);
  }

  private seekHeader(bytes: Uint8Array, from: number, isFinal: boolean): number {
    const row = this.line;
    const splits = [];
    for (const { separator, scanner } of this.candidates) {
      const next = scanner.scan(bytes, from, isFinal, row);
      if (next === INCOMPLETE) return INCOMPLETE;
      const fields = Array.from({ length: scanner.count }, (_, field) => fieldText(scanner, bytes, field));
      if (this.surveysRowName(scanner, bytes)) fields.shift();
      splits.push({ row, fields, separator, scanner, next });
    }
    const text = splits[0].fields.join(splits[0].separator);
    // A survey also sees records, whose cells may be padded with NULs.
    const { isSurvey, passed } = this.table.header;
    if (text.includes("\0") && !(isSurvey && passed.length > 0))
      throw new InputError(
        "data",
        "the file is not text, nor xlsx, Parquet, Arrow, Stata or SPSS. Save it as CSV, or set read.encoding.",
      );
    const declared = row === 1 ? /^sep=([\t -~]) *$/i.exec(text)?.[1] : undefined;
    if (declared !== undefined && !this.isSeparatorKnown) {
      this.candidates = this.scannersFor([declared]);
      this.isSeparatorKnown = true;
    }
    const isFence = /^```\w*\s*$/.test(text);
    this.isFenced ||= isFence;
    if (declared !== undefined || isFence) {
      this.line++;
      return splits[0].next;
    }

    const { best, isHeader } = this.table.header.offer(splits);
    this.line += 1 + best.scanner.breaks;
    if (!isHeader) return best.next;
    const width = best.fields.length;
    if (!this.isSeparatorKnown && width > 1 && best.separator !== ",")
      this.table.notes.push(
        `The separator is ${JSON.stringify(best.separator)}, as in the header; read.separator pins it.`,
      );
    const { rowNames } = this.table.options;
    if (rowNames && width === 1 && !this.isSeparatorKnown)
      throw new InputError("read.separator", "is needed with rowNames, since a header of one name does not show it.");
    const scanner = width === 1 && !this.isSeparatorKnown ? this.scannersFor([""])[0].scanner : best.scanner;
    // Separators at the end of the header name no column, and a row that reaches beyond them has shifted.
    const named = best.fields.findLastIndex((field) => filledCount({ row, fields: [field] }) > 0) + 1;
    this.table.mayHaveEmptyRows(named);
    // A header that starts with an empty name, as that of write.csv does, already has a place for row names.
    const seeksRowNames = rowNames === undefined && best.fields[0].trim() !== "";
    const places = this.table.startAt(best, best.separator);
    this.body = { scanner, places, width: named, fields: width, seeksRowNames };
    return best.next;
  }

  private readRecords(body: Body, bytes: Uint8Array, from: number, isFinal: boolean): number {
    const { scanner } = body;
    let used = from;
    let lastStart = -1;
    let lastLine = 0;
    while (used < bytes.length) {
      let next = scanner.scan(bytes, used, isFinal, this.line);
      if (next === INCOMPLETE) break;
      if (next - used > LIMITS.rowBytes) throw rowTooLong(`line ${this.line}`);
      // A record that is too wide is still one record. Only whole records that two stray quotes joined are taken apart.
      if (scanner.breaks > 0 && this.table.options.multiline === undefined && this.isJoined(body, bytes))
        next = scanner.scan(bytes, used, isFinal, this.line, false);
      if (this.addRecord(body, bytes)) {
        lastStart = used;
        lastLine = this.line;
      }
      this.line += 1 + scanner.breaks;
      used = next;
    }
    if (lastStart >= 0) {
      const opening = fromUtf8(bytes.subarray(lastStart, Math.min(used, lastStart + 200))) ?? "";
      const label = /[^\s",;|][^\t\r\n",;|]*/.exec(opening)?.[0];
      this.totalLine = isTotalLabel(label) ? lastLine : undefined;
    }
    return used;
  }

  private isJoined({ scanner, fields, seeksRowNames }: Body, bytes: Uint8Array): boolean {
    if (seeksRowNames && hasRowName(scanner, bytes, fields)) return false;
    const width = fields + Number(this.table.options.rowNames === true);
    return !scanner.isEmptyFrom(bytes, width) && looksJoined(scanner, bytes, width);
  }

  /** How many fields come before the header's first in the scanner's record: one if it has a row name. */
  private leadingFields({ scanner, fields, seeksRowNames }: Body, bytes: Uint8Array): number {
    if (!seeksRowNames || scanner.count <= fields) return Number(this.table.options.rowNames === true);
    const found = hasRowName(scanner, bytes, fields);
    if (found) this.table.rowNotes.add(found === true ? ROW_NOTES.rowName : ROW_NOTES.unsureRowName, this.line);
    return Number(found === true);
  }

  /** Adds the record that the scanner holds, and says whether it has any content. */
  private addRecord(body: Body, bytes: Uint8Array): boolean {
    const { scanner, places, width } = body;
    const { table, line } = this;
    const { starts, ends, escaped, count } = scanner;
    if (scanner.isEmptyFrom(bytes, 0)) {
      // A bare line end cannot be a record of several cells, and a pair of quotes is how one blank cell is saved.
      if (width === 1 && bytes[ends[0]] === 0x22) table.addRow(() => null, line);
      else if (count > 1 || width === 1) table.addEmptyRows(1, line);
      return false;
    }
    if (
      this.isFenced &&
      count === 1 &&
      bytes[starts[0]] === BACKTICK &&
      fieldText(scanner, bytes, 0).trim() === "```"
    ) {
      table.rowNotes.add(ROW_NOTES.fence, line);
      return false;
    }
    table.keepEmptyRows();
    const leading = this.leadingFields(body, bytes);
    const end = leading + width;
    if (scanner.breaks > 0 && table.options.multiline === undefined)
      table.rowNotes.add(looksJoined(scanner, bytes, end) ? ROW_NOTES.joined : ROW_NOTES.multiline, line);
    if (scanner.hasStrayQuote) table.rowNotes.add(ROW_NOTES.stray, line);
    if (count < end) table.rowNotes.add(ROW_NOTES.short, line);
    if (count > end && !scanner.isEmptyFrom(bytes, end)) {
      table.addSpoiledRow(ROW_NOTES.long, line);
      return true;
    }
    for (let index = 0; index < places.length; index++) {
      const field = leading + places[index];
      const column = table.columns[index];
      if (field >= count) column.add(null, line);
      else if (!escaped[field]) column.addBytes(bytes, starts[field], ends[field], line);
      else {
        const content = bytes.subarray(starts[field], ends[field]);
        column.add(decodeField(content, table.options.encoding !== undefined, undouble), line);
      }
    }
    table.endRows(1);
    return true;
  }
}
