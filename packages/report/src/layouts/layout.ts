// A result laid out for reading, as the terminal and the page both show it.
import type { AnalysisSpec, ResultKind } from "@hushstat/core";
import type { PlanOutline } from "@hushstat/query";

/** What the plan says of a result: its method's declared kind, its columns, and the levels of its intervals and tests. */
export type Subject = Partial<PlanOutline["analyses"][number]> & { readonly kind?: ResultKind };

/** Cells of text under a heading. A row whose first cell starts with spaces belongs to the one above it. */
export interface TextTable {
  readonly heading: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** The rows that there are, if only the first are given. */
  readonly total?: number;
}

/** The finding in a few words, and the tables behind it. */
export interface Layout {
  readonly headline?: string;
  readonly tables: readonly TextTable[];
}

/** An interval. JSON has `null` for an end that nothing bounds. */
export type Range = readonly [number | null, number | null];

export const MOST_ROWS = 60;

/** A table of at most {@link MOST_ROWS} of some items. */
export function tableOf<Item>(
  heading: readonly string[],
  items: readonly Item[],
  rowOf: (item: Item, place: number) => readonly string[],
  most = MOST_ROWS,
): TextTable {
  return { heading, rows: items.slice(0, most).map(rowOf), total: items.length };
}

export const namesOf = (columns: AnalysisSpec["x"] = []): string[] => columns.map(({ name }) => name);

/** A key or a level. One that is blank in the data is named so. */
export const labelOf = (key: unknown): string =>
  [key]
    .flat()
    .map((part) => String(part ?? "(blank)"))
    .join(" / ");

/** Three significant digits, as a journal prints them, or more if the figure's interval is too narrow to show in those. */
export function brief(value: number | null | undefined, [low, high]: Range = [null, null]): string {
  if (typeof value !== "number" || Number.isNaN(value)) return "unknown";
  const width = low === null || high === null || !(high > low) ? Infinity : high - low;
  const digits = Math.min(8, Math.max(3, Math.ceil(Math.log10(Math.abs(value) / width)) + 1));
  const isWhole = Math.abs(value) >= 10 ** (digits - 1) && Math.abs(value) < 1e15;
  return String(isWhole ? Math.round(value) : Number(value.toPrecision(digits)));
}

type Format = (value: number, range?: Range) => string;

export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

export function rangeText(range: Range | undefined, format: Format = brief): string {
  if (!range) return "";
  const [low, high] = range.map((end) => (end !== null && Number.isFinite(end) ? format(end, range) : undefined));
  if (low && high) return `${low} to ${high}`;
  return low ? `${low} or more` : high ? `${high} or less` : "any value";
}

/** A figure with its interval in brackets. */
export function withRange(value: number, range: Range | undefined, format: Format = brief): string {
  return (Number.isFinite(value) ? format(value, range) : "unknown") + (range ? ` (${rangeText(range, format)})` : "");
}

export const pText = (pValue: number | undefined): string =>
  pValue === undefined ? "" : pValue < 0.001 ? "<0.001" : pValue.toFixed(3);

/** A level such as 0.95, as `95%`. */
export const levelText = (level: number): string => `${Number((100 * level).toPrecision(12))}%`;

/** `95% interval`, or just `interval` where the level is not known. */
export const intervalName = ({ confidence }: Subject): string =>
  confidence === undefined ? "interval" : `${levelText(confidence)} interval`;
