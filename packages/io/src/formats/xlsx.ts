import { InputError, isHushstatError } from "@hushstat/core";
import { dateText, DAY_MILLISECONDS } from "../cells/date-text.js";
import { Judged, REMARKS } from "../cells/remarks.js";
import { LIMITS } from "../options.js";
import { isTotalLabel, type TableBuilder } from "../table/builder.js";
import { decoding } from "./library.js";
import { isOn, openWorkbook, RichText, unescapeCell, type Workbook, type XmlVisitor } from "./workbook.js";

/** 1970-01-01 in each of the two calendars. */
const [EPOCH_FROM_1900, EPOCH_FROM_1904] = [25_569, 24_107];

const MOST_ROWS = 2 ** 20;

function dateOf(serial: number, { startsIn1904 }: Workbook): Date {
  // The 1900 calendar has a 29 February that never was.
  const days = startsIn1904 ? serial - EPOCH_FROM_1904 : serial - EPOCH_FROM_1900 + Number(serial < 60);
  return new Date(Math.round(days * DAY_MILLISECONDS));
}

function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = 26 * column + (reference.charCodeAt(at) & 31);
  return column - 1;
}

function headerText(cell: unknown): string {
  if (cell instanceof Judged) return headerText(cell.cell);
  return cell instanceof Date && !Number.isNaN(cell.getTime()) ? dateText(cell) : String(cell ?? "");
}

/** Turns a sheet's XML into rows of a table. */
class SheetReader implements XmlVisitor {
  private row = 0;
  private lastRow = 0;
  private cells: unknown[] = [];
  private column = -1;
  private cell = { type: "n", style: 0, value: "", hasFormula: false };
  private readonly inline = new RichText();
  private header?: { row: number; places: number[] };
  private totalRow?: number;
  private isWhole = false;

  constructor(
    private readonly book: Workbook,
    private readonly table: TableBuilder,
  ) {}

  open(name: string, attributes: () => Record<string, string | undefined>): void {
    if (name === "c") {
      const { r: reference, t: type = "n", s: style = 0 } = attributes();
      this.column = reference ? columnOf(reference) : this.column + 1;
      this.cell = { type, style: Number(style), value: "", hasFormula: false };
    } else if (name === "row") {
      const { r: row = this.row + 1, hidden } = attributes();
      [this.row, this.cells, this.column] = [Number(row), [], -1];
      if (this.header && isOn(hidden))
        this.table.rowNotes.add("hidden or filtered out, and read like any other", this.row);
    } else if (name === "f") this.cell.hasFormula = true;
    else if (name === "mergeCell") {
      const row = Number(/\d+/.exec(attributes().ref ?? ""));
      if (row > (this.header?.row ?? Infinity))
        this.table.rowNotes.add(
          "starting merged cells, of which only the first holds the value; unmerge and fill them",
          row,
        );
    } else this.inline.open(name);
  }

  close(name: string, text: string): void {
    if (name === "v") this.cell.value = text;
    else if (name === "c") this.addCell(this.valueOfCell());
    else if (name === "row") this.addRow();
    else if (name === "worksheet") this.isWhole = true;
    else this.inline.close(name, text);
  }

  private valueOfCell(): unknown {
    const { type, style, value, hasFormula } = this.cell;
    if (type === "inlineStr") return this.inline.take();
    // Libraries that cannot compute a formula save 0 in the place of its result.
    if (hasFormula && value === "0" && this.book.awaitsCalculation) return new Judged(REMARKS.unsavedFormula);
    if (type === "str" || type === "d") return unescapeCell(value);
    if (value === "") return hasFormula ? new Judged(REMARKS.unsavedFormula) : undefined;
    if (type === "s") return this.book.sharedTexts[Number(value)] ?? new Judged(REMARKS.error);
    if (type === "b") return isOn(value);
    if (type === "e") return new Judged(value === "#N/A" ? REMARKS.spelledBlank : REMARKS.error);
    const number = Number(value);
    // A long whole number is an id that must not be rounded.
    if (Number.isNaN(number) || /^-?\d{16,}$/.test(value)) return value;
    const kind = this.book.styles[style];
    return kind === "date" || (kind === "date-or-time" && number >= 1)
      ? dateOf(number, this.book)
      : kind === "percent"
        ? new Judged(REMARKS.percentStyle, number)
        : number;
  }

  private addCell(value: unknown): void {
    if (value === undefined || (typeof value === "string" && value.trim() === "")) return;
    if (this.column >= LIMITS.columns)
      throw new InputError("data", `the sheet has more than the limit of ${LIMITS.columns} columns. Remove some.`);
    this.cells[this.column] = value;
  }

  private addRow(): void {
    const { table, cells, row, header } = this;
    if (header) {
      // A sheet may store an empty row or leave it out, so both count alike.
      const gap = Math.min(row, MOST_ROWS) - this.lastRow - 1;
      if (gap > 0) table.addEmptyRows(gap, this.lastRow + 1);
      this.lastRow = Math.max(this.lastRow, row);
      if (cells.length === 0) return table.addEmptyRows(1, row);
      table.keepEmptyRows();
      this.totalRow = isTotalLabel(cells.find((cell) => cell !== undefined)) ? row : undefined;
      return table.addRow((column) => cells[header.places[column]], row);
    }
    const candidate = { row, fields: Array.from(cells, headerText) };
    if (!table.header.offer([candidate]).isHeader) return;
    [this.header, this.lastRow] = [{ row, places: table.startAt(candidate) }, row];
    table.mayHaveEmptyRows(Infinity);
  }

  end(): void {
    if (!this.isWhole) throw new RangeError("The sheet has no end.");
    if (!this.header) this.table.header.giveUp();
    if (this.totalRow !== undefined) this.table.noteTotal(this.totalRow);
  }
}

/** Reads one sheet of a workbook. */
export function readXlsx(zip: Uint8Array, table: TableBuilder): Promise<void> {
  return decoding("an xlsx workbook", () => {
    const book = openWorkbook(zip, table.options.sheet);
    const isAssumed = table.options.sheet === undefined && book.sheetNames.length > 1;
    const others = book.sheetNames.filter((name) => name !== book.sheetName).slice(0, 20);
    const assumption = `The sheet "${book.sheetName}" is read; read.sheet names another: ${others.join(", ")}.`;
    if (isAssumed) table.notes.push(assumption);
    try {
      const reader = new SheetReader(book, table);
      book.visitSheet(reader);
      reader.end();
    } catch (error) {
      if (!isAssumed || !isHushstatError(error)) throw error;
      throw new InputError((error as InputError).path, `${(error as InputError).problem} ${assumption}`);
    }
  });
}
