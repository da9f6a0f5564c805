// Cells of typed files that a double or tidied text would not hold exactly. As ids, different ones must stay different.
import type { ColumnSpec } from "@hushstat/core";
import { fromUtf8 } from "../encoding.js";
import { DAY_MILLISECONDS } from "./date-text.js";
import { Judged, REMARKS } from "./remarks.js";
import { missingTest, tidy } from "./spellings.js";

type ColumnType = ColumnSpec["type"];

/** A Date holds times up to this far from 1970. */
const MOST_MILLISECONDS = 8.64e15;
const isMissing = missingTest({}, true);

/** `digits / 10^scale`: the nearest double for a numeric column, and otherwise every digit, without trailing zeros. */
export function decimalCell(digits: bigint | number, scale: number, type: ColumnType): number | string {
  if (type === "numeric") {
    // Where both numbers are exact doubles, one division rounds once.
    const isExact = Number.isSafeInteger(Number(digits)) && scale >= 0 && scale <= 22;
    return isExact ? Number(digits) / Number(`1e${scale}`) : Number(`${digits}e${-scale}`);
  }
  if (scale <= 0) return String(BigInt(digits) * 10n ** BigInt(-scale));
  const padded = String(digits < 0 ? -digits : digits).padStart(scale + 1, "0");
  const decimals = padded.slice(-scale).replace(/0+$/, "");
  return `${digits < 0 ? "-" : ""}${padded.slice(0, -scale)}${decimals && "."}${decimals}`;
}

/** A time, given in `perMillisecond` parts of a millisecond since 1970. One beyond any date is still a number of days. */
export function timeCell(count: bigint, perMillisecond: number, type: ColumnType): Date | Judged | string {
  const milliseconds = perMillisecond < 1 ? Number(count) / perMillisecond : Number(count / BigInt(perMillisecond));
  if (Math.abs(milliseconds) <= MOST_MILLISECONDS) return new Date(milliseconds);
  return type === "numeric" ? new Judged(REMARKS.date, milliseconds / DAY_MILLISECONDS) : String(count);
}

const hexOf = (bytes: Uint8Array): string => Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");

export const uuidText = (bytes: Uint8Array): string =>
  hexOf(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");

/**
 * Bytes that are not marked as text, for a text column. Old writers keep text so, and that reads as it is. Whatever
 * reading as text would change is given in hexadecimal instead, so that no two cells become one.
 */
export function bytesText(bytes: Uint8Array): string {
  const text = fromUtf8(bytes);
  const isPlain = text !== undefined && text === tidy(text) && !/^0x|\p{Cc}/u.test(text) && !isMissing(text);
  return isPlain ? text : `0x${hexOf(bytes)}`;
}
