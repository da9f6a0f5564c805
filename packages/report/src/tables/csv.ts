import { escapeControls } from "../text/table.js";

/** A spreadsheet runs text that starts with one of these as a formula. */
const FORMULA_START = /^[\s]*[=+\-@]|^[\t\r]/;

function field(cell: unknown): string {
  if (cell === undefined || cell === null) return "";
  if (typeof cell === "number" || typeof cell === "boolean") return String(cell);
  const text = typeof cell === "string" ? cell : JSON.stringify(cell);
  return `"${(FORMULA_START.test(text) ? `'${text}` : text).replaceAll('"', '""')}"`;
}

/** Rows as CSV. Text is always quoted, and a key from the data cannot become a formula. */
export function toCsv(rows: readonly (readonly unknown[])[]): string {
  const text = escapeControls(rows.map((row) => `${row.map(field).join(",")}\r\n`).join(""));
  // Without this mark, Excel reads the file in the machine's code page.
  return /[^\0-\x7f]/.test(text) ? `\uFEFF${text}` : text;
}
