import type { Estimate, Level } from "@hushstat/core";

/** A cell of a query's answer. A date is ISO text, and a blank is null. */
export type SqlCell = Level | null;

/** A row of a query's answer, by alias. */
export type SqlRow = Readonly<Record<string, SqlCell>>;

/** An interval's ends are numbers, or ISO text for a date. One that the noise leaves open is infinite, and null in JSON. */
export type SqlInterval = readonly [low: number, high: number];

/** What a query gives, besides its guarantee. */
export interface SqlEstimate<Row = SqlRow> extends Estimate<Row[]> {
  /** For each row, the interval of each number that has noise. */
  readonly intervals: readonly { readonly [Alias in keyof Row]?: SqlInterval }[];
  /** The aliases, in order. */
  readonly columns: readonly string[];
  /** The aliases that have no noise, since they follow from the GROUP BY. */
  readonly keys: readonly string[];
  /** For each plain count and sum, half the width of its interval, which is the same in every row. */
  readonly margins: Readonly<Record<string, number>>;
}
