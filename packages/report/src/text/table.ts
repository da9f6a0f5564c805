/** C1 controls can steer a terminal, and direction overrides can make a line read as another. */
const HIDDEN_CONTROLS = /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g;

/** Spells those out as `\u202e`, which in JSON and in quoted YAML still means the same text. */
export function escapeControls(text: string): string {
  return text.replace(HIDDEN_CONTROLS, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Text from plans and data as one line that cannot steer the terminal. */
export function printable(text: string): string {
  return escapeControls(text).replace(/\p{Cc}/gu, " ");
}

/** Four significant digits, and whole numbers in full. */
export function formatNumber(value: number): string {
  return String(Math.abs(value) >= 1000 && Math.abs(value) < 1e15 ? Math.round(value) : Number(value.toPrecision(4)));
}

/** Lines whose columns align. A row's last cell does not widen its column. */
export function alignColumns(rows: readonly (readonly string[])[]): string {
  const cleaned = rows.map((row) => row.slice(0, row.findLastIndex(Boolean) + 1).map(printable));
  const widths: number[] = [];
  for (const row of cleaned) {
    row.slice(0, -1).forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  }
  const pad = (cell: string, column: number): string => cell.padEnd(widths[column] ?? 0);
  return cleaned.map((row) => `${row.map(pad).join("  ").trimEnd()}\n`).join("");
}
