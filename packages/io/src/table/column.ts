// Columns in the making. Each takes cells as a file stores them, and counts what it has to say about them.
import type { Cells, ColumnSpec, Level } from "@hushstat/core";
import {
  levelReader,
  numberReader,
  textReader,
  type CellReader,
  type CellStyle,
  type Scalar,
} from "../cells/cell-reader.js";
import { Judged, REMARKS, type Reading, type Remark } from "../cells/remarks.js";
import { fromUtf8, fromWindows } from "../encoding.js";
import { lazyArray, PackedNumbers } from "./packed-numbers.js";
import { Tally } from "./tally.js";

const [MINUS, POINT, ZERO] = [0x2d, 0x2e, 0x30];
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

const isScalar = (cell: unknown): cell is Scalar =>
  cell instanceof Date ? !Number.isNaN(cell.getTime()) : typeof cell !== "object";

/** The text of a field, judged if it is not UTF-8. */
export function decodeField(bytes: Uint8Array, isPinned: boolean, edit = (text: string) => text): string | Judged {
  const text = fromUtf8(bytes);
  if (text !== undefined) return edit(text);
  return isPinned ? new Judged(REMARKS.notUtf8) : new Judged(REMARKS.windows, edit(fromWindows(bytes)));
}

export abstract class Column<Value = unknown> {
  readonly remarks = new Tally<Remark>();
  outOfBounds = 0;

  constructor(
    protected readonly read: CellReader<Value>,
    protected readonly style: CellStyle,
  ) {}

  protected abstract store(value: Value | undefined): void;

  /** Hands over the cells so far. A packed view is slower to read than an array, and several times smaller. */
  abstract take(rowCount: number, packed: boolean): Cells;

  protected record({ value, remark }: Reading<Value>, place: number): void {
    if (remark) this.remarks.add(remark, place);
    this.store(value);
  }

  /** Adds a cell of any type. `place` is its line or row, for messages. */
  add(cell: unknown, place: number): void {
    if (cell instanceof Judged) {
      this.remarks.add(cell.remark, place);
      return cell.remark.fate ? this.store(undefined) : this.add(cell.cell, place);
    }
    if (cell === null || cell === undefined || Number.isNaN(cell)) return this.record({ remark: REMARKS.blank }, place);
    this.record(
      isScalar(cell) ? this.read(cell) : { remark: cell instanceof Date ? REMARKS.badDate : REMARKS.nested },
      place,
    );
  }

  /** Adds a cell of text. Subclasses read the common cases straight from the bytes. */
  addBytes(bytes: Uint8Array, start: number, end: number, place: number): void {
    this.add(start === end ? null : decodeField(bytes.subarray(start, end), this.style.encoding !== undefined), place);
  }
}

class NumberColumn extends Column<number> {
  private values = new PackedNumbers();
  private readonly low: number;
  private readonly high: number;
  private readonly mark: number;

  constructor({ bounds, date }: Extract<ColumnSpec, { type: "numeric" }>, style: CellStyle) {
    super(numberReader(style, date), style);
    [this.low, this.high] = bounds ?? [-Infinity, Infinity];
    this.mark = style.decimal?.charCodeAt(0) ?? POINT;
  }

  protected store(value = NaN): void {
    if (value < this.low || value > this.high) this.outOfBounds++;
    this.values.push(value);
  }

  /** Up to 15 digits and their power of ten are exact doubles, so one division rounds as `Number` does. */
  override addBytes(bytes: Uint8Array, start: number, end: number, place: number): void {
    const first = bytes[start] === MINUS ? start + 1 : start;
    let whole = 0;
    let markAt = -1;
    let at = first;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) whole = whole * 10 + digit;
      else if (bytes[at] === this.mark && markAt < 0) markAt = at;
      else break;
    }
    const digits = end - first - (markAt < 0 ? 0 : 1);
    if (at < end || digits < 1 || digits > 15) return super.addBytes(bytes, start, end, place);
    const decimals = markAt < 0 ? 0 : end - markAt - 1;
    const value = (first > start ? -whole : whole) / POWERS_OF_TEN[decimals];
    if (this.style.missing) return this.add(value, place);
    if (decimals === 3 && digits > 3 && digits < 7 && bytes[first] !== ZERO && !this.style.decimal)
      this.remarks.add(REMARKS.pointAsDecimal, place);
    this.store(value);
  }

  take(rowCount: number, packed: boolean): Cells {
    const { values } = this;
    this.values = new PackedNumbers();
    if (packed) return lazyArray(rowCount, (row) => values.at(row));
    const cells = new Float64Array(rowCount);
    for (let row = 0; row < rowCount; row++) cells[row] = values.at(row);
    return cells;
  }
}

const MEMO_SLOTS = 4096;
const MEMO_BYTES = 128;

class LevelColumn extends Column<number> {
  private places = new PackedNumbers();
  /** The readings of fields seen lately, by a hash of their bytes. A hit gives what reading afresh would. */
  private readonly memo = new Array<{ field: Uint8Array; reading: Reading<number> } | undefined>(MEMO_SLOTS);

  constructor(
    private readonly levels: readonly Level[],
    style: CellStyle,
  ) {
    super(levelReader(levels, style), style);
  }

  protected store(place = NaN): void {
    this.places.push(place);
  }

  override addBytes(bytes: Uint8Array, start: number, end: number, place: number): void {
    const length = end - start;
    if (length > MEMO_BYTES) return super.addBytes(bytes, start, end, place);
    let hash = 0x1234567;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    const slot = (hash ^ (hash >>> 15)) & (MEMO_SLOTS - 1);
    const known = this.memo[slot];
    if (known?.field.length === length) {
      let same = 0;
      while (same < length && known.field[same] === bytes[start + same]) same++;
      if (same === length) return this.record(known.reading, place);
    }
    const field = bytes.slice(start, end);
    const text = fromUtf8(field);
    if (text === undefined) return super.addBytes(bytes, start, end, place);
    const reading = this.read(text);
    this.memo[slot] = { field, reading };
    this.record(reading, place);
  }

  take(rowCount: number, packed: boolean): Cells {
    const { places, levels } = this;
    this.places = new PackedNumbers();
    const levelAt = (row: number): Level | null => {
      const place = places.at(row);
      return Number.isNaN(place) ? null : levels[place];
    };
    if (packed) return lazyArray(rowCount, levelAt);
    const cells = new Array<Level | null>(rowCount);
    for (let row = 0; row < rowCount; row++) cells[row] = levelAt(row);
    return cells;
  }
}

class TextColumn extends Column<string> {
  private texts: (string | null)[] = [];
  private readonly units: number[][] = [];

  protected store(text?: string): void {
    this.texts.push(text ?? null);
  }

  /** A short field of printable ASCII without spaces, as ids are, needs no decoder. */
  override addBytes(bytes: Uint8Array, start: number, end: number, place: number): void {
    const units = (this.units[end - start] ??= end - start <= 64 ? new Array<number>(end - start).fill(0) : []);
    let [isPlain, hasDigit] = [units.length > 0, false];
    for (let at = 0; at < units.length; at++) {
      const unit = (units[at] = bytes[start + at]);
      if (unit <= 0x20 || unit >= 0x7f) isPlain = false;
      if (unit >= ZERO && unit <= ZERO + 9) hasDigit = true;
    }
    if (!isPlain) return super.addBytes(bytes, start, end, place);
    const text = String.fromCharCode(...units);
    if (hasDigit && !this.style.missing) this.store(text);
    else this.add(text, place);
  }

  take(): Cells {
    const { texts } = this;
    this.texts = [];
    return texts;
  }
}

/** An empty column for a domain. */
export function createColumn(spec: ColumnSpec, style: CellStyle): Column {
  if (spec.type === "numeric") return new NumberColumn(spec, style);
  return spec.type === "categorical" ? new LevelColumn(spec.levels, style) : new TextColumn(textReader(style), style);
}
