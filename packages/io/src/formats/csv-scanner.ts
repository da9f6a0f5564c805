import { InputError } from "@hushstat/core";
import { LIMITS, mebibytes } from "../options.js";

const [NEWLINE, RETURN, SPACE, QUOTE] = [0x0a, 0x0d, 0x20, 0x22];

/** The record goes on beyond the bytes at hand. */
export const INCOMPLETE = -1;
const STRAY = -2;

function tooLong(line: number, fieldBytes: number): InputError {
  const limit = mebibytes(fieldBytes);
  return new InputError(
    "data",
    `a field at line ${line} is longer than the limit of ${limit}. Shorten it, or close its quote.`,
  );
}

/**
 * Finds the fields of one record at a time, without decoding them. A quote that does not close properly is an ordinary
 * character, so a junk cell neither stops the reading nor swallows the rest of the file.
 */
export class CsvScanner {
  /** Where each field's content starts and ends, and whether it has doubled quotes. */
  readonly starts = new Int32Array(LIMITS.columns + 1);
  readonly ends = new Int32Array(LIMITS.columns + 1);
  readonly escaped = new Uint8Array(LIMITS.columns + 1);
  count = 0;
  /** The record's line breaks within quotes, and whether it has a stray quote. */
  breaks = 0;
  hasStrayQuote = false;
  /** A quote that is still open a whole field's limit later: stray, unless it turns out to close. */
  private openQuote?: { line: number; state: "inside" | "quote" | "spaces" };
  private sawDoubled = false;

  constructor(
    readonly separator: number,
    private readonly multiline: boolean,
    private readonly fieldBytes: number,
  ) {}

  private endsField(byte: number): boolean {
    return byte === this.separator || byte === NEWLINE || byte === RETURN;
  }

  private afterSpaces(bytes: Uint8Array, start: number): number {
    let at = start;
    if (this.separator !== SPACE) while (at < bytes.length && bytes[at] === SPACE) at++;
    return at;
  }

  private closingQuote(bytes: Uint8Array, open: number, isFinal: boolean, line: number, multiline: boolean): number {
    let breaks = 0;
    this.sawDoubled = false;
    for (let at = open + 1; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte > QUOTE) continue;
      if (byte === RETURN || (byte === NEWLINE && bytes[at - 1] !== RETURN)) {
        if (!multiline) return STRAY;
        breaks++;
      } else if (byte === QUOTE && bytes[at + 1] === QUOTE) {
        this.sawDoubled = true;
        at++;
      } else if (byte === QUOTE) {
        const next = this.afterSpaces(bytes, at + 1);
        if (next === bytes.length && !isFinal) return INCOMPLETE;
        if (next < bytes.length && !this.endsField(bytes[next])) return STRAY;
        this.breaks += breaks;
        return at;
      }
    }
    if (isFinal) return STRAY;
    if (bytes.length - open <= this.fieldBytes) return INCOMPLETE;
    this.openQuote ??= { line, state: "inside" };
    return STRAY;
  }

  /** Follows an open quote through fresh bytes. If it closes, its lines were one field too long and not records. */
  watch(chunk: Uint8Array, isFinal: boolean): void {
    for (let at = 0; this.openQuote && at < chunk.length; at++) {
      const [byte, quote] = [chunk[at], this.openQuote];
      if (quote.state === "inside") quote.state = byte === QUOTE ? "quote" : "inside";
      else if (this.endsField(byte)) throw tooLong(quote.line, this.fieldBytes);
      else if (byte === SPACE) quote.state = "spaces";
      else if (byte === QUOTE && quote.state === "quote") quote.state = "inside";
      else this.openQuote = undefined;
    }
    if (isFinal && this.openQuote && this.openQuote.state !== "inside")
      throw tooLong(this.openQuote.line, this.fieldBytes);
  }

  /** Scans the record at `from`, which is on `line`. Returns where the next one starts, or {@link INCOMPLETE}. */
  scan(bytes: Uint8Array, from: number, isFinal: boolean, line: number, multiline = this.multiline): number {
    const { separator, starts, ends, escaped } = this;
    const { length } = bytes;
    let at = from;
    let count = 0;
    this.breaks = 0;
    this.hasStrayQuote = false;
    for (; ; at++) {
      let start = at;
      let end = STRAY;
      if (at < length && bytes[at] <= QUOTE) {
        const open = this.afterSpaces(bytes, at);
        if (open < length && bytes[open] === QUOTE) {
          end = this.closingQuote(bytes, open, isFinal, line, multiline);
          if (end === INCOMPLETE) return INCOMPLETE;
          if (end === STRAY) this.hasStrayQuote = true;
          else start = open + 1;
        }
      }
      escaped[count] = end >= 0 && this.sawDoubled ? 1 : 0;
      if (end >= 0) at = this.afterSpaces(bytes, end + 1);
      else {
        for (; at < length; at++) {
          const byte = bytes[at];
          if (byte === separator || (byte <= RETURN && (byte === NEWLINE || byte === RETURN))) break;
        }
        end = at;
      }
      if (end - start > this.fieldBytes) throw tooLong(line, this.fieldBytes);
      starts[count] = start;
      ends[count] = end;
      if (at === length || bytes[at] !== separator) break;
      if (count < LIMITS.columns) count++;
    }
    this.count = count + 1;
    if (at === length || (at + 1 === length && bytes[at] === RETURN)) return isFinal ? length : INCOMPLETE;
    return bytes[at] === RETURN && bytes[at + 1] === NEWLINE ? at + 2 : at + 1;
  }

  /** Whether the fields from `first` on hold only spaces and control characters. */
  isEmptyFrom(bytes: Uint8Array, first: number): boolean {
    for (let field = first; field < this.count; field++) {
      for (let at = this.starts[field]; at < this.ends[field]; at++) if (bytes[at] > SPACE) return false;
    }
    return true;
  }
}
