import { InputError } from "@hushstat/core";
import { Backlog, rowTooLong, type TextReader } from "../bytes.js";
import { Judged, REMARKS } from "../cells/remarks.js";
import { fold } from "../cells/spellings.js";
import { fromMixed, fromUtf8 } from "../encoding.js";
import { LIMITS } from "../options.js";
import type { TableBuilder } from "../table/builder.js";
import { noSuchColumn } from "../table/header.js";

const [NEWLINE, RETURN, SPACE, QUOTE, COMMA, BACKSLASH] = [0x0a, 0x0d, 0x20, 0x22, 0x2c, 0x5c];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
const TOKENS = /NaN|-?Infinity|-?\d[\d.eE+-]*|,(?=\s*[}\]])/g;

type Row = Record<string, unknown>;

const isRow = (value: unknown): value is Row => typeof value === "object" && value !== null && !Array.isArray(value);

const AS_RECORDS = 'In pandas, call to_json with orient="records".';

// The parser's own messages quote the data.
const invalid = (where = "", advice = ""): InputError =>
  new InputError("data", `the file is not valid JSON${where}. Save it as an array of objects, one a row.${advice}`);

/** Python writes NaN and Infinity, people leave a last comma, and a long whole number is an id that must not be rounded. */
function mend(token: string): string {
  if (token === "," || token === "NaN") return token === "," ? "" : "null";
  const [, digits] = /^(-?\d{16,})(?:\.0*)?$/.exec(token) ?? [];
  return digits ? `"${digits}"` : token.replace(/^(-?)Infinity$/, "$11e999");
}

/** Mends what lies between strings. A pattern for the strings themselves would run out of stack on one with many escapes. */
function mendAll(text: string): string {
  const pieces: string[] = [];
  for (let at = 0; at < text.length;) {
    const quote = text.indexOf('"', at);
    const open = quote < 0 ? text.length : quote;
    let close = open + 1;
    while (close < text.length && text[close] !== '"') close += text[close] === "\\" ? 2 : 1;
    pieces.push(text.slice(at, open).replace(TOKENS, mend), text.slice(open, (at = close + 1)));
  }
  return pieces.join("");
}

function parseOrUndefined(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const parseRow = (text: string): unknown =>
  (/[:\s-]\d{16}/.test(text) ? undefined : parseOrUndefined(text)) ?? parseOrUndefined(mendAll(text));

/** A row's cell: by its key, in any letter case, or by a path such as `address.city`. Undefined if it has none. */
function cellOf(row: Row, name: string): unknown {
  if (Object.hasOwn(row, name)) return row[name];
  const folded = fold(name);
  const keys = Object.keys(row).filter((key) => fold(key) === folded);
  if (keys.length > 0) return keys.length === 1 ? row[keys[0]] : new Judged(REMARKS.repeatedKey);
  const dot = name.indexOf(".");
  const inner = dot > 0 ? cellOf(row, name.slice(0, dot)) : undefined;
  return isRow(inner) ? cellOf(inner, name.slice(dot + 1)) : undefined;
}

const keysOf = (row: Row): string[] =>
  Object.entries(row).flatMap(([key, value]) => (isRow(value) ? keysOf(value).map((inner) => `${key}.${inner}`) : key));

/** Reads an array of objects, or an object on each line. Only one row is parsed at a time. */
export class JsonReader implements TextReader {
  private readonly backlog = new Backlog();
  private stage: "before" | "array" | "lines" | "after";
  /** The scan's position in the backlog, and its state there. */
  private scanned = 0;
  private depth = 0;
  private inText = false;
  private isEscaped = false;
  private place = 1;
  private previous = 0;
  private firstRow?: Row;
  private sharedKeys?: string[];
  private readonly unseen: Set<string>;

  /** @param isLines - Whether the file is known to be JSON Lines. Otherwise its first character decides. */
  constructor(
    private readonly table: TableBuilder,
    private readonly isLines: boolean,
  ) {
    this.stage = "before";
    this.unseen = new Set(table.specs.map(({ name }) => name));
    table.header.locate(table.specs.map(({ name }) => fold(name)));
    table.start();
  }

  push(chunk: Uint8Array): void {
    const bytes = this.backlog.extend(chunk);
    let start = 0;
    for (let at = this.scanned; at < bytes.length; at++) {
      const byte = bytes[at];
      if (this.stage === "before" || this.stage === "after") {
        if (byte <= SPACE) start = at + 1;
        else if (this.begin(byte)) start = at + 1;
        else at--;
      } else if (this.endsRow(byte)) {
        if (!(byte === NEWLINE && this.previous === RETURN)) this.addRow(bytes.subarray(start, at), byte);
        start = at + 1;
      }
      this.previous = byte;
    }
    this.scanned = bytes.length - start;
    this.backlog.drop(start, `${this.table.placeName} ${this.place}`);
  }

  /** Takes the first character, and says whether it opens the array. */
  private begin(byte: number): boolean {
    if (this.stage === "after") throw invalid(": something follows its array");
    if (!this.isLines && byte !== OPEN_LIST && byte !== OPEN_OBJECT)
      throw invalid(": it starts with something else than [ or {, such as a comment or a code fence");
    this.stage = byte === OPEN_LIST && !this.isLines ? "array" : "lines";
    if (this.stage === "lines") this.table.placeName = "line";
    return this.stage === "array";
  }

  private endsRow(byte: number): boolean {
    if (this.stage === "lines" && (byte === NEWLINE || byte === RETURN)) {
      [this.depth, this.inText, this.isEscaped] = [0, false, false];
      return true;
    }
    if (this.inText) {
      this.inText = this.isEscaped || byte !== QUOTE;
      this.isEscaped = !this.isEscaped && byte === BACKSLASH;
    } else if (byte === QUOTE) this.inText = true;
    else if (this.stage === "array" && this.depth === 0 && (byte === COMMA || byte === CLOSE_LIST)) return true;
    else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) this.depth = Math.max(0, this.depth - 1);
    else if ((byte === OPEN_LIST || byte === OPEN_OBJECT) && ++this.depth > LIMITS.nesting) {
      const where = `${this.table.placeName} ${this.place}`;
      throw new InputError("data", `${where} is nested deeper than the limit of ${LIMITS.nesting}. Flatten it.`);
    }
    return false;
  }

  private addRow(bytes: Uint8Array, ending: number): void {
    const { table } = this;
    const [place, isArray] = [this.place++, this.stage === "array"];
    if (bytes.length > LIMITS.rowBytes) throw rowTooLong(`${table.placeName} ${place}`);
    if (isArray && ending === CLOSE_LIST) this.stage = "after";
    const utf8 = fromUtf8(bytes);
    const text = utf8 ?? fromMixed(bytes);
    if (text.trim() === "" && ending !== COMMA) return;
    if (!isArray && /^\s*(?:\/\/|#|```)/.test(text))
      return table.rowNotes.add("holding a comment or a code fence, skipped", place);
    const row = parseRow(text);
    const hint = utf8 === undefined ? " (it is not in UTF-8, so set read.encoding)" : "";
    if (row === undefined && isArray) throw invalid(` at row ${place}${hint}`);
    // An object that spans lines is one document, and its inner lines are not rows.
    if (row === undefined && !this.isLines && table.rowCount === 0) throw invalid(hint, ` ${AS_RECORDS}`);
    if (!isRow(row)) return table.addSpoiledRow(`holding no valid JSON object${hint}, so missing`, place);
    if (utf8 === undefined) {
      if (table.options.encoding) return table.addSpoiledRow(REMARKS.notUtf8.text ?? "", place);
      table.rowNotes.add(REMARKS.windows.text, place);
    }
    this.firstRow ??= row;
    if (table.header.isSurvey) this.survey(row);
    table.addRow((column) => {
      const { name } = table.specs[column];
      const cell = cellOf(row, name);
      if (cell !== undefined && this.unseen.size > 0) this.unseen.delete(name);
      return cell;
    }, place);
  }

  /** A key can itself be somebody's value, as in `{ "diagnoses": { "asthma": true } }`, so nested ones must recur. */
  private survey(row: Row): void {
    const keys = new Set(keysOf(row));
    this.sharedKeys = (this.sharedKeys ?? [...keys]).filter(
      (key) => keys.has(key) || Object.hasOwn(this.firstRow ?? {}, key),
    );
    if (this.table.rowCount >= LIMITS.headerRows) this.table.startNamed(this.sharedKeys);
  }

  end(): void {
    if (this.stage === "lines") this.push(Uint8Array.of(NEWLINE));
    const { table, firstRow } = this;
    if (this.stage === "array") throw invalid(": it ends before its array does");
    if (this.stage === "before" || (table.header.isSurvey && table.rowCount === 0)) table.header.giveUp();
    if (table.rowCount === 0) return;
    if (!firstRow && this.isLines)
      throw new InputError("data", "no line holds a JSON object. If the file is one array, set read.format to json.");
    const isDocument = this.stage === "lines" && !this.isLines && table.rowCount === 1;
    if (!firstRow || (isDocument && Object.values(firstRow).some((value) => typeof value === "object" && value)))
      throw new InputError(
        "data",
        `the JSON must be an array of objects, one a row, or have an object on each line. ${AS_RECORDS}`,
      );
    if (this.sharedKeys) table.startNamed(this.sharedKeys);
    if (table.options.isBulk) return;
    for (const name of this.unseen) throw noSuchColumn(name, keysOf(firstRow));
  }
}
