// Rows as SQL sees them: a tree of steps, and the names by which a query reaches its columns.
import type { ColumnSpec, DerivedColumn, Expression, Interval } from "@hushstat/core";
import type { RowSet } from "@hushstat/core/internal";
import { holds, LARGEST, rangeOf } from "@hushstat/data/internal";
import { asNumber, Misuse, partOfColumn, type Part, type PGNode } from "@hushstat/data/parser";

/** Values that a column can hold, known from declarations alone. */
export interface Samples {
  /** Numbers, or the places of levels. */
  readonly values: readonly number[];
  /** It holds no others, within its bounds. Otherwise they are only a fine grid. */
  readonly isComplete: boolean;
}

/** A column that a query can name. */
export interface Field {
  /** Stays the same while joins rename the column. */
  readonly identity: object;
  /** The name or the alias of its table. */
  readonly table?: string;
  readonly name: string;
  readonly column: ColumnSpec;
  /**
   * `id` is the owner's own id, and `optional id` the same from the side of an outer join that may be missing. Where the
   * unit is a person's day, `time` says when a row is, and `day` is the day of that.
   */
  readonly role?: "id" | "optional id" | "time" | "day";
  /** It counts an owner's rows, so it is a whole number. */
  readonly isCount?: boolean;
  /** USING has merged it with another, so only its full name reaches it. */
  readonly isMerged?: boolean;
  /** The public rows that it comes from, and its column there. */
  readonly origin?: { readonly rows: RowSet; readonly column: ColumnSpec };
  samples?(): Samples | undefined;
}

export interface Relation {
  readonly rows: RowSet;
  readonly fields: readonly Field[];
  /** What every row is known to meet. */
  readonly conditions: readonly Expression[];
}

/** Refuses a query, at the place of a node in its text. */
export function refuse(node: PGNode | null | undefined, message: string): never {
  throw Object.assign(new Misuse(message), { place: node?._location?.start });
}

/** Makes names that no stored column has. Each starts with a label, since a refusal may quote it. */
export function nameMaker(): (label: string) => string {
  let count = 0;
  return (label) => `${label}\u0001${count++}\u0001`;
}

export const withoutMarks = (message: string): string => message.replace(/\p{Cc}\d+\p{Cc}/gu, "");

export const partOf = (column: ColumnSpec): Part => partOfColumn(column, column.type === "numeric" && column.date);

/** An open end of a range is held as a huge number. Whatever is computed from one stays above this. */
const UNBOUNDED = 1e30;

export const isBounded = (range: Interval | undefined): range is Interval =>
  range !== undefined && range.every((end) => Math.abs(end) < UNBOUNDED);

/** A range with its open ends as infinities. */
export const opened = (range: Interval): Interval =>
  range.map((end) => (Math.abs(end) < UNBOUNDED ? end : end * Infinity)) as unknown as Interval;

/** A column that holds a part, with the levels or the range that follow from it. */
export function columnFor(part: Part, name: string): DerivedColumn {
  const { expression, levels } = part;
  if (part.isText) return { column: { name, type: "text" }, expression };
  if (levels) return { column: { name, type: "categorical", levels }, expression };
  const [low, high] = rangeOf(asNumber(part)) ?? [0, 0];
  const bounds = [Math.max(low, -LARGEST), Math.min(high, LARGEST)] as const;
  return { column: { name, type: "numeric", bounds, ...(part.isDate && { date: true }) }, expression };
}

export const derived = (relation: Relation, ...columns: DerivedColumn[]): Relation =>
  columns.length > 0 ? { ...relation, rows: { type: "derive", from: relation.rows, columns } } : relation;

/** The rows for which a condition holds. `name` is for the column that holds it. */
export function filtered(relation: Relation, condition: Expression, name: string): Relation {
  const column = { name, type: "numeric" } as const;
  const { rows: from } = derived(relation, { column, expression: condition });
  return {
    ...relation,
    rows: { type: "filter", from, where: [[holds(column)]] },
    conditions: [...relation.conditions, condition],
  };
}
