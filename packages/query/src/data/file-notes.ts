// What the person who holds the data is told about it. All of it is exact, so it is never part of a release.
import type { FileSummary } from "@hushstat/io";

export const ABOUT_THE_FILE = "NOT PRIVATE: these notes on the file are exact. Do not publish them.";

/** Warnings about the columns that most rows leave without a usable value. */
function warningsOn({ rowCount, report }: FileSummary): string[] {
  if (rowCount === 0) return ["Warning: the file has no rows."];
  return report.columns.flatMap(({ name, blank, unreadable, undeclared, outOfBounds }) => {
    const filled = rowCount - blank;
    const warn = (problem: string, count: number): string =>
      `Warning: "${name}" is mostly ${problem}: ${count} of its ${filled} cells that are not blank.`;
    if (filled === 0) return `Warning: "${name}" is blank in every row.`;
    if (2 * (unreadable + undeclared) > filled)
      return warn(
        undeclared > unreadable ? "unreadable as its declared levels" : "unreadable",
        unreadable + undeclared,
      );
    return 2 * outOfBounds > filled ? warn("out of bounds", outOfBounds) : [];
  });
}

/** The warnings and then the assumptions, a line each. */
export function fileNotes(table: FileSummary): string[] {
  return [...warningsOn(table), ...table.report.notes];
}

/** Where the notes go if the caller names no place. */
export function warnOnConsole(notes: readonly string[]): void {
  console.warn([ABOUT_THE_FILE, ...notes].join("\n  "));
}
