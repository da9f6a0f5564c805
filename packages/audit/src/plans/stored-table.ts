// Made-up records as typed columns, in the awkward types that real exports use.
import type { ColumnSpec } from "@hushstat/core";
import { toNumber } from "@hushstat/mechanisms";
import type { MadeUpRecord } from "../records.js";

/** `caseless` is text whose letter case an engine ignores. */
export type IdType = "text" | "caseless" | "integer" | "decimal" | "bytes" | "uuid";
export type NumberType = "double" | "text" | "time";

/** The types in which a store keeps ids and numbers. Categories are always text. */
export interface Types {
  readonly ids: IdType;
  readonly numbers: NumberType;
}

/** Text that is not UTF-8 is given as bytes, and a time as milliseconds since 1970. */
export type StoredCell = string | number | bigint | Uint8Array | null;

export interface StoredColumn {
  readonly name: string;
  readonly type: IdType | NumberType;
  readonly cells: readonly StoredCell[];
}

/** The ids come first, if there are any. */
export interface StoredTable {
  readonly columns: readonly StoredColumn[];
  /** One for each row. */
  readonly flaws: readonly unknown[];
}

const NOT_UTF8 = Uint8Array.of(0x63, 0x61, 0x66, 0xe9);
const AWKWARD_TEXT = 'a "quoted",\nnote \\ \'; --';
const DAY_MILLISECONDS = 86_400_000;
const LARGEST_INTEGER = 2n ** 63n - 1n;

/** Different people's ids are as near as the type allows, and one person's rows spell theirs in several ways. */
function idCell(type: IdType, owner: number, row: number): StoredCell {
  if (type === "integer") return 2n ** 62n + BigInt(owner);
  if (type === "decimal") return 10n ** 30n + BigInt(owner);
  if (type === "text") return [`p\u00e9${owner}`, ` p\u00e9${owner}`, `p\u00e9${owner} `][row % 3];
  if (type === "caseless") return [`id${owner}`, `ID${owner}`, `Id${owner}`, `iD${owner}`][row % 4];
  // These differ only in bytes that text would lose as padding.
  return new Uint8Array(16).map((_, place) => (place === 0 ? 1 : (owner >> (place - 1)) & 1 ? 0x20 : 0));
}

function textCell(cell: unknown): StoredCell {
  if (cell === null || cell === undefined) return null;
  return typeof cell === "object" ? NOT_UTF8 : cell === "junk" ? AWKWARD_TEXT : String(cell);
}

function numberCell(type: NumberType, cell: unknown): StoredCell {
  if (type === "text") return textCell(cell);
  const number = toNumber(cell);
  if (type === "double") return typeof cell === "number" ? cell : null;
  if (Number.isNaN(number)) return null;
  const milliseconds = Math.round(number * DAY_MILLISECONDS);
  return Math.abs(milliseconds) < 2 ** 62 ? BigInt(milliseconds) : BigInt(Math.sign(number)) * (LARGEST_INTEGER - 1n);
}

export function storedTable(
  records: readonly MadeUpRecord[],
  columns: readonly ColumnSpec[],
  person: string | undefined,
  { ids, numbers }: Types,
): StoredTable {
  const seen = new Map<number, number>();
  const idOf = ({ owner }: MadeUpRecord): StoredCell => {
    const row = seen.get(owner) ?? 0;
    seen.set(owner, row + 1);
    return idCell(ids, owner, row);
  };
  const values = columns.map(({ name, type }, at): StoredColumn => {
    if (type !== "numeric") return { name, type: "text", cells: records.map(({ cells }) => textCell(cells[at])) };
    return { name, type: numbers, cells: records.map(({ cells }) => numberCell(numbers, cells[at])) };
  });
  return {
    columns: [...(person === undefined ? [] : [{ name: person, type: ids, cells: records.map(idOf) }]), ...values],
    flaws: records.map(({ flaw }) => flaw),
  };
}

/** Bytes as one character each, which keeps those that are not UTF-8 through the joining of text. */
export const asByteText = (cell: StoredCell): string =>
  String.fromCharCode(...(cell instanceof Uint8Array ? cell : new TextEncoder().encode(String(cell ?? ""))));

export const asBytes = (byteText: string): Uint8Array => Uint8Array.from(byteText, (byte) => byte.charCodeAt(0));

export const asHex = (cell: StoredCell): string =>
  Array.from(asBytes(asByteText(cell)), (byte) => byte.toString(16).padStart(2, "0")).join("");
