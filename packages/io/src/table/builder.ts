import type { ColumnSpec, Table } from "@hushstat/core";
import { Judged, REMARKS, type Remark } from "../cells/remarks.js";
import type { BulkReadOptions } from "../options.js";
import { createColumn, type Column } from "./column.js";
import { HeaderSearch, type Candidate } from "./header.js";
import { Tally } from "./tally.js";

/** How many of a column's cells were not plain values of its domain. */
export interface ColumnReport {
  readonly name: string;
  readonly blank: number;
  readonly unreadable: number;
  readonly outOfBounds: number;
  /** Cells of a level that the column does not declare. */
  readonly undeclared: number;
}

/** What reading found. It is exact, and so NOT PRIVATE: it is for the person who holds the data. */
export interface ReadReport {
  /** What was assumed, and what looked wrong. They name lines and causes, and quote no cell. */
  readonly notes: readonly string[];
  readonly columns: readonly ColumnReport[];
  /** With `emptyRows` given: the format has empty rows that would not be counted. It says nothing of this file's rows. */
  readonly skipsEmptyRows?: boolean;
}

/** What reading a file found. It is exact, and so NOT PRIVATE. */
export interface FileSummary {
  readonly rowCount: number;
  readonly report: ReadReport;
}

/** A table, and what reading it found. */
export interface FileTable extends Table, FileSummary {}

/** Beyond this many cells, which is 128 MiB of doubles, columns stay packed. */
const MOST_PLAIN_CELLS = 2 ** 24;
const CHUNK_ROWS = 2 ** 13;
const TOTAL =
  /^\W{0,3}(?:(?:grand |sub ?)?totals?|totale|totaal|sum|summe|gesamt|average|mean|合計|合计|итого)\W{0,3}$/i;

/** Whether text labels a row of totals. */
export const isTotalLabel = (text: unknown): boolean => typeof text === "string" && TOTAL.test(text);

/** Collects the declared columns from any format's reader. */
export class TableBuilder {
  columns: Column[] = [];
  rowCount = 0;
  /** What a place in this file is called. */
  placeName = "row";
  readonly notes: string[] = [];
  readonly rowNotes = new Tally<string>();
  /** If it is set, rows go to it a chunk at a time and are not kept. */
  onChunk?: (chunk: Table) => void;
  private leansToComma = false;
  private passedOn = 0;
  private emptyRows: BulkReadOptions["emptyRows"];
  private readonly heldRows = { count: 0, place: 0 };
  private startsWithoutNumber = false;

  constructor(
    readonly specs: readonly ColumnSpec[],
    readonly options: BulkReadOptions,
    readonly header = new HeaderSearch(
      specs.map(({ name }) => name),
      options.headerRow,
    ),
  ) {}

  /** Makes the columns, once the header has said what it can. */
  start(separator?: string): void {
    this.leansToComma = separator === ";";
    this.columns = this.specs.map((spec) => createColumn(spec, { ...this.options, leansToComma: this.leansToComma }));
  }

  /** Starts on a header that was found in a grid, and returns each column's place in it. */
  startAt({ row, fields }: Candidate, separator?: string): number[] {
    if (this.header.passed.length > 0)
      this.notes.push(
        `The header is taken from ${this.placeName} ${row}, and what is above is skipped; read.headerRow pins it.`,
      );
    this.start(separator);
    return this.header.locate(fields);
  }

  /** Starts on a file that stores its names, and returns each column's place among them. */
  startNamed(fields: readonly string[]): number[] {
    if (!this.header.offer([{ row: this.options.headerRow ?? 1, fields }]).isHeader) this.header.giveUp();
    return this.startAt({ row: 1, fields });
  }

  /** Adds a row from one cell for each column. */
  addRow(cellOf: (column: number) => unknown, place: number): void {
    for (let column = 0; column < this.columns.length; column++) this.columns[column].add(cellOf(column), place);
    this.endRows(1);
  }

  /** Counts rows that every column has been given. */
  endRows(count: number): void {
    this.rowCount += count;
    if (this.onChunk && this.rowCount - this.passedOn >= CHUNK_ROWS) this.onChunk(this.takeRows());
  }

  /** The rows that have not been passed on yet, which the columns then let go of. */
  private takeRows(): Table {
    const rowCount = this.rowCount - this.passedOn;
    const packed = !this.onChunk && rowCount * this.specs.length > MOST_PLAIN_CELLS;
    const entries = this.specs.map(
      ({ name, ...domain }, column) => [name, { domain, cells: this.columns[column].take(rowCount, packed) }] as const,
    );
    if (this.passedOn === 0) {
      const numeric = entries.flatMap(([, { domain, cells }]) => (domain.type === "numeric" ? [cells] : []));
      this.startsWithoutNumber = numeric.length > 0 && numeric.every((cells) => Number.isNaN(cells[0]));
    }
    this.passedOn = this.rowCount;
    return { rowCount, columns: new Map(entries) };
  }

  /** Adds a row whose cells cannot be told apart. It still counts, so that its content cannot change the row count. */
  addSpoiledRow(note: string, place: number): void {
    this.rowNotes.add(note, place);
    this.addRow(() => new Judged(REMARKS.spoiledRow), place);
  }

  /** Says that the format has rows of empty cells, under a header of this width. */
  mayHaveEmptyRows(width: number): void {
    const { emptyRows } = this.options;
    // In a file of one column, an empty line is the only way to write a blank.
    this.emptyRows = width === 1 && emptyRows !== "skip" ? "keep" : (emptyRows ?? "skip");
  }

  /** Adds, skips or holds back some rows of empty cells, from `place` on. */
  addEmptyRows(count: number, place: number): void {
    if (this.heldRows.count === 0) this.heldRows.place = place;
    this.heldRows.count += count;
    if (this.emptyRows !== "inner") this.settleEmptyRows(this.emptyRows === "keep");
  }

  /** Adds the empty rows that were held back, since a record follows them. */
  keepEmptyRows(): void {
    if (this.heldRows.count > 0) this.settleEmptyRows(true);
  }

  private settleEmptyRows(areKept: boolean): void {
    const isPinned = this.options.emptyRows === "keep" || this.options.emptyRows === "skip";
    const note = `of empty cells ${areKept ? "counted as blank" : "skipped"}; read.emptyRows pins that`;
    for (const held = this.heldRows; held.count > 0; held.count--, held.place++) {
      if (areKept) this.addRow(() => null, held.place);
      if (!isPinned) this.rowNotes.add(note, held.place);
    }
  }

  /** Tells of a last row that is labelled as a total. */
  noteTotal(place: number): void {
    this.rowNotes.add("labelled like a row of totals, and read as a record; remove it if it is not one", place);
  }

  private notesOn({ remarks }: Column, name: string): string[] {
    // 1.234 is worth a doubt only where something else suggests decimal commas.
    const doubtsPoints =
      this.leansToComma ||
      [REMARKS.decimalComma, REMARKS.grouped, REMARKS.commaAsThousands].some((remark) => remarks.seen.has(remark));
    const textOf = (remark: Remark): string | undefined =>
      remark === REMARKS.pointAsDecimal && !doubtsPoints ? undefined : remark.text;
    return remarks.describe("cell", this.placeName, textOf).map((note) => `"${name}": ${note}`);
  }

  /** With `onChunk`, the columns hold the last chunk alone. */
  finish(): FileTable {
    this.settleEmptyRows(false);
    const { specs, columns, rowCount } = this;
    const rest = this.takeRows();
    this.onChunk?.(rest);
    const counts = columns.map(({ remarks, outOfBounds }, column): ColumnReport => {
      const fates = { blank: 0, unreadable: 0, undeclared: 0 };
      for (const [{ fate }, { count }] of remarks.seen) if (fate) fates[fate] += count;
      return { name: specs[column].name, ...fates, outOfBounds };
    });
    const notes = [
      ...this.notes,
      ...this.rowNotes.describe("row", this.placeName, (note) => note),
      ...columns.flatMap((column, index) => this.notesOn(column, specs[index].name)),
    ];
    if (this.startsWithoutNumber)
      notes.push("The first row has no number, and is read as a record; remove it if it holds units or more headings.");
    const skipsEmptyRows = this.options.emptyRows !== undefined && (this.emptyRows ?? "keep") !== "keep";
    return {
      rowCount,
      columns: rest.columns,
      report: { notes, columns: counts, ...(skipsEmptyRows && { skipsEmptyRows }) },
    };
  }
}
